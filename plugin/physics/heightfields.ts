import { PhysicsShapeHeightField } from "@babylonjs/core/Physics/v2/physicsShape.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { TILE_CELLS, TILE_SIDE } from "../../src/adapter.js";
import { StaticBody } from "./static-body.js";

/** Babylon gives shapes 0.5 and no bounce; soil grips a little better. */
const GROUND_MATERIAL = { friction: 0.7, restitution: 0 };

const rows = new Float32Array(TILE_SIDE * TILE_SIDE);

/** The collider of one finest tile: the same triangles as its mesh. */
export function heightfieldBody(scene: Scene, tileX: number, tileZ: number, heights: Float32Array): StaticBody {
  // Havok counts rows from the north, and copies them.
  for (let row = 0; row < TILE_SIDE; row++)
    rows.set(heights.subarray(row * TILE_SIDE, (row + 1) * TILE_SIDE), (TILE_CELLS - row) * TILE_SIDE);
  const shape = new PhysicsShapeHeightField(TILE_CELLS, TILE_CELLS, TILE_SIDE, TILE_SIDE, rows, scene);
  shape.material = GROUND_MATERIAL;
  return new StaticBody("terrane ground", scene, shape, (tileX + 0.5) * TILE_CELLS, (tileZ + 0.5) * TILE_CELLS);
}
