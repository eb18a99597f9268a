import { runKernel } from "../../math/run-kernel.js";

/** One value for all cells, or a function that gives each cell's. */
type PerCell = number | ((cell: number) => number);

function valuesOf(value: PerCell, length: number): Float64Array {
  return typeof value === "number" ? Float64Array.of(value) : new Float64Array(length).map((_, cell) => value(cell));
}

/**
 * Cuts a way out of each hollow, along its floor and through its lowest saddle. No cell is lowered by more than
 * `maxCut` metres, so a deep basin keeps a lake. Ground at or below zero is sea.
 */
export function breachHollows(heights: Float32Array, cellSize: number, maxCut: PerCell): void {
  runKernel("breachHollows", [heights], cellSize, valuesOf(maxCut, heights.length));
}

/** One implicit step of stream power with no uplift: valleys deepen where they are, down to `floor` at most. */
export function inciseStreams(heights: Float32Array, floor: Float32Array, erodibility: PerCell, key: number): void {
  runKernel("inciseStreams", [heights], floor, valuesOf(erodibility, heights.length), key);
}
