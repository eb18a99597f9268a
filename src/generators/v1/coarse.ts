import { strataStage } from "../../coarse/datum.js";
import { erosionStage } from "../../coarse/erosion/index.js";
import { hydrologyStage, type WaterRules } from "../../coarse/hydrology/index.js";
import { PLAIN_RIVERS } from "../../coarse/hydrology/rivers.js";
import { landformStage, tectonicsStage } from "../../coarse/landforms/index.js";
import { shapeTectonic } from "../../coarse/landforms/tectonic.js";
import type { CommonLayers } from "../../coarse/map.js";
import { platesStage } from "../../coarse/plates.js";
import { findOpenSea } from "../../coarse/sea.js";
import { earlyRainStage, weatherStage } from "../../coarse/weather.js";
import { biomesStage } from "../../ecology/biome-stage.js";
import type { CoarseRecipe } from "../recipe.js";

export const WATERS_1: WaterRules = {
  ...PLAIN_RIVERS,
  spring: 0.075,
  minLakeCells: 10,
  findSea: findOpenSea,
  ice: null,
};

export const COARSE_1: CoarseRecipe<CommonLayers> = {
  plates: [(world, random) => tectonicsStage(world, random, () => platesStage(world, random))],
  landform: [(world, random) => landformStage(world, random, shapeTectonic)],
  strata: [strataStage],
  rain: [earlyRainStage],
  erosion: [erosionStage],
  climate: [(world) => weatherStage(world, [])],
  hydrology: [(world, random) => hydrologyStage(world, random, WATERS_1)],
  biomes: [biomesStage],
};
