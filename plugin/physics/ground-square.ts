import { type PhysicsShape, PhysicsShapeHeightField } from "@babylonjs/core/Physics/v2/physicsShape.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { onTriangles, TILE_CELLS, TILE_SIDE, type WorldAccess } from "../../src/adapter.js";
import { configured, type PhysicsOptions } from "./options.js";
import { StaticBody } from "./static-body.js";

/**
 * Metres a side of one collider. Havok ends and restarts every contact of a shape that is replaced,
 * so they are small: an edit then leaves alone the bodies that are not near it.
 */
export const SQUARE = 16;
const SIDE = SQUARE + 1;
const SQUARES_A_TILE = TILE_CELLS / SQUARE;
/** Babylon gives shapes 0.5; soil grips a little better. */
const GROUND_FRICTION = 0.7;

export const tileOfSquare = (square: number): number => Math.floor(square / SQUARES_A_TILE);

const northFirst = new Float32Array(SIDE * SIDE);

/** The collider of one square of ground: the same triangles as its mesh. */
export class GroundSquare {
  readonly collider: StaticBody;
  /** Its own copy, since the tile may leave the cache while a body rests here. */
  private readonly heights = new Float32Array(SIDE * SIDE);
  private readonly scene: Scene;
  private readonly options: PhysicsOptions;
  private readonly x: number;
  private readonly z: number;

  /** `x` and `z` count squares. */
  constructor(scene: Scene, options: PhysicsOptions, core: WorldAccess, x: number, z: number) {
    this.scene = scene;
    this.options = options;
    this.x = x;
    this.z = z;
    this.collider = new StaticBody(
      "terrane ground",
      scene,
      this.readShape(core),
      (x + 0.5) * SQUARE,
      (z + 0.5) * SQUARE,
    );
  }

  refresh(core: WorldAccess): void {
    this.collider.reshape(this.readShape(core));
  }

  heightAt(x: number, z: number): number {
    const [column, row] = [Math.floor(x), Math.floor(z)];
    const corner = (row - this.z * SQUARE) * SIDE + column - this.x * SQUARE;
    return onTriangles(this.heights, corner, SIDE, x - column, z - row);
  }

  private readShape(core: WorldAccess): PhysicsShape {
    const { x, z, heights } = this;
    const tile = core.tileHeights(tileOfSquare(x), tileOfSquare(z));
    const first = ((z & (SQUARES_A_TILE - 1)) * TILE_SIDE + (x & (SQUARES_A_TILE - 1))) * SQUARE;
    for (let row = 0; row < SIDE; row++) {
      for (let column = 0; column < SIDE; column++) {
        heights[row * SIDE + column] = tile[first + row * TILE_SIDE + column];
        // Havok counts rows from the north, and copies them.
        northFirst[(SQUARE - row) * SIDE + column] = heights[row * SIDE + column];
      }
    }
    return configured(
      new PhysicsShapeHeightField(SQUARE, SQUARE, SIDE, SIDE, northFirst, this.scene),
      this.options,
      GROUND_FRICTION,
    );
  }
}
