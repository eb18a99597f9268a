// AssemblyScript. Paints the maps of rock, from the `tops` and `units` of a `StrataRaster`.
import { COLUMN_DEPTH, INTRUSION_STEP } from "../../geology/constants";
import { all, at, floatAt, line, minus, pick, plus, scaled } from "../../math/kernels/lanes.as";
import { floored, rounded } from "../../math/kernels/scalars.as";
import { MAX_DIP } from "../constants";
import { CELLS, columnRow, packed, putHeight, putTexel, putTexels, SITE_SIDE, siteIndex, texelAt, texelIndex } from "./texels.as";

/** Debris comes from the beds this many metres above the ground. */
const DEBRIS_ABOVE = 8.0;
/** Those beds are sampled this many metres up and down from there. */
const DEBRIS_REACH = 15.0;
const DEBRIS_TAPS = 5;

/** How many metres the top rises to the next sample, leaving out faults and contacts. `places` count along that way. */
@inline function risesAt(tops: usize, units: usize, i: i32, stride: i32, places: v128, cell: f32): v128 {
  // A greater step than this is a fault.
  const maxRise = all(2 + 1.6 * cell);
  const before = minus(at(tops, i), at(tops, i - stride));
  const after = minus(at(tops, i + stride), at(tops, i));
  const hasBefore = v128.and(v128.and(f32x4.gt(places, all(0)), f32x4.lt(f32x4.abs(before), maxRise)), f32x4.eq(at(units, i), at(units, i - stride)));
  const hasAfter = v128.and(v128.and(f32x4.lt(places, all(<f32>CELLS)), f32x4.lt(f32x4.abs(after), maxRise)), f32x4.eq(at(units, i), at(units, i + stride)));
  const both = plus(v128.and(before, hasBefore), v128.and(after, hasAfter));
  return pick(v128.and(hasBefore, hasAfter), scaled(both, 0.5), both);
}

export function paintStrata(tops: usize, units: usize, cell: f32, strata: usize, dip: usize): void {
  const steps: f32 = 127 / (<f32>MAX_DIP * cell);
  for (let row = 0; row <= CELLS; row++) {
    for (let column = 0; column <= CELLS; column++) putHeight(strata, texelIndex(column, row), floatAt(tops, siteIndex(column, row)));
    for (let column = 0; column <= CELLS; column += 4) {
      const i = siteIndex(column, row);
      const east = risesAt(tops, units, i, 1, plus(all(<f32>column), f32x4(0, 1, 2, 3)), cell);
      const north = risesAt(tops, units, i, SITE_SIDE, all(<f32>row), cell);
      const intruded = f32x4.floor(scaled(at(units, i), 1 / <f32>INTRUSION_STEP));
      const context = minus(at(units, i), scaled(intruded, <f32>INTRUSION_STEP));
      putTexels(dip, texelIndex(column, row), packed(line(128, steps, east), line(128, steps, north), context, intruded), column === CELLS);
    }
  }
}

/** `beds` is the weathered half of the texture of beds, in which the rocks by id start at texel `firstIntruded`. */
export function paintDebris(tops: usize, units: usize, heights: usize, cell: f64, beds: usize, firstIntruded: i32, debris: usize): void {
  const reach = DEBRIS_REACH + cell / 2;
  for (let row = 0; row <= CELLS; row += 2) {
    for (let column = 0; column <= CELLS; column += 2) {
      const i = siteIndex(column, row);
      const unit = rounded(floatAt(units, i));
      const depth = <f64>floatAt(tops, i) - <f64>floatAt(heights, i) - DEBRIS_ABOVE;
      let total = all(0);
      for (let tap = 0; tap < DEBRIS_TAPS; tap++) {
        const metre = floored(depth + reach * (<f64>(2 * tap) / <f64>(DEBRIS_TAPS - 1) - 1));
        const texel = unit < INTRUSION_STEP ? unit * COLUMN_DEPTH + columnRow(metre) : firstIntruded + unit / INTRUSION_STEP - 1;
        total = plus(total, texelAt(beds, texel));
      }
      putTexel(debris, texelIndex(column >> 1, row >> 1), scaled(total, 1 / <f32>DEBRIS_TAPS));
    }
  }
}
