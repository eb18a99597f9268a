import { COMMON_LAYERS, type LayersWith, type LayerTypes } from "../../coarse/map.js";
import { varyBanks } from "../../detail/banks.js";
import { shapeShores } from "../../detail/beaches.js";
import { type LedgeRules, stepBeds } from "../../detail/bedrock.js";
import { type DuneRules, addDunes, removeParentDunes } from "../../detail/dunes.js";
import { settleSoil } from "../../detail/finishing.js";
import type { LevelRules } from "../../detail/levels.js";
import { breachPits } from "../../detail/pits.js";
import { findRivers, type RiverbedRules, stampRivers } from "../../detail/riverbeds.js";
import {
  cutValleys,
  drawChannels,
  fillValleyFields,
  roughenSurface,
  steepenCliffs,
  type ValleyRules,
} from "../../detail/valleys.js";
import { Cover } from "../../ecology/cover.js";
import { scatterSpecies } from "../../ecology/species-scatter.js";
import { forkRandom } from "../../math/random.js";
import type { Recipe } from "../recipe.js";
import { RECIPE_1 } from "../v1/recipe.js";
import { ECOLOGY_2 } from "./ecology.js";
import { GEOLOGY_2 } from "./geology.js";

export type Layers2 = LayersWith<"drainedArea" | "currentX" | "currentZ" | "ice" | "dunes" | "seaCliff">;
export type Rules2 = LevelRules & ValleyRules & LedgeRules & DuneRules & RiverbedRules;

const LAYERS: LayerTypes<Layers2> = {
  ...COMMON_LAYERS,
  drainedArea: Float32Array,
  currentX: Float32Array,
  currentZ: Float32Array,
  ice: Uint8Array,
  dunes: Uint8Array,
  seaCliff: Uint8Array,
};

/** From 1 m up. */
// biome-ignore format: a table
const LEVELS: readonly Rules2[] = [
  { rim: 4, blend: 4, rounds: 0, seeding: 0,     grading: 0,    diagonal: 0,    roughness: [0.022, 0.08], bend: 0,   rippling: 0,    sharpen: 0.05, creep: 0.07, steepest: 1.8,  along: 0.12, bumps: 0.022, ledges: 0,   bed: 0.5, dunes: 1,   plainReach: 3,  hasFans: false, hasStacks: false, thinsRivers: false },
  { rim: 6, blend: 4, rounds: 1, seeding: 0.06,  grading: 1.2,  diagonal: 0.9,  roughness: [0.028, 0.1],  bend: 0.9, rippling: 0.16, sharpen: 0.22, creep: 0.1,  steepest: 1.8,  along: 0.12, bumps: 0.03,  ledges: 1.2, bed: 1,   dunes: 1,   plainReach: 6,  hasFans: false, hasStacks: false, thinsRivers: false },
  { rim: 6, blend: 8, rounds: 2, seeding: 0.08,  grading: 1.2,  diagonal: 0.9,  roughness: [0.04, 0.12],  bend: 1.1, rippling: 0.3,  sharpen: 0.26, creep: 0.13, steepest: 1.8,  along: 0.25, bumps: 0.04,  ledges: 0.9, bed: 0,   dunes: 1,   plainReach: 14, hasFans: true,  hasStacks: false, thinsRivers: false },
  { rim: 6, blend: 8, rounds: 2, seeding: 0.07,  grading: 1.1,  diagonal: 0.6,  roughness: [0.012, 0.06], bend: 1.2, rippling: 0.1,  sharpen: 0.24, creep: 0.1,  steepest: 1.8,  along: 0.25, bumps: 0.06,  ledges: 0.7, bed: 0,   dunes: 1,   plainReach: 14, hasFans: true,  hasStacks: true,  thinsRivers: false },
  { rim: 6, blend: 8, rounds: 2, seeding: 0.12,  grading: 0.9,  diagonal: 0.25, roughness: [0.04, 0.04],  bend: 1.2, rippling: 0.2,  sharpen: 0.26, creep: 0.08, steepest: 0.85, along: 0.25, bumps: 0,     ledges: 0.2, bed: 0,   dunes: 1,   plainReach: 8,  hasFans: true,  hasStacks: false, thinsRivers: false },
  { rim: 6, blend: 8, rounds: 2, seeding: 0.055, grading: 0.7,  diagonal: 0.9,  roughness: [0.015, 0.03], bend: 1.1, rippling: 0.6,  sharpen: 0.12, creep: 0.06, steepest: 0.85, along: 0.25, bumps: 0,     ledges: 0,   bed: 0,   dunes: 0.6, plainReach: 4,  hasFans: false, hasStacks: false, thinsRivers: true },
  { rim: 6, blend: 8, rounds: 2, seeding: 0.04,  grading: 0.65, diagonal: 0.9,  roughness: [0.01, 0],     bend: 1.1, rippling: 0.7,  sharpen: 0.05, creep: 0.06, steepest: 0.85, along: 0.25, bumps: 0,     ledges: 0,   bed: 0,   dunes: 0,   plainReach: 3,  hasFans: false, hasStacks: false, thinsRivers: true },
];

/** The seed moves a large world north or south, and now and then into the other hemisphere. */
function defaultLatitude(seed: string, share: number): [number, number] {
  const random = forkRandom(seed, "latitude");
  const warm = Math.round(45 + random.range(-40, -24) * share);
  const cold = Math.round(45 + random.range(15, 25) * share);
  return random.float() < 0.4 * share ? [-cold, -warm] : [warm, cold];
}

export const RECIPE_2: Recipe<Rules2, Layers2> = {
  layers: LAYERS,
  geology: GEOLOGY_2,
  hasCaves: true,
  ecology: ECOLOGY_2,
  acceptsEcology: true,
  biomeSchemes: RECIPE_1.biomeSchemes,
  defaultLatitude,
  levels: LEVELS,
  patchSteps: ({ map }) => [
    fillValleyFields,
    removeParentDunes(map.layers),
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
    addDunes,
  ],
  drainedAreaAt: ({ drainedArea }, cell) => drainedArea[cell],
  cover: (coarse, biomes) =>
    new Cover(coarse, biomes, { closure: 0.85, glades: 1, flats: 0.85, bareLayers: coarse.map.layers }),
  scatter: ({ species }, builtIn, settings) => scatterSpecies(species, Object.keys(builtIn.species), settings),
};
