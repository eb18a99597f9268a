import type { GeologyOptions } from "../geology/tables.js";
import type { Grid } from "../math/grid.js";
import { pow } from "../math/portable.js";

export interface TectonicSettings {
  type: "tectonic";
  /** How many plates. Default 9, and more in worlds over 65,536 m. */
  plates?: number;
  /** The share of the world under the sea. Default: between 0.42 and 0.52, by seed. */
  seaRatio?: number;
}

export type LandformSettings = TectonicSettings;

export type ErosionSettings = { type: "stream-power"; strength: number } | { type: "none" };

export interface ClimateSettings {
  /** Degrees north at the south and the north edge. */
  latitude: readonly [number, number];
  /** °C added everywhere. */
  warming: number;
  /** A factor on all rain. */
  wetness: number;
}

/** The options that decide what a world is, with defaults filled in. Plain data: workers and saves get it. */
export interface WorldSettings {
  seed: string;
  size: number;
  /** The most coarse samples a side. */
  resolution: number;
  landform: LandformSettings;
  erosion: ErosionSettings;
  climate: ClimateSettings;
  geology: GeologyOptions;
}

export const DEFAULT_SIZE = 65536;
const SMALLEST_CELL = 2;

export function coarseGrid({ size, resolution }: WorldSettings): Grid {
  let cellSize = SMALLEST_CELL;
  while (cellSize * resolution < size) cellSize *= 2;
  const half = Math.ceil(size / cellSize / 2);
  return { resolution: 2 * half, cellSize, origin: -half * cellSize };
}

export interface Scale {
  horizontal: number;
  vertical: number;
}

/** Factors on the default world's lengths and heights. A small world is a model of it; a large one has more in it. */
export function scaleOf(size: number): Scale {
  const ratio = size / DEFAULT_SIZE;
  return { horizontal: ratio < 1 ? ratio : pow(ratio, 0.4), vertical: pow(ratio, ratio < 1 ? 0.92 : 0.15) };
}
