// Flow routing on a square raster. A cell that is its own receiver is an outlet.
import { runKernel } from "./run-kernel.js";

export interface Flooded {
  /** The heights with every closed depression filled to its spill point. */
  filled: Float32Array;
  /** The neighbour from which the flood reached each cell: a way out, also across flats. Outlets name themselves. */
  cameFrom: Int32Array;
}

/**
 * Priority-Flood from the rim and from the cells marked in `outlets`.
 * With a `rise` in metres, filled ground climbs by that much a cell, so that it drains.
 */
export function priorityFlood(heights: Float32Array, outlets: Uint8Array | null, rise = 0): Flooded {
  const filled = heights.slice();
  const cameFrom = new Int32Array(heights.length);
  runKernel("flood", [filled, cameFrom], outlets ?? new Uint8Array(heights.length), rise);
  return { filled, cameFrom };
}

/**
 * D8: each cell's steepest way down. A `jitter` of up to 1 weighs the eight slopes by hash,
 * which keeps valleys from running along the grid.
 */
export function steepestReceivers(
  heights: Float32Array,
  outlets: Uint8Array | null,
  receivers: Int32Array,
  jitter = 0,
  key = 0,
): void {
  runKernel("steepestReceivers", [receivers], heights, outlets ?? new Uint8Array(heights.length), jitter, key);
}

/** Fills `order` with all cells, each before its receiver. */
export function sortDownstream(receivers: Int32Array, order: Int32Array): void {
  runKernel("sortDownstream", [order], receivers);
}

/** Adds to each cell's amount those of all cells upstream. */
export function accumulate(receivers: Int32Array, order: Int32Array, amounts: Float32Array): void {
  runKernel("accumulate", [amounts], receivers, order);
}
