import { distanceField, fillGrid, type Grid } from "../../math/grid.js";
import { fbm } from "../../math/noise.js";
import { clamp, length2, lerp, smoothstep } from "../../math/portable.js";
import type { Random } from "../../math/random.js";
import { heightmapSpacing } from "../settings.js";
import type { CoarseWorld } from "../world.js";
import { openSeaDepth, sinkRim } from "./coast.js";
import type { HeightmapSettings } from "./settings.js";

/** Where the coast lies, on average, on the way across the margin. */
const COAST_SHARE = 0.72;
/** A sea that is given as level with its surface gets a floor that falls at this slope, to this many metres. */
const SHELF_SLOPE = 0.04;
const SHELF_DEPTH = 30;

/** Where a heightmap lies in the world, in metres. */
export interface Footprint {
  spacing: number;
  halfWidth: number;
  halfDepth: number;
  /** From the longer side's ends to the map's rim. */
  margin: number;
}

export function footprintOf(landform: HeightmapSettings, size: number, grid: Grid): Footprint {
  const spacing = heightmapSpacing(landform, size);
  const [halfWidth, halfDepth] = [landform.columns, landform.rows].map((count) => ((count - 1) * spacing) / 2);
  return {
    spacing,
    halfWidth,
    halfDepth,
    margin: Math.max(-grid.origin - 2 * grid.cellSize - size / 2, grid.cellSize),
  };
}

/** 0 on the heightmap, and 1 at the far side of the margin. */
export function outward({ halfWidth, halfDepth, margin }: Footprint, x: number, z: number): number {
  return length2(Math.max(Math.abs(x) - halfWidth, 0), Math.max(Math.abs(z) - halfDepth, 0)) / margin;
}

/** Catmull-Rom between `b` and `c`. */
function cubic(a: number, b: number, c: number, d: number, t: number): number {
  return b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
}

/** At a fractional column and row; beyond the heightmap its edge carries on. */
function interpolate({ heights, columns, rows }: HeightmapSettings, anyColumn: number, anyRow: number): number {
  const column = clamp(anyColumn, 0, columns - 1);
  const row = clamp(anyRow, 0, rows - 1);
  const x = Math.floor(column);
  const z = Math.floor(row);
  const west = Math.max(x - 1, 0);
  const east = Math.min(x + 1, columns - 1);
  const farEast = Math.min(x + 2, columns - 1);
  const along = (k: number): number => {
    const start = clamp(z + k, 0, rows - 1) * columns;
    return cubic(
      heights[start + west],
      heights[start + x],
      heights[start + east],
      heights[start + farEast],
      column - x,
    );
  };
  const height = cubic(along(-1), along(0), along(1), along(2), row - z);
  const south = z * columns;
  const north = Math.min(z + 1, rows - 1) * columns;
  const lowest = Math.min(heights[south + x], heights[south + east], heights[north + x], heights[north + east]);
  const highest = Math.max(heights[south + x], heights[south + east], heights[north + x], heights[north + east]);
  // A cubic rings beside a step, and would ridge a level plain or sea at the foot of a cliff.
  const slack = 0.25 * (highest - lowest);
  return clamp(height, lowest - slack, highest + slack);
}

/** The mean of the samples within `reach` of a fractional column and row, for cells that each hold several. */
function average({ heights, columns, rows }: HeightmapSettings, column: number, row: number, reach: number): number {
  const middleX = clamp(column, 0, columns - 1);
  const middleZ = clamp(row, 0, rows - 1);
  let sum = 0;
  let count = 0;
  for (let z = Math.max(Math.ceil(middleZ - reach), 0); z <= Math.min(middleZ + reach, rows - 1); z++) {
    for (let x = Math.max(Math.ceil(middleX - reach), 0); x <= Math.min(middleX + reach, columns - 1); x++, count++)
      sum += heights[z * columns + x];
  }
  return sum / count;
}

/** Painted and surveyed seas are often level at zero, and detail would sprinkle them with sandbanks. */
function deepenLevelSea(elevation: Float32Array, { resolution, cellSize }: Grid): void {
  const offshore = distanceField(resolution, (cell) => elevation[cell] > 0);
  for (let i = 0; i < elevation.length; i++) {
    if (elevation[i] <= 0)
      elevation[i] = Math.min(
        elevation[i],
        -Math.min(SHELF_SLOPE * offshore[i] * cellSize, SHELF_DEPTH) * smoothstep(-3, -1, elevation[i]),
      );
  }
}

/** Lays the heightmap on the map, and leads its edges down to the sea across a margin, never uphill. */
export function shapeHeightmap({ map, settings }: CoarseWorld, landform: HeightmapSettings, random: Random): void {
  const footprint = footprintOf(landform, settings.size, map);
  const { spacing, halfWidth, halfDepth, margin } = footprint;
  const reach = map.cellSize / spacing / 2;
  const [bendX, bendZ, headlands, thresholds] = [0, 1, 2, 3].map(() => fbm(random, 2.2 * margin, 5));
  const floor = -openSeaDepth(settings.size);
  const heightAt = (x: number, z: number): number => {
    const column = (x + halfWidth) / spacing;
    const row = (z + halfDepth) / spacing;
    return (reach > 1 ? average(landform, column, row, reach) : interpolate(landform, column, row)) - landform.seaLevel;
  };
  const elevation = fillGrid(map, (x, z) => {
    const out = outward(footprint, x, z);
    if (out === 0) return heightAt(x, z);
    if (out >= 1) return floor;
    // Bent, so that the edge's ridges and valleys do not run out in straight lines.
    const bend = 0.4 * margin * out;
    const edgeX = clamp(x, -halfWidth, halfWidth);
    const edgeZ = clamp(z, -halfDepth, halfDepth);
    const edge = heightAt(
      x === edgeX ? x + bend * bendX(x, z) * smoothstep(0, margin / 2, halfWidth - Math.abs(x)) : edgeX,
      z === edgeZ ? z + bend * bendZ(x, z) * smoothstep(0, margin / 2, halfDepth - Math.abs(z)) : edgeZ,
    );
    const coast = Math.min(COAST_SHARE + 0.3 * headlands(x, z), 0.96);
    // The start of the slope varies too, or the heightmap's square outline would show.
    const threshold = 0.4 * coast * smoothstep(-0.4, 0.6, thresholds(x, z));
    const fallen = Math.max(out - threshold, 0) / (coast - threshold);
    const left = 1 - lerp(out / coast, lerp(fallen, smoothstep(0, 1, fallen), 0.6), 0.9);
    if (edge <= 0) return lerp(edge, floor, smoothstep(0, 1, out));
    return out < coast ? edge * left : floor * smoothstep(coast - 0.02, 1, out);
  });
  deepenLevelSea(elevation, map);
  map.layers.elevation.set(elevation);
  map.layers.maturity.fill(0.8);
  sinkRim(map, settings.size, 2);
}
