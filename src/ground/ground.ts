import type { WaterWindow } from "../detail/water.js";
import { GROUND_FIELDS, type GroundField, type GroundWindow, type Region } from "../detail/window.js";
import type { GroundSource } from "../ecology/site.js";
import type { Generator } from "../generators/generator.js";
import type { Allocator } from "../math/arena.js";
import { BLOCK } from "../math/blocks.js";
import { tileKey } from "../math/cache.js";
import { bilinear, onTriangles } from "../math/grid.js";
import { clamp, levelOf } from "../math/portable.js";
import type { Vector } from "../math/vector.js";
import { type Box, grown, squareOf } from "./area.js";
import { BuiltGround } from "./built-ground.js";
import { EditLayer } from "./edit-layer.js";
import type { FeatureChange } from "./feature-list.js";
import type { PlacedFeature } from "./feature.js";
import { isOpenCell } from "./markings.js";
import { type Parts, type PartTables, tablesOf } from "./parts.js";
import { BLOCK_SIDE, cornerOf } from "./square-map.js";
import { MAX_COORDINATE, type Tile, type TileData, TileStore } from "./tile-store.js";
import { TILE_CELLS, TILE_SIDE, tileOf } from "./tiles.js";
import { Daylight } from "./volumes/daylight.js";
import { isSolidAt, topFacetAt } from "./volumes/probes.js";
import { type Land, Volumes } from "./volumes/volumes.js";

const lastHeight = new Float64Array(1);

/** The built ground with the game's edits on it. The calling thread has one, and so has each worker. */
export class Ground implements GroundSource, Land {
  readonly generator: Generator;
  readonly built: BuiltGround;
  readonly edits = new EditLayer();
  readonly volumes: Volumes;
  readonly parts: PartTables;
  readonly daylight: Daylight;
  readonly tiles: TileStore;
  /** The finest tiles that an edit has ever touched. A worker may have made such a tile before it heard of the edit. */
  private readonly editedTiles = new Set<number>();

  constructor(generator: Generator, tileBytes: number, discard?: (buffer: ArrayBuffer) => void) {
    this.generator = generator;
    this.built = new BuiltGround(generator);
    this.volumes = new Volumes(this, generator);
    this.parts = tablesOf(this.edits, this.volumes.carvings);
    this.daylight = new Daylight(this, this.volumes);
    this.tiles = new TileStore(this.built, this.edits, tileBytes, discard);
  }

  get bytes(): number {
    return this.tiles.bytes + this.generator.cache.bytes + this.generator.caves.bytes;
  }

  /** The ground with the edits applied. Unless it is intact, dug ground loses its soil and scree, and raised ground is all soil. */
  window(region: Region, fields: readonly GroundField[] = GROUND_FIELDS, memory?: Allocator): GroundWindow {
    const window = this.built.window(region, fields, memory);
    this.edits.forEachIn(region, (i, offset, deepest, isIntact) => {
      window.height[i] += offset;
      if (isIntact) return;
      if (window.soil.length > 0) window.soil[i] = editedSoil(window.soil[i], offset, deepest);
      if (window.scree.length > 0) window.scree[i] = 0;
    });
    return window;
  }

  water(...request: Parameters<GroundSource["water"]>): WaterWindow {
    return this.built.water(...request);
  }

  /** Adds or removes a feature, and returns boxes around all that has changed. It generates no ground. */
  changeFeatures(change: FeatureChange): Box[] {
    const { built } = this;
    const boxes =
      typeof change === "number" ? built.remove(built.features.byId.get(change) as PlacedFeature) : built.add(change);
    this.tiles.invalidate(boxes);
    for (const box of boxes) this.volumes.markChanged(box);
    return boxes;
  }

  /**
   * Makes a tile for another thread. It includes the cave plan and the openings, which would be slow for that thread to
   * work out.
   */
  exportTile(level: number, x: number, z: number): TileData {
    const { caves } = this.generator;
    const tile = this.tiles.make(level, x, z);
    if (level > 0 || !caves.exist) return tile;
    const openings = this.volumes.mayBeInTile(x, z) ? (this.tileOpenings(x, z)?.slice() ?? null) : null;
    return { ...tile, cave: caves.jsonAt(x * TILE_CELLS, z * TILE_CELLS), openings };
  }

  /** Takes in a tile that a worker exported. */
  adopt(data: TileData): void {
    const { x, z, cave, openings } = data;
    if (cave) this.generator.caves.adopt(x * TILE_CELLS, z * TILE_CELLS, cave);
    const tile = this.tiles.adopt(data);
    const isEdited = this.volumes.wasCarved(x, z) || this.editedTiles.has(tileKey(0, x, z));
    if (tile && openings !== undefined && !isEdited) tile.openings = openings;
  }

  /** The samples of a finest tile that features have opened, as `holesIn` gives them. */
  tileFeatureHoles(tileX: number, tileZ: number): Uint8Array | null {
    return this.tiles.finest(tileX, tileZ).holes ?? null;
  }

  /** The samples of a finest tile that caves and carvings have opened. */
  tileOpenings(tileX: number, tileZ: number): Uint8Array | null {
    const tile = this.tiles.finest(tileX, tileZ);
    if (tile.openings === undefined) this.findOpenings(tile);
    return tile.openings ?? null;
  }

  /** The samples of a finest tile that features, caves or carvings have opened. */
  tileHoles(tileX: number, tileZ: number): Uint8Array | null {
    const featureHoles = this.tileFeatureHoles(tileX, tileZ);
    const openings = this.tileOpenings(tileX, tileZ);
    return featureHoles && openings
      ? featureHoles.map((isOpen, i) => isOpen | openings[i])
      : (featureHoles ?? openings);
  }

  private findOpenings(tile: Tile, within?: Box): void {
    const openings = this.hasVolumes(tile) && (tile.openings ?? new Uint8Array(TILE_SIDE * TILE_SIDE));
    if (openings) this.volumes.markOpenings(openings, tile.x, tile.z, within);
    tile.openings = openings && openings.includes(1) ? openings : null;
  }

  private hasVolumes(tile: Tile): boolean {
    return (tile.hasVolumes ??= this.volumes.mayBeInTile(tile.x, tile.z));
  }

  /** Whether a cave or a carving may lie anywhere in the tile that holds a point. */
  hasVolumesAt(x: number, z: number): boolean {
    return this.hasVolumes(this.tiles.around(Math.floor(x), Math.floor(z)));
  }

  /** Whether a point lies over a cell that a feature's hole has taken out. */
  isOverFeatureHole(x: number, z: number): boolean {
    if (!this.built.features.at(x, z).some(({ placed }) => placed.feature.hole)) return false;
    return isOver(this.tileFeatureHoles(tileOf(x), tileOf(z)), x, z);
  }

  /** Whether a point is down a feature's hole: over one of its cells, and below the land. */
  isInFeatureHole({ x, y, z }: Vector): boolean {
    return this.isOverFeatureHole(x, z) && y <= this.landAt(x, z);
  }

  /** Whether a point lies over a cell that a cave or a carving has taken out. */
  isOverOpening(x: number, z: number): boolean {
    const tile = this.tiles.around(Math.floor(x), Math.floor(z));
    return isOver(this.tileOpenings(tile.x, tile.z), x, z);
  }

  /** The edited heights of a finest tile, which the caller must not change. */
  tileHeights(tileX: number, tileZ: number): Float32Array {
    return this.tiles.heightsOf(this.tiles.finest(tileX, tileZ));
  }

  /** Call after editing the samples in a box. */
  markEdited(box: Box): void {
    for (let z = tileOf(box.minZ - 1); z <= tileOf(box.maxZ); z++)
      for (let x = tileOf(box.minX - 1); x <= tileOf(box.maxX); x++) this.editedTiles.add(tileKey(0, x, z));
    this.volumes.markChanged(box);
    this.tiles.forEachFinestIn(box, (tile) => {
      this.tiles.refresh(tile, box);
      tile.plain = null;
      tile.openings = undefined;
    });
  }

  /** Call after carving or filling under a box. */
  markCarved(box: Box): void {
    this.volumes.markChanged(box);
    // A block counts for every tile that it touches, even where none of its changed samples does.
    this.tiles.forEachFinestIn(grown(box, BLOCK), (tile) => (tile.hasVolumes = undefined));
    this.tiles.forEachFinestIn(box, (tile) => {
      tile.plain = null;
      if (tile.openings !== undefined) this.findOpenings(tile, box);
    });
  }

  /** Puts parts in place of those that are there. */
  putParts({ blocks, paint, planted, removed, carved }: Parts): void {
    const { edits } = this;
    for (const block of blocks) edits.commit(block);
    for (const square of paint) edits.paint.commit(square);
    for (const square of planted) edits.planted.commit(square);
    for (const square of removed) edits.removed.commit(square);
    for (const block of carved) this.volumes.put(block);
    for (const block of blocks) this.markEdited(squareOf(cornerOf(block), BLOCK_SIDE));
    for (const { x, z } of carved) this.markCarved(squareOf({ x: x * BLOCK, z: z * BLOCK }, BLOCK - 1));
  }

  /**
   * The height of the first solid ground from above. Keep this short: engines inline only short functions, and box the
   * numbers of others.
   */
  heightAt(x: number, z: number): number {
    const column = Math.floor(x);
    const row = Math.floor(z);
    const heights = this.tiles.around(column, row).plain;
    if (heights === null) return this.slowHeightAt(x, z)[0];
    const u = x - column;
    const v = z - row;
    const east = (row & 63) * TILE_SIDE + (column & 63) + 1;
    // This is `onTriangles`, written out.
    if (u + v <= 1) return heights[east - 1] * (1 - u - v) + heights[east] * u + heights[east + 64] * v;
    return heights[east + 65] * (u + v - 1) + heights[east] * (1 - v) + heights[east + 64] * (1 - u);
  }

  /**
   * It returns its result in an array. Returning a number from here would make the engine box those of the fast path
   * too.
   */
  private slowHeightAt(x: number, z: number): Float64Array {
    lastHeight[0] = this.facetAt(x, z)?.height ?? this.landAt(x, z);
    return lastHeight;
  }

  /** The first solid surface from above, or null if that is the height field. */
  facetAt(x: number, z: number): { height: number; normal: Vector } | null {
    const tile = this.tiles.around(Math.floor(x), Math.floor(z));
    if (tile.plain) return null;
    const openings = this.tileOpenings(tile.x, tile.z);
    const hasFills = this.volumes.hasFills(tile.x, tile.z);
    if (isOver(openings, x, z) && !isOver(tile.holes ?? null, x, z))
      return topFacetAt(this.volumes, x, z, Number.NEGATIVE_INFINITY);
    if (!openings && !hasFills) tile.plain = this.tileHeights(tile.x, tile.z);
    return hasFills ? topFacetAt(this.volumes, x, z, this.landAt(x, z)) : null;
  }

  /** The height of the height field, ignoring caves, carvings and fills. */
  landAt(x: number, z: number): number {
    const column = Math.floor(x);
    const row = Math.floor(z);
    const tile = this.tiles.around(column, row);
    return onTriangles(
      this.tiles.heightsOf(tile),
      (row & 63) * TILE_SIDE + (column & 63),
      TILE_SIDE,
      x - column,
      z - row,
    );
  }

  private uneditedAt(field: "height" | "soil" | "natural", anyX: number, anyZ: number): number {
    const x = clamp(anyX, -MAX_COORDINATE, MAX_COORDINATE);
    const z = clamp(anyZ, -MAX_COORDINATE, MAX_COORDINATE);
    const column = Math.floor(x);
    const row = Math.floor(z);
    const tile = this.tiles.finest(column >> 6, row >> 6);
    const values = tile[field] ?? tile.height;
    return onTriangles(values, (row & 63) * TILE_SIDE + (column & 63), TILE_SIDE, x - column, z - row);
  }

  uneditedHeightAt(x: number, z: number): number {
    return this.uneditedAt("height", x, z);
  }

  /** The generated height, without edits or features. */
  naturalHeightAt(x: number, z: number): number {
    return this.uneditedAt("natural", x, z);
  }

  untouchedHeightAt(x: number, z: number): number {
    const pitFloor = this.uneditedHeightAt(x, z) + this.edits.valueAt("deepest", x, z);
    return Math.fround(Math.min(pitFloor, this.naturalHeightAt(x, z) + this.edits.valueAt("dugTo", x, z)));
  }

  soilAt(x: number, z: number): number {
    return editedSoil(
      this.uneditedAt("soil", x, z),
      this.edits.turnedAt("offset", x, z),
      this.edits.turnedAt("deepest", x, z),
    );
  }

  /** The height from the finest level that is cached there, or else from the coarse map. */
  estimateHeightAt(x: number, z: number): number {
    const { map } = this.generator.coarse;
    for (let level = 0; level < levelOf(map.cellSize) && Math.max(Math.abs(x), Math.abs(z)) < MAX_COORDINATE; level++) {
      const px = x / (1 << level);
      const pz = z / (1 << level);
      const column = Math.floor(px);
      const row = Math.floor(pz);
      const tile = this.tiles.cached(level, column >> 6, row >> 6);
      if (!tile) continue;
      // Finding the floor of a cave's mouth needs the cave's field, which is slow, so only carved tiles use `heightAt`.
      const isCarved = level === 0 && tile.openings !== undefined && this.volumes.wasCarved(column >> 6, row >> 6);
      if (level === 0) return isCarved ? this.heightAt(x, z) : this.landAt(x, z);
      const height = onTriangles(tile.height, (row & 63) * TILE_SIDE + (column & 63), TILE_SIDE, px - column, pz - row);
      return height + this.edits.blendAt("offset", x, z);
    }
    return bilinear(map, map.layers.elevation, x, z) + this.edits.blendAt("offset", x, z);
  }

  /** Whether a point is in the solid ground. Only a point near the surface needs a tile. */
  isUnderground(x: number, y: number, z: number): boolean {
    const isSolid = this.volumes.mayBeNear(x, y, z) ? isSolidAt(this.volumes, x, y, z) : undefined;
    if (isSolid !== undefined) return isSolid;
    const { bounds } = this.built;
    const unedited = this.edits.blocks.size === 0 ? y : y - this.edits.blendAt("offset", x, z);
    if (unedited < bounds.floorAt(x, z)) return true;
    if (unedited > bounds.ceilingAt(x, z)) return false;
    // On a cliff, an open cell has facets far above and below the void that opened it.
    return (this.isOverOpening(x, z) ? isSolidAt(this.volumes, x, y, z) : undefined) ?? y <= this.landAt(x, z);
  }

  /**
   * Whether a point is in ground that was never dug, carved, piled or filled. It ignores `dugTo`, which only edits
   * read, because the frozen answers of generators 1 and 2 show ore in a pit that a feature has lifted.
   */
  isUntouched(x: number, y: number, z: number): boolean {
    if (!this.isUnderground(x, y, z)) return false;
    if (
      this.volumes.carvings.stacks.size > 0 &&
      this.volumes.disturbs(x, y, z, false) &&
      !isSolidAt(this.volumes, x, y, z, "unmined")
    )
      return false;
    const isAddedByFeature =
      !this.built.features.isEmpty && y >= this.generator.bounds.floorAt(x, z) && y > this.naturalHeightAt(x, z);
    if (isAddedByFeature || this.edits.blocks.size === 0) return !isAddedByFeature;
    const unedited = y - this.edits.blendAt("deepest", x, z);
    return unedited < this.built.bounds.floorAt(x, z) || unedited <= this.uneditedHeightAt(x, z);
  }

  clear(): void {
    this.tiles.clear();
    this.generator.cache.clear();
  }
}

const isOver = (holes: Uint8Array | null, x: number, z: number): boolean =>
  holes !== null && isOpenCell(holes, (Math.floor(z) & 63) * TILE_SIDE + (Math.floor(x) & 63), TILE_SIDE);

function editedSoil(soil: number, offset: number, deepest: number): number {
  return Math.max(soil + deepest, 0) + offset - deepest;
}
