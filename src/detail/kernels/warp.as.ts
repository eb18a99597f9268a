// AssemblyScript. Bends the parent's valleys and ridges, which would otherwise run straight along its grid.
import { all, at, counting, floatAt, intAt, line, minus, plus, put, putFloat, ramp, scaled, times, wholes, within } from "../../math/kernels/lanes.as";
import { area, count, flow, height, interior, key, side, uncut, workA, workB, workC, workD } from "./buffers.as";
import { fillNoiseTables, MIDDLE, noiseOver } from "./noise.as";

/** Cells to each side over which the land's broad slope is measured. */
const BROAD = 3;

/** The four Catmull-Rom weights. */
@inline function cubicWeights(share: f32): v128 {
  const squared = plus(f32x4(1, -2.5, 2, -0.5), scaled(f32x4(-0.5, 1.5, -1.5, 0.5), share));
  return plus(f32x4(0, 1, 0, 0), scaled(plus(f32x4(-0.5, 0, 0.5, 0), scaled(squared, share)), share));
}

/**
 * Moves creases, and the flow in them, by up to `reach` cells. What the move does to the broad slope is taken off again,
 * but for the share `rippling`, which turns faces that look along the grid. Shores move less.
 */
export function warp(reach: f32, rippling: f32): void {
  fillNoiseTables();
  const corners = workA;
  const eastward = workB;
  const northward = workC;
  const unmoved = workD;
  const ripple = area;
  for (let z = 0, i = 0; z < side; z++) {
    const across = z < BROAD || z >= side - BROAD ? 0 : BROAD * side;
    for (let x = 0; x < side; x += 4, i += 4) {
      const isInside = across > 0 && x > 0 && x < side - 4;
      const far = isInside ? line(0.3 * reach, 0.7 * reach, ramp(0.5, 4, at(height, i))) : all(0);
      const pushX = times(far, noiseOver(MIDDLE, key + 8, x, z));
      const pushZ = times(far, noiseOver(MIDDLE, key + 9, x, z));
      const along = isInside ? BROAD : 0;
      const rise = plus(times(pushX, minus(at(height, i + along), at(height, i - along))), times(pushZ, minus(at(height, i + across), at(height, i - across))));
      const toX = within(plus(f32x4.convert_i32x4_s(counting(x)), pushX), 1, <f32>side - 2.001);
      const toZ = within(plus(all(<f32>z), pushZ), 1, <f32>side - 2.001);
      put(ripple, i, scaled(rise, (0.5 * (1 - rippling)) / <f32>BROAD));
      put(corners, i, wholes(plus(scaled(f32x4.floor(toZ), <f32>side), f32x4.floor(toX))));
      put(eastward, i, minus(toX, f32x4.floor(toX)));
      put(northward, i, minus(toZ, f32x4.floor(toZ)));
    }
  }
  memory.copy(uncut, height, count << 2);
  memory.copy(unmoved, flow, count << 2);
  for (let i = side; i < count - side; i++) {
    if (!intAt(interior, i)) continue;
    const corner = intAt(corners, i);
    const u = floatAt(eastward, i);
    const v = floatAt(northward, i);
    // Against one of the samples, so that a level surface stays level.
    const base = all(floatAt(uncut, corner));
    const rows = cubicWeights(v);
    const south = plus(scaled(minus(at(uncut, corner - side - 1), base), f32x4.extract_lane(rows, 0)), scaled(minus(at(uncut, corner - 1), base), f32x4.extract_lane(rows, 1)));
    const north = plus(scaled(minus(at(uncut, corner + side - 1), base), f32x4.extract_lane(rows, 2)), scaled(minus(at(uncut, corner + 2 * side - 1), base), f32x4.extract_lane(rows, 3)));
    const parts = times(plus(south, north), cubicWeights(u));
    const halves = plus(parts, v128.shuffle<f32>(parts, parts, 2, 3, 0, 1));
    putFloat(height, i, f32x4.extract_lane(base, 0) + (f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1) - floatAt(ripple, i)));
    putFloat(flow, i, floatAt(unmoved, corner + <i32>(u > 0.5) + side * <i32>(v > 0.5)));
  }
}
