import { runKernel } from "./run-kernel.js";

/** A copy of a square raster over the same extent with `side` samples a side (bicubic). A level surface stays exactly level. */
export function resample(
  values: Float32Array,
  side: number,
  result: Float32Array = new Float32Array(side * side),
): Float32Array {
  runKernel("resample", [result], values);
  return result;
}
