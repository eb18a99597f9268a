import { blendCell } from "../../math/grid.js";
import { hashUnit } from "../../math/hash.js";
import { clamp, length2 } from "../../math/portable.js";
import type { Strata } from "../strata.js";
import { type CaveKind, type CaveSource, DISTRICT } from "./plan.js";

/** The land of a district is read at this level of detail, and its samples are the columns of the search. */
const LEVEL = 4;
export const STRIDE = 1 << LEVEL;
export const SIDE = DISTRICT / STRIDE + 1;
/** Columns at a district's edge that a cave keeps out of. */
export const MARGIN = 3;
/** Metres from a river's bank within which nothing opens, and no passage lies lower than its water. */
const RIVERSIDE = 28;
/** Metres by which a cave stays over any water near it, and over the sea. */
const FREEBOARD = 3;
/** Basalt is young where the land's maturity is less than this. */
const YOUNG = 0.65;
/** A district is tried at 5 × 5 points, this many metres under its coarse ground. */
const TRIAL_DEPTH = 14;
/** Of those, how many must be in a kind's rock; and the chance that such a district is searched. */
const ODDS: Record<CaveKind, { hosts: number; chance: number }> = {
  karst: { hosts: 5, chance: 0.11 },
  "lava-tube": { hosts: 8, chance: 0.06 },
};
/** Metres of the straight way in, from whose end the search starts. */
export const ENTRY_LENGTH = 48;
/** Rise over run: the least and the most of a slope that a mouth may open in. */
const MOUTH_SLOPES: Record<CaveKind, [number, number]> = { karst: [0.35, 0.8], "lava-tube": [0.05, 0.7] };
/** The way in falls by as much as the hill lacks of this slope, up to a limit. */
const COVERING_SLOPE = 0.5;
const STEEPEST_ENTRY = 0.3;
/** Metres from a floor up to the land, at the least. */
export const MIN_COVER: Record<CaveKind, number> = { karst: 15, "lava-tube": 13 };

/** Where a cave opens: a column, the level way into the hill, and the fall of the floor along that. */
export interface Mouth {
  x: number;
  z: number;
  inX: number;
  inZ: number;
  fall: number;
}

export const hostsOf = ({ tables }: CaveSource, kind: CaveKind): boolean[] =>
  tables.rockNames.map((name) => (kind === "karst" ? tables.rocks[name].soluble === true : name === "basalt"));

/** The kind of cave to look for in a district, if any. It takes the coarse map alone, since most districts have none. */
export function kindOfDistrict(
  source: CaveSource,
  strata: Strata,
  key: number,
  left: number,
  bottom: number,
): CaveKind | null {
  for (const kind of ["lava-tube", "karst"] as const) {
    if (hashUnit(key, 0, kind.length) >= ODDS[kind].chance * source.abundance) continue;
    const hosts = hostsOf(source, kind);
    let count = 0;
    for (let k = 0; k < 25; k++) {
      const x = left + (((k % 5) + 1) * DISTRICT) / 6;
      const z = bottom + ((Math.floor(k / 5) + 1) * DISTRICT) / 6;
      const y = source.elevationAt(x, z) - TRIAL_DEPTH;
      if (y > 0 && (kind === "karst" || source.maturityAt(x, z) < YOUNG) && hosts[strata.sample(x, y, z)]) count++;
    }
    if (count >= ODDS[kind].hosts) return kind;
  }
  return null;
}

/** A district's land, water and rock, as the search for a cave sees them. Columns are numbered row by row. */
export class District {
  readonly source: CaveSource;
  readonly strata: Strata;
  readonly kind: CaveKind;
  readonly key: number;
  readonly hosts: boolean[];
  readonly heights: Float32Array;
  /** The lowest that a floor may lie; infinite under water. */
  readonly lowest: Float32Array;
  /** The land's height less half of its steepest fall to a neighbour: what covers a passage as wide as a column. */
  readonly roofs: Float32Array;
  private readonly left: number;
  private readonly bottom: number;

  constructor(source: CaveSource, strata: Strata, kind: CaveKind, key: number, left: number, bottom: number) {
    this.source = source;
    this.strata = strata;
    this.kind = kind;
    this.key = key;
    this.left = left;
    this.bottom = bottom;
    this.hosts = hostsOf(source, kind);
    const heights = source.heights(LEVEL, left / STRIDE, bottom / STRIDE, SIDE);
    const water = source.waterLevels(left, bottom, STRIDE, SIDE, RIVERSIDE);
    this.heights = heights;
    this.roofs = heights.map((height, i) => (height + Math.min(...around(i).map((other) => heights[other]))) / 2);
    this.lowest = heights.map((height, i) => {
      const level = Math.max(0, ...around(i).map((other) => water[other])) + FREEBOARD;
      return height < level ? Number.POSITIVE_INFINITY : level;
    });
  }

  xOf(column: number): number {
    return this.left + (column % SIDE) * STRIDE;
  }

  zOf(column: number): number {
    return this.bottom + Math.floor(column / SIDE) * STRIDE;
  }

  columnAt(x: number, z: number): number {
    return Math.round((z - this.bottom) / STRIDE) * SIDE + Math.round((x - this.left) / STRIDE);
  }

  /** The ground of a finer level of detail. Each level costs some milliseconds. */
  heightAt(x: number, z: number, level: number): number {
    const u = x / (1 << level);
    const v = z / (1 << level);
    return blendCell(
      this.source.heights(level, Math.floor(u), Math.floor(v), 2),
      0,
      2,
      u - Math.floor(u),
      v - Math.floor(v),
    );
  }

  /** Rise over run towards the east and the north. */
  riseOf(column: number): [number, number] {
    const { heights } = this;
    return [
      (heights[column + 1] - heights[column - 1]) / (2 * STRIDE),
      (heights[column + SIDE] - heights[column - SIDE]) / (2 * STRIDE),
    ];
  }

  isHost(x: number, y: number, z: number): boolean {
    return this.hosts[this.strata.sample(x, y, z)];
  }

  /** The places where the cave's rock comes out in a dry slope, best first: low in a valley's wall, and steep. */
  mouths(): Mouth[] {
    const { heights, kind } = this;
    const low = Math.min(...heights);
    const high = Math.max(...heights);
    const found: [Mouth, number][] = [];
    heights.forEach((height, column) => {
      if (!isInside(column)) return;
      const x = this.xOf(column);
      const z = this.zOf(column);
      const [east, north] = this.riseOf(column);
      const slope = length2(east, north);
      if (slope < MOUTH_SLOPES[kind][0] || slope > MOUTH_SLOPES[kind][1]) return;
      const mouth = {
        x,
        z,
        inX: east / slope,
        inZ: north / slope,
        fall: clamp(COVERING_SLOPE - slope, 0, STEEPEST_ENTRY),
      };
      const fits = (along: number, cover: number): boolean => {
        const atX = x + along * mouth.inX;
        const y = height - Math.max(along, 0) * mouth.fall;
        const atZ = z + along * mouth.inZ;
        const there = this.columnAt(atX, atZ);
        if (along < 0) return y > this.lowest[there] && heights[there] < height;
        return (
          isInside(there) && y > this.lowest[there] && this.roofs[there] - y >= cover && this.isHost(atX, y + 2, atZ)
        );
      };
      if (
        !fits(-STRIDE, 0) ||
        !fits(STRIDE, 0) ||
        !fits(2 * STRIDE, MIN_COVER[kind] - 5) ||
        !fits(ENTRY_LENGTH, MIN_COVER[kind] + 2)
      )
        return;
      found.push([mouth, slope - (height - low) / (high - low) + 0.4 * hashUnit(this.key, column, 1)]);
    });
    return found.sort((a, b) => b[1] - a[1]).map(([mouth]) => mouth);
  }
}

export function isInside(column: number): boolean {
  const x = column % SIDE;
  const z = Math.floor(column / SIDE);
  return Math.min(x, z) >= MARGIN && Math.max(x, z) < SIDE - MARGIN;
}

/** A column and its eight neighbours; at an edge, fewer. */
function around(column: number): number[] {
  const x = column % SIDE;
  const z = Math.floor(column / SIDE);
  return [0, 1, 2, 3, 4, 5, 6, 7, 8].map(
    (k) => clamp(z + Math.floor(k / 3) - 1, 0, SIDE - 1) * SIDE + clamp(x + (k % 3) - 1, 0, SIDE - 1),
  );
}
