import type { Scene } from "@babylonjs/core/scene.js";
import { BLOCK, blockOf, type Box, type Extent, overlap, squareOf, type WorldAccess } from "../../src/adapter.js";
import type { Vector } from "../../src/index.js";
import type { BudgetedTask } from "../common/frame-budget.js";
import type { BodyRegistry } from "./body-registry.js";
import type { Cell } from "./cell-grid.js";
import { GROUND_FRICTION } from "./ground-shape.js";
import { SQUARE_SIZE } from "./ground-square.js";
import { meshShape } from "./mesh-shape.js";
import { applyPhysicsOptions, type PhysicsOptions } from "./options.js";
import type { StaticBody } from "./static-body.js";

/** A cube of the lattice, `BLOCK` metres a side. If it has no triangles, it has no body. */
interface Block extends Extent {
  collider: StaticBody | null;
  /** The triangles that the collider was made from. */
  positions?: Float32Array;
  indices?: Uint16Array;
}

function areEqual(made: Float32Array | Uint16Array | undefined, values: readonly number[]): boolean {
  if (made?.length !== values.length) return false;
  for (let k = 0; k < values.length; k++) if (made[k] !== Math.fround(values[k])) return false;
  return true;
}

const touches = (block: Extent, extent: Extent): boolean =>
  overlap(block, extent) && block.minY <= extent.maxY && extent.minY <= block.maxY;

/**
 * The colliders of caves and carvings, at every depth under the squares that have ground. Each block has its own mesh
 * shape, so that a small carve rebuilds only a few small shapes.
 */
export class VolumeBodies {
  /** The blocks by square, and then by position. Most squares have none. */
  private readonly squares = new Map<Cell<unknown>, Map<number, Block>>();
  /** The blocks that must still be built or rebuilt. */
  private readonly pending = new Set<Block>();
  private readonly scene: Scene;
  private readonly options: PhysicsOptions;
  private readonly core: WorldAccess;
  private readonly registry: BodyRegistry;

  constructor(scene: Scene, options: PhysicsOptions, core: WorldAccess, registry: BodyRegistry) {
    this.scene = scene;
    this.options = options;
    this.core = core;
    this.registry = registry;
  }

  get missing(): number {
    return this.pending.size;
  }

  isComplete(square: Cell<unknown>): boolean {
    return (
      this.pending.size === 0 ||
      ![...(this.squares.get(square)?.values() ?? [])].some((block) => this.pending.has(block))
    );
  }

  /**
   * Finds a square's blocks, or only those `within` a box. Queues and returns the new ones, and those that `isChanged`.
   */
  findBlocks(square: Cell<unknown>, isChanged: (block: Extent) => boolean, within?: Box): Block[] {
    const known = this.squares.get(square) ?? new Map<number, Block>();
    const due = [...known.values()].filter(isChanged);
    for (let z = square.z * SQUARE_SIZE; z < (square.z + 1) * SQUARE_SIZE; z += BLOCK) {
      for (let x = square.x * SQUARE_SIZE; x < (square.x + 1) * SQUARE_SIZE; x += BLOCK) {
        if (within && !overlap(within, squareOf({ x, z }, BLOCK), 1)) continue;
        for (const y of this.core.levelsOf(blockOf(x), blockOf(z)).map((level) => level * BLOCK)) {
          const key = y * SQUARE_SIZE * SQUARE_SIZE + (z & (SQUARE_SIZE - 1)) * SQUARE_SIZE + (x & (SQUARE_SIZE - 1));
          if (known.has(key)) continue;
          due.push({ minX: x, minY: y, minZ: z, maxX: x + BLOCK, maxY: y + BLOCK, maxZ: z + BLOCK, collider: null });
          known.set(key, due[due.length - 1]);
        }
      }
    }
    if (known.size > 0) this.squares.set(square, known);
    for (const block of due) this.pending.add(block);
    return due;
  }

  /** Rebuilds at once the blocks that an edit touches in these squares. */
  applyEdit(squares: readonly Cell<unknown>[], boxes: readonly Box[], extent?: Extent): void {
    const isChanged = (block: Extent): boolean =>
      extent ? touches(block, extent) : boxes.some((box) => overlap(block, box, 1));
    for (const square of squares) for (const block of this.findBlocks(square, isChanged, extent)) this.make(block);
  }

  /** Makes the blocks within some metres of a point now. */
  makeAround({ x, y, z }: Vector, radius: number): void {
    const around = {
      minX: x - radius,
      minY: y - radius,
      minZ: z - radius,
      maxX: x + radius,
      maxY: y + radius,
      maxZ: z + radius,
    };
    for (const block of this.pending) if (touches(block, around)) this.make(block);
  }

  /** Returns whether there was time for all. */
  makeMissing(task: BudgetedTask): boolean {
    for (const block of this.pending) {
      if (!task.start()) return false;
      this.make(block);
      task.finish();
    }
    return true;
  }

  drop(square: Cell<unknown>): void {
    for (const block of this.squares.get(square)?.values() ?? []) {
      this.pending.delete(block);
      if (block.collider) this.registry.retire(block.collider);
    }
    this.squares.delete(square);
  }

  dispose(engineIsAlive: boolean): void {
    for (const blocks of this.squares.values())
      for (const { collider } of blocks.values()) collider?.dispose(engineIsAlive);
    this.squares.clear();
    this.pending.clear();
  }

  private make(block: Block): void {
    const { minX, minY, minZ } = block;
    const facets = this.core.marchCubes(blockOf(minX), blockOf(minY), blockOf(minZ));
    this.pending.delete(block);
    // An edit changes samples well beyond its own surface, so many of the blocks that it touches keep their triangles.
    if (areEqual(block.positions, facets.positions) && areEqual(block.indices, facets.indices)) return;
    block.positions = new Float32Array(facets.positions);
    block.indices = new Uint16Array(facets.indices);
    if (block.collider) this.registry.retire(block.collider);
    block.collider = null;
    if (facets.indices.length === 0) return;
    const shape = applyPhysicsOptions(
      meshShape(this.scene, facets.positions, facets.indices),
      this.options,
      GROUND_FRICTION,
    );
    block.collider = this.registry.create("terrane walls", shape, minX, minY, minZ);
  }
}
