import type { CommonLayers, LayerTypes } from "../coarse/map.js";
import type { CoarseSettings } from "../coarse/settings.js";
import type { StageName } from "../coarse/stage-names.js";
import type { CoarseWorld } from "../coarse/world.js";
import type { LevelRules } from "../detail/levels.js";
import type { PatchStep } from "../detail/sources.js";
import { Biomes, type BiomeSchemes } from "../ecology/biomes.js";
import type { Cover } from "../ecology/cover.js";
import type { Scatter } from "../ecology/scatter.js";
import type { Ecology } from "../ecology/tables.js";
import { Strata } from "../geology/strata.js";
import { type BuiltInGeology, geologyTables, type GeologyTables } from "../geology/tables.js";
import type { Random } from "../math/random.js";
import type { WorldData } from "./settings.js";

/** The options that only some versions accept. A flag is optional, so that adding one changes no older recipe. */
export interface RecipeFlags {
  /** It makes caves, and so accepts the options for them. */
  hasCaves?: true;
  /** A game may change its `ecology`. Each world then keeps a complete copy of those tables in its settings. */
  acceptsEcology?: true;
}

/** What all recipes have in common, whatever their rules and layers. Options and saves are checked against it. */
export interface RecipeTables extends RecipeFlags {
  /** The layers of its coarse map. */
  layers: LayerTypes<CommonLayers>;
  /** The rules of each level of the detail pyramid, from 1 m up. Coarser levels use the last row. */
  levels: readonly LevelRules[];
  geology: BuiltInGeology;
  /** The built-in species, biomes and ground layers. */
  ecology: Ecology;
  biomeSchemes: BiomeSchemes;
  /** Degrees north at the south and the north edge. `share` is the world's size over the default size, up to 1. */
  defaultLatitude(seed: string, share: number): [south: number, north: number];
}

/**
 * All that one generator version decides after the coarse pass. `Rules` is the type of a row of its `levels`, and
 * `Layers` that of its map, so the compiler refuses a step that needs a rule or a layer which the recipe lacks.
 *
 * Once a version is released its results are frozen. Its steps may be tidied, sped up and shared, but never retuned.
 */
export interface Recipe<Rules extends LevelRules, Layers extends CommonLayers> extends RecipeTables {
  layers: LayerTypes<Layers> & LayerTypes<CommonLayers>;
  levels: readonly Rules[];
  /** In order. It takes the world, so that a step can prepare what all of its patches share. */
  patchSteps: (coarse: CoarseWorld<Layers>) => readonly PatchStep<Rules, Layers>[];
  /** The square metres that drain through a cell of the coarse map. */
  drainedAreaAt: (layers: Layers, cell: number) => number;
  cover: (coarse: CoarseWorld<Layers>, biomes: Biomes) => Cover;
  /** `ecology` has the game's changes, and `builtIn` is the recipe's own. */
  scatter: (ecology: Ecology, builtIn: Ecology, settings: CoarseSettings) => Scatter;
}

/** A recipe's tables with one world's options applied. */
export interface WorldTables {
  geology: GeologyTables;
  ecology: Ecology;
  biomes: Biomes;
}

/** The steps of a stage run in order, and draw on one `Random` in turn. */
export type CoarseStep<Layers extends CommonLayers> = (
  world: CoarseWorld<Layers>,
  random: Random,
  tables: WorldTables,
) => void;

/** The steps of each stage of the coarse pass. It is separate from the `Recipe`, so that a page with workers never loads it. */
export type CoarseRecipe<Layers extends CommonLayers> = Record<StageName, readonly CoarseStep<Layers>[]>;

export function tablesOf(recipe: RecipeTables, coarse: WorldData): WorldTables {
  const { seed, climate, ecology = recipe.ecology } = coarse.settings;
  const geology = geologyTables(recipe.geology, coarse.settings.geology);
  // `Strata.sample` leaves results in fields, so biomes use a copy that no other caller is reading.
  let strata: Strata | undefined;
  const rockAt = (x: number, y: number, z: number): string =>
    geology.rockNames[(strata ??= new Strata(seed, coarse, geology)).sample(x, y, z)];
  return { geology, ecology, biomes: new Biomes(ecology.biomes, recipe.biomeSchemes[climate.biomes], rockAt) };
}

/** Worlds arrive as plain data from other threads and from saves. This is where they get their recipe's type. */
export function assertLayers<Layers extends CommonLayers>(
  world: CoarseWorld,
  types: LayerTypes<Layers>,
): asserts world is CoarseWorld<Layers> {
  const missing = Object.keys(types).find((name) => !(name in world.map.layers));
  if (missing) throw new Error(`The map has no layer "${missing}".`);
}
