import { runKernel } from "../../math/run-kernel.js";
import { gridIn } from "../settings.js";
import type { CoarseWorld } from "../world.js";
import type { Drainage } from "./stream-power.js";

/**
 * A stream needs a certain slope to carry what its basin sheds, and builds its bed up until it has it.
 * That spreads fans at the foot of ranges and buries valley floors under flat plains.
 */
export function depositSediment({ map, settings }: CoarseWorld, { receivers, order, area }: Drainage): void {
  const { elevation, sediment } = map.layers;
  runKernel("depositSediment", [elevation, sediment, receivers, order], area, gridIn(settings, map));
}
