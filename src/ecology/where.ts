import { cosTurns, sinTurns } from "../math/portable.js";

/**
 * A range of values in a placement rule, as `[min, max]`. Either end may be infinite.
 *
 * For a soft border, give `[min, fullFrom, fullTo, max]`. The condition then fades in between the first two numbers,
 * and fades out between the last two.
 */
export type Range = readonly [number, number] | readonly [number, number, number, number];

/** A rule for where a biome lies. Every condition that is given must hold. */
export interface BiomeWhere {
  /** The slope of the ground, in degrees. */
  slope?: Range;
  /** The height above sea level, in metres. */
  height?: Range;
  /** The yearly mean temperature, in °C. */
  temperature?: Range;
  /** The rainfall, in millimetres a year. */
  rainfall?: Range;
  /** The biome must be one of these. In a biome's own rule, they are the built-in biomes that it may replace. */
  biomes?: readonly string[];
  /** The bedrock must be one of these. */
  rocks?: readonly string[];
}

/** A rule for where a species grows or a ground layer lies. Every condition that is given must hold. */
export interface Where extends BiomeWhere {
  /** The depth of the soil, in metres. */
  soilDepth?: Range;
  /**
   * The height above the nearby water, in metres, which is negative under water. A species without this condition keeps
   * to dry land.
   */
  aboveWater?: Range;
  /** The share of the ground that the biome and the land give to trees, from 0 to 1. */
  trees?: Range;
  /** The share of the ground that the biome and the land give to bushes, from 0 to 1. */
  bushes?: Range;
  /** The share of the ground that the biome and the land give to grass, from 0 to 1. */
  grass?: Range;
  /** The share of the ground that the biome and the land give to loose stones, from 0 to 1. */
  stones?: Range;
  /** The share of the ground that the biome and the land give to scree, from 0 to 1. */
  scree?: Range;
  /** How green the place is, from 0 for desert to 1 for meadow. */
  lushness?: Range;
  /** The nearby water must be one of these kinds. */
  waters?: readonly ("sea" | "lake" | "river")[];
  /** The ground layer, painted or natural, must be one of these. Only a species can have this condition. */
  layers?: readonly string[];
  /**
   * The ground must show a sign of one of these ores. Use `"stain"` or `"loose-stones"` for that kind of sign of any
   * ore.
   */
  signs?: readonly string[];
}

// biome-ignore format: a table
/** Cheapest first. Those from `trees` on need the cover. */
export const MEASURE = {
  height: 0, slope: 1, temperature: 2, rainfall: 3, soilDepth: 4, aboveWater: 5, scree: 6,
  trees: 7, bushes: 8, grass: 9, stones: 10, lushness: 11,
} as const;
export const MEASURES = Object.keys(MEASURE) as (keyof typeof MEASURE)[];
/** Cheapest first. */
export const LISTS = ["waters", "rocks", "biomes", "signs", "layers"] as const;
export type ListName = (typeof LISTS)[number];

/** Stands for infinity in a range, since JSON cannot hold that. */
export const UNBOUNDED = 1e9;

/** What a rule reads of a place. */
export interface RuleInput {
  /** By `MEASURE`. The slope is rise over run. */
  readonly measures: Float64Array;
  /** Fills in the measures that need the cover. */
  readCover(): void;
  isAmong(list: ListName, names: ReadonlySet<string>): boolean;
}

const riseOf = (degrees: number): number =>
  degrees >= 90 ? UNBOUNDED : degrees < 0 ? degrees / 45 : sinTurns(degrees / 360) / cosTurns(degrees / 360);

/** A `Where`, compiled for fast evaluation. */
export class Rule {
  private readonly measured: number[] = [];
  /** Four for each of those. */
  private readonly bounds: Float64Array;
  private readonly lists: { list: ListName; names: ReadonlySet<string> }[];

  constructor(where: Where) {
    const bounds: number[] = [];
    for (const name of MEASURES) {
      const range = where[name];
      if (!range) continue;
      const four = range.length === 4 ? range : [range[0], range[0], range[1], range[1]];
      this.measured.push(MEASURE[name]);
      bounds.push(...(name === "slope" ? four.map(riseOf) : four));
    }
    this.bounds = Float64Array.from(bounds);
    this.lists = LISTS.flatMap((list) => (where[list] ? [{ list, names: new Set(where[list]) }] : []));
  }

  /** From 0 to 1: how well it holds. It gives up, with 0, as soon as that is known to be no more than `needed`. */
  share(input: RuleInput, needed = 0): number {
    const { measured, lists } = this;
    let share = 1;
    for (let k = 0; k < measured.length; k++) {
      if (measured[k] >= MEASURE.trees) input.readCover();
      share *= this.fade(k, input.measures[measured[k]]);
      if (share <= needed) return 0;
    }
    for (let k = 0; k < lists.length; k++) if (!input.isAmong(lists[k].list, lists[k].names)) return 0;
    return share;
  }

  /** The values of a measure between which the rule fades in, or null if it does not ask about that measure. */
  fadeInOf(measure: number): [from: number, full: number] | null {
    const at = 4 * this.measured.indexOf(measure);
    return at < 0 ? null : [this.bounds[at], this.bounds[at + 1]];
  }

  private fade(range: number, value: number): number {
    const { bounds } = this;
    const at = 4 * range;
    if (value < bounds[at] || value > bounds[at + 3]) return 0;
    if (value < bounds[at + 1]) return (value - bounds[at]) / (bounds[at + 1] - bounds[at]);
    return value > bounds[at + 2] ? (bounds[at + 3] - value) / (bounds[at + 3] - bounds[at + 2]) : 1;
  }

  /** False if it holds nowhere whose measures lie between these. */
  mayHold(least: Float64Array, most: Float64Array): boolean {
    const { measured, bounds } = this;
    return measured.every((measure, k) => most[measure] >= bounds[4 * k] && least[measure] <= bounds[4 * k + 3]);
  }
}
