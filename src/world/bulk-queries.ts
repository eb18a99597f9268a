import type { Region } from "../detail/window.js";
import type { Disc } from "../ground/area.js";
import type { Ground } from "../ground/ground.js";
import { TILE_CELLS, tileOf } from "../ground/tiles.js";
import { onTriangles } from "../math/grid.js";
import { clamp, length2, levelOf } from "../math/portable.js";
import type { WorldWorkers } from "./workers.js";

/** A square grid of heights for `sampleHeights`. It is given by its south-west corner, and not by its middle. */
export interface HeightGrid {
  /** The x of the corner with the least x and z, in metres. The first sample lies there. */
  x: number;
  /** The z of that corner, in metres. */
  z: number;
  /** The distance between samples in metres: 1, 2, 4 and so on, up to 4,096. It also picks the level of detail. */
  spacing: number;
  /** The number of samples along each side, from 1 to 8,193. */
  count: number;
}

/** The samples along a side of one job. It is small enough that urgent jobs can run in between. */
const BLOCK_SIDE = 256;

/**
 * Sorts squares along a Z-order curve. Any run of the result is compact, so its squares share parent patches in a
 * worker's cache.
 */
function inZOrder<Square>(squares: Square[], placeOf: (square: Square) => [number, number]): Square[] {
  const rank = ([x, z]: [number, number]): number => {
    let bits = 0;
    for (let bit = 0; bit < 10; bit++) bits |= (((x >> bit) & 1) | (((z >> bit) & 1) << 1)) << (2 * bit);
    return bits;
  };
  return squares
    .map((square) => ({ square, rank: rank(placeOf(square)) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ square }) => square);
}

export async function prefetch(ground: Ground, workers: WorldWorkers, { x, z, radius }: Disc): Promise<void> {
  const missing: { level: number; x: number; z: number }[] = [];
  for (let tileZ = tileOf(z - radius); tileZ <= tileOf(z + radius); tileZ++) {
    for (let tileX = tileOf(x - radius); tileX <= tileOf(x + radius); tileX++) {
      const gap = (centre: number, tile: number): number =>
        centre - clamp(centre, tile * TILE_CELLS, (tile + 1) * TILE_CELLS);
      if (length2(gap(x, tileX), gap(z, tileZ)) <= radius && !ground.tiles.cached(0, tileX, tileZ))
        missing.push({ level: 0, x: tileX, z: tileZ });
    }
  }
  await workers.runAll(
    "tile",
    inZOrder(missing, (tile) => [tile.x - tileOf(x - radius), tile.z - tileOf(z - radius)]),
    (tile) => ground.adopt(tile),
  );
}

async function readRegion(ground: Ground, workers: WorldWorkers, region: Region): Promise<Float32Array> {
  const { level, column, row, side } = region;
  const heights = new Float32Array(side * side);
  const across = Math.ceil(side / BLOCK_SIDE);
  const blockSide = Math.ceil(side / across);
  // The last block of a row is moved back to fit, so all are square.
  const start = (block: number): number => Math.min(block * blockSide, side - blockSide);
  const numbers = Array.from({ length: across * across }, (_, k) => k);
  const blocks = inZOrder(numbers, (k) => [k % across, Math.floor(k / across)]).map((k) => ({
    level,
    column: column + start(k % across),
    row: row + start(Math.floor(k / across)),
    side: blockSide,
  }));
  await workers.runAll("heights", blocks, (block, k) => {
    const corner = (blocks[k].row - row) * side + blocks[k].column - column;
    for (let z = 0; z < blockSide; z++)
      heights.set(block.subarray(z * blockSide, (z + 1) * blockSide), corner + z * side);
    workers.pool.discard([block.buffer as ArrayBuffer]);
  });
  ground.edits.forEachIn(region, (i, offset) => {
    heights[i] += offset;
  });
  return heights;
}

export async function sampleHeights(
  ground: Ground,
  workers: WorldWorkers,
  { x, z, spacing, count }: HeightGrid,
): Promise<Float32Array> {
  const column = Math.floor(x / spacing);
  const row = Math.floor(z / spacing);
  const u = x / spacing - column;
  const v = z / spacing - row;
  const side = u === 0 && v === 0 ? count : count + 1;
  const samples = await readRegion(ground, workers, { level: levelOf(spacing), column, row, side });
  if (side === count) return samples;
  const heights = new Float32Array(count * count);
  for (let i = 0; i < heights.length; i++) heights[i] = onTriangles(samples, i + Math.floor(i / count), side, u, v);
  return heights;
}
