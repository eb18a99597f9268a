import { type Box, onTriangles, TILE_CELLS, TILE_SIDE, type WorldAccess } from "../../src/adapter.js";
import type { Vector } from "../../src/index.js";
import type { BodyRegistry } from "./body-registry.js";
import { cutOut, type GroundShapes } from "./ground-shape.js";
import type { StaticBody } from "./static-body.js";

/** The side of the squares in which ground colliders are requested, in metres. */
export const SQUARE_SIZE = 16;

/** A body that rests on the ground may reach this many metres into it. */
const MAX_PENETRATION = 0.25;

/** `land` has the heights of the land. `solid` has the same, with NaN for each sample whose cells are open. */
interface Heights {
  land: Float32Array;
  solid: Float32Array;
}

const NO_HEIGHTS: Heights = { land: new Float32Array(0), solid: new Float32Array(0) };

export const tileOfSquare = (square: number): number => Math.floor((square * SQUARE_SIZE) / TILE_CELLS);

/** The collider of one square of ground, or of a whole tile: the same triangles as its mesh. */
export class GroundSquare {
  collider: StaticBody;
  readonly box: Box;
  /** Metres a side. */
  readonly size: number;
  /** How many cells of the grid use it. */
  referenceCount = 0;
  /** Whether a feature has changed its ground since it was made. */
  isOutdated = false;
  /** A copy, since the tile may leave the cache while a body rests here. */
  private heights = NO_HEIGHTS;
  private heightsBefore = this.heights;
  private readonly registry: BodyRegistry;
  private readonly shapes: GroundShapes;

  /** (`x`, `z`) times `size` is its corner with the least x and z. */
  constructor(shapes: GroundShapes, registry: BodyRegistry, core: WorldAccess, x: number, z: number, size: number) {
    this.shapes = shapes;
    this.registry = registry;
    this.size = size;
    this.box = { minX: x * size, minZ: z * size, maxX: (x + 1) * size, maxZ: (z + 1) * size };
    this.collider = this.makeCollider(core);
  }

  refresh(core: WorldAccess): void {
    this.heightsBefore = this.heights;
    this.isOutdated = false;
    this.registry.retire(this.collider);
    this.collider = this.makeCollider(core);
  }

  heightAt(x: number, z: number, heights = this.heights.solid): number {
    return onTriangles(heights, this.cornerOf(x, z), this.size + 1, x - Math.floor(x), z - Math.floor(z));
  }

  /** Whether a hole, a cave or a carving has taken out the cell at a point. */
  isOpen({ x, z }: Vector, { solid } = this.heights): boolean {
    const south = this.cornerOf(x, z);
    const north = south + this.size + 1;
    return Number.isNaN(solid[south] + solid[south + 1] + solid[north] + solid[north + 1]);
  }

  /** Whether it was open until the last `refresh`. */
  hasClosed(point: Vector): boolean {
    return this.isOpen(point, this.heightsBefore) && !this.isOpen(point);
  }

  /** Metres by which the last `refresh` raised the land over a point that was on it or above it. */
  riseOver({ x, y, z }: Vector): number {
    const before = this.heightAt(x, z, this.heightsBefore.land);
    return y < before - MAX_PENETRATION ? 0 : this.heightAt(x, z, this.heights.land) - Math.max(before, y);
  }

  /** Call once its collider no longer uses its shape. */
  dispose(): void {
    this.shapes.dispose();
  }

  private cornerOf(x: number, z: number): number {
    return (Math.floor(z) - this.box.minZ) * (this.size + 1) + Math.floor(x) - this.box.minX;
  }

  private makeCollider(core: WorldAccess): StaticBody {
    const { size, box } = this;
    const tileX = Math.floor(box.minX / TILE_CELLS);
    const tileZ = Math.floor(box.minZ / TILE_CELLS);
    const column = box.minX & (TILE_CELLS - 1);
    const row = box.minZ & (TILE_CELLS - 1);
    const holes = core.tileHoles(tileX, tileZ);
    const land = cutOut(core.tileHeights(tileX, tileZ), TILE_SIDE, column, row, size);
    const heights = holes ? land.slice() : land;
    for (let i = 0; holes && i < heights.length; i++)
      if (holes[(row + Math.floor(i / (size + 1))) * TILE_SIDE + column + (i % (size + 1))]) heights[i] = Number.NaN;
    this.heights = { land, solid: heights };
    return this.registry.create(
      "terrane ground",
      this.shapes.make(heights, size),
      box.minX + size / 2,
      0,
      box.minZ + size / 2,
    );
  }
}
