import type { WaterWindow } from "../detail/water.js";
import { blankWindow, GROUND_FIELDS, type GroundField, type GroundWindow, type Region } from "../detail/window.js";
import type { GroundSource } from "../ecology/site.js";
import type { Generator } from "../generators/generator.js";
import { type Allocator, Arena } from "../math/arena.js";
import { BLOCK } from "../math/blocks.js";
import { ByteCache, tileKey } from "../math/cache.js";
import { bilinear, onTriangles } from "../math/grid.js";
import { clamp, levelOf } from "../math/portable.js";
import { type Box, overlap, squareOf } from "./area.js";
import { BuiltGround } from "./built-ground.js";
import { BLOCK_SIDE, type EditChanges, EditLayer } from "./edit-layer.js";
import type { PlacedFeature, StoredFeature } from "./feature.js";
import { boxOf, latticeOf } from "./footprint.js";
import { holesIn, isOpenCell } from "./markings.js";
import { TILE_CELLS, TILE_SIDE, tileOf, tileRegion } from "./tiles.js";
import type { Vector } from "../math/vector.js";
import type { CarvedBlock } from "./volumes/carvings.js";
import { Daylight } from "./volumes/daylight.js";
import { isSolidAt, topFacetAt } from "./volumes/probes.js";
import { type Land, Volumes } from "./volumes/volumes.js";

/** Metres from the origin beyond which the flat sea floor is not generated but taken as read. */
export const REACH = 4_000_000;

/** The built ground of one tile, as it travels from a worker to the cache. Above level 0 it has only heights. */
export interface TileData {
  level: number;
  x: number;
  z: number;
  height: Float32Array;
  soil?: Float32Array;
  /** A byte a sample: `flow` in steps of `FLOW_STEP` in the high four bits, and `scree` in fifteenths in the low. */
  marks?: Uint8Array;
  /** The generated heights, if a feature may have moved them. */
  natural?: Float32Array;
  /** As `holesIn` gives them. */
  holes?: Uint8Array | null;
  /** The plan of its district's cave, as JSON, in a world that has caves. */
  cave?: string;
  /** Where caves and carvings open it, as `markOpenings` gives them; undefined until first needed. */
  openings?: Uint8Array | null;
  /** How many changes to the features it has in it. */
  revision: number;
}

interface Tile extends TileData {
  /** With the edits; made when first needed. */
  edited: Float32Array | null;
  /** The same, once it is known that nothing lies over them and none is cut away. */
  plain: Float32Array | null;
  /** Whether a cave or a carving may lie in it; undefined until first needed. */
  hasVolumes: boolean | undefined;
}

const FLOW_STEP = 7;
/** Levels of which tiles are cached. */
const LEVELS = 11;

const scratch = new Arena();
const lastHeight = new Float64Array(1);

const recentSlot = (x: number, z: number): number => ((z & 15) << 4) | (x & 15);

/** Adds a feature, or removes the one with this id. */
export type FeatureChange = StoredFeature | number;

/** The built ground with the game's edits on it. The calling thread has one, and so has each worker. */
export class Ground implements GroundSource, Land {
  readonly generator: Generator;
  readonly built: BuiltGround;
  readonly edits = new EditLayer();
  readonly volumes: Volumes;
  readonly daylight: Daylight;
  /** Every change to the features so far, from which a worker's copy is brought up to date. */
  readonly featureChanges: FeatureChange[] = [];
  /** For each of those, boxes around what it changed. */
  private readonly changedBoxes: Box[][] = [];
  private readonly discard: ((buffer: ArrayBuffer) => void) | undefined;
  private readonly tiles: ByteCache<Tile>;
  /** Queries come in clusters, so recent tiles are also kept where their coordinates find them without hashing. */
  private readonly recent: (Tile | undefined)[] = Array.from({ length: 256 }, () => undefined);

  /** `discard` is given the buffer of each tile that leaves the cache, or that it has already. */
  constructor(generator: Generator, tileBytes: number, discard?: (buffer: ArrayBuffer) => void) {
    this.generator = generator;
    this.built = new BuiltGround(generator);
    this.volumes = new Volumes(this, generator);
    this.daylight = new Daylight(this, this.volumes);
    this.discard = discard;
    this.tiles = new ByteCache(tileBytes, (tile) => {
      if (this.recent[recentSlot(tile.x, tile.z)] !== tile) discard?.(tile.height.buffer as ArrayBuffer);
    });
  }

  get bytes(): number {
    return this.tiles.bytes + this.generator.cache.bytes + this.generator.caves.bytes;
  }

  /** With the edits. A dug sample loses its soil and scree, and raised ground is all soil. */
  window(region: Region, fields: readonly GroundField[] = GROUND_FIELDS, memory?: Allocator): GroundWindow {
    const window = this.built.window(region, fields, memory);
    this.edits.forEachIn(region, (i, offset, deepest) => {
      window.height[i] += offset;
      if (window.soil.length > 0) window.soil[i] = editedSoil(window.soil[i], offset, deepest);
      if (window.scree.length > 0) window.scree[i] = 0;
    });
    return window;
  }

  water(...request: Parameters<GroundSource["water"]>): WaterWindow {
    return this.built.water(...request);
  }

  /** A few finest samples, from the tiles: their flow and scree are rounded, and they have no hardness. */
  cachedWindow({ column, row, side }: Region, isEdited: boolean): GroundWindow {
    const window = blankWindow(side);
    // From the middle sample's tile, so that a query at a tile's edge needs no second one.
    const [left, bottom] = [column, row].map((first) => clamp(first + (side >> 1), -REACH, REACH) & ~63);
    const tile = this.finestTile(left >> 6, bottom >> 6);
    for (let i = 0; i < side * side; i++) {
      const [x, z] = [column + (i % side), row + Math.floor(i / side)];
      const at = clamp(z - bottom, 0, TILE_CELLS) * TILE_SIDE + clamp(x - left, 0, TILE_CELLS);
      const marks = tile.marks?.[at] ?? 0;
      window.height[i] = (isEdited ? this.tileHeights(tile.x, tile.z) : tile.height)[at];
      window.soil[i] = tile.soil?.[at] ?? 0;
      window.flow[i] = (marks >> 4) * FLOW_STEP;
      window.scree[i] = (marks & 15) / 15;
    }
    return window;
  }

  /** Returns boxes around all that has changed. It makes no ground. */
  changeFeatures(change: FeatureChange): Box[] {
    const { built } = this;
    const boxes =
      typeof change === "number" ? built.remove(built.features.byId.get(change) as PlacedFeature) : built.add(change);
    this.featureChanges.push(change);
    this.changedBoxes.push(boxes);
    this.volumes.revision++;
    if (this.tiles.bytes === 0) return boxes;
    this.recent.fill(undefined);
    for (const { minX, minZ, maxX, maxZ } of boxes) {
      for (let level = 0; level < LEVELS; level++) {
        const tileAt = (metres: number): number => tileOf(metres / (1 << level));
        for (let z = tileAt(minZ - 1); z <= tileAt(maxZ); z++)
          for (let x = tileAt(minX - 1); x <= tileAt(maxX); x++) this.tiles.delete(tileKey(level, x, z));
      }
    }
    return boxes;
  }

  makeTile(level: number, x: number, z: number): TileData {
    const region = tileRegion(level, x, z);
    const tile = { level, x, z, revision: this.featureChanges.length };
    if (level > 0) return { ...tile, height: this.built.window(region, ["height"]).height };
    const { height, soil } = this.built.window(region, ["height", "soil"]);
    const { flow, scree } = this.built.window(region, ["flow", "scree"], scratch.reset());
    const marks = new Uint8Array(flow.length);
    for (let i = 0; i < marks.length; i++)
      marks[i] = (Math.min(Math.round(flow[i] / FLOW_STEP), 15) << 4) | clamp(Math.round(15 * scree[i]), 0, 15);
    const natural = this.built.isBuiltOn(region) ? this.generator.window(region, ["height"]).height : undefined;
    return { ...tile, height, soil, marks, natural, holes: holesIn(this.built.features, region) };
  }

  /** As `makeTile`, with what else would be dear for the thread that adopts it. */
  exportTile(level: number, x: number, z: number): TileData {
    const { caves } = this.generator;
    const tile = this.makeTile(level, x, z);
    if (level > 0 || !caves.exist) return tile;
    const openings = this.volumes.areIn(x, z) ? (this.tileOpenings(x, z)?.slice() ?? null) : null;
    return { ...tile, cave: caves.jsonAt(x * TILE_CELLS, z * TILE_CELLS), openings };
  }

  hasTile(level: number, x: number, z: number): boolean {
    return this.tiles.get(tileKey(level, x, z)) !== undefined;
  }

  /** Keeps a worker's tile, unless a feature has changed its ground since it was made. */
  adopt(data: TileData): void {
    const { level, x, z, revision, cave } = data;
    if (cave) this.generator.caves.adopt(x * TILE_CELLS, z * TILE_CELLS, cave);
    const box = boxOf(latticeOf(tileRegion(level, x, z)));
    const isStale = this.changedBoxes.slice(revision).some((boxes) => boxes.some((changed) => overlap(changed, box)));
    if (isStale || this.hasTile(level, x, z)) this.discard?.(data.height.buffer as ArrayBuffer);
    else this.keep(data).openings = data.openings === undefined || this.isEdited(x, z) ? undefined : data.openings;
  }

  /** Whether an edit has ever touched a finest tile: a worker may not have known of it. */
  private isEdited(tileX: number, tileZ: number): boolean {
    let isEdited = this.volumes.wasCarved(tileX, tileZ);
    this.edits.forEachBlockIn(tileRegion(0, tileX, tileZ), () => (isEdited = true));
    return isEdited;
  }

  private keep({ level, x, z, height, soil, marks, natural, holes, revision }: TileData): Tile {
    const tile = {
      level,
      x,
      z,
      height,
      soil,
      marks,
      natural,
      holes,
      revision,
      edited: null,
      plain: null,
      hasVolumes: undefined,
      openings: undefined,
    };
    const bytes = [height, soil, marks, natural, holes].reduce((sum, values) => sum + (values?.byteLength ?? 0), 0);
    this.tiles.set(tileKey(level, x, z), tile, bytes);
    return tile;
  }

  /** The samples of a finest tile that features have opened, as `holesIn` gives them. */
  tileCellars(tileX: number, tileZ: number): Uint8Array | null {
    return this.finestTile(tileX, tileZ).holes ?? null;
  }

  /** Those that caves and carvings have. */
  tileOpenings(tileX: number, tileZ: number): Uint8Array | null {
    const tile = this.finestTile(tileX, tileZ);
    if (tile.openings === undefined) this.findOpenings(tile);
    return tile.openings ?? null;
  }

  /** Both together. */
  tileHoles(tileX: number, tileZ: number): Uint8Array | null {
    const [cellars, openings] = [this.tileCellars(tileX, tileZ), this.tileOpenings(tileX, tileZ)];
    return cellars && openings ? cellars.map((isOpen, i) => isOpen | openings[i]) : (cellars ?? openings);
  }

  private findOpenings(tile: Tile, within?: Box): void {
    const openings = this.hasVolumes(tile) && (tile.openings ?? new Uint8Array(TILE_SIDE * TILE_SIDE));
    if (openings) this.volumes.markOpenings(openings, tile.x, tile.z, within);
    tile.openings = openings && openings.includes(1) ? openings : null;
  }

  private hasVolumes(tile: Tile): boolean {
    return (tile.hasVolumes ??= this.volumes.areIn(tile.x, tile.z));
  }

  /** Whether a cave or a carving may lie anywhere in the tile that holds a point. */
  hasVolumesAt(x: number, z: number): boolean {
    return this.hasVolumes(this.tileAround(Math.floor(x), Math.floor(z)));
  }

  /** Whether a point lies over a cell that a feature's hole has taken out. */
  isOverCellar(x: number, z: number): boolean {
    if (!this.built.features.at(x, z).some(({ placed }) => placed.feature.hole)) return false;
    return isOver(this.tileCellars(tileOf(x), tileOf(z)), x, z);
  }

  /** The same for a cell that a cave or a carving has. */
  isOverOpening(x: number, z: number): boolean {
    const tile = this.tileAround(Math.floor(x), Math.floor(z));
    return isOver(this.tileOpenings(tile.x, tile.z), x, z);
  }

  private finestTile(x: number, z: number): Tile {
    const slot = recentSlot(x, z);
    const tile = this.recent[slot];
    if (tile !== undefined && tile.x === x && tile.z === z) return tile;
    const found = this.tiles.get(tileKey(0, x, z)) ?? this.keep(this.makeTile(0, x, z));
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

  private forEachCachedTile({ minX, minZ, maxX, maxZ }: Box, visit: (tile: Tile) => void): void {
    this.volumes.revision++;
    for (let z = tileOf(minZ - 1); z <= tileOf(maxZ); z++) {
      for (let x = tileOf(minX - 1); x <= tileOf(maxX); x++) {
        for (const tile of new Set([this.tiles.get(tileKey(0, x, z)), this.recent[recentSlot(x, z)]]))
          if (tile?.x === x && tile.z === z) visit(tile);
      }
    }
  }

  /** Call after editing the samples in a box. */
  markEdited(box: Box): void {
    this.forEachCachedTile(box, (tile) => {
      tile.edited = tile.plain = null;
      tile.openings = undefined;
    });
  }

  /** Call after carving or filling under a box. */
  markCarved(box: Box): void {
    this.forEachCachedTile(box, (tile) => {
      tile.plain = null;
      tile.hasVolumes = true;
      if (tile.openings !== undefined) this.findOpenings(tile, box);
    });
  }

  mergeEdits(changes: EditChanges, carved: readonly CarvedBlock[]): void {
    this.edits.merge(changes);
    for (const block of carved) this.volumes.put(block);
    for (const { x, z } of changes.blocks)
      this.markEdited(squareOf({ x: x * BLOCK_SIDE, z: z * BLOCK_SIDE }, BLOCK_SIDE));
    for (const { x, z } of carved) this.markCarved(squareOf({ x: x * BLOCK, z: z * BLOCK }, BLOCK - 1));
  }

  /** Of the first solid thing from above. Keep it short: engines inline it only then, and box its numbers if they do not. */
  heightAt(x: number, z: number): number {
    const column = Math.floor(x);
    const row = Math.floor(z);
    const heights = this.tileAround(column, row).plain;
    if (heights === null) return this.anyHeightAt(x, z)[0];
    const u = x - column;
    const v = z - row;
    const east = (row & 63) * TILE_SIDE + (column & 63) + 1;
    // As `onTriangles` does it.
    if (u + v <= 1) return heights[east - 1] * (1 - u - v) + heights[east] * u + heights[east + 64] * v;
    return heights[east + 65] * (u + v - 1) + heights[east] * (1 - v) + heights[east + 64] * (1 - u);
  }

  /** In an array, since a number returned from here would make the engine box those of the quick way too. */
  private anyHeightAt(x: number, z: number): Float64Array {
    lastHeight[0] = this.facetAt(x, z)?.height ?? this.landAt(x, z);
    return lastHeight;
  }

  /** The first solid thing from above, unless that is the height field. */
  facetAt(x: number, z: number): { height: number; normal: Vector } | null {
    const tile = this.tileAround(Math.floor(x), Math.floor(z));
    if (tile.plain) return null;
    const openings = this.tileOpenings(tile.x, tile.z);
    const hasFills = this.volumes.hasFills(tile.x, tile.z);
    if (isOver(openings, x, z) && !isOver(tile.holes ?? null, x, z))
      return topFacetAt(this.volumes, x, z, Number.NEGATIVE_INFINITY);
    if (!openings && !hasFills) tile.plain = this.tileHeights(tile.x, tile.z);
    return hasFills ? topFacetAt(this.volumes, x, z, this.landAt(x, z)) : null;
  }

  /** Of the height field, whatever has been cut out of it or set over it. */
  landAt(x: number, z: number): number {
    const column = Math.floor(x);
    const row = Math.floor(z);
    const tile = this.tileAround(column, row);
    return onTriangles(
      tile.edited ?? this.editedHeights(tile),
      (row & 63) * TILE_SIDE + (column & 63),
      TILE_SIDE,
      x - column,
      z - row,
    );
  }

  private tileAround(column: number, row: number): Tile {
    return this.finestTile(clamp(column, -REACH, REACH) >> 6, clamp(row, -REACH, REACH) >> 6);
  }

  private uneditedAt(field: "height" | "soil" | "natural", anyX: number, anyZ: number): number {
    const [x, z] = [clamp(anyX, -REACH, REACH), clamp(anyZ, -REACH, REACH)];
    const [column, row] = [Math.floor(x), Math.floor(z)];
    const tile = this.finestTile(column >> 6, row >> 6);
    const values = tile[field] ?? tile.height;
    return onTriangles(values, (row & 63) * TILE_SIDE + (column & 63), TILE_SIDE, x - column, z - row);
  }

  uneditedHeightAt(x: number, z: number): number {
    return this.uneditedAt("height", x, z);
  }

  /** Before the features, too. */
  naturalHeightAt(x: number, z: number): number {
    return this.uneditedAt("natural", x, z);
  }

  untouchedHeightAt(x: number, z: number): number {
    const dugTo = this.uneditedHeightAt(x, z) + this.edits.valueAt("deepest", x, z);
    return Math.fround(Math.min(dugTo, this.naturalHeightAt(x, z)));
  }

  soilAt(x: number, z: number): number {
    return editedSoil(
      this.uneditedAt("soil", x, z),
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
      if (level === 0) return tile.openings === undefined ? this.landAt(x, z) : this.heightAt(x, z);
      const height = onTriangles(tile.height, (row & 63) * TILE_SIDE + (column & 63), TILE_SIDE, px - column, pz - row);
      return height + this.edits.blendAt("offset", x, z);
    }
    return bilinear(map, map.layers.elevation, x, z) + this.edits.blendAt("offset", x, z);
  }

  /** Whether a point is in the solid ground. Only near its surface does that take a tile. */
  isUnderground(x: number, y: number, z: number): boolean {
    const isSolid = this.volumes.areNear(x, y, z) ? isSolidAt(this.volumes, x, y, z) : undefined;
    if (isSolid !== undefined) return isSolid;
    const { bounds } = this.built;
    const unedited = this.edits.blocks.size === 0 ? y : y - this.edits.blendAt("offset", x, z);
    if (unedited < bounds.floorAt(x, z)) return true;
    return unedited <= bounds.ceilingAt(x, z) && y <= this.landAt(x, z);
  }

  /** Whether a point is in ground that was never dug, carved, piled or filled. */
  isUntouched(x: number, y: number, z: number): boolean {
    if (!this.isUnderground(x, y, z)) return false;
    if (
      this.volumes.carvings.stacks.size > 0 &&
      this.volumes.disturb(x, y, z, false) &&
      !isSolidAt(this.volumes, x, y, z, "unmined")
    )
      return false;
    const isMade =
      !this.built.features.isEmpty && y >= this.generator.bounds.floorAt(x, z) && y > this.naturalHeightAt(x, z);
    if (isMade || this.edits.blocks.size === 0) return !isMade;
    const unedited = y - this.edits.blendAt("deepest", x, z);
    return unedited < this.built.bounds.floorAt(x, z) || unedited <= this.uneditedHeightAt(x, z);
  }

  clear(): void {
    this.tiles.clear();
    this.recent.fill(undefined);
    this.generator.cache.clear();
  }
}

const isOver = (holes: Uint8Array | null, x: number, z: number): boolean =>
  holes !== null && isOpenCell(holes, (Math.floor(z) & 63) * TILE_SIDE + (Math.floor(x) & 63), TILE_SIDE);

function editedSoil(soil: number, offset: number, deepest: number): number {
  return Math.max(soil + deepest, 0) + offset - deepest;
}
