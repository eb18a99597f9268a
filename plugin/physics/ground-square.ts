import { type Box, onTriangles, TILE_CELLS, TILE_SIDE, type WorldAccess } from "../../src/adapter.js";
import type { Vector } from "../../src/index.js";
import { cutOut, type GroundShapes } from "./ground-shape.js";
import type { BodyKeeper, StaticBody } from "./static-body.js";

/** Metres a side of the squares in which ground is asked for. */
export const SQUARE = 16;

export const tileOfSquare = (square: number): number => Math.floor((square * SQUARE) / TILE_CELLS);

/** The collider of one square of ground, or of a whole tile: the same triangles as its mesh. */
export class GroundSquare {
  collider: StaticBody;
  readonly box: Box;
  /** Metres a side. */
  readonly size: number;
  /** How many of the squares that are asked for it serves. */
  users = 0;
  /** Whether a feature has changed its ground since it was made. */
  isOutdated = false;
  /** Its own copy, since the tile may leave the cache while a body rests here. */
  private heights: Float32Array = new Float32Array(0);
  private heightsBefore = this.heights;
  private readonly keeper: BodyKeeper;
  private readonly shapes: GroundShapes;

  /** `x` and `z` count squares of its own size. */
  constructor(shapes: GroundShapes, keeper: BodyKeeper, core: WorldAccess, x: number, z: number, size: number) {
    this.shapes = shapes;
    this.keeper = keeper;
    this.size = size;
    this.box = { minX: x * size, minZ: z * size, maxX: (x + 1) * size, maxZ: (z + 1) * size };
    this.collider = this.makeCollider(core);
  }

  refresh(core: WorldAccess): void {
    this.heightsBefore = this.heights;
    this.isOutdated = false;
    this.keeper.retire(this.collider);
    this.collider = this.makeCollider(core);
  }

  heightAt(x: number, z: number, heights = this.heights): number {
    const [column, row] = [Math.floor(x), Math.floor(z)];
    const corner = (row - this.box.minZ) * (this.size + 1) + column - this.box.minX;
    return onTriangles(heights, corner, this.size + 1, x - column, z - row);
  }

  /** Metres by which the last `refresh` buried a point: no more than the ground rose there. */
  buried({ x, y, z }: Vector): number {
    const before = this.heightAt(x, z, this.heightsBefore);
    return this.heightAt(x, z) - (before > y ? before : y);
  }

  /** Call once its collider has no more use for its shape. */
  dispose(): void {
    this.shapes.dispose();
  }

  private makeCollider(core: WorldAccess): StaticBody {
    const { size, box } = this;
    const [tileX, tileZ] = [Math.floor(box.minX / TILE_CELLS), Math.floor(box.minZ / TILE_CELLS)];
    const [column, row] = [box.minX & (TILE_CELLS - 1), box.minZ & (TILE_CELLS - 1)];
    const holes = core.tileHoles(tileX, tileZ);
    const heights = cutOut(core.tileHeights(tileX, tileZ), TILE_SIDE, column, row, size);
    for (let i = 0; holes && i < heights.length; i++)
      if (holes[(row + Math.floor(i / (size + 1))) * TILE_SIDE + column + (i % (size + 1))]) heights[i] = Number.NaN;
    this.heights = heights;
    return this.keeper.make(
      "terrane ground",
      this.shapes.make(heights, size),
      box.minX + size / 2,
      0,
      box.minZ + size / 2,
    );
  }
}
