import { COMMON_LAYERS, type CommonLayers } from "../../coarse/map.js";
import { SECONDS_A_YEAR } from "../../coarse/constants.js";
import { shapeShores } from "../../detail/beaches.js";
import { shapeBenches } from "../../detail/bedrock.js";
import { settleSoil } from "../../detail/finishing.js";
import { bend, cutGullies, type GullyRules, keepFlow, fillGullyFields, roughen, slump } from "../../detail/gullies.js";
import type { LevelRules } from "../../detail/levels.js";
import { breachPits } from "../../detail/pits.js";
import { findRivers, type RiverbedRules, stampRivers } from "../../detail/riverbeds.js";
import {
  highlandBiome,
  holdridgeZone,
  underwaterBiome,
  watersideBiome,
  whittakerBiome,
} from "../../ecology/biome-rules.js";
import { BIOMES } from "../../ecology/biome-table.js";
import { Cover } from "../../ecology/cover.js";
import { BASE_LAYERS } from "../../ecology/layers.js";
import { columnOf, FORMATIONS } from "../../geology/columns.js";
import { ORES } from "../../geology/ores.js";
import { ROCKS } from "../../geology/rocks.js";
import { STRUCTURES } from "../../geology/structures.js";
import type { Recipe } from "../recipe.js";
import { SCATTER_1 } from "./scatter.js";

type Rules1 = LevelRules & GullyRules & RiverbedRules;

/** From 1 m up. */
// biome-ignore format: a table
const LEVELS: readonly Rules1[] = [
  { rim: 4, blend: 4, rounds: 1, cut: [0.02, 0.09], roughness: [0.07, 0.17], warp: 0.12, bend: 0, sharpen: 0.1, creep: 0.1, plainReach: 3, thinsRivers: false },
  { rim: 4, blend: 4, rounds: 1, cut: [0.04, 0.11], roughness: [0.07, 0.14], warp: 0.14, bend: 0.9, sharpen: 0.17, creep: 0.1, plainReach: 3, thinsRivers: false },
  { rim: 6, blend: 8, rounds: 1, cut: [0.06, 0.13], roughness: [0.08, 0.11], warp: 0.16, bend: 1.2, sharpen: 0.22, creep: 0.08, plainReach: 3, thinsRivers: false },
  { rim: 8, blend: 12, rounds: 2, cut: [0.05, 0.1], roughness: [0.07, 0.09], warp: 0.15, bend: 1.2, sharpen: 0.24, creep: 0.07, plainReach: 3, thinsRivers: false },
  { rim: 8, blend: 12, rounds: 2, cut: [0.065, 0.12], roughness: [0.075, 0.08], warp: 0.15, bend: 1.4, sharpen: 0.26, creep: 0.06, plainReach: 3, thinsRivers: false },
  { rim: 8, blend: 12, rounds: 2, cut: [0.075, 0.13], roughness: [0.07, 0.08], warp: 0.15, bend: 1.4, sharpen: 0.22, creep: 0.06, plainReach: 3, thinsRivers: false },
  { rim: 8, blend: 12, rounds: 2, cut: [0.09, 0.15], roughness: [0.08, 0.09], warp: 0.16, bend: 1.2, sharpen: 0.12, creep: 0.06, plainReach: 3, thinsRivers: false },
];

export const RECIPE_1: Recipe<Rules1, CommonLayers> = {
  layers: COMMON_LAYERS,
  geology: { rocks: ROCKS, ores: ORES, columnOf: (context) => columnOf(FORMATIONS[context]), structures: STRUCTURES },
  ecology: { species: {}, biomes: BIOMES, layers: BASE_LAYERS },
  biomeSchemes: {
    whittaker: [underwaterBiome, watersideBiome, highlandBiome, whittakerBiome],
    holdridge: [underwaterBiome, watersideBiome, holdridgeZone],
  },
  // The default world runs from the subtropics to the taiga, and a smaller one takes a temperate slice of that.
  defaultLatitude: (_, share) => [45 - 25 * share, 45 + 17 * share],
  levels: LEVELS,
  patchSteps: () => [
    bend,
    roughen,
    fillGullyFields,
    shapeBenches,
    shapeShores,
    findRivers,
    stampRivers,
    cutGullies,
    slump,
    stampRivers,
    keepFlow,
    settleSoil,
    breachPits,
  ],
  // As if a metre of rain fell in a year.
  drainedAreaAt: ({ discharge }, cell) => discharge[cell] * SECONDS_A_YEAR,
  cover: (coarse, biomes) => new Cover(coarse, biomes, { closure: 0, glades: 0, flats: 0, bareLayers: null }),
  scatter: () => SCATTER_1,
};
