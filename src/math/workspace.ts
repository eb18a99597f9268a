import { growTo, kernelsOf } from "./wasm.js";

/** The functions of kernels/index.as.ts. Arrays are passed as their places in its memory. */
interface Kernels {
  route(
    heights: number,
    outlets: number,
    receivers: number,
    side: number,
    jitter: number,
    key: number,
    column: number,
    row: number,
  ): void;
  sortCells(receivers: number, order: number, donors: number, count: number): void;
  resampleRows(values: number, result: number, from: number, side: number, places: number, weights: number): void;
  resampleColumns(rows: number, result: number, side: number, places: number, weights: number): void;
}

/** Kernels work four samples at a time, and so run a little past an array's end. */
const SPARE_BYTES = 64;

/** Room in the kernels' memory for arrays of so many bytes, each a multiple of four but the last. Good until the next call. */
export function workspace(...lengths: number[]): { kernels: Kernels; buffer: ArrayBuffer; places: number[] } {
  const kernels = kernelsOf<Kernels>("coarse");
  let end = 0;
  const places = lengths.map((bytes) => (end += bytes + SPARE_BYTES) - bytes - SPARE_BYTES);
  growTo(kernels.memory, end);
  return { kernels, buffer: kernels.memory.buffer, places };
}
