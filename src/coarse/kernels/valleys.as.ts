// AssemblyScript. Streams that cut and fill their valleys; erosion/breach.ts and erosion/deposition.ts bind them.
import { Bytes, bytes, Doubles, Floats, floats, Ints, ints } from "../../math/kernels/arrays.as";
import { accumulate, drain, neighbourOffsets, sortDownstream, stepLength } from "../../math/kernels/drainage.as";
import { flood } from "../../math/kernels/flood.as";
import { heapSize, pop, push, startHeap } from "../../math/kernels/heap.as";
import { hashUnit } from "../../math/kernels/scalars.as";
import { DRAINING_SLOPE, MIN_SLOPE } from "../constants";
import { Grid } from "./grid.as";

/** Metres above the sea that no cut goes below. */
const MIN_CUT_HEIGHT = 0.6;
/** Of a cell's width. It makes paths across level ground wander, as no height decides them. */
const TIE_BREAK = 0.004;
/** Larger streams cut no faster. */
const MAX_CELLS_DRAINED = 2500.0;
const LOAD_SLOPE = 0.8;
const STEEPEST_FAN = 0.07;
/** The fewest cells that a stream must drain to count as a valley. */
const VALLEY_AREA = 5.0;

/** One value may stand for all cells. */
@inline function valueAt(values: Doubles, cell: i32): f64 { return values[values.length > 1 ? cell : 0]; }

export function reachOut(cell: i32, heights: Floats, downstream: Ints, offsets: Ints, cellSize: f64): void {
  for (let k = 0; k < 8; k++) {
    const next = cell + offsets[k];
    if (<u32>next >= <u32>heights.length || downstream[next] >= 0) continue;
    downstream[next] = cell;
    push(next, heights[next] + TIE_BREAK * cellSize * hashUnit(0, next, 0));
  }
}

export function breachHollows(heights: Floats, cellSize: f64, maxCuts: Doubles): void {
  const length = heights.length;
  const side = heights.side;
  const offsets = neighbourOffsets(side);
  const downstream = ints(length);
  for (let row = 0, i = 0; row < side; row++)
    for (let column = 0; column < side; column++, i++)
      downstream[i] = heights[i] <= 0 || min(column, row) === 0 || max(column, row) === side - 1 ? i : -1;
  startHeap(length);
  for (let i = 0; i < length; i++) if (downstream[i] === i) reachOut(i, heights, downstream, offsets, cellSize);
  const order = ints(length);
  let count = 0;
  for (; heapSize > 0; count++) {
    order[count] = pop();
    reachOut(order[count], heights, downstream, offsets, cellSize);
  }
  const wanted = heights.slice();
  while (count > 0) {
    const cell = order[--count];
    heights[cell] = min(heights[cell], max(max(wanted[cell], heights[cell] - valueAt(maxCuts, cell)), MIN_CUT_HEIGHT));
    wanted[downstream[cell]] = min(wanted[downstream[cell]], heights[cell] - DRAINING_SLOPE * cellSize);
  }
}

export function inciseStreams(heights: Floats, lowest: Floats, erodibility: Doubles, key: i32): void {
  const count = heights.length;
  const side = heights.side;
  const sea = bytes(count);
  for (let i = 0; i < count; i++) sea[i] = <i32>(heights[i] <= 0);
  const receivers = ints(count);
  const order = ints(count);
  const area = floats(count).fill(1);
  drain(receivers, order, area, heights, sea, 0.5, key);
  for (let k = count - 1; k >= 0; k--) {
    const cell = order[k];
    const receiver = receivers[cell];
    if (receiver === cell || lowest[cell] >= heights[cell]) continue;
    const flow = sqrt(min(area[cell], MAX_CELLS_DRAINED)) - 1;
    const power = (valueAt(erodibility, cell) * flow) / stepLength(cell, receiver, side);
    const cut = (heights[cell] + power * max(heights[receiver], MIN_CUT_HEIGHT)) / (1 + power);
    heights[cell] = min(heights[cell], max(cut, lowest[cell]));
  }
}

/** Finds the ways that water takes over the land, and across its hollows. It changes `heights`. */
export function findDrainage(receivers: Ints, order: Ints, area: Floats, heights: Floats, sea: Bytes, cellSize: f64, key: i32): void {
  for (let i = 0, count = sea.length; i < count; i++) if (sea[i]) heights[i] = 0;
  flood(heights, receivers, sea, 0.1 * MIN_SLOPE * cellSize);
  drain(receivers, order, area.fill(1), heights, sea, 0.4, key);
}

/** A valley that runs from corner to corner of cells is pinched at each, and finer levels would make it a row of pits. */
function widenValleys(elevation: Floats, receivers: Ints, order: Ints, area: Floats): void {
  const count = elevation.length;
  const side = elevation.side;
  const before = elevation.slice();
  for (let cell = 0; cell < count; cell++) {
    const receiver = receivers[cell];
    if (receiver === cell || area[cell] < VALLEY_AREA || stepLength(cell, receiver, side) === 1) continue;
    const across = receiver > cell ? side : -side;
    const flank = before[cell + across] < before[receiver - across] ? cell + across : receiver - across;
    const bottom = (before[cell] + max(before[receiver], 0)) / 2;
    if (before[flank] > bottom) elevation[flank] = min(elevation[flank], bottom + 0.4 * (before[flank] - bottom));
  }
  // A lowered flank drains into the valley beside it, not along its old path.
  const offsets = neighbourOffsets(side);
  for (let cell = 0; cell < count; cell++) {
    if (receivers[cell] === cell || elevation[receivers[cell]] < elevation[cell]) continue;
    for (let k = 0; k < 8; k++) if (elevation[cell + offsets[k]] < elevation[receivers[cell]]) receivers[cell] = cell + offsets[k];
    if (elevation[receivers[cell]] >= elevation[cell]) receivers[cell] = cell;
  }
  sortDownstream(order, receivers);
}

export function depositSediment(elevation: Floats, sediment: Floats, receivers: Ints, order: Ints, area: Floats, grid: Grid): void {
  const count = elevation.length;
  const side = grid.side;
  const cellsPerDefaultCell = (128 * grid.horizontal) / grid.cellSize;
  widenValleys(elevation, receivers, order, area);
  const shed = floats(count);
  for (let i = 0; i < count; i++) {
    if (receivers[i] === i) continue;
    const slope = (elevation[i] - max(elevation[receivers[i]], 0)) / grid.cellSize;
    shed[i] = slope * slope;
  }
  accumulate(shed, receivers, order);
  for (let k = count - 1; k >= 0; k--) {
    const cell = order[k];
    const receiver = receivers[cell];
    if (receiver === cell) continue;
    const size = sqrt(area[cell]) / cellsPerDefaultCell;
    const carrying = min((LOAD_SLOPE * sqrt(shed[cell] / area[cell])) / (size + 4), STEEPEST_FAN);
    const graded = max(elevation[receiver], 0) + max(carrying, MIN_SLOPE) * stepLength(cell, receiver, side) * grid.cellSize;
    if (graded <= elevation[cell]) continue;
    sediment[cell] = graded - elevation[cell];
    elevation[cell] = graded;
  }
}
