// AssemblyScript. Flow over a square raster. A cell that is its own receiver is an outlet.
import { arraysEnd, Bytes, bytes, Floats, freeFrom, Ints, ints } from "./arrays.as";
import { neighbourOffset, route, sortCells } from "./routing.as";

/** The eight neighbours, anticlockwise from east. */
export function neighbourOffsets(side: i32): Ints {
  const offsets = ints(8);
  for (let k = 0; k < 8; k++) offsets[k] = neighbourOffset(k, side);
  return offsets;
}

/** In cells: 1, or √2 for a diagonal step. */
@inline export function stepLength(cell: i32, receiver: i32, side: i32): f64 {
  const step = abs(cell - receiver);
  const isStraight = <i64>(<i32>(step === 1) | <i32>(step === side));
  return reinterpret<f64>(select<i64>(reinterpret<i64>(1.0), reinterpret<i64>(Math.SQRT2), isStraight !== 0));
}

/** D8. A `jitter` of up to 1 weighs the eight slopes by hash, which keeps valleys from running along the grid. */
export function steepestReceivers(receivers: Ints, heights: Floats, outlets: Bytes, jitter: f64, key: i32): void {
  route(heights.address, outlets.address, receivers.address, heights.side, <f32>jitter, key, 0, 0);
}

/** Fills `order` with all cells, each before its receiver. */
export function sortDownstream(order: Ints, receivers: Ints): void {
  const end = arraysEnd;
  sortCells(receivers.address, order.address, bytes(order.length).address, order.length);
  freeFrom(end);
}

export function accumulate(amounts: Floats, receivers: Ints, order: Ints): void {
  for (let k = 0, count = order.length; k < count; k++) {
    const cell = order[k];
    const receiver = receivers[cell];
    if (receiver !== cell) amounts[receiver] += amounts[cell];
  }
}

/** All three in turn. `area` starts as what each cell adds. */
export function drain(receivers: Ints, order: Ints, area: Floats, heights: Floats, outlets: Bytes, jitter: f64, key: i32): void {
  steepestReceivers(receivers, heights, outlets, jitter, key);
  sortDownstream(order, receivers);
  accumulate(area, receivers, order);
}
