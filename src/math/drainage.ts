// Flow routing on a square raster. A cell that is its own receiver is an outlet.
import binary from "virtual:terrane-routing-kernels";
import { instantiate } from "./wasm.js";

export { type Flooded, priorityFlood } from "./flood.js";

/** The functions of kernels/routing.as.ts. */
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
}

const PAGE_BYTES = 65536;
let routing: ReturnType<typeof instantiate<Kernels>> | undefined;

/** Three arrays in the kernels' memory, good until the next call. */
function workspace(count: number): { kernels: Kernels; floats: Float32Array; integers: Int32Array; bytes: Uint8Array } {
  routing ??= instantiate<Kernels>(binary);
  const { memory } = routing;
  const slot = 4 * count + 64;
  memory.grow(Math.max(Math.ceil((2 * slot + count + 64 - memory.buffer.byteLength) / PAGE_BYTES), 0));
  const { buffer } = memory;
  return {
    kernels: routing,
    floats: new Float32Array(buffer, 0, count),
    integers: new Int32Array(buffer, slot, count),
    bytes: new Uint8Array(buffer, 2 * slot, count),
  };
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
  const { kernels, floats, integers, bytes } = workspace(heights.length);
  floats.set(heights);
  if (outlets) bytes.set(outlets);
  else bytes.fill(0);
  kernels.route(floats.byteOffset, bytes.byteOffset, integers.byteOffset, Math.sqrt(heights.length), jitter, key, 0, 0);
  receivers.set(integers);
}

/** Fills `order` with all cells, each before its receiver. */
export function sortDownstream(receivers: Int32Array, order: Int32Array): void {
  const { kernels, floats, integers, bytes } = workspace(receivers.length);
  integers.set(receivers);
  kernels.sortCells(integers.byteOffset, floats.byteOffset, bytes.byteOffset, receivers.length);
  order.set(new Int32Array(floats.buffer, floats.byteOffset, receivers.length));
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
