import { Cover } from "../../ecology/cover.js";
import { sowSpecies } from "../../ecology/sowing.js";
import { ROCKS } from "../../geology/rocks.js";
import type { Recipe } from "../recipe.js";
import { RECIPE_1 } from "../v1/recipe.js";
import { ECOLOGY_2 } from "./ecology.js";

const SOLUBLE = ["limestone", "marble", "chalk"] as const;

export const RECIPE_2: Recipe = {
  ...RECIPE_1,
  geology: {
    ...RECIPE_1.geology,
    rocks: { ...ROCKS, ...Object.fromEntries(SOLUBLE.map((name) => [name, { ...ROCKS[name], soluble: true }])) },
  },
  hasCaves: true,
  ecology: ECOLOGY_2,
  cover: (coarse, biomes) => new Cover(coarse, biomes, { closure: 0.85, glades: 1 }),
  scatter: ({ species }, settings) => sowSpecies(species, Object.keys(ECOLOGY_2.species), settings),
};
