import { varyBanks } from "../../detail/banks.js";
import { shapeShores } from "../../detail/beaches.js";
import { stepBeds } from "../../detail/bedrock.js";
import {
  cutValleys,
  drawChannels,
  layDunes,
  liftDunes,
  readSetting,
  roughenSurface,
  steepenCliffs,
} from "../../detail/dissection.js";
import type { LevelRules } from "../../detail/levels.js";
import { breachPits } from "../../detail/pits.js";
import { findRivers, stampRivers } from "../../detail/riverbeds.js";
import { holdWithinBounds, settleSoil } from "../../detail/steps.js";
import { Cover } from "../../ecology/cover.js";
import { sowSpecies } from "../../ecology/sowing.js";
import type { Recipe } from "../recipe.js";
import { RECIPE_1 } from "../v1/recipe.js";
import { ECOLOGY_2 } from "./ecology.js";
import { GEOLOGY_2 } from "./geology.js";

// biome-ignore format: a table
const LEVELS: readonly LevelRules[] = [
  { rim: 4, blend: 4, rounds: 0, cut: [0, 0], roughness: [0.022, 0.08], warp: 0, bend: 0, sharpen: 0.05, creep: 0.05, plainReach: 3 },
  { rim: 6, blend: 4, rounds: 1, cut: [0.06, 0.8], roughness: [0.028, 0.1], warp: 0.28, bend: 0.9, sharpen: 0.1, creep: 0.09, plainReach: 6, ledges: 1.2 },
  { rim: 6, blend: 8, rounds: 2, cut: [0.08, 0.8], roughness: [0.04, 0.12], warp: 0.36, bend: 1.1, sharpen: 0.14, creep: 0.11, plainReach: 14, ledges: 0.9 },
  { rim: 6, blend: 8, rounds: 2, cut: [0.07, 0.7], roughness: [0.012, 0.06], warp: 0.2, bend: 1.2, sharpen: 0.16, creep: 0.1, plainReach: 14, ledges: 0.7 },
  { rim: 6, blend: 8, rounds: 2, cut: [0.07, 0.7], roughness: [0.01, 0.02], warp: 0.4, bend: 1.2, sharpen: 0.16, creep: 0.08, plainReach: 8, ledges: 0.2 },
  { rim: 6, blend: 8, rounds: 2, cut: [0.055, 0.7], roughness: [0.015, 0.03], warp: 0.7, bend: 1.1, sharpen: 0.16, creep: 0.06, plainReach: 4, thinsRivers: true },
  { rim: 6, blend: 8, rounds: 2, cut: [0.04, 0.65], roughness: [0.01, 0], warp: 0.7, bend: 1.1, sharpen: 0.09, creep: 0.06, plainReach: 3, thinsRivers: true },
];

export const RECIPE_2: Recipe = {
  ...RECIPE_1,
  geology: GEOLOGY_2,
  hasCaves: true,
  ecology: ECOLOGY_2,
  levels: LEVELS,
  patchSteps: [
    readSetting,
    liftDunes,
    roughenSurface,
    stepBeds,
    steepenCliffs,
    shapeShores,
    findRivers,
    varyBanks,
    stampRivers,
    cutValleys,
    drawChannels,
    settleSoil,
    breachPits,
    layDunes,
    holdWithinBounds,
  ],
  cover: (coarse, biomes) => new Cover(coarse, biomes, { closure: 0.85, glades: 1, flats: 0.85 }),
  scatter: ({ species }, settings) => sowSpecies(species, Object.keys(ECOLOGY_2.species), settings),
};
