// A raster of lifts, laid over the box of a feature's area.
import { clamp } from "../math/portable.js";
import type { Box, Outline } from "./area.js";
import { Footprint } from "./footprint.js";

/**
 * A grid of heights to add to the ground. It has no position of its own: it is stretched over the bounding box of the
 * feature's area, from the south-west corner to the north-east corner. The ground is smooth between its samples.
 */
export interface Stamp {
  /**
   * `columns` × `rows` heights, each from -5,000 to 5,000 m. They run row by row, with x fastest and row 0 at the least
   * z.
   */
  heights: Float32Array | readonly number[];
  /** The number of samples along x, from 2 to 1,025. */
  columns: number;
  /** The number of samples along z, from 2 to 1,025. */
  rows: number;
}

/** An area's edge is sampled on a grid with this many cells across. */
const EDGE_CELLS = 128;

function catmullRom(a: number, b: number, c: number, d: number, t: number): number {
  // Clamped to its neighbours, so that a stamp never overshoots its own range.
  const value = b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)));
  return clamp(value, Math.min(a, b, c, d), Math.max(a, b, c, d));
}

/** Interpolates a stamp smoothly. Beyond the box, its edge values are repeated. */
export function stampAt({ heights, columns, rows }: Stamp, box: Box, x: number, z: number): number {
  const u = clamp((x - box.minX) / (box.maxX - box.minX), 0, 1) * (columns - 1);
  const v = clamp((z - box.minZ) / (box.maxZ - box.minZ), 0, 1) * (rows - 1);
  const column = Math.floor(u);
  const row = Math.floor(v);
  const along = (down: number): number => {
    const start = clamp(row + down, 0, rows - 1) * columns;
    const at = (across: number): number => heights[start + clamp(column + across, 0, columns - 1)];
    return catmullRom(at(-1), at(0), at(1), at(2), u - column);
  };
  return catmullRom(along(-1), along(0), along(1), along(2), v - row);
}

/** The most metres, up or down, that a stamp has left to fade out at the edge of its area. */
export function edgeHeightOf(stamp: Stamp, outline: Outline): number {
  const { minX, minZ, maxX, maxZ } = outline.box;
  const spacing = Math.max(maxX - minX, maxZ - minZ) / EDGE_CELLS;
  const footprint = new Footprint({ x: minX - spacing, z: minZ - spacing, spacing, side: EDGE_CELLS + 3 });
  footprint.trace(outline, outline.pieces, 1.5 * spacing);
  let most = 0;
  for (const i of footprint.samples.subarray(0, footprint.count))
    if (footprint.distance[i] >= 0)
      most = Math.max(most, Math.abs(stampAt(stamp, outline.box, footprint.xOf(i), footprint.zOf(i))));
  return most;
}
