// A route's heights: as near the ground as its grade allows, with no kink that a wheel would feel.
import { smoothed } from "./line.js";

/**
 * The highest values that stay at or below `values` and change no faster than `steps` allows. With a `sign` of -1, the
 * lowest that stay at or above.
 */
function envelope(values: ArrayLike<number>, steps: Float64Array, sign: 1 | -1): Float64Array {
  const result = new Float64Array(values);
  for (let k = 0; k < result.length; k++) result[k] *= sign;
  for (let k = 1; k < result.length; k++) result[k] = Math.min(result[k], result[k - 1] + steps[k - 1]);
  for (let k = result.length - 2; k >= 0; k--) result[k] = Math.min(result[k], result[k + 1] + steps[k]);
  for (let k = 0; k < result.length; k++) result[k] *= sign;
  return result;
}

export interface ProfileNeeds {
  /** By point: the height of the ground. */
  ground: readonly number[];
  /** By point: the least height that clears any water. */
  floors: readonly number[];
  /** By point: the height that the road must have, or NaN. */
  pins: readonly number[];
  /** By segment: the most metres that it may rise or fall. */
  steps: Float64Array;
}

/**
 * Fits the heights of a road. The first and the last point must be pinned, and the result is null if the grade cannot
 * join them. Other pins and floors give way to the grade.
 */
export function profileOf({ ground, floors, pins, steps }: ProfileNeeds): Float64Array | null {
  const last = ground.length - 1;
  const within = (keep: (k: number) => boolean): Float64Array[] =>
    ([-1, 1] as const).map((sign) =>
      envelope(
        pins.map((pin, k) => (keep(k) && !Number.isNaN(pin) ? pin : sign * Number.POSITIVE_INFINITY)),
        steps,
        sign,
      ),
    );
  const [lowest, highest] = within((k) => k === 0 || k === last);
  if (lowest[0] > highest[0] + 1e-6) return null;
  const [pinnedLow, pinnedHigh] = within(() => true);
  const floor = envelope(floors, steps, -1);
  // Each bound keeps the grade, and so does their mean, their least and their greatest.
  const bounded = (values: Float64Array): Float64Array => {
    const under = envelope(values, steps, 1);
    const over = envelope(values, steps, -1);
    return values.map((_, k) => {
      const free = Math.max((under[k] + over[k]) / 2, floor[k]);
      return Math.min(Math.max(Math.min(Math.max(free, pinnedLow[k]), pinnedHigh[k]), lowest[k]), highest[k]);
    });
  };
  let heights = bounded(smoothed(ground, 24));
  for (const rounds of [12, 8, 4, 2]) heights = bounded(smoothed(heights, rounds));
  const final = smoothed(heights, 2);
  const under = envelope(final, steps, 1);
  const over = envelope(final, steps, -1);
  return final.map((_, k) => Math.min(Math.max((under[k] + over[k]) / 2, lowest[k]), highest[k]));
}
