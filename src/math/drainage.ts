// Flow routing on a square raster. A cell that is its own receiver is an outlet.
import { workspace } from "./workspace.js";

export { type Flooded, priorityFlood } from "./flood.js";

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
  const count = heights.length;
  const { kernels, buffer, places } = workspace(4 * count, 4 * count, count);
  const [heightsAt, receiversAt, outletsAt] = places;
  new Float32Array(buffer, heightsAt).set(heights);
  if (outlets) new Uint8Array(buffer, outletsAt).set(outlets);
  else new Uint8Array(buffer, outletsAt, count).fill(0);
  kernels.route(heightsAt, outletsAt, receiversAt, Math.sqrt(count), jitter, key, 0, 0);
  receivers.set(new Int32Array(buffer, receiversAt, count));
}

/** Fills `order` with all cells, each before its receiver. */
export function sortDownstream(receivers: Int32Array, order: Int32Array): void {
  const count = receivers.length;
  const { kernels, buffer, places } = workspace(4 * count, 4 * count, count);
  const [orderAt, receiversAt, donorsAt] = places;
  new Int32Array(buffer, receiversAt).set(receivers);
  kernels.sortCells(receiversAt, orderAt, donorsAt, count);
  order.set(new Int32Array(buffer, orderAt, count));
}

/** Adds to each cell's amount those of all cells upstream. */
export function accumulate(receivers: Int32Array, order: Int32Array, amounts: Float32Array): void {
  for (let k = 0; k < order.length; k++) {
    const cell = order[k];
    if (receivers[cell] !== cell) amounts[receivers[cell]] += amounts[cell];
  }
}

/** In cells: 1, or √2 for a diagonal step. */
export function stepLength(cell: number, receiver: number, side: number): number {
  const step = Math.abs(cell - receiver);
  return step === 1 || step === side ? 1 : Math.SQRT2;
}
