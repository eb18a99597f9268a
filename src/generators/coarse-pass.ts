import type { GeneratorVersion } from "../coarse/settings.js";
import type { StageName } from "../coarse/stage-names.js";
import type { CoarseWorld } from "../coarse/world.js";
import { forkRandom } from "../math/random.js";
import { type CoarseRecipe, tablesOf } from "./recipe.js";
import { COARSE_1 } from "./v1/coarse.js";
import { COARSE_2 } from "./v2/coarse.js";
import { RECIPES } from "./versions.js";

const COARSE_RECIPES: Readonly<Record<GeneratorVersion, CoarseRecipe>> = { 1: COARSE_1, 2: COARSE_2 };

export function runStage(world: CoarseWorld, name: StageName): void {
  const { settings } = world;
  const random = forkRandom(settings.seed, name);
  const tables = tablesOf(RECIPES[settings.generator], world);
  for (const step of COARSE_RECIPES[settings.generator][name]) step(world, random, tables);
}
