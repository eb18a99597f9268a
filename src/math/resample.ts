import { clamp } from "./portable.js";
import { workspace } from "./workspace.js";

/** For each sample over a line of `from`: four places on that line, and their Catmull-Rom weights. */
function fillTaps(from: number, places: Int32Array, weights: Float32Array): void {
  const length = places.length / 4;
  for (let out = 0; out < length; out++) {
    const position = (out * (from - 1)) / (length - 1);
    const t = position - Math.floor(position);
    for (let k = 0; k < 4; k++) places[4 * out + k] = clamp(Math.floor(position) + k - 1, 0, from - 1);
    weights[4 * out] = 0.5 * t * ((2 - t) * t - 1);
    weights[4 * out + 2] = 0.5 * t * ((4 - 3 * t) * t + 1);
    weights[4 * out + 3] = 0.5 * t * t * (t - 1);
  }
}

/** A copy of a square raster over the same extent with `side` samples a side (bicubic). A level surface stays exactly level. */
export function resample(
  values: Float32Array,
  side: number,
  result: Float32Array = new Float32Array(side * side),
): Float32Array {
  const from = Math.sqrt(values.length);
  if (from === side) {
    result.set(values);
    return result;
  }
  const room = workspace(4 * Math.max(values.length, result.length), 4 * from * side, 16 * side, 16 * side);
  const { kernels, buffer } = room;
  const [square, rows, places, weights] = room.places;
  fillTaps(from, new Int32Array(buffer, places, 4 * side), new Float32Array(buffer, weights, 4 * side));
  new Float32Array(buffer, square).set(values);
  kernels.resampleRows(square, rows, from, side, places, weights);
  kernels.resampleColumns(rows, square, side, places, weights);
  result.set(new Float32Array(buffer, square, result.length));
  return result;
}
