import { priorityFlood } from "../../math/drainage.js";
import type { Random } from "../../math/random.js";
import { runKernel } from "../../math/run-kernel.js";
import { repairIsland } from "../landforms/island/repair.js";
import { type CoarseMap, type LayersWith, quantize } from "../map.js";
import type { SeaFinder } from "../sea.js";
import type { CoarseWorld } from "../world.js";
import { confineFloodplains } from "./confinement.js";
import { layIslandRivers } from "./island-rivers.js";
import { findLakes } from "./lakes.js";
import { type Routing, traceReaches } from "./reaches.js";
import { layRivers, type RiverRules } from "./rivers.js";

/** A recipe's rules for rivers and lakes. */
export interface WaterRules extends RiverRules {
  /** m³/s at which a stream starts in the default world. */
  spring: number;
  /** Cells of the smallest lake. */
  minLakeCells: number;
  findSea: SeaFinder;
  /** The per cent of each cell that lies under a glacier, where there are no lakes or rivers. */
  ice: Uint8Array | null;
}

/** Fills the layers lake, discharge and watershed, and finds the lakes and rivers. Small hollows silt up. */
export function hydrologyStage(world: CoarseWorld, random: Random, rules: WaterRules): Routing {
  const { map } = world;
  const { landform } = world.settings;
  if (landform.type === "island") repairIsland(world, landform, random);
  const { elevation, discharge, watershed, lake, sediment, rainfall } = map.layers;
  const sea = rules.findSea(world.settings, elevation);
  const ice = rules.ice ?? new Uint8Array(sea.length);
  runKernel("separateLandFromSea", [elevation], sea, map.cellSize);
  const flooded = priorityFlood(elevation, sea);
  world.lakes = findLakes(map, sea, flooded, rules.minLakeCells, ice);
  quantize(sediment, 1 / 4);

  const surface = flooded.filled;
  const receivers = new Int32Array(sea.length);
  const order = new Int32Array(sea.length);
  const routing = { sea, surface, receivers, order };
  runKernel(
    "routeWater",
    [receivers, order, surface],
    sea,
    lake,
    flooded.cameFrom,
    rules.joinsCrossings,
    random.int32(),
  );
  runKernel("gatherRain", [discharge, watershed], rainfall, sea, receivers, order, map.cellSize);
  world.rivers =
    landform.type === "island"
      ? layIslandRivers(world, landform, routing, random)
      : layRivers(world, traceReaches(world, routing, rules.spring, ice), rules, random);
  if (landform.type === "heightmap") confineFloodplains(world);
  return routing;
}

/** Fills the layer drainedArea, from the routing that `hydrologyStage` returned. */
export function measureDrainedArea(
  map: CoarseMap<LayersWith<"drainedArea">>,
  { sea, receivers, order }: Routing,
): void {
  runKernel("measureDrainedArea", [map.layers.drainedArea], sea, receivers, order, map.cellSize);
}
