import { Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import {
  type PhysicsShape,
  PhysicsShapeContainer,
  PhysicsShapeHeightField,
} from "@babylonjs/core/Physics/v2/physicsShape.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { TILE_SIDE } from "../../src/adapter.js";
import { meshShape } from "./mesh-shape.js";
import { applyPhysicsOptions, type PhysicsOptions } from "./options.js";

/** Babylon's default is 0.5, and soil grips a little better. */
export const GROUND_FRICTION = 0.7;
/** Pieces with holes are split down to this many cells a side, and then become mesh shapes. */
const MIN_PIECE_SIZE = 8;

/** A square of ground, `size` cells a side, with NaN for each sample whose cells are open. Rows run from the south. */
interface Piece {
  size: number;
  heights: Float32Array;
  shape: PhysicsShape | null;
}

const scratch = new Float32Array(TILE_SIDE * TILE_SIDE);

/** Copies a square of `size` cells, starting at a column and a row, out of a grid with `side` samples a side. */
export function cutOut(heights: Float32Array, side: number, column: number, row: number, size: number): Float32Array {
  const part = new Float32Array((size + 1) * (size + 1));
  for (let k = 0, from = row * side + column; k <= size; k++, from += side)
    part.set(heights.subarray(from, from + size + 1), k * (size + 1));
  return part;
}

/**
 * Makes the shapes of one collider, each centred on its body. Havok's height field can leave out cells, but a slanting
 * ray over one then reports a hit at its own start. So ground with holes is a compound of whole height fields and small
 * meshes, and the pieces are reused from one edit to the next.
 */
export class GroundShapes {
  private pieces = new Map<number, Piece>();
  private readonly scene: Scene;
  private readonly options: PhysicsOptions;

  constructor(scene: Scene, options: PhysicsOptions) {
    this.scene = scene;
    this.options = options;
  }

  /** The caller owns the result. */
  make(heights: Float32Array, size: number): PhysicsShape {
    const before = this.pieces;
    this.pieces = new Map();
    const shape = heights.includes(Number.NaN)
      ? this.compoundShape(heights, size, before)
      : this.heightField(heights, size);
    for (const piece of before.values()) piece.shape?.dispose();
    return shape;
  }

  dispose(): void {
    for (const { shape } of this.pieces.values()) shape?.dispose();
    this.pieces.clear();
  }

  /** The pieces that it reuses are removed from `before`. */
  private compoundShape(whole: Float32Array, wholeSize: number, before: Map<number, Piece>): PhysicsShape {
    const container = applyPhysicsOptions(new PhysicsShapeContainer(this.scene), this.options, GROUND_FRICTION);
    const add = (column: number, row: number, size: number): void => {
      const heights = cutOut(whole, wholeSize + 1, column, row, size);
      const hasHoles = heights.includes(Number.NaN);
      if (hasHoles && size > MIN_PIECE_SIZE) {
        for (let k = 0; k < 4; k++) add(column + ((k & 1) * size) / 2, row + ((k >> 1) * size) / 2, size / 2);
        return;
      }
      const key = row * TILE_SIDE + column;
      const old = before.get(key);
      const isSame = old?.size === size && old.heights.every((height, i) => Object.is(height, heights[i]));
      const piece = isSame
        ? old
        : { size, heights, shape: hasHoles ? this.mesh(heights, size) : this.heightField(heights, size) };
      if (isSame) before.delete(key);
      this.pieces.set(key, piece);
      const offset = (size - wholeSize) / 2;
      if (piece.shape)
        container.addChild(piece.shape, new Vector3(column + offset, 0, row + offset), Quaternion.Identity());
    };
    add(0, 0, wholeSize);
    return container;
  }

  private heightField(heights: Float32Array, size: number): PhysicsShape {
    const side = size + 1;
    // Havok counts rows from the north, and copies them.
    for (let row = 0; row < side; row++)
      scratch.set(heights.subarray(row * side, (row + 1) * side), (size - row) * side);
    const shape = new PhysicsShapeHeightField(size, size, side, side, scratch.subarray(0, side * side), this.scene);
    return applyPhysicsOptions(shape, this.options, GROUND_FRICTION);
  }

  private mesh(heights: Float32Array, size: number): PhysicsShape | null {
    const side = size + 1;
    const anyHeight = heights.find((height) => !Number.isNaN(height)) ?? 0;
    const positions: number[] = [];
    const indices: number[] = [];
    heights.forEach((height, i) => {
      positions.push((i % side) - size / 2, Number.isNaN(height) ? anyHeight : height, Math.floor(i / side) - size / 2);
      const isWholeCell =
        i % side < size && !Number.isNaN(height + heights[i + 1] + heights[i + side] + heights[i + side + 1]);
      if (isWholeCell) indices.push(i, i + side, i + 1, i + 1, i + side, i + side + 1);
    });
    return indices.length > 0
      ? applyPhysicsOptions(meshShape(this.scene, positions, indices), this.options, GROUND_FRICTION)
      : null;
  }
}
