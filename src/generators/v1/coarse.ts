import { strataStage } from "../../coarse/datum.js";
import { erosionStage } from "../../coarse/erosion/index.js";
import { hydrologyStage } from "../../coarse/hydrology/index.js";
import { landformStage, tectonicsStage } from "../../coarse/landforms/index.js";
import { shapeTectonic } from "../../coarse/landforms/tectonic.js";
import { earlyRainStage, weatherStage } from "../../coarse/weather.js";
import { biomesStage } from "../../ecology/biome-stage.js";
import type { CoarseRecipe } from "../recipe.js";

export const WATERS_1 = { spring: 0.075, narrowest: 3, leastPlain: 14, leastLake: 10 };

export const COARSE_1: CoarseRecipe = {
  plates: [(world, random) => tectonicsStage(world, random)],
  landform: [(world, random) => landformStage(world, random, shapeTectonic)],
  strata: [strataStage],
  rain: [earlyRainStage],
  erosion: [erosionStage],
  climate: [(world) => weatherStage(world)],
  hydrology: [(world, random) => hydrologyStage(world, random, WATERS_1)],
  biomes: [biomesStage],
};
