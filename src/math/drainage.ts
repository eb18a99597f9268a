// Flow routing on a square raster. A cell that is its own receiver is an outlet.
import { isRim, NEIGHBOUR_X, NEIGHBOUR_Z, neighbourOffsets } from "./grid.js";
import { hash2 } from "./hash.js";
import { CellHeap } from "./heap.js";

export interface Flooded {
  /** The heights with every closed depression filled to its spill point. */
  filled: Float32Array;
  /** The neighbour from which the flood reached each cell: a way out, also across flats. */
  cameFrom: Int32Array;
}

/**
 * Priority-Flood from the rim and from the cells marked in `outlets`.
 * With a `rise` in metres, filled ground climbs by that much a cell, so that it drains.
 */
export function priorityFlood(heights: Float32Array, outlets: Uint8Array | null, rise = 0): Flooded {
  const count = heights.length;
  const side = Math.sqrt(count);
  const offsets = neighbourOffsets(side);
  const filled = heights.slice();
  const cameFrom = new Int32Array(count).fill(-1);
  const heap = new CellHeap(count);
  // Cells under the rising water need no sorting, and taking them first-in first-out keeps their paths short.
  const drowned = new Int32Array(count);
  let head = 0;
  let tail = 0;
  for (let i = 0; i < count; i++) if (outlets?.[i] || isRim(i, side)) cameFrom[i] = i;
  const touchesOpenCell = (i: number): boolean => {
    for (let k = 0; k < 8; k++) {
      const column = (i % side) + NEIGHBOUR_X[k];
      const row = Math.floor(i / side) + NEIGHBOUR_Z[k];
      if (column >= 0 && row >= 0 && column < side && row < side && cameFrom[i + offsets[k]] < 0) return true;
    }
    return false;
  };
  for (let i = 0; i < count; i++) if (cameFrom[i] === i && touchesOpenCell(i)) heap.push(i, filled[i]);

  while (head < tail || heap.size > 0) {
    const cell = head < tail ? drowned[head++] : heap.pop();
    const level = filled[cell] + rise;
    for (let k = 0; k < 8; k++) {
      // A step off one side lands on the opposite rim, which is closed already.
      const next = cell + offsets[k];
      if (next < 0 || next >= count || cameFrom[next] >= 0) continue;
      cameFrom[next] = cell;
      if (filled[next] > level) heap.push(next, filled[next]);
      else {
        filled[next] = level;
        if (rise > 0) heap.push(next, level);
        else drowned[tail++] = next;
      }
    }
  }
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
  firstColumn = 0,
  firstRow = 0,
): void {
  const side = Math.sqrt(heights.length);
  const offsets = neighbourOffsets(side);
  const step = jitter / 15;
  for (let i = 0; i < heights.length; i++) receivers[i] = i;
  for (let row = 1; row < side - 1; row++) {
    for (let column = 1, i = row * side + 1; column < side - 1; column++, i++) {
      if (outlets?.[i]) continue;
      const height = heights[i];
      let bits = hash2(key, firstColumn + column, firstRow + row);
      let steepest = 0;
      for (let k = 0; k < 8; k++, bits >>= 4) {
        const slope = (height - heights[i + offsets[k]]) * (k & 1 ? Math.SQRT1_2 : 1) * (1 - step * (bits & 15));
        if (slope > steepest) {
          steepest = slope;
          receivers[i] = i + offsets[k];
        }
      }
    }
  }
}

/** Fills `order` with all cells, each before its receiver. `donors` is scratch. */
export function sortDownstream(receivers: Int32Array, order: Int32Array, donors: Uint8Array): void {
  const count = receivers.length;
  const done = 255;
  donors.fill(0);
  for (let i = 0; i < count; i++) if (receivers[i] !== i) donors[receivers[i]]++;
  for (let start = 0, placed = 0; start < count; start++) {
    for (let cell = start; donors[cell] === 0; ) {
      donors[cell] = done;
      order[placed++] = cell;
      if (receivers[cell] === cell) break;
      cell = receivers[cell];
      donors[cell]--;
    }
  }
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
