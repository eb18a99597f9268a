import type { ClimateSettings } from "../coarse/settings.js";
import type { Biome, BiomeName } from "./biome-table.js";

/** What decides the biome of a place. */
export interface Habitat {
  /** °C. */
  temperature: number;
  /** mm a year. */
  rainfall: number;
  /** Metres above sea level. */
  elevation: number;
  /** Rise over run. */
  slope: number;
  water: "sea" | "lake" | null;
  /** The water that the place lies just above, if any. */
  beside: "sea" | "lake" | "river" | null;
}

/** Names the biome of a place, or leaves it to the next rule. */
export type BiomeRule = (habitat: Habitat) => BiomeName | null;

/** The biomes of one generator version: their rows, and for each scheme its rules, of which the last always answers. */
export interface BuiltInBiomes extends Record<ClimateSettings["biomes"], readonly BiomeRule[]> {
  rows: Readonly<Record<BiomeName, Biome>>;
}

/** The biomes of one world. */
export class Biomes {
  readonly rows: BuiltInBiomes["rows"];
  private readonly rules: readonly BiomeRule[];

  constructor(builtIn: BuiltInBiomes, climate: ClimateSettings) {
    this.rows = builtIn.rows;
    this.rules = builtIn[climate.biomes];
  }

  classify(habitat: Habitat): BiomeName {
    for (const rule of this.rules) {
      const name = rule(habitat);
      if (name) return name;
    }
    throw new Error("No rule names a biome for this place.");
  }
}
