import { strataStage } from "../../coarse/datum.js";
import { erosionStage } from "../../coarse/erosion/index.js";
import { hydrologyStage } from "../../coarse/hydrology/index.js";
import { landformStage, tectonicsStage } from "../../coarse/landforms/index.js";
import { earlyRainStage, weatherStage } from "../../coarse/weather.js";
import { biomesStage } from "../../ecology/biome-stage.js";
import type { CoarseRecipe } from "../recipe.js";

export const COARSE_1: CoarseRecipe = {
  plates: [tectonicsStage],
  landform: [landformStage],
  strata: [strataStage],
  rain: [earlyRainStage],
  erosion: [erosionStage],
  climate: [weatherStage],
  hydrology: [hydrologyStage],
  biomes: [biomesStage],
};
