import { GROUND_FIELDS, type GroundField, type GroundWindow, type Region } from "../detail/window.js";
import type { Generator } from "../generators/generator.js";
import type { Allocator } from "../math/arena.js";
import { ByteCache, tileKey } from "../math/cache.js";
import { bilinear, onTriangles } from "../math/grid.js";
import { clamp, levelOf } from "../math/portable.js";
import { BLOCK_SIDE, type EditChanges, EditLayer } from "./edit-layer.js";

/** Cells a side of a tile. Neighbouring tiles share their edge samples. */
export const TILE_CELLS = 64;
export const TILE_SIDE = TILE_CELLS + 1;
/** Metres from the origin beyond which the flat sea floor is not generated but taken as read. */
export const REACH = 4_000_000;

/** The generated ground of one tile, as it travels from a worker to the cache. Above level 0 it has only heights. */
export interface TileData {
  level: number;
  x: number;
  z: number;
  height: Float32Array;
  soil?: Float32Array;
}

interface Tile extends TileData {
  /** With the edits; made when first needed. */
  edited: Float32Array | null;
}

export function tileRegion(level: number, x: number, z: number): Region {
  return { level, column: x * TILE_CELLS, row: z * TILE_CELLS, side: TILE_SIDE };
}

export const tileOf = (coordinate: number): number => Math.floor(coordinate / TILE_CELLS);

const recentSlot = (x: number, z: number): number => ((z & 15) << 4) | (x & 15);

/** The generated ground with the game's edits on it. The calling thread has one, and so has each worker. */
export class Ground {
  readonly generator: Generator;
  readonly edits = new EditLayer();
  private readonly discard: ((buffer: ArrayBuffer) => void) | undefined;
  private readonly tiles: ByteCache<Tile>;
  /** Queries come in clusters, so recent tiles are also kept where their coordinates find them without hashing. */
  private readonly recent: (Tile | undefined)[] = Array.from({ length: 256 }, () => undefined);

  /** `discard` is given the buffer of each tile that leaves the cache, or that it has already. */
  constructor(generator: Generator, tileBytes: number, discard?: (buffer: ArrayBuffer) => void) {
    this.generator = generator;
    this.discard = discard;
    this.tiles = new ByteCache(tileBytes, (tile) => {
      if (this.recent[recentSlot(tile.x, tile.z)] !== tile) discard?.(tile.height.buffer as ArrayBuffer);
    });
  }

  get bytes(): number {
    return this.tiles.bytes + this.generator.cache.bytes;
  }

  /** With the edits. A dug sample loses its soil and scree, and raised ground is all soil. */
  window(region: Region, fields: readonly GroundField[] = GROUND_FIELDS, memory?: Allocator): GroundWindow {
    const window = this.generator.window(region, fields, memory);
    this.edits.forEachIn(region, (i, offset, deepest) => {
      window.height[i] += offset;
      if (window.soil.length > 0) window.soil[i] = editedSoil(window.soil[i], offset, deepest);
      if (window.scree.length > 0) window.scree[i] = 0;
    });
    return window;
  }

  makeTile(level: number, x: number, z: number): TileData {
    const { height, soil } = this.generator.window(
      tileRegion(level, x, z),
      level === 0 ? ["height", "soil"] : ["height"],
    );
    return level === 0 ? { level, x, z, height, soil } : { level, x, z, height };
  }

  hasTile(level: number, x: number, z: number): boolean {
    return this.tiles.get(tileKey(level, x, z)) !== undefined;
  }

  adopt(data: TileData): Tile {
    const { level, x, z, height, soil } = data;
    const known = this.tiles.get(tileKey(level, x, z));
    if (known) {
      this.discard?.(height.buffer as ArrayBuffer);
      return known;
    }
    const tile = { level, x, z, height, soil, edited: null };
    this.tiles.set(tileKey(level, x, z), tile, height.byteLength * (soil ? 2 : 1));
    return tile;
  }

  private finestTile(x: number, z: number): Tile {
    const slot = recentSlot(x, z);
    const tile = this.recent[slot];
    if (tile !== undefined && tile.x === x && tile.z === z) return tile;
    const found = this.tiles.get(tileKey(0, x, z)) ?? this.adopt(this.makeTile(0, x, z));
    this.recent[slot] = found;
    return found;
  }

  private editedHeights(tile: Tile): Float32Array {
    let heights = tile.height;
    this.edits.forEachIn(tileRegion(0, tile.x, tile.z), (i, offset) => {
      if (heights === tile.height) heights = heights.slice();
      heights[i] += offset;
    });
    tile.edited = heights;
    return heights;
  }

  /** The edited heights of a finest tile, which the caller must not change. */
  tileHeights(tileX: number, tileZ: number): Float32Array {
    const tile = this.finestTile(tileX, tileZ);
    return tile.edited ?? this.editedHeights(tile);
  }

  /** Call after editing the samples in a box. */
  markEdited(minX: number, minZ: number, maxX: number, maxZ: number): void {
    for (let z = tileOf(minZ - 1); z <= tileOf(maxZ); z++) {
      for (let x = tileOf(minX - 1); x <= tileOf(maxX); x++) {
        for (const tile of [this.tiles.get(tileKey(0, x, z)), this.recent[recentSlot(x, z)]])
          if (tile) tile.edited = null;
      }
    }
  }

  mergeEdits(changes: EditChanges): void {
    this.edits.merge(changes);
    for (const { x, z } of changes.blocks)
      this.markEdited(x * BLOCK_SIDE, z * BLOCK_SIDE, (x + 1) * BLOCK_SIDE, (z + 1) * BLOCK_SIDE);
  }

  /** Keep it short: engines inline it only then, and box its numbers if they do not. */
  heightAt(x: number, z: number): number {
    const column = Math.floor(x);
    const row = Math.floor(z);
    const heights = this.heightsAround(column, row);
    const u = x - column;
    const v = z - row;
    const east = (row & 63) * TILE_SIDE + (column & 63) + 1;
    // As `onTriangles` does it.
    if (u + v <= 1) return heights[east - 1] * (1 - u - v) + heights[east] * u + heights[east + 64] * v;
    return heights[east + 65] * (u + v - 1) + heights[east] * (1 - v) + heights[east + 64] * (1 - u);
  }

  private heightsAround(column: number, row: number): Float32Array {
    return this.tileHeights(clamp(column, -REACH, REACH) >> 6, clamp(row, -REACH, REACH) >> 6);
  }

  private generatedAt(field: "height" | "soil", anyX: number, anyZ: number): number {
    const [x, z] = [clamp(anyX, -REACH, REACH), clamp(anyZ, -REACH, REACH)];
    const [column, row] = [Math.floor(x), Math.floor(z)];
    const values = this.finestTile(column >> 6, row >> 6)[field];
    return values ? onTriangles(values, (row & 63) * TILE_SIDE + (column & 63), TILE_SIDE, x - column, z - row) : 0;
  }

  uneditedHeightAt(x: number, z: number): number {
    return this.generatedAt("height", x, z);
  }

  soilAt(x: number, z: number): number {
    return editedSoil(
      this.generatedAt("soil", x, z),
      this.edits.blendAt("offset", x, z),
      this.edits.blendAt("deepest", x, z),
    );
  }

  /** From the finest level that is cached there, or else the coarse map. */
  estimateHeightAt(x: number, z: number): number {
    const { map } = this.generator.coarse;
    for (let level = 0; level < levelOf(map.cellSize) && Math.max(Math.abs(x), Math.abs(z)) < REACH; level++) {
      const [px, pz] = [x / (1 << level), z / (1 << level)];
      const [column, row] = [Math.floor(px), Math.floor(pz)];
      const tile = this.tiles.get(tileKey(level, column >> 6, row >> 6));
      if (!tile) continue;
      if (level === 0) return this.heightAt(x, z);
      const height = onTriangles(tile.height, (row & 63) * TILE_SIDE + (column & 63), TILE_SIDE, px - column, pz - row);
      return height + this.edits.blendAt("offset", x, z);
    }
    return bilinear(map, map.layers.elevation, x, z) + this.edits.blendAt("offset", x, z);
  }

  /** Whether a point is at or under the ground. Only near the surface does that take a tile. */
  isUnderground(x: number, y: number, z: number): boolean {
    const { bounds } = this.generator;
    const unedited = this.edits.blocks.size === 0 ? y : y - this.edits.blendAt("offset", x, z);
    if (unedited < bounds.floorAt(x, z)) return true;
    return unedited <= bounds.ceilingAt(x, z) && y <= this.heightAt(x, z);
  }

  /** Whether a point is in ground that no edit has ever dug out or piled up. */
  isUntouched(x: number, y: number, z: number): boolean {
    if (!this.isUnderground(x, y, z)) return false;
    if (this.edits.blocks.size === 0) return true;
    const unedited = y - this.edits.blendAt("deepest", x, z);
    return unedited < this.generator.bounds.floorAt(x, z) || unedited <= this.uneditedHeightAt(x, z);
  }

  clear(): void {
    this.tiles.clear();
    this.recent.fill(undefined);
    this.generator.cache.clear();
  }
}

function editedSoil(soil: number, offset: number, deepest: number): number {
  return Math.max(soil + deepest, 0) + offset - deepest;
}
