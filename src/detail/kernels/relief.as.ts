// AssemblyScript. What a level adds to its parent's shape before water runs over it.
import { all, at, hashes, least, line, minus, pick, plus, positive, put, ramp, scaled, times, within } from "../../math/kernels/lanes.as";
import { addToHeight, cell, column, count, height, concavityAt, inside, key, row, scree, side, slope, soil, steepnessAt, workA, workB, workC } from "./buffers.as";
import { upsample } from "./resample.as";

/** The least slope by which roughness is scaled, so that plains get some too. */
const MIN_RELIEF: f32 = 0.035;

export function measureSlope(): void {
  for (let i = 0; i < count; i += 4) put(slope, i, steepnessAt(i));
}

/** From -1 to 1. */
@inline function noiseAt(noiseKey: i32, x: i32, z: i32): v128 {
  return scaled(f32x4.convert_i32x4_s(hashes(noiseKey, x, z)), <f32>(1.0 / 2147483648.0));
}

/** Noise with one value per parent cell. */
function smoothNoise(noiseKey: i32, result: usize): void {
  const from = side / 2 + 3;
  for (let z = 0; z < from; z++) {
    for (let x = 0; x < from; x += 4) put(workC, z * from + x, noiseAt(noiseKey, column / 2 - 1 + x, row / 2 - 1 + z));
  }
  upsample(workC, result, false);
}

/** Pushes the ground sideways, to hide the parent's grid, and roughens it, to seed new streams. */
export function roughen(warp: f32, sharpen: f32, underSoil: f32, onRock: f32): void {
  smoothNoise(key + 1, workA);
  smoothNoise(key + 4, workB);
  for (let z = 0, i = 0; z < side; z++) {
    for (let x = 0; x < side; x += 4, i += 4) {
      const steepness = at(slope, i);
      const pushX = at(workA, i);
      const pushZ = at(workB, i);
      const push = plus(times(pushX, minus(at(height, i + 1), at(height, i - 1))), times(pushZ, minus(at(height, i + side), at(height, i - side))));

      const bare = positive(minus(line(1, -1.6, at(soil, i)), at(scree, i)));
      const relief = least(plus(steepness, scaled(within(line(2, -0.5, at(soil, i)), 0.35, 1), MIN_RELIEF)), all(0.7));
      const grain = plus(noiseAt(key, column + x, row + z), scaled(minus(pushX, pushZ), 0.6));
      const rough = times(times(line(underSoil, onRock - underSoil, bare), relief), scaled(grain, cell));

      // Doubling rounds every crest and valley floor; this gives them back their edge.
      const hollow = concavityAt(i);
      const onCrest = ramp(0.05, 0.4, minus(steepness, scaled(hollow, 2 / cell)));
      const edge = times(hollow, pick(f32x4.lt(hollow, all(0)), onCrest, line(0.6, -0.5, ramp(0.15, 0.5, steepness))));
      put(workC, i, inside(i, minus(plus(scaled(push, 0.5 * warp), rough), scaled(edge, sharpen))));
    }
  }
  addToHeight(workC);
}
