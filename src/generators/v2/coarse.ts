import type { CoarseRecipe } from "../recipe.js";
import { COARSE_1 } from "../v1/coarse.js";

export const COARSE_2: CoarseRecipe = { ...COARSE_1 };
