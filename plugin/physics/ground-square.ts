import { type PhysicsShape, PhysicsShapeHeightField } from "@babylonjs/core/Physics/v2/physicsShape.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { type Box, onTriangles, TILE_CELLS, TILE_SIDE, type WorldAccess } from "../../src/adapter.js";
import type { Vector } from "../../src/index.js";
import { configured, type PhysicsOptions } from "./options.js";
import { StaticBody } from "./static-body.js";

/** Metres a side of the squares in which ground is asked for. */
export const SQUARE = 16;
/** Babylon gives shapes 0.5; soil grips a little better. */
export const GROUND_FRICTION = 0.7;
/** The height at which Havok leaves out every cell that touches a sample. */
const OPEN = 3.4028234e38;

export const tileOfSquare = (square: number): number => Math.floor((square * SQUARE) / TILE_CELLS);

const scratch = new Float32Array(TILE_SIDE * TILE_SIDE);

/** The collider of one square of ground, or of a whole tile: the same triangles as its mesh. */
export class GroundSquare {
  readonly collider: StaticBody;
  readonly box: Box;
  /** Metres a side. */
  readonly size: number;
  /** How many of the squares that are asked for it serves. */
  users = 0;
  /** Whether a feature has changed its ground since it was made. */
  isOutdated = false;
  /** Its own copy, since the tile may leave the cache while a body rests here. */
  private heights: Float32Array = scratch;
  private heightsBefore: Float32Array = scratch;
  private readonly scene: Scene;
  private readonly options: PhysicsOptions;

  /** `x` and `z` count squares of its own size. */
  constructor(scene: Scene, options: PhysicsOptions, core: WorldAccess, x: number, z: number, size: number) {
    this.scene = scene;
    this.options = options;
    this.size = size;
    this.box = { minX: x * size, minZ: z * size, maxX: (x + 1) * size, maxZ: (z + 1) * size };
    this.collider = new StaticBody("terrane ground", scene, this.readShape(core), (x + 0.5) * size, (z + 0.5) * size);
  }

  refresh(core: WorldAccess): void {
    this.heightsBefore = this.heights;
    this.isOutdated = false;
    this.collider.reshape(this.readShape(core));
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

  private readShape(core: WorldAccess): PhysicsShape {
    const { size, box } = this;
    const side = size + 1;
    const [tileX, tileZ] = [Math.floor(box.minX / TILE_CELLS), Math.floor(box.minZ / TILE_CELLS)];
    const [tile, holes] = [core.tileHeights(tileX, tileZ), core.tileHoles(tileX, tileZ)];
    const first = (box.minZ & (TILE_CELLS - 1)) * TILE_SIDE + (box.minX & (TILE_CELLS - 1));
    const northFirst = scratch.subarray(0, side * side);
    this.heights = new Float32Array(side * side);
    for (let row = 0, from = first; row < side; row++, from += TILE_SIDE) {
      this.heights.set(tile.subarray(from, from + side), row * side);
      // Havok counts rows from the north, and copies them.
      northFirst.set(tile.subarray(from, from + side), (size - row) * side);
      for (let column = 0; holes && column < side; column++) {
        if (!holes[from + column]) continue;
        this.heights[row * side + column] = Number.NaN;
        northFirst[(size - row) * side + column] = OPEN;
      }
    }
    return configured(
      new PhysicsShapeHeightField(size, size, side, side, northFirst, this.scene),
      this.options,
      GROUND_FRICTION,
    );
  }
}
