import type { ClimateSettings } from "../coarse/settings.js";
import { type Biome, BIOME_NAMES, type BiomeName, BIOMES } from "./biome-table.js";
import { type Ecology, orderedNames } from "./tables.js";
import { type RuleInput, type ListName, MEASURE, MEASURES, Rule } from "./where.js";

/** What decides a built-in biome. */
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

/** For each scheme its rules, of which the last always answers. */
export type BiomeSchemes = Record<ClimateSettings["biomes"], readonly BiomeRule[]>;

/** In the search for a climate whose biome was not dropped: °C and the square root of mm a step, and the steps. */
const CLIMATE_SEARCH = { temperature: 2, rootRain: 2, steps: 40 };

export const biomeCountOf = ({ ecology }: { ecology?: Ecology }): number =>
  orderedNames(BIOME_NAMES, ecology?.biomes ?? {}).length;

/** The biomes of one world. */
export class Biomes implements RuleInput {
  /** With the dropped ones, which a game's own stage may still write into the map. */
  readonly rows: Readonly<Record<BiomeName, Biome>>;
  /** In the order that the map counts them. */
  readonly names: readonly BiomeName[];
  readonly measures = new Float64Array(MEASURES.length);
  /** After `placedAt`: how well that biome's rule held. */
  share = 0;
  /** Those that lie where their own rule says. Each lies over those before it. */
  readonly placed: readonly { name: BiomeName; rule: Rule }[];
  private readonly kept: ReadonlySet<BiomeName>;
  private readonly rules: readonly BiomeRule[];
  private readonly rockAt: (x: number, y: number, z: number) => string;
  private current: Habitat | null = null;
  private x = 0;
  private z = 0;

  constructor(rows: Ecology["biomes"], rules: readonly BiomeRule[], rockAt: Biomes["rockAt"]) {
    this.rows = { ...BIOMES, ...rows };
    this.names = orderedNames(BIOME_NAMES, rows);
    this.rules = rules;
    this.rockAt = rockAt;
    this.kept = new Set(Object.keys(rows).filter((name) => !rows[name].where));
    this.placed = this.names.flatMap((name) => (rows[name]?.where ? [{ name, rule: new Rule(rows[name].where) }] : []));
  }

  classify(habitat: Habitat, x: number, z: number): BiomeName {
    return this.placedAt(habitat, x, z, 0.5) ?? this.byClimate(habitat);
  }

  /** The biome on land whose own rule holds there by more than `needed`. */
  placedAt(habitat: Habitat, x: number, z: number, needed: number): BiomeName | null {
    const { placed, measures } = this;
    if (placed.length === 0 || habitat.water) return null;
    this.current = habitat;
    this.x = x;
    this.z = z;
    measures[MEASURE.height] = habitat.elevation;
    measures[MEASURE.slope] = habitat.slope;
    measures[MEASURE.temperature] = habitat.temperature;
    measures[MEASURE.rainfall] = habitat.rainfall;
    for (let k = placed.length - 1; k >= 0; k--) {
      this.share = placed[k].rule.share(this, needed);
      if (this.share > 0) return placed[k].name;
    }
    return null;
  }

  /** By the built-in rules. A dropped biome gives way to that of the nearest climate. */
  byClimate(habitat: Habitat): BiomeName {
    const name = this.named(habitat);
    if (name) return name;
    const root = Math.sqrt(habitat.rainfall);
    for (let step = 1; step <= CLIMATE_SEARCH.steps; step++) {
      for (let way = 0; way < 9; way++) {
        const nudged = Math.max(root + step * CLIMATE_SEARCH.rootRain * ((way % 3) - 1), 0);
        const temperature = habitat.temperature + step * CLIMATE_SEARCH.temperature * (Math.floor(way / 3) - 1);
        const nearest = this.named({ ...habitat, temperature, rainfall: nudged * nudged });
        if (nearest) return nearest;
      }
    }
    return this.placed[0]?.name ?? "beach";
  }

  private named(habitat: Habitat): BiomeName | null {
    for (const rule of this.rules) {
      const name = rule(habitat);
      if (name && this.kept.has(name)) return name;
      if (habitat.water) return "ocean";
    }
    return null;
  }

  /** A biome's rule cannot ask about the cover, which follows from the biome. */
  readCover(): void {}

  isAmong(list: ListName, names: ReadonlySet<string>): boolean {
    const habitat = this.current as Habitat;
    return names.has(list === "rocks" ? this.rockAt(this.x, habitat.elevation, this.z) : this.byClimate(habitat));
  }
}
