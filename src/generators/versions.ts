import type { GeneratorVersion } from "../coarse/settings.js";
import type { Recipe } from "./recipe.js";
import { RECIPE_1 } from "./v1/recipe.js";
import { RECIPE_2 } from "./v2/recipe.js";

export const RECIPES: Readonly<Record<GeneratorVersion, Recipe>> = { 1: RECIPE_1, 2: RECIPE_2 };
export const NEWEST_GENERATOR = 2;
