import type { Region } from "../detail/window.js";

/** Cells a side of a tile. Neighbouring tiles share their edge samples. */
export const TILE_CELLS = 64;
/** Samples a side of a tile. */
export const TILE_SIDE = TILE_CELLS + 1;

export function tileRegion(level: number, x: number, z: number): Region {
  return { level, column: x * TILE_CELLS, row: z * TILE_CELLS, side: TILE_SIDE };
}

export const tileOf = (coordinate: number): number => Math.floor(coordinate / TILE_CELLS);
