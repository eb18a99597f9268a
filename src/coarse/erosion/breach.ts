import { accumulate, sortDownstream, steepestReceivers, stepLength } from "../../math/drainage.js";
import { isRim, neighbourOffsets } from "../../math/grid.js";
import { hashUnit } from "../../math/hash.js";
import { CellHeap } from "../../math/heap.js";

/** A slope that still drains after heights are rounded. */
export const DRAINING_SLOPE = 0.0008;
/** Metres above the sea that no cut goes below. */
const MIN_CUT_HEIGHT = 0.6;
/** Of a cell's width. It makes paths across level ground wander, as no height decides them. */
const TIE_BREAK = 0.004;
const RECEIVER_JITTER = 0.5;
/** Larger streams cut no faster. */
const MAX_CELLS_DRAINED = 2500;

/**
 * Cuts a way out of each hollow, along its floor and through its lowest saddle. No cell is lowered by more than
 * `maxCut` metres, so a deep basin keeps a lake. Ground at or below zero is sea.
 */
export function breachHollows(heights: Float32Array, cellSize: number, maxCut: (cell: number) => number): void {
  const side = Math.sqrt(heights.length);
  const offsets = neighbourOffsets(side);
  const downstream = new Int32Array(heights.length).fill(-1);
  const heap = new CellHeap(heights.length);
  for (let i = 0; i < heights.length; i++) if (heights[i] <= 0 || isRim(i, side)) downstream[i] = i;
  const reachOut = (cell: number): void => {
    for (let k = 0; k < 8; k++) {
      const next = cell + offsets[k];
      if (next < 0 || next >= heights.length || downstream[next] >= 0) continue;
      downstream[next] = cell;
      heap.push(next, heights[next] + TIE_BREAK * cellSize * hashUnit(0, next, 0));
    }
  };
  for (let i = 0; i < heights.length; i++) if (downstream[i] === i) reachOut(i);
  const order = new Int32Array(heights.length);
  let count = 0;
  for (; heap.size > 0; count++) {
    order[count] = heap.pop();
    reachOut(order[count]);
  }
  const wanted = heights.slice();
  while (count > 0) {
    const cell = order[--count];
    heights[cell] = Math.min(heights[cell], Math.max(wanted[cell], heights[cell] - maxCut(cell), MIN_CUT_HEIGHT));
    wanted[downstream[cell]] = Math.min(wanted[downstream[cell]], heights[cell] - DRAINING_SLOPE * cellSize);
  }
}

/** One implicit step of stream power with no uplift: valleys deepen where they are, down to `floor` at most. */
export function inciseStreams(
  heights: Float32Array,
  floor: Float32Array,
  erodibility: (cell: number) => number,
  key: number,
): void {
  const side = Math.sqrt(heights.length);
  const sea = new Uint8Array(heights.length);
  for (let i = 0; i < sea.length; i++) sea[i] = heights[i] <= 0 ? 1 : 0;
  const receivers = new Int32Array(sea.length);
  const order = new Int32Array(sea.length);
  steepestReceivers(heights, sea, receivers, RECEIVER_JITTER, key);
  sortDownstream(receivers, order);
  const area = new Float32Array(sea.length).fill(1);
  accumulate(receivers, order, area);
  for (let k = order.length - 1; k >= 0; k--) {
    const cell = order[k];
    const receiver = receivers[cell];
    if (receiver === cell) continue;
    const flow = Math.sqrt(Math.min(area[cell], MAX_CELLS_DRAINED)) - 1;
    const power = (erodibility(cell) * flow) / stepLength(cell, receiver, side);
    const cut = (heights[cell] + power * Math.max(heights[receiver], MIN_CUT_HEIGHT)) / (1 + power);
    heights[cell] = Math.min(heights[cell], Math.max(cut, floor[cell]));
  }
}
