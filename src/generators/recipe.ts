import type { WorldSettings } from "../coarse/settings.js";
import type { StageName } from "../coarse/stage-names.js";
import type { CoarseWorld } from "../coarse/world.js";
import type { LevelRules } from "../detail/levels.js";
import type { PatchStep } from "../detail/sources.js";
import { Biomes, type BuiltInBiomes } from "../ecology/biomes.js";
import type { Cover } from "../ecology/cover.js";
import type { ScatterLayer } from "../ecology/scatter.js";
import { type BuiltInGeology, type GeologyTables, geologyTables } from "../geology/tables.js";
import type { Random } from "../math/random.js";

/**
 * All that one generator version decides after the coarse pass: its tables and its steps. Once it is released its
 * answers are frozen, so its steps may be tidied or sped up, and shared with later versions, but never retuned.
 */
export interface Recipe {
  geology: BuiltInGeology;
  biomes: BuiltInBiomes;
  /** From 1 m up. */
  levels: readonly LevelRules[];
  patchSteps: readonly PatchStep[];
  cover(coarse: CoarseWorld, biomes: Biomes): Cover;
  scatter: readonly ScatterLayer[];
}

/** A recipe's tables with one world's options applied. */
export interface WorldTables {
  geology: GeologyTables;
  biomes: Biomes;
}

export function tablesOf(recipe: Recipe, { geology, climate }: WorldSettings): WorldTables {
  return { geology: geologyTables(recipe.geology, geology), biomes: new Biomes(recipe.biomes, climate) };
}

/**
 * A version's coarse pass: the steps of each stage, which draw on one `Random` in turn.
 * It stands apart from the `Recipe`, so that a page that has workers never loads it.
 */
export type CoarseRecipe = Record<
  StageName,
  readonly ((world: CoarseWorld, random: Random, tables: WorldTables) => void)[]
>;
