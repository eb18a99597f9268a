import { blankWindow, type GroundWindow, type Region } from "../detail/window.js";
import { Arena } from "../math/arena.js";
import { ByteCache, tileKey } from "../math/cache.js";
import { clamp } from "../math/portable.js";
import { type Box, overlap } from "./area.js";
import type { BuiltGround } from "./built-ground.js";
import type { EditLayer } from "./edit-layer.js";
import { boxOf, latticeOf } from "./footprint.js";
import { holesIn } from "./markings.js";
import { TILE_CELLS, TILE_SIDE, tileOf, tileRegion } from "./tiles.js";

/** Coordinates are clamped to this many metres from the origin. The sea floor is flat out there, so nothing is lost. */
export const MAX_COORDINATE = 4_000_000;

/** The built ground of one tile, as it travels from a worker to the cache. Above level 0 it has only heights. */
export interface TileData {
  level: number;
  x: number;
  z: number;
  height: Float32Array;
  soil?: Float32Array;
  /** A byte a sample: `flow` in steps of `FLOW_STEP` in the high four bits, and `scree` in fifteenths in the low. */
  flowAndScree?: Uint8Array;
  /** The generated heights, if a feature may have moved them. */
  natural?: Float32Array;
  /** The samples that features' holes have opened, as `holesIn` gives them. */
  holes?: Uint8Array | null;
  /** The plan of its district's cave, as JSON, in a world that has caves. */
  cave?: string;
  /** Where caves and carvings open it, as `markOpenings` gives them; undefined until first needed. */
  openings?: Uint8Array | null;
  /** How many changes to the features it includes. */
  revision: number;
}

export interface Tile extends TileData {
  /** The heights with the edits applied. They are made when first needed. */
  edited: Float32Array | null;
  /**
   * The same heights, once it is known that the tile has no fill above it and no opening. `heightAt` then takes its
   * fast path.
   */
  plain: Float32Array | null;
  /** Whether a cave or a carving may lie in it; undefined until first needed. */
  hasVolumes: boolean | undefined;
}

const FLOW_STEP = 7;
/** How many levels of detail have their tiles cached. */
const LEVELS = 11;
/**
 * The log of feature changes keeps this many boxes. A worker's tile that is older than the log counts as stale,
 * wherever it lies.
 */
const MAX_LOGGED_BOXES = 20_000;

const scratch = new Arena();

const recentSlot = (x: number, z: number): number => ((z & 15) << 4) | (x & 15);

/** The tiles that answer queries: made on the spot or by a worker, and kept within a budget. */
export class TileStore {
  /**
   * Counts the changes to the features. A worker is sent the count, because it receives only the net result of the
   * changes.
   */
  revision = 0;
  private readonly built: BuiltGround;
  private readonly edits: EditLayer;
  /** The log of feature changes: for each recent change, boxes around what it changed. */
  private readonly changedBoxes: Box[][] = [];
  /** The number of boxes in that log. */
  private boxCount = 0;
  private readonly discard: ((buffer: ArrayBuffer) => void) | undefined;
  private readonly tiles: ByteCache<Tile>;
  /** Queries come in clusters, so recent tiles are also kept in a direct-mapped cache, which needs no hashing. */
  private readonly recent: (Tile | undefined)[] = Array.from({ length: 256 }, () => undefined);

  /** `discard` is given the buffer of each tile that leaves the cache, or that `adopt` turns down. */
  constructor(built: BuiltGround, edits: EditLayer, bytes: number, discard?: (buffer: ArrayBuffer) => void) {
    this.built = built;
    this.edits = edits;
    this.discard = discard;
    this.tiles = new ByteCache(bytes, (tile) => {
      if (this.recent[recentSlot(tile.x, tile.z)] !== tile) discard?.(tile.height.buffer as ArrayBuffer);
    });
  }

  get bytes(): number {
    return this.tiles.bytes;
  }

  make(level: number, x: number, z: number): TileData {
    const region = tileRegion(level, x, z);
    const tile = { level, x, z, revision: this.revision };
    if (level > 0) return { ...tile, height: this.built.window(region, ["height"]).height };
    const { height, soil } = this.built.window(region, ["height", "soil"]);
    const { flow, scree } = this.built.window(region, ["flow", "scree"], scratch.reset());
    const flowAndScree = new Uint8Array(flow.length);
    for (let i = 0; i < flowAndScree.length; i++)
      flowAndScree[i] = (Math.min(Math.round(flow[i] / FLOW_STEP), 15) << 4) | clamp(Math.round(15 * scree[i]), 0, 15);
    const natural = this.built.isBuiltOn(region) ? this.built.generator.window(region, ["height"]).height : undefined;
    return { ...tile, height, soil, flowAndScree, natural, holes: holesIn(this.built.features, region) };
  }

  cached(level: number, x: number, z: number): Tile | undefined {
    return this.tiles.get(tileKey(level, x, z));
  }

  finest(x: number, z: number): Tile {
    const slot = recentSlot(x, z);
    const tile = this.recent[slot];
    if (tile !== undefined && tile.x === x && tile.z === z) return tile;
    const found = this.tiles.get(tileKey(0, x, z)) ?? this.keep(this.make(0, x, z));
    this.recent[slot] = found;
    return found;
  }

  /** A tile's heights with the edits applied. The caller must not change them. */
  heightsOf(tile: Tile): Float32Array {
    return tile.edited ?? this.editedHeights(tile);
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

  /** Brings a tile's edited heights up to date in a box of samples. Those that it has handed out stay as they were. */
  refresh(tile: Tile, { minX, minZ, maxX, maxZ }: Box): void {
    const heights = tile.edited?.slice();
    if (!heights) return;
    const left = tile.x * TILE_CELLS;
    const bottom = tile.z * TILE_CELLS;
    for (let z = Math.max(minZ, bottom); z <= Math.min(maxZ, bottom + TILE_CELLS); z++) {
      for (let x = Math.max(minX, left); x <= Math.min(maxX, left + TILE_CELLS); x++) {
        const i = (z - bottom) * TILE_SIDE + x - left;
        heights[i] = tile.height[i] + this.edits.valueAt("offset", x, z);
      }
    }
    tile.edited = heights;
  }

  /** The finest tile that holds a sample. */
  around(column: number, row: number): Tile {
    return this.finest(
      clamp(column, -MAX_COORDINATE, MAX_COORDINATE) >> 6,
      clamp(row, -MAX_COORDINATE, MAX_COORDINATE) >> 6,
    );
  }

  /** A few finest samples, from the tiles: their flow and scree are rounded, and they have no hardness. */
  window({ column, row, side }: Region, isEdited: boolean): GroundWindow {
    const window = blankWindow(side);
    // From the middle sample's tile, so that a query at a tile's edge needs no second one.
    const [left, bottom] = [column, row].map(
      (first) => clamp(first + (side >> 1), -MAX_COORDINATE, MAX_COORDINATE) & ~63,
    );
    const tile = this.finest(left >> 6, bottom >> 6);
    for (let i = 0; i < side * side; i++) {
      const x = column + (i % side);
      const z = row + Math.floor(i / side);
      const at = clamp(z - bottom, 0, TILE_CELLS) * TILE_SIDE + clamp(x - left, 0, TILE_CELLS);
      const flowAndScree = tile.flowAndScree?.[at] ?? 0;
      window.height[i] = (isEdited ? this.heightsOf(tile) : tile.height)[at];
      window.soil[i] = tile.soil?.[at] ?? 0;
      window.flow[i] = (flowAndScree >> 4) * FLOW_STEP;
      window.scree[i] = (flowAndScree & 15) / 15;
    }
    return window;
  }

  /**
   * Caches a worker's tile and returns it. It returns null if that tile is cached already, or a feature has changed its
   * ground since.
   */
  adopt(data: TileData): Tile | null {
    const { level, x, z, revision } = data;
    const box = boxOf(latticeOf(tileRegion(level, x, z)));
    const firstMissed = this.changedBoxes.length - (this.revision - revision);
    const isStale =
      firstMissed < 0 ||
      this.changedBoxes.slice(firstMissed).some((boxes) => boxes.some((changed) => overlap(changed, box)));
    if (!isStale && !this.cached(level, x, z)) return this.keep(data);
    this.discard?.(data.height.buffer as ArrayBuffer);
    return null;
  }

  /** Call for each change to the features. */
  invalidate(boxes: Box[]): void {
    this.revision++;
    this.changedBoxes.push(boxes);
    this.boxCount += boxes.length;
    while (this.boxCount > MAX_LOGGED_BOXES) this.boxCount -= (this.changedBoxes.shift() as Box[]).length;
    this.recent.fill(undefined);
    for (const box of boxes) this.dropIn(box);
  }

  /** Drops the cached tiles in a box. It loops over the cache or over the box, whichever has fewer tiles. */
  private dropIn(box: Box): void {
    const { tiles } = this;
    const { minX, minZ, maxX, maxZ } = box;
    if ((maxX - minX) * (maxZ - minZ) > tiles.size * TILE_CELLS * TILE_CELLS) {
      for (const { level, x, z } of tiles.values())
        if (overlap(box, boxOf(latticeOf(tileRegion(level, x, z))), 1)) tiles.delete(tileKey(level, x, z));
      return;
    }
    for (let level = 0; level < LEVELS; level++) {
      const tileAt = (metres: number): number => tileOf(metres / (1 << level));
      for (let z = tileAt(minZ - 1); z <= tileAt(maxZ); z++)
        for (let x = tileAt(minX - 1); x <= tileAt(maxX); x++) tiles.delete(tileKey(level, x, z));
    }
  }

  /** Visits the finest tiles in a box that are cached. */
  forEachFinestIn({ minX, minZ, maxX, maxZ }: Box, visit: (tile: Tile) => void): void {
    for (let z = tileOf(minZ - 1); z <= tileOf(maxZ); z++) {
      for (let x = tileOf(minX - 1); x <= tileOf(maxX); x++) {
        for (const tile of new Set([this.tiles.get(tileKey(0, x, z)), this.recent[recentSlot(x, z)]]))
          if (tile?.x === x && tile.z === z) visit(tile);
      }
    }
  }

  clear(): void {
    this.tiles.clear();
    this.recent.fill(undefined);
  }

  private keep({ level, x, z, height, soil, flowAndScree, natural, holes, revision }: TileData): Tile {
    const tile = {
      level,
      x,
      z,
      height,
      soil,
      flowAndScree,
      natural,
      holes,
      revision,
      edited: null,
      plain: null,
      hasVolumes: undefined,
      openings: undefined,
    };
    const bytes = [height, soil, flowAndScree, natural, holes].reduce(
      (sum, values) => sum + (values?.byteLength ?? 0),
      0,
    );
    this.tiles.set(tileKey(level, x, z), tile, bytes);
    return tile;
  }
}
