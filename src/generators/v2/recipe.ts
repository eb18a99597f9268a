import { Cover } from "../../ecology/cover.js";
import { sowSpecies } from "../../ecology/sowing.js";
import type { Recipe } from "../recipe.js";
import { RECIPE_1 } from "../v1/recipe.js";
import { ECOLOGY_2 } from "./ecology.js";

export const RECIPE_2: Recipe = {
  ...RECIPE_1,
  ecology: ECOLOGY_2,
  cover: (coarse, biomes) => new Cover(coarse, biomes, { closure: 0.85, glades: 1 }),
  scatter: ({ species }, settings) => sowSpecies(species, Object.keys(ECOLOGY_2.species), settings),
};
