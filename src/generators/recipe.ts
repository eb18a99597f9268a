import type { WorldSettings } from "../coarse/settings.js";
import type { StageName } from "../coarse/stage-names.js";
import type { CoarseWorld } from "../coarse/world.js";
import type { LevelRules } from "../detail/levels.js";
import type { PatchStep } from "../detail/sources.js";
import { Biomes, type BiomeSchemes } from "../ecology/biomes.js";
import type { Cover } from "../ecology/cover.js";
import type { Scatter } from "../ecology/scatter.js";
import type { Ecology } from "../ecology/tables.js";
import { Strata } from "../geology/strata.js";
import { type BuiltInGeology, type GeologyTables, geologyTables } from "../geology/tables.js";
import type { Random } from "../math/random.js";

/**
 * All that one generator version decides after the coarse pass: its tables and its steps. Once it is released its
 * answers are frozen, so its steps may be tidied or sped up, and shared with later versions, but never retuned.
 */
export interface Recipe {
  geology: BuiltInGeology;
  hasCaves: boolean;
  /** A world that has tables of its own, as all have from generator 2 on, uses those. */
  ecology: Ecology;
  biomeSchemes: BiomeSchemes;
  /** From 1 m up. */
  levels: readonly LevelRules[];
  patchSteps: readonly PatchStep[];
  cover(coarse: CoarseWorld, biomes: Biomes): Cover;
  scatter(ecology: Ecology, settings: WorldSettings): Scatter;
}

/** A recipe's tables with one world's options applied. */
export interface WorldTables {
  geology: GeologyTables;
  ecology: Ecology;
  biomes: Biomes;
}

export function tablesOf(recipe: Recipe, coarse: CoarseWorld): WorldTables {
  const { seed, climate, ecology = recipe.ecology } = coarse.settings;
  const geology = geologyTables(recipe.geology, coarse.settings.geology);
  // Its own, so that asking for a biome does not move what the last sample of the world's strata left in their fields.
  let strata: Strata | undefined;
  const rockAt = (x: number, y: number, z: number): string =>
    geology.rockNames[(strata ??= new Strata(seed, coarse, geology)).sample(x, y, z)];
  return { geology, ecology, biomes: new Biomes(ecology.biomes, recipe.biomeSchemes[climate.biomes], rockAt) };
}

/**
 * A version's coarse pass: the steps of each stage, which draw on one `Random` in turn.
 * It stands apart from the `Recipe`, so that a page that has workers never loads it.
 */
export type CoarseRecipe = Record<
  StageName,
  readonly ((world: CoarseWorld, random: Random, tables: WorldTables) => void)[]
>;
