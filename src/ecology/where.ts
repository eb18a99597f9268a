import { cosTurns, sinTurns } from "../math/portable.js";

/** `[least, most]`; or `[least, full, full, most]`, which fades in between the first two and out between the last two. */
export type Range = readonly [number, number] | readonly [number, number, number, number];

/** Where a biome lies. All that is given must hold. */
export interface BiomeWhere {
  /** Degrees. */
  slope?: Range;
  /** Metres above sea level. */
  height?: Range;
  /** Yearly mean, in °C. */
  temperature?: Range;
  /** Millimetres a year. */
  rainfall?: Range;
  /** For a biome, these are the built-in ones that it takes the place of. */
  biomes?: readonly string[];
  rocks?: readonly string[];
}

/** Where a species grows or a layer lies. All that is given must hold. */
export interface Where extends BiomeWhere {
  /** Metres. */
  soilDepth?: Range;
  /** Metres above the water near by; under it, negative. A species without it keeps to dry land. */
  aboveWater?: Range;
  /** From 0 to 1: how much of the ground the biome and the land give to trees, bushes, grass, loose stones and scree. */
  trees?: Range;
  bushes?: Range;
  grass?: Range;
  stones?: Range;
  scree?: Range;
  /** From 0, desert, to 1, meadow. */
  lushness?: Range;
  /** The water near by. */
  waters?: readonly ("sea" | "lake" | "river")[];
  layers?: readonly string[];
  /** Ores that leave a sign there, or `"stain"` or `"loose-stones"` for that kind of sign of any ore. */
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
  private readonly treesRange: number;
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
    this.treesRange = this.measured.indexOf(MEASURE.trees);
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

  /** The most that `share` can be where trees have so much of the ground. */
  shareByTrees(trees: number): number {
    return this.treesRange < 0 ? 1 : this.fade(this.treesRange, trees);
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
