import { accumulate, priorityFlood, sortDownstream, steepestReceivers } from "../../math/drainage.js";
import { clamp } from "../../math/portable.js";
import type { Random } from "../../math/random.js";
import { seaOf } from "../inland-seas.js";
import { repairIsland } from "../landforms/island/repair.js";
import { quantize } from "../map.js";
import { SECONDS_A_YEAR } from "../physical.js";
import type { CoarseWorld } from "../world.js";
import { confineFloodplains } from "./confinement.js";
import { layIslandRivers } from "./island-rivers.js";
import { findLakes } from "./lakes.js";
import { traceReaches } from "./reaches.js";
import { layRivers } from "./rivers.js";

/** Metres that all land stands above the sea. Small cells take less, or their coast would step from one to the next. */
const lowestLand = (cellSize: number): number => clamp(cellSize / 128, 1 / 16, 0.5);

/** Fills the layers lake, discharge and watershed, and finds the lakes and rivers. Small hollows silt up. */
export function hydrologyStage(world: CoarseWorld, random: Random): void {
  const { map } = world;
  const { landform } = world.settings;
  if (landform.type === "island") repairIsland(world, landform, random);
  const { elevation, rainfall, discharge, watershed, lake, sediment } = map.layers;
  const count = elevation.length;
  const clearance = lowestLand(map.cellSize);
  const sea = seaOf(world.settings, elevation);
  for (let i = 0; i < count; i++)
    elevation[i] = sea[i] ? Math.min(elevation[i], -clearance) : Math.max(elevation[i], clearance);
  quantize(elevation, 1 / 32);
  const flooded = priorityFlood(elevation, sea);
  world.lakes = findLakes(map, sea, flooded);
  quantize(sediment, 1 / 4);

  const surface = flooded.filled;
  for (let i = 0; i < count; i++) if (sea[i]) surface[i] = 0;
  const receivers = new Int32Array(count);
  steepestReceivers(surface, sea, receivers, 0.3, random.int32());
  for (let i = 0; i < count; i++) if (receivers[i] === i || lake[i]) receivers[i] = flooded.cameFrom[i];
  const order = new Int32Array(count);
  sortDownstream(receivers, order);

  const perMillimetre = (map.cellSize * map.cellSize) / 1000 / SECONDS_A_YEAR;
  for (let i = 0; i < count; i++) discharge[i] = sea[i] ? 0 : rainfall[i] * perMillimetre;
  accumulate(receivers, order, discharge);
  const bits = new Uint32Array(discharge.buffer);
  // Eight binary digits of discharge are plenty, and the rest would only swell a save.
  for (let i = 0; i < count; i++) bits[i] &= 0xffff0000;

  for (let k = count - 1, basins = 0; k >= 0; k--) {
    const cell = order[k];
    const receiver = receivers[cell];
    watershed[cell] = sea[cell] ? 0 : sea[receiver] || receiver === cell ? ++basins : watershed[receiver];
  }
  const routing = { sea, surface, receivers, order };
  world.rivers =
    landform.type === "island"
      ? layIslandRivers(world, landform, routing, random)
      : layRivers(world, traceReaches(world, routing), random);
  if (landform.type === "heightmap") confineFloodplains(world);
}
