import { runKernel } from "../math/run-kernel.js";

export interface Regions {
  /** For each cell, one more than its region's index, or 0 outside all. */
  labels: Int32Array;
  /** Cells in each region, by label. */
  sizes: number[];
}

/** The patches of a square raster that `belongs` picks out, joined along their edges. */
export function findRegions(side: number, belongs: (cell: number) => boolean): Regions {
  const labels = new Int32Array(side * side);
  const marks = new Uint8Array(labels.length);
  for (let cell = 0; cell < marks.length; cell++) marks[cell] = belongs(cell) ? 1 : 0;
  const sizes = new Int32Array(labels.length + 1);
  const count = runKernel("labelRegions", [labels, sizes], marks);
  return { labels, sizes: Array.from(sizes.subarray(0, count + 1)) };
}

export function largestRegion({ sizes }: Regions): number {
  return sizes.reduce((best, size, label) => (size > sizes[best] ? label : best), 0);
}
