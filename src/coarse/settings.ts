import type { GeologyOptions } from "../geology/tables.js";
import type { Grid } from "../math/grid.js";
import { clamp, pow } from "../math/portable.js";
import type { ErosionSettings } from "./erosion/settings.js";
import type { HeightmapSettings, LandformSettings } from "./landforms/settings.js";

export type { TectonicSettings } from "./landforms/settings.js";

export const BIOME_SCHEMES = ["whittaker", "holdridge"] as const;

export interface ClimateSettings {
  /** Degrees north at the south and the north edge. */
  latitude: readonly [number, number];
  /** °C at sea level, as the mean over the world. Without it, the latitude decides. */
  averageTemperature?: number;
  /** °C added everywhere. */
  warming: number;
  /** A factor on all rain. */
  wetness: number;
  /** From 0 to 1: how far humid places are drawn towards the world's mean temperature. */
  softening: number;
  biomes: (typeof BIOME_SCHEMES)[number];
}

/** The options that generation steps may read, with defaults filled in. The version is left out, so no step can ask for it. */
export interface CoarseSettings {
  seed: string;
  size: number;
  /** The most coarse samples across `size`. */
  resolution: number;
  landform: LandformSettings;
  erosion: ErosionSettings;
  climate: ClimateSettings;
  geology: GeologyOptions;
}

export const DEFAULT_SIZE = 65536;
/** The default size of an island. */
export const ISLAND_SIZE = 4096;
/** Samples a side of the largest map, with its margin. */
export const MAX_SAMPLES = 2304;
const SMALLEST_CELL = 2;
/** Rivers need this many samples across, however few a heightmap has. */
const MIN_HEIGHTMAP_CELLS = 192;
/** Rise over run of the ground that leads from a heightmap's edge down to the sea, where there is room. */
const MARGIN_SLOPE = 0.25;

/** Metres between a heightmap's samples. */
export function heightmapSpacing({ columns, rows }: HeightmapSettings, size: number): number {
  return size / (Math.max(columns, rows) - 1);
}

function highestEdge({ heights, columns, rows, seaLevel }: HeightmapSettings): number {
  let highest = seaLevel;
  for (let x = 0; x < columns; x++) highest = Math.max(highest, heights[x], heights[(rows - 1) * columns + x]);
  for (let z = 0; z < rows; z++) highest = Math.max(highest, heights[z * columns], heights[(z + 1) * columns - 1]);
  return highest - seaLevel;
}

/** Metres that the map reaches past the world's edge, for land that comes too near it to sink to the open sea's floor. */
function marginOf({ landform, size }: CoarseSettings): number {
  if (landform.type === "heightmap") return clamp(highestEdge(landform) / MARGIN_SLOPE, size / 12, size / 4);
  return landform.type === "island" ? size / 32 : 0;
}

export function coarseGrid(settings: CoarseSettings): Grid {
  const { size, resolution, landform } = settings;
  // Cells much finer than a heightmap's samples would only smooth what the detail levels can furrow.
  const fineEnough =
    landform.type === "heightmap" ? 0.6 * Math.min(heightmapSpacing(landform, size), size / MIN_HEIGHTMAP_CELLS) : 0;
  let cellSize = SMALLEST_CELL;
  while (cellSize * resolution < size || cellSize < fineEnough) cellSize *= 2;
  const half = Math.min(Math.ceil((size / 2 + marginOf(settings)) / cellSize), MAX_SAMPLES / 2);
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

/** A grid and the scale of its world, as kernels take them. */
export function gridIn({ size }: Pick<CoarseSettings, "size">, { resolution, cellSize, origin }: Grid): Float64Array {
  const { horizontal, vertical } = scaleOf(size);
  return Float64Array.of(resolution, cellSize, origin, horizontal, vertical);
}
