import { accumulate, sortDownstream, stepLength } from "../../math/drainage.js";
import { neighbourOffsets } from "../../math/grid.js";
import { scaleOf } from "../settings.js";
import type { CoarseWorld } from "../world.js";
import { type Drainage, MIN_SLOPE } from "./stream-power.js";

const LOAD_SLOPE = 0.8;
const STEEPEST_FAN = 0.07;

/** The fewest cells that a stream must drain to count as a valley. */
const VALLEY_AREA = 5;

/** A valley that runs from corner to corner of cells is pinched at each, and finer levels would make it a row of pits. */
function widenValleys(elevation: Float32Array, side: number, { receivers, order, area }: Drainage): void {
  const before = elevation.slice();
  for (let cell = 0; cell < elevation.length; cell++) {
    const receiver = receivers[cell];
    if (receiver === cell || area[cell] < VALLEY_AREA || stepLength(cell, receiver, side) === 1) continue;
    const across = receiver > cell ? side : -side;
    const flank = before[cell + across] < before[receiver - across] ? cell + across : receiver - across;
    const floor = (before[cell] + Math.max(before[receiver], 0)) / 2;
    if (before[flank] > floor) elevation[flank] = Math.min(elevation[flank], floor + 0.4 * (before[flank] - floor));
  }
  // A lowered flank drains into the valley beside it, not along its old path.
  const reroute = (cell: number): void => {
    for (const offset of offsets)
      if (elevation[cell + offset] < elevation[receivers[cell]]) receivers[cell] = cell + offset;
  };
  const offsets = neighbourOffsets(side);
  for (let cell = 0; cell < elevation.length; cell++)
    if (receivers[cell] !== cell && elevation[receivers[cell]] >= elevation[cell]) reroute(cell);
  for (let cell = 0; cell < elevation.length; cell++)
    if (elevation[receivers[cell]] >= elevation[cell]) receivers[cell] = cell;
  sortDownstream(receivers, order);
}

/**
 * A stream needs a certain slope to carry what its basin sheds, and builds its bed up until it has it.
 * That spreads fans at the foot of ranges and buries valley floors under flat plains.
 */
export function depositSediment({ map, settings }: CoarseWorld, { receivers, order, area }: Drainage): void {
  const { elevation, sediment } = map.layers;
  const { resolution: side, cellSize } = map;
  const cellsPerDefaultCell = (128 * scaleOf(settings.size).horizontal) / cellSize;
  widenValleys(elevation, side, { receivers, order, area });
  const load = new Float32Array(elevation.length);
  for (let i = 0; i < load.length; i++) {
    const slope = (elevation[i] - Math.max(elevation[receivers[i]], 0)) / cellSize;
    load[i] = receivers[i] === i ? 0 : slope * slope;
  }
  accumulate(receivers, order, load);
  for (let k = order.length - 1; k >= 0; k--) {
    const cell = order[k];
    const receiver = receivers[cell];
    if (receiver === cell) continue;
    const size = Math.sqrt(area[cell]) / cellsPerDefaultCell;
    const carrying = Math.min((LOAD_SLOPE * Math.sqrt(load[cell] / area[cell])) / (size + 4), STEEPEST_FAN);
    const graded =
      Math.max(elevation[receiver], 0) + Math.max(carrying, MIN_SLOPE) * stepLength(cell, receiver, side) * cellSize;
    if (graded <= elevation[cell]) continue;
    sediment[cell] = graded - elevation[cell];
    elevation[cell] = graded;
  }
}
