// AssemblyScript. Follows the streams down from four samples at a time. Call after `drain`.
import { gathered, putInt } from "../../math/kernels/lanes.as";
import { donors, perSide, receivers, side } from "./buffers.as";

/** Samples that a kernel has picked. `drain` needs this array no longer. */
export const picked = donors;

/** Appends those of four samples from `i` on whose lane is set. Returns the new number of picked samples. */
@inline export function pickSamples(i: i32, mask: v128, count: i32): i32 {
  for (let lanes = i32x4.bitmask(mask); lanes != 0; lanes &= lanes - 1) putInt(picked, count++, i + ctz(lanes));
  return count;
}

/** Fills the last four with a sample that is safe to read. */
@inline export function padPicked(count: i32): void { v128.store(picked + 4 * <usize>count, i32x4.splat(0)); }

@inline export function below(samples: v128): v128 { return gathered(receivers, samples); }
@inline function wholeRows(samples: v128): v128 { return i32x4.shr_s(i32x4.mul(samples, i32x4.splat(perSide)), 20); }
@inline export function rowsOf(samples: v128): v128 { return f32x4.convert_i32x4_s(wholeRows(samples)); }
@inline export function columnsOf(samples: v128): v128 {
  return f32x4.convert_i32x4_s(i32x4.sub(samples, i32x4.mul(wholeRows(samples), i32x4.splat(side))));
}
