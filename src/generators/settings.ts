import type { MapLayers } from "../coarse/map.js";
import type { CoarseSettings } from "../coarse/settings.js";
import type { CoarseWorld } from "../coarse/world.js";
import type { Ecology } from "../ecology/tables.js";

export const GENERATOR_VERSIONS = [1, 2] as const;
/** A version of the rules that make the land. A released version never changes. */
export type GeneratorVersion = (typeof GENERATOR_VERSIONS)[number];

/** The options that decide what a world is, with defaults filled in. Workers and saves get it, so it is plain data. */
export interface WorldSettings extends CoarseSettings {
  generator: GeneratorVersion;
  /** The complete tables, if the recipe `acceptsEcology`. */
  ecology?: Ecology;
}

/** The result of the coarse pass, with the settings that made it. Workers and saves get it, so it is plain data. */
export interface WorldData extends CoarseWorld<MapLayers> {
  settings: WorldSettings;
}
