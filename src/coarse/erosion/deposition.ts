import { accumulate, stepLength } from "../../math/drainage.js";
import { scaleOf } from "../settings.js";
import type { CoarseWorld } from "../world.js";
import { type Drainage, LEAST_SLOPE } from "./stream-power.js";

const LOAD_SLOPE = 0.55;
const STEEPEST_FAN = 0.07;

/**
 * A stream needs a certain slope to carry what its basin sheds, and builds its bed up until it has it.
 * That spreads fans at the foot of ranges and buries valley floors under flat plains.
 */
export function depositSediment({ map, settings }: CoarseWorld, { receivers, order, area }: Drainage): void {
  const { elevation, sediment } = map.layers;
  const { resolution: side, cellSize } = map;
  const cellsPerDefaultCell = (128 * scaleOf(settings.size).horizontal) / cellSize;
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
      Math.max(elevation[receiver], 0) + Math.max(carrying, LEAST_SLOPE) * stepLength(cell, receiver, side) * cellSize;
    if (graded <= elevation[cell]) continue;
    sediment[cell] = graded - elevation[cell];
    elevation[cell] = graded;
  }
}
