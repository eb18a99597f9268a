import type { CommonLayers } from "../coarse/map.js";
import type { StageName } from "../coarse/stage-names.js";
import type { LevelRules } from "../detail/levels.js";
import { forkRandom } from "../math/random.js";
import { assertLayers, type CoarseRecipe, type Recipe, tablesOf } from "./recipe.js";
import type { GeneratorVersion, WorldData } from "./settings.js";
import { COARSE_1 } from "./v1/coarse.js";
import { RECIPE_1 } from "./v1/recipe.js";
import { COARSE_2 } from "./v2/coarse.js";
import { RECIPE_2 } from "./v2/recipe.js";

type StageRunner = (world: WorldData, name: StageName) => void;

function runnerOf<Rules extends LevelRules, Layers extends CommonLayers>(
  recipe: Recipe<Rules, Layers>,
  stages: CoarseRecipe<Layers>,
): StageRunner {
  return (world, name) => {
    const random = forkRandom(world.settings.seed, name);
    const tables = tablesOf(recipe, world);
    assertLayers<Layers>(world, recipe.layers);
    for (const step of stages[name]) step(world, random, tables);
  };
}

const RUNNERS: Readonly<Record<GeneratorVersion, StageRunner>> = {
  1: runnerOf(RECIPE_1, COARSE_1),
  2: runnerOf(RECIPE_2, COARSE_2),
};

export function runStage(world: WorldData, name: StageName): void {
  RUNNERS[world.settings.generator](world, name);
}
