import type { Region } from "../detail/window.js";
import { tileKey } from "../math/cache.js";
import { onTriangles } from "../math/grid.js";
import { boxOf, latticeOf } from "./footprint.js";
import { hasNoPaint, type PaintSquare } from "./paint.js";
import { type PlantedObject, PlantedObjects } from "./planted.js";
import { RemovedObjects } from "./removed.js";
import { BLOCK_SIDE, SquareMap } from "./square-map.js";

const BLOCK_BITS = 4;

/** A square of 1 m samples of which at least one was edited. */
export interface EditBlock {
  x: number;
  z: number;
  /** Metres added to the generated height. */
  offset: Float32Array;
  /** The least that `offset` has ever been. Ground above it has been dug over, and holds no ore. */
  deepest: Float32Array;
  /**
   * The deepest that it was ever dug, measured from the generated ground without the features. Ground above that yields
   * no ore either. A block has this only after a feature has changed under it. Until then it would equal `deepest`.
   */
  dugTo?: Float32Array;
  /** 1 for each sample that has moved only with its plants and its soil intact. It is absent if there is none. */
  intact?: Uint8Array;
}

/** A block that may be changed: a copy of `original`, or else a blank one. */
export function copyOfBlock(original: EditBlock | undefined, x: number, z: number): EditBlock {
  const values = new Float32Array(2 * BLOCK_SIDE * BLOCK_SIDE);
  const offset = values.subarray(0, values.length / 2);
  const deepest = values.subarray(values.length / 2);
  if (original) offset.set(original.offset);
  if (original) deepest.set(original.deepest);
  return { x, z, offset, deepest, dugTo: original?.dugTo?.slice(), intact: original?.intact?.slice() };
}

type Field = "offset" | "deepest" | "dugTo";

/** The game's changes, as a sparse layer over the generated ground. */
export class EditLayer {
  readonly blocks = new SquareMap<EditBlock>(isBlank);
  readonly paint = new SquareMap<PaintSquare>(hasNoPaint);
  readonly planted = new PlantedObjects();
  readonly removed = new RemovedObjects();
  private readonly corners = new Float32Array(4);
  /** The cached value of `highest`. It is NaN when it may have fallen, and must be worked out again. */
  private greatest = 0;

  /**
   * The greatest offset, or 0. The last bits of a raycast depend on it, so it must be the same after a save is loaded.
   */
  get highest(): number {
    if (Number.isNaN(this.greatest)) {
      this.greatest = 0;
      for (const { offset } of this.blocks.values()) this.greatest = Math.max(this.greatest, highestOf(offset));
    }
    return this.greatest;
  }

  /** A field's value at a sample. */
  valueAt(field: Field, column: number, row: number): number {
    const values = this.blocks.get(blockKeyAt(column, row))?.[field];
    return values ? values[indexInBlock(column, row)] : 0;
  }

  /** A field's value between samples, interpolated on the ground's own triangles. */
  blendAt(field: Field, x: number, z: number): number {
    return this.blend(field, x, z, true);
  }

  /** The same where the ground was turned over. Samples that have moved intact count as unmoved. */
  turnedAt(field: Field, x: number, z: number): number {
    return this.blend(field, x, z, false);
  }

  private blend(field: Field, x: number, z: number, withIntact: boolean): number {
    if (this.blocks.size === 0) return 0;
    const column = Math.floor(x);
    const row = Math.floor(z);
    for (let k = 0; k < 4; k++) {
      const block = this.blocks.get(blockKeyAt(column + (k & 1), row + (k >> 1)));
      const i = indexInBlock(column + (k & 1), row + (k >> 1));
      this.corners[k] = withIntact || !block?.intact?.[i] ? (block?.[field]?.[i] ?? 0) : 0;
    }
    return onTriangles(this.corners, 0, 2, x - column, z - row);
  }

  /** Whether the ground at a point has ever been moved. */
  isMoved(x: number, z: number): boolean {
    return this.blendAt("offset", x, z) !== 0 || this.blendAt("deepest", x, z) !== 0;
  }

  /** Whether it has been moved in a way that its plants did not survive. */
  isTurnedOver(x: number, z: number): boolean {
    return this.turnedAt("offset", x, z) !== 0 || this.turnedAt("deepest", x, z) !== 0;
  }

  /** Returns the block, which the caller must `commit` when it has done. */
  setOffset(column: number, row: number, offset: number): EditBlock {
    const block = this.blocks.draft(column >> BLOCK_BITS, row >> BLOCK_BITS, copyOfBlock);
    const i = indexInBlock(column, row);
    if (block.offset[i] === this.greatest && this.greatest > Math.max(offset, 0)) this.greatest = Number.NaN;
    block.offset[i] = offset;
    this.greatest = Math.max(this.greatest, block.offset[i]);
    block.deepest[i] = Math.min(block.deepest[i], block.offset[i]);
    return block;
  }

  /** Call for a sample that `setOffset` has moved, before its block is committed. */
  setIntact(column: number, row: number, isIntact: boolean): void {
    const block = this.blocks.get(blockKeyAt(column, row)) as EditBlock;
    if (isIntact) block.intact ??= new Uint8Array(BLOCK_SIDE * BLOCK_SIDE);
    if (block.intact) block.intact[indexInBlock(column, row)] = Number(isIntact);
  }

  /** Call with a block that `setOffset` gave, or with one to put in place of the block that is there. */
  commit(block: EditBlock): void {
    if (block.intact && !block.intact.includes(1)) block.intact = undefined;
    const before = this.blocks.find(block);
    if (before !== block) {
      const highest = highestOf(block.offset);
      const hasFallen = highest < this.greatest && before?.offset.includes(this.greatest);
      this.greatest = hasFallen ? Number.NaN : Math.max(this.greatest, highest);
    }
    this.blocks.commit(block);
  }

  /** Undoes all that was done to some samples of a block. Returns whether anything had been. */
  reset(original: EditBlock, samples: Int32Array): boolean {
    if (samples.every((i) => original.offset[i] === 0 && original.deepest[i] === 0)) return false;
    const block = copyOfBlock(original, original.x, original.z);
    for (const values of [block.offset, block.deepest, block.dugTo, block.intact])
      if (values) for (const i of samples) values[i] = 0;
    this.commit(block);
    return true;
  }

  /** Forgets a planted object, so that nothing can bring it back. */
  uproot(object: PlantedObject): void {
    this.planted.drop(object);
    this.removed.setRemoved(object.id, false);
  }

  /** Calls `visit` for each edited sample of a region, with its index there. */
  forEachIn(region: Region, visit: (index: number, offset: number, deepest: number, isIntact: boolean) => void): void {
    const { level, column, row, side } = region;
    const spacing = 1 << level;
    for (const block of this.blocks.within(boxOf(latticeOf(region)))) {
      const left = block.x * BLOCK_SIDE;
      const bottom = block.z * BLOCK_SIDE;
      for (
        let z = Math.max(Math.ceil(bottom / spacing), row);
        z < row + side && z * spacing < bottom + BLOCK_SIDE;
        z++
      ) {
        for (
          let x = Math.max(Math.ceil(left / spacing), column);
          x < column + side && x * spacing < left + BLOCK_SIDE;
          x++
        ) {
          const i = indexInBlock(x * spacing, z * spacing);
          if (block.offset[i] !== 0 || block.deepest[i] !== 0)
            visit((z - row) * side + x - column, block.offset[i], block.deepest[i], block.intact?.[i] === 1);
        }
      }
    }
  }
}

export const blockKeyAt = (column: number, row: number): number => tileKey(0, column >> BLOCK_BITS, row >> BLOCK_BITS);

export function indexInBlock(column: number, row: number): number {
  return (row & (BLOCK_SIDE - 1)) * BLOCK_SIDE + (column & (BLOCK_SIDE - 1));
}

function isBlank({ offset, deepest }: EditBlock): boolean {
  return offset.every((metres) => metres === 0) && deepest.every((metres) => metres === 0);
}

/** The greatest offset, or 0. */
function highestOf(offset: Float32Array): number {
  let highest = 0;
  for (let i = 0; i < offset.length; i++) if (offset[i] > highest) highest = offset[i];
  return highest;
}
