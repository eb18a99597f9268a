// AssemblyScript. Bends the parent's valleys and ridges, which would otherwise run straight along its grid.
import { all, allAt, at, counting, gathered, intAt, line, minus, pick, plus, put, putTransposed, ramp, scaled, times, wholes, within } from "../../math/kernels/lanes.as";
import { area, count, flow, height, interior, key, side, uncut, workA, workB, workC, workD } from "./buffers.as";
import { fillNoiseTables, MIDDLE, noiseOver } from "./noise.as";

/** Cells to each side over which the land's broad slope is measured. */
const BROAD = 3;

/** Four vectors each: a weight for every row of the cubic, and the sum down every column. */
const rowWeights = memory.data(64, 16);
const columnSums = memory.data(64, 16);

/** One of the four Catmull-Rom weights, by its coefficients. */
@inline function cubic(t: v128, a: f32, b: f32, c: f32, d: f32): v128 {
  return plus(all(a), times(plus(all(b), times(line(c, d, t), t)), t));
}
@inline function weight0(t: v128): v128 { return cubic(t, 0, -0.5, 1, -0.5); }
@inline function weight1(t: v128): v128 { return cubic(t, 1, 0, -2.5, 1.5); }
@inline function weight2(t: v128): v128 { return cubic(t, 0, 0.5, 2, -1.5); }
@inline function weight3(t: v128): v128 { return cubic(t, 0, 0, -0.5, 0.5); }

/** Blends the four rows around one sample's corner. They count from that corner, so that a level surface stays level. */
@inline function blendRows(corner: i32, lane: i32): v128 {
  const base = allAt(uncut, corner);
  const south = plus(times(minus(at(uncut, corner - side - 1), base), allAt(rowWeights, lane)), times(minus(at(uncut, corner - 1), base), allAt(rowWeights, lane + 4)));
  const north = plus(times(minus(at(uncut, corner + side - 1), base), allAt(rowWeights, lane + 8)), times(minus(at(uncut, corner + 2 * side - 1), base), allAt(rowWeights, lane + 12)));
  return plus(south, north);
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
  for (let i = side; i < count - side; i += 4) {
    const u = at(eastward, i);
    const v = at(northward, i);
    put(rowWeights, 0, weight0(v));
    put(rowWeights, 4, weight1(v));
    put(rowWeights, 8, weight2(v));
    put(rowWeights, 12, weight3(v));
    putTransposed(columnSums, 0, blendRows(intAt(corners, i), 0), blendRows(intAt(corners, i + 1), 1), blendRows(intAt(corners, i + 2), 2), blendRows(intAt(corners, i + 3), 3));
    const even = plus(times(at(columnSums, 0), weight0(u)), times(at(columnSums, 8), weight2(u)));
    const odd = plus(times(at(columnSums, 4), weight1(u)), times(at(columnSums, 12), weight3(u)));
    const moved = plus(gathered(uncut, at(corners, i)), minus(plus(even, odd), at(ripple, i)));
    const nearest = i32x4.add(i32x4.sub(at(corners, i), f32x4.gt(u, all(0.5))), v128.and(i32x4.splat(side), f32x4.gt(v, all(0.5))));
    put(height, i, pick(at(interior, i), moved, at(height, i)));
    put(flow, i, pick(at(interior, i), gathered(unmoved, nearest), at(flow, i)));
  }
}
