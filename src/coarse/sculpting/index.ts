import { Strata } from "../../geology/strata.js";
import type { GeologyTables } from "../../geology/tables.js";
import { everyNth } from "../../math/grid.js";
import type { Random } from "../../math/random.js";
import { runKernel } from "../../math/run-kernel.js";
import { sinkBasins } from "../erosion/basins.js";
import { breachHollows } from "../erosion/breach.js";
import { depositSediment } from "../erosion/deposition.js";
import { erosionStage, thinSediment } from "../erosion/index.js";
import { blankDrainage, type Drainage, erodeByStreamPower, type StreamRules } from "../erosion/stream-power.js";
import { raiseArcs } from "../landforms/arcs.js";
import type { LayersWith } from "../map.js";
import { findAllSeas } from "../sea.js";
import { gridIn, scaleOf } from "../settings.js";
import type { CoarseWorld } from "../world.js";
import { etchFolds, stepPlateaus } from "./beds.js";
import { buildDeltas, cutSeaCliffs, drownCoasts, DROWNED_SHARE } from "./coasts.js";

/** Metres, in the default world, that a stream cuts through what has come to lie across it. Behind more, it ponds. */
const DEEPEST_GAP = 40;
const GRADED_STREAMS: StreamRules = {
  findSea: findAllSeas,
  debrisLength: 430,
  minShare: 0.13,
  smallestShare: 1.065,
  lowlandShare: 0.5,
};

/** The ways that water takes over the land as it now lies, and across its hollows. */
function drainageOf({ map, settings }: CoarseWorld, key: number): Drainage {
  const { elevation } = map.layers;
  const sea = findAllSeas(settings, elevation);
  const { receivers, order, area } = blankDrainage(sea.length);
  runKernel("findDrainage", [receivers, order, area], elevation, sea, map.cellSize, key);
  return { receivers, order, area };
}

/**
 * Rivers cut the land, and then its beds, ice and the sea reshape it. Reworks the layer elevation, and fills sediment,
 * ice and seaCliff. An island and a heightmap must keep their shapes, so only rivers erode them.
 */
export function sculptingStage(
  world: CoarseWorld<LayersWith<"ice" | "seaCliff">>,
  random: Random,
  tables: { geology: GeologyTables },
): void {
  const { map, settings } = world;
  const { erosion, landform, seed } = settings;
  if (erosion.type !== "stream-power" || landform.type === "island" || landform.type === "heightmap") {
    erosionStage(world, random, tables);
    return;
  }
  const { elevation, maturity, temperature, rainfall, ice } = map.layers;
  const strata = new Strata(seed, world, tables.geology);
  const uneroded = elevation.slice();
  const land = everyNth(elevation, 7, (i) => elevation[i] > 0).length / (elevation.length / 7);
  const aged = maturity.slice();
  runKernel("dissectPlateaus", [aged]);
  const eroding =
    landform.type === "tectonic" ? { ...world, map: { ...map, layers: { ...map.layers, maturity: aged } } } : world;
  // Folds are etched before erosion, so that rivers follow the soft beds, and again after it, to sharpen the ridges.
  etchFolds(world, strata, 1.6);
  const first = erodeByStreamPower(eroding, strata, erosion.strength, random, GRADED_STREAMS);
  if (landform.type === "tectonic") stepPlateaus(world, strata);
  etchFolds(world, strata, 0.9, first.area);
  if (landform.type === "tectonic") raiseArcs(world);
  const deepestGap = DEEPEST_GAP * scaleOf(settings.size).vertical;
  breachHollows(elevation, map.cellSize, deepestGap);
  const drainage = drainageOf(world, random.int32());
  depositSediment(world, drainage);
  const { receivers, order, area } = drainage;
  runKernel("planeFloors", [elevation], receivers, area, gridIn(settings, map));
  // A game's own rain stage may have left no temperatures.
  if (temperature.some((degrees) => degrees !== 0))
    runKernel("glaciate", [elevation, ice], uneroded, temperature, rainfall, receivers, order, gridIn(settings, map));
  sinkBasins(world, drainage, random);
  cutSeaCliffs(world, strata, random.int32());
  if (landform.type === "tectonic") drownCoasts(world, 1 - (1 - DROWNED_SHARE) * land, random);
  buildDeltas(world, drainage, random.int32());
  thinSediment(world, erosion.sedimentation);
}
