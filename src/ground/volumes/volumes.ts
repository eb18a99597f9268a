import type { Caves } from "../../geology/caves/caves.js";
import type { Generator } from "../../generators/generator.js";
import { BLOCK, blockOf, cubeAt, raiseToBlock, type SampleBox, stackKey } from "../../math/blocks.js";
import { tileKey } from "../../math/cache.js";
import { type Isosurface, marchCubes } from "../../math/marching-cubes.js";
import type { Box } from "../area.js";
import { isOpenCell } from "../markings.js";
import { TILE_CELLS, TILE_SIDE, tileOf } from "../tiles.js";
import { type CarvedBlock, Carvings, isFilled } from "./carvings.js";

/** The height field that volumes are cut from. Samples are whole metres, and tiles are the finest. */
export interface Land {
  tileHeights(tileX: number, tileZ: number): Float32Array;
  /** The samples of a tile that features' holes have opened, or null if there are none. */
  tileFeatureHoles(tileX: number, tileZ: number): Uint8Array | null;
  /**
   * The samples of a tile that caves and carvings have opened, as `markOpenings` gives them, or null if there are none.
   */
  tileOpenings(tileX: number, tileZ: number): Uint8Array | null;
  /** The height at a sample of the highest ground that was never dug out or piled up. */
  untouchedHeightAt(x: number, z: number): number;
}

/** The ground as it is; as it would be with no carving or fill; or the part of it that still holds its ore. */
export type GroundState = "present" | "uncarved" | "unmined";

/** How near a void must come to a point to disturb it, in metres. */
export const STEP = 0.6;

/**
 * The ground as a signed field on its 1 m lattice, positive in the air. The field is the height above the land, with
 * the caves and carvings applied to it. Its surface is the height field wherever they do not reach that, and comes from
 * marching cubes elsewhere.
 */
export class Volumes {
  readonly carvings = new Carvings();
  /**
   * How many metres a fill may stand above the generator's ceiling. The last bits of a raycast depend on it, so it must
   * be the same after a save is loaded.
   */
  highest = 0;
  /** Metres from the origin, on either axis, within which all carvings lie. */
  farthest = 0;
  /** Counts changes to the ground, so that caches can tell when they are stale. */
  revision = 0;
  readonly watchers = new Set<(box: Box) => void>();
  private readonly land: Land;
  private readonly caves: Caves;
  private readonly bounds: Generator["bounds"];
  /** For each tile that has ever had carved blocks in it or on its edges: how many it has, and whether any was a fill. */
  private readonly carvedTiles = new Map<number, { blocks: number; hadFill: boolean }>();

  constructor(land: Land, { caves, bounds }: Generator) {
    this.land = land;
    this.caves = caves;
    this.bounds = bounds;
  }

  /** Call when the ground has changed in a box. */
  markChanged(box: Box): void {
    this.revision++;
    for (const watcher of this.watchers) watcher(box);
  }

  put(block: CarvedBlock): void {
    const x = block.x * BLOCK;
    const z = block.z * BLOCK;
    const hasFill = isFilled(block);
    const { size } = this.carvings;
    this.carvings.put(block);
    this.farthest = Math.max(this.farthest, Math.max(Math.abs(x), Math.abs(z)) + 2 * BLOCK);
    const riseOf = (of: CarvedBlock): number =>
      (of.y + 1) * BLOCK - (this.bounds.ceilingAt(of.x * BLOCK, of.z * BLOCK) - 2 * BLOCK * this.bounds.ceilingSlope);
    if (hasFill) this.highest = Math.max(this.highest, riseOf(block));
    else if (this.highest > 0 && riseOf(block) === this.highest)
      this.highest = this.carvings
        .values()
        .filter(isFilled)
        .reduce((most, other) => Math.max(most, riseOf(other)), 0);
    for (let corner = 0; corner < 4; corner++) {
      const key = tileKey(0, tileOf(x - (corner & 1)), tileOf(z - (corner >> 1)));
      const { blocks = 0, hadFill = false } = this.carvedTiles.get(key) ?? {};
      this.carvedTiles.set(key, { blocks: blocks + this.carvings.size - size, hadFill: hadFill || hasFill });
    }
  }

  /**
   * Whether a tile may have a cave or a carving in it, at any depth. The last bits of a raycast depend on it, so it must
   * be the same after a save is loaded.
   */
  mayBeInTile(tileX: number, tileZ: number): boolean {
    const isCarved = Boolean(this.carvedTiles.get(tileKey(0, tileX, tileZ))?.blocks);
    return isCarved || this.caves.areUnder(tileX * TILE_CELLS, tileZ * TILE_CELLS, TILE_CELLS);
  }

  wasCarved(tileX: number, tileZ: number): boolean {
    return this.carvedTiles.has(tileKey(0, tileX, tileZ));
  }

  hasFills(tileX: number, tileZ: number): boolean {
    return this.carvedTiles.get(tileKey(0, tileX, tileZ))?.hadFill === true;
  }

  /** Whether a cave or a carving may touch the cube that holds a point. It needs no tile. */
  mayBeNear(x: number, y: number, z: number): boolean {
    const mayBeCave = this.caves.mayLieAt(x, y, z);
    if (!mayBeCave && this.carvings.stacks.size === 0) return false;
    const low = blockOf(y);
    const high = blockOf(y + 1);
    for (let blockZ = blockOf(z); blockZ <= blockOf(z + 1); blockZ++) {
      for (let blockX = blockOf(x); blockX <= blockOf(x + 1); blockX++) {
        const carved = this.carvings.stacks.get(stackKey(blockX, blockZ));
        const natural = mayBeCave ? this.caves.stackAt(blockX, blockZ) : undefined;
        if (carved?.has(low) || carved?.has(high) || natural?.has(low) || natural?.has(high)) return true;
      }
    }
    return false;
  }

  /** The y, in blocks and from the bottom up, of each block in a stack that a cave or a carving may touch. */
  touchedLevels(blockX: number, blockZ: number): number[] {
    const levels = new Set<number>();
    for (let corner = 0; corner < 4; corner++) {
      const x = blockX + (corner & 1);
      const z = blockZ + (corner >> 1);
      for (const stack of [this.carvings.stacks.get(stackKey(x, z)), this.caves.stackAt(x, z)])
        for (const level of stack?.keys() ?? []) levels.add(level).add(level - 1);
    }
    return [...levels].sort((a, b) => a - b);
  }

  /**
   * Like `touchedLevels`, but for every block that may hold facets. An open cell on a cliff has facets over the cliff's
   * whole height.
   */
  levelsOf(blockX: number, blockZ: number): number[] {
    const levels = new Set(this.touchedLevels(blockX, blockZ));
    const tileX = tileOf(blockX * BLOCK);
    const tileZ = tileOf(blockZ * BLOCK);
    const openings = this.land.tileOpenings(tileX, tileZ);
    if (!openings) return [...levels];
    const heights = this.land.tileHeights(tileX, tileZ);
    for (let cell = 0; cell < BLOCK * BLOCK; cell++) {
      const corner = cornerOf(blockX * BLOCK + (cell % BLOCK), blockZ * BLOCK + Math.floor(cell / BLOCK));
      if (!isOpenCell(openings, corner, TILE_SIDE)) continue;
      for (let level = blockOf(lowestOf(heights, corner)); level <= blockOf(highestOf(heights, corner)); level++)
        levels.add(level);
    }
    return [...levels].sort((a, b) => a - b);
  }

  /** The land's height over each column of a box. A box that ends on a tile's edge needs no tile beyond it. */
  heightsOver(box: SampleBox): Float32Array {
    const heights = new Float32Array(box.wide * box.long);
    for (let z = box.z, at = 0; z < box.z + box.long; z++) {
      const tileZ = tileOf(z > box.z ? z - 1 : z);
      for (let x = box.x; x < box.x + box.wide; ) {
        const tileX = tileOf(x);
        const tile = this.land.tileHeights(tileX, tileZ);
        const first = (z - tileZ * TILE_CELLS) * TILE_SIDE - tileX * TILE_CELLS;
        for (const end = Math.min(box.x + box.wide, tileX * TILE_CELLS + TILE_SIDE); x < end; x++)
          heights[at++] = tile[first + x];
      }
    }
    return heights;
  }

  read(box: SampleBox, state: GroundState = "present"): Float64Array {
    const layer = box.wide * box.long;
    const heights = this.heightsOver(box);
    for (let i = 0; i < layer && state === "unmined"; i++)
      heights[i] = this.land.untouchedHeightAt(box.x + (i % box.wide), box.z + Math.floor(i / box.wide));
    const values = new Float64Array(layer * box.high);
    for (let y = 0, at = 0; y < box.high; y++) for (let i = 0; i < layer; i++) values[at++] = box.y + y - heights[i];
    return this.applyVoids(values, box, state);
  }

  /** Applies the caves and the carvings to the field values of a box, in place. */
  applyVoids(values: Float64Array, box: SampleBox, state: GroundState = "present", withCaves = true): Float64Array {
    for (let z = blockOf(box.z); z <= blockOf(box.z + box.long - 1); z++) {
      for (let x = blockOf(box.x); x <= blockOf(box.x + box.wide - 1); x++) {
        const natural = withCaves ? this.caves.stackAt(x, z) : undefined;
        const carved = state === "uncarved" ? undefined : this.carvings.stacks.get(stackKey(x, z));
        for (let y = blockOf(box.y); (natural || carved) && y <= blockOf(box.y + box.high - 1); y++) {
          if (natural?.has(y)) raiseToBlock(values, box, this.caves.blockAt(x, y, z), x, y, z);
          const block = carved?.get(y);
          if (block && state === "unmined") raiseToBlock(values, box, block.mined, x, y, z);
          else if (block) {
            raiseToBlock(values, box, block.least, x, y, z, 1, block.fractions);
            raiseToBlock(values, box, block.most, x, y, z, -1, block.fractions);
          }
        }
      }
    }
    return values;
  }

  /** Whether a cave or a carving has ever come within a step of a point, or a fill lies on it. It needs no tile. */
  disturbs(x: number, y: number, z: number, withCaves: boolean): boolean {
    if (withCaves ? !this.mayBeNear(x, y, z) : this.carvings.stacks.size === 0) return false;
    const cube = cubeAt(x, y, z);
    const corners = (value: number, state: GroundState): Float64Array =>
      this.applyVoids(new Float64Array(8).fill(value), cube, state, withCaves);
    return (
      corners(-STEP, "unmined").some((value) => value > -STEP) || corners(STEP, "present").some((value) => value < 0)
    );
  }

  /** Whether the height field draws a cube, or a feature has made a hole of it. */
  readonly isLand = (x: number, y: number, z: number): boolean => {
    const tileX = tileOf(x);
    const tileZ = tileOf(z);
    const corner = cornerOf(x, z);
    const heights = this.land.tileHeights(tileX, tileZ);
    if (y + 1 <= lowestOf(heights, corner) || y > highestOf(heights, corner)) return false;
    const openings = this.land.tileOpenings(tileX, tileZ);
    const featureHoles = this.land.tileFeatureHoles(tileX, tileZ);
    return (
      !openings ||
      !isOpenCell(openings, corner, TILE_SIDE) ||
      (featureHoles !== null && isOpenCell(featureHoles, corner, TILE_SIDE))
    );
  };

  /** All of the ground's surface in a box that the height field does not draw. */
  facetsIn(box: SampleBox): Isosurface {
    return marchCubes(this.read(box), box, this.isLand);
  }

  /**
   * Marks the samples of a tile at which a cave or a carving reaches the surface, optionally only `within` a box. Every
   * cell that touches a marked sample is open, and the height field leaves it out. Only the tile's own cells are
   * tested, so no other tile is needed.
   */
  markOpenings(openings: Uint8Array, tileX: number, tileZ: number, within?: Box): void {
    const left = tileX * TILE_CELLS;
    const bottom = tileZ * TILE_CELLS;
    const heights = this.land.tileHeights(tileX, tileZ);
    const span = (origin: number, least = origin, most = origin + TILE_CELLS): number[] => [
      Math.max(least - origin, 0),
      Math.min(most - origin, TILE_CELLS),
    ];
    const [west, east] = span(left, within?.minX, within?.maxX);
    const [south, north] = span(bottom, within?.minZ, within?.maxZ);
    for (let row = south; row <= north; row++) {
      for (let column = west; column <= east; column++) {
        let low = Number.POSITIVE_INFINITY;
        let high = Number.NEGATIVE_INFINITY;
        for (let z = Math.max(row - 1, 0); z <= Math.min(row + 1, TILE_CELLS); z++) {
          for (let x = Math.max(column - 1, 0); x <= Math.min(column + 1, TILE_CELLS); x++) {
            low = Math.min(low, heights[z * TILE_SIDE + x]);
            high = Math.max(high, heights[z * TILE_SIDE + x]);
          }
        }
        const i = row * TILE_SIDE + column;
        openings[i] = Number(
          this.isChanged(left + column, bottom + row, heights[i], Math.floor(low), Math.floor(high) + 1),
        );
      }
    }
  }

  /** Whether a cave or a carving changes the field at any sample of a column from `low` to `high`. */
  private isChanged(x: number, z: number, height: number, low: number, high: number): boolean {
    const carved = this.carvings.stacks.get(stackKey(blockOf(x), blockOf(z)));
    const natural = this.caves.stackAt(blockOf(x), blockOf(z));
    for (let level = blockOf(low); (carved || natural) && level <= blockOf(high); level++) {
      if (!carved?.has(level) && !natural?.has(level)) continue;
      // A block at a time, since a cliff that an edit has made may be kilometres high.
      const y = Math.max(level * BLOCK, low);
      const values = new Float64Array(Math.min((level + 1) * BLOCK, high + 1) - y).map((_, k) => y + k - height);
      this.applyVoids(values, { x, y, z, wide: 1, high: values.length, long: 1 });
      if (values.some((value, k) => value !== y + k - height)) return true;
    }
    return false;
  }
}

/** The index in its tile of the south-west sample of the cell at (x, z). */
const cornerOf = (x: number, z: number): number => (z & (TILE_CELLS - 1)) * TILE_SIDE + (x & (TILE_CELLS - 1));

const lowestOf = (heights: Float32Array, corner: number): number =>
  Math.min(heights[corner], heights[corner + 1], heights[corner + TILE_SIDE], heights[corner + TILE_SIDE + 1]);
const highestOf = (heights: Float32Array, corner: number): number =>
  Math.max(heights[corner], heights[corner + 1], heights[corner + TILE_SIDE], heights[corner + TILE_SIDE + 1]);
