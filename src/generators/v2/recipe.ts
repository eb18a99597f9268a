import type { Recipe } from "../recipe.js";
import { RECIPE_1 } from "../v1/recipe.js";

export const RECIPE_2: Recipe = { ...RECIPE_1 };
