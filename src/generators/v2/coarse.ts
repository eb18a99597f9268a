import { driveCurrents } from "../../coarse/currents.js";
import { driftPlates } from "../../coarse/drift/index.js";
import { hydrologyStage, measureDrainedArea } from "../../coarse/hydrology/index.js";
import { addBranches, varyAlong } from "../../coarse/hydrology/river-forms.js";
import { shapeContinents } from "../../coarse/landforms/continents.js";
import { landformStage, tectonicsStage } from "../../coarse/landforms/index.js";
import { gatherSand } from "../../coarse/sculpting/dunes.js";
import { sculptingStage } from "../../coarse/sculpting/index.js";
import { findAllSeas } from "../../coarse/sea.js";
import { weatherStage } from "../../coarse/weather.js";
import type { CoarseWorld } from "../../coarse/world.js";
import { Strata } from "../../geology/strata.js";
import type { Random } from "../../math/random.js";
import type { CoarseRecipe, WorldTables } from "../recipe.js";
import { COARSE_1, WATERS_1 } from "../v1/coarse.js";
import type { Layers2 } from "./recipe.js";

function findWaters(world: CoarseWorld<Layers2>, random: Random, { geology }: WorldTables): void {
  const strata = new Strata(world.settings.seed, world, geology);
  const key = random.int32();
  const routing = hydrologyStage(world, random, {
    spring: 0.026,
    minWidth: 2,
    minPlain: 3,
    // Four large cells hold a mountain lake, but four small ones would hold only a puddle.
    minLakeCells: world.map.cellSize < 64 ? WATERS_1.minLakeCells : 4,
    findSea: findAllSeas,
    ice: world.map.layers.ice,
    plunge: 0.015,
    joinsCrossings: true,
    vary: (line) => varyAlong(line, strata, random.int32()),
    branch: (lines) => addBranches(world, lines, key),
  });
  measureDrainedArea(world.map, routing);
}

export const COARSE_2: CoarseRecipe<Layers2> = {
  ...COARSE_1,
  plates: [(world, random) => tectonicsStage(world, random, driftPlates)],
  landform: [(world, random) => landformStage(world, random, shapeContinents)],
  // Ice and waves need the warmth and the wind as well as the rain.
  rain: COARSE_1.climate,
  erosion: [sculptingStage],
  climate: [(world) => weatherStage(world, [driveCurrents])],
  hydrology: [findWaters, gatherSand],
};
