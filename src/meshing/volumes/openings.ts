// How caves and carvings change the maps of a chunk.
import type { Site } from "../../ecology/site.js";
import type { Ground } from "../../ground/ground.js";
import { TILE_CELLS, TILE_SIDE } from "../../ground/tiles.js";
import { LAST_CAVE_LEVEL, MAPS, NO_GRASS, PAINT_SIDE } from "../layout.js";
import { type Bitmap, putRgba, texelOf } from "../bitmap.js";

/** A void this many metres under the surface shows as a dark opening from afar. */
const DARK_DEPTH = 1.5;

/** Removes grass where the ground was cut away or filled over. Returns the chunk's paint map, creating it if needed. */
export function clearGrassAtOpenings(
  ground: Ground,
  { level, left, bottom }: Site,
  paint: Uint8Array | null,
): Uint8Array | null {
  const tileX = left / TILE_CELLS;
  const tileZ = bottom / TILE_CELLS;
  const openings = level === 0 && ground.volumes.mayBeInTile(tileX, tileZ) && ground.tileOpenings(tileX, tileZ);
  if (!openings) return paint;
  const texels = paint ?? new Uint8Array(4 * PAINT_SIDE * PAINT_SIDE);
  const step = TILE_CELLS / (PAINT_SIDE - 1);
  for (let i = 0; i < PAINT_SIDE * PAINT_SIDE; i++) {
    const u = (i % PAINT_SIDE) * step;
    const v = Math.floor(i / PAINT_SIDE) * step;
    if (!openings[Math.round(v) * TILE_SIDE + Math.round(u)]) continue;
    const x = left + u;
    const z = bottom + v;
    if (ground.volumes.disturbs(x, ground.landAt(x, z), z, true)) texels[4 * i + 1] |= NO_GRASS;
  }
  return texels;
}

/**
 * Darkens the cave openings that a chunk is too coarse to model. Returns whether a cave, carving or fill shows on it.
 */
export function darkenOpenings(bitmap: Bitmap, { volumes }: Ground, site: Site): boolean {
  const { level, left, bottom, cell, cells } = site;
  if (level === 0 || level > LAST_CAVE_LEVEL) return false;
  let isAnyOpen = false;
  for (let tile = 0; tile < cell * cell; tile++) {
    const east = tile % cell;
    const north = Math.floor(tile / cell);
    const tileX = left / TILE_CELLS + east;
    const tileZ = bottom / TILE_CELLS + north;
    const span = cells / cell;
    if (!volumes.mayBeInTile(tileX, tileZ)) continue;
    isAnyOpen ||= volumes.hasFills(tileX, tileZ);
    for (let row = north * span; row <= (north + 1) * span; row++) {
      for (let column = east * span; column <= (east + 1) * span; column++) {
        const x = left + column * cell;
        const z = bottom + row * cell;
        const y = Math.round(site.ground.height[site.index(column, row)] - DARK_DEPTH);
        if (volumes.applyVoids(Float64Array.of(-1), { x, y, z, wide: 1, high: 1, long: 1 })[0] <= 0) continue;
        isAnyOpen = true;
        bitmap.texels[texelOf(bitmap, MAPS.height, column, row) + 3] = 255;
        putRgba(bitmap, texelOf(bitmap, MAPS.stain, column >> 1, row >> 1), 0, 0, 0, 1);
      }
    }
  }
  return isAnyOpen;
}
