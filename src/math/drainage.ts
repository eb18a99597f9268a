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
