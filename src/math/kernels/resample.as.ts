// AssemblyScript. Bicubic resampling, an axis at a time. Each result has four places and four weights.
import { Floats, floats, ints } from "./arrays.as";
import { at, floatAt, intAt, minus, plus, put, putFloat, scaled } from "./lanes.as";

/** From `from` samples a row to `side`. The taps are taken against the second, so that a level surface stays level. */
export function resampleRows(values: usize, result: usize, from: i32, side: i32, places: usize, weights: usize): void {
  for (let start = 0, o = 0; start < from * from; start += from) {
    for (let k = 0; k < 4 * side; k += 4, o++) {
      const middle = floatAt(values, start + intAt(places, k + 1));
      const before = floatAt(weights, k) * (floatAt(values, start + intAt(places, k)) - middle);
      const after = floatAt(weights, k + 2) * (floatAt(values, start + intAt(places, k + 2)) - middle);
      putFloat(result, o, middle + (before + after + floatAt(weights, k + 3) * (floatAt(values, start + intAt(places, k + 3)) - middle)));
    }
  }
}

@inline function tap(rows: usize, index: i32, middle: v128, weight: f32): v128 {
  return scaled(minus(at(rows, index), middle), weight);
}

/** From any number of rows of `side` samples to `side` of them. The result needs 16 spare bytes after it. */
export function resampleColumns(rows: usize, result: usize, side: i32, places: usize, weights: usize): void {
  for (let row = 0, k = 0; row < side; row++, k += 4) {
    for (let x = 0; x < side; x += 4) {
      const middle = at(rows, intAt(places, k + 1) * side + x);
      const before = tap(rows, intAt(places, k) * side + x, middle, floatAt(weights, k));
      const after = tap(rows, intAt(places, k + 2) * side + x, middle, floatAt(weights, k + 2));
      const beyond = tap(rows, intAt(places, k + 3) * side + x, middle, floatAt(weights, k + 3));
      put(result, row * side + x, plus(middle, plus(plus(before, after), beyond)));
    }
  }
}

/** Over the same extent. A level surface stays exactly level. */
export function resample(result: Floats, values: Floats): Floats {
  const from = values.side;
  const side = result.side;
  if (from === side) return result.copyFrom(values);
  const places = ints(4 * side);
  const weights = floats(4 * side);
  for (let out = 0; out < side; out++) {
    const position = <f64>(out * (from - 1)) / <f64>(side - 1);
    const t = position - floor(position);
    for (let k = 0; k < 4; k++) places[4 * out + k] = max(min(<i32>position + k - 1, from - 1), 0);
    // Catmull-Rom.
    weights[4 * out] = 0.5 * t * ((2 - t) * t - 1);
    weights[4 * out + 2] = 0.5 * t * ((4 - 3 * t) * t + 1);
    weights[4 * out + 3] = 0.5 * t * t * (t - 1);
  }
  const rows = floats(from * side);
  resampleRows(values.address, rows.address, from, side, places.address, weights.address);
  resampleColumns(rows.address, result.address, side, places.address, weights.address);
  return result;
}
