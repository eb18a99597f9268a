import { blankMap, type CommonLayers } from "../coarse/map.js";
import { coarseGrid } from "../coarse/settings.js";
import type { LevelRules } from "../detail/levels.js";
import type { Scatter } from "../ecology/scatter.js";
import { atOnce, type Steps } from "../math/steps.js";
import { type Generator, generatorOf } from "./generator.js";
import type { Recipe, RecipeTables } from "./recipe.js";
import { GENERATOR_VERSIONS, type GeneratorVersion, type WorldData, type WorldSettings } from "./settings.js";
import { RECIPE_1 } from "./v1/recipe.js";
import { RECIPE_2 } from "./v2/recipe.js";

/** A recipe with its type parameters bound, so that code above this folder can treat all versions alike. */
interface Version extends RecipeTables, Pick<Recipe<LevelRules, CommonLayers>, "scatter"> {
  open(world: WorldData, cacheBytes: number): Steps<Generator>;
}

function versionOf<Rules extends LevelRules, Layers extends CommonLayers>(recipe: Recipe<Rules, Layers>): Version {
  return { ...recipe, open: (world, cacheBytes) => generatorOf(recipe, world, cacheBytes) };
}

export const RECIPES: Readonly<Record<GeneratorVersion, Version>> = { 1: versionOf(RECIPE_1), 2: versionOf(RECIPE_2) };
export const NEWEST_GENERATOR = GENERATOR_VERSIONS[GENERATOR_VERSIONS.length - 1];

export const openGeneratorInSteps = (world: WorldData, cacheBytes: number): Steps<Generator> =>
  RECIPES[world.settings.generator].open(world, cacheBytes);

export const openGenerator = (world: WorldData, cacheBytes: number): Generator =>
  atOnce(openGeneratorInSteps(world, cacheBytes));

/** The species that a world will have, which need no map. */
export function speciesOf(settings: WorldSettings): Scatter["species"] {
  const { scatter, ecology } = RECIPES[settings.generator];
  return scatter(settings.ecology ?? ecology, ecology, settings).species;
}

/** A world before the coarse pass has run. */
export function blankWorld(settings: WorldSettings): WorldData {
  const map = blankMap(coarseGrid(settings), RECIPES[settings.generator].layers);
  const rivers = { points: new Float32Array(0), courses: [] };
  return { settings, map, datumLevel: 0, lakes: [], rivers, extras: {} };
}
