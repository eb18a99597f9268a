// AssemblyScript. Hard beds as ledges, and soft ones as benches.
import { COLUMN_DEPTH, COVER_DEPTH } from "../../geology/constants";
import { all, at, floatAt, line, minus, mix, pick, plus, put, ramp, scaled, times, wholes, within } from "../../math/kernels/lanes.as";
import { cell, hardness, height, iceOrSand, prominence, resultA, resultB, side, slope, sourceA, sourceB } from "./buffers.as";

const BENCH_GAIN: f32 = 3.5;

/** On the parent's samples, and then on the patch's own. */
const tops = sourceA;
const units = sourceB;
const fineTops = resultA;
/** The two tables of a `BedProfile`. */
const setbacks = resultB;
const hardnesses = resultB + 4 * COLUMN_DEPTH;

function inColumn(table: usize, depth: v128): v128 {
  const metres = wholes(f32x4.floor(depth));
  const rows = pick(f32x4.lt(depth, all(0)), v128.and(metres, i32x4.splat(COVER_DEPTH - 1)), i32x4.min_u(metres, i32x4.splat(COLUMN_DEPTH - 1)));
  return f32x4(floatAt(table, i32x4.extract_lane(rows, 0)), floatAt(table, i32x4.extract_lane(rows, 1)), floatAt(table, i32x4.extract_lane(rows, 2)), floatAt(table, i32x4.extract_lane(rows, 3)));
}

@inline function setbackAt(depth: v128): v128 {
  return mix(inColumn(setbacks, minus(depth, all(1))), inColumn(setbacks, depth), minus(depth, f32x4.floor(depth)));
}

@inline function doubled(parent: usize, p: i32): v128 {
  return v128.shuffle<f32>(at(parent, p), at(parent, p), 0, 0, 1, 1);
}

/**
 * Steps the slopes of one context, and fills their hardness. A unit below 0 is an intrusion: -1, less its hardness.
 * `boost` adds to the beds' prominence, and `onFaces` is the share of it that a mountain face loses.
 */
export function stepBeds(context: f32, boost: f32, onFaces: f32, ledges: f32): void {
  for (let z = 0, i = 0; z < side; z++) {
    for (let x = 0, p = ((z >> 1) + 1) * (side / 2 + 3) + 1; x < side; x += 4, i += 4, p += 2) {
      const unit = doubled(units, p);
      const isOurs = f32x4.eq(unit, all(context));
      const top = doubled(tops, p);
      // Across a fault the blended top belongs to neither side.
      let depth = minus(pick(f32x4.lt(f32x4.abs(minus(at(fineTops, i), top)), all(3 * cell)), at(fineTops, i), top), at(height, i));
      const steepness = at(slope, i);
      if (v128.any_true(f32x4.gt(steepness, all(0.05)))) {
        const standing = scaled(within(plus(at(prominence, i), all(boost)), 0.1, 1), BENCH_GAIN);
        const benches = times(times(standing, ramp(0.05, 0.3, steepness)), line(1, -onFaces, ramp(0.65, 1.25, steepness)));
        const gain = v128.and(times(plus(benches, scaled(ramp(0.6, 1, steepness), ledges)), minus(all(1), at(iceOrSand, i))), isOurs);
        // Looked up again where the ground ends up, or a cliff would spill over onto the soft beds around it.
        const drop = times(gain, setbackAt(plus(depth, times(gain, setbackAt(depth)))));
        put(height, i, minus(at(height, i), drop));
        depth = plus(depth, drop);
      }
      put(hardness, i, pick(isOurs, inColumn(hardnesses, depth), pick(f32x4.lt(unit, all(0)), minus(all(-1), unit), at(hardness, i))));
    }
  }
}
