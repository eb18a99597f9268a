import type { Region } from "../detail/window.js";
import { tileKey } from "../math/cache.js";
import { onTriangles } from "../math/grid.js";
import { ChangeFeed } from "./change-feed.js";

export const BLOCK_SIDE = 16;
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
}

/** Enough to bring a copy of the layer up to date. */
export interface EditChanges {
  blocks: EditBlock[];
  removed: number[];
  /** Ids that were removed, and are no longer. */
  restored?: number[];
}

type Field = "offset" | "deepest" | "dugTo";

/** The game's changes, as a sparse layer over the generated ground. */
export class EditLayer {
  readonly blocks = new Map<number, EditBlock>();
  /** Ids of scattered objects that the game has taken away. */
  readonly removed = new Set<number>();
  /** Metres from the origin, on either axis, within which all edits lie. */
  farthest = 0;
  private readonly changedBlocks = new ChangeFeed<number, EditBlock>();
  /** For each object's id, whether it is removed. */
  private readonly changedObjects = new ChangeFeed<number, boolean>();
  private readonly corners = new Float32Array(4);
  /** The cached value of `highest`. It is NaN when it may have fallen, and must be worked out again. */
  private greatest = 0;

  /**
   * The greatest offset, or 0. The last bits of a raycast depend on it, so it must be the same after a save is loaded.
   */
  get highest(): number {
    if (Number.isNaN(this.greatest)) {
      this.greatest = 0;
      for (const block of this.blocks.values()) this.add(block);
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
    if (this.blocks.size === 0) return 0;
    const column = Math.floor(x);
    const row = Math.floor(z);
    for (let k = 0; k < 4; k++) this.corners[k] = this.valueAt(field, column + (k & 1), row + (k >> 1));
    return onTriangles(this.corners, 0, 2, x - column, z - row);
  }

  /** Whether the ground at a point has ever been moved. */
  isDisturbed(x: number, z: number): boolean {
    return this.blendAt("offset", x, z) !== 0 || this.blendAt("deepest", x, z) !== 0;
  }

  /** Returns the block, which the caller must `commit` when it has done. */
  setOffset(column: number, row: number, offset: number): EditBlock {
    const x = column >> BLOCK_BITS;
    const z = row >> BLOCK_BITS;
    let block = this.blocks.get(tileKey(0, x, z));
    if (!block) {
      const values = new Float32Array(2 * BLOCK_SIDE * BLOCK_SIDE);
      block = { x, z, offset: values.subarray(0, values.length / 2), deepest: values.subarray(values.length / 2) };
      this.add(block);
    }
    const i = indexInBlock(column, row);
    if (block.offset[i] === this.greatest && this.greatest > Math.max(offset, 0)) this.greatest = Number.NaN;
    block.offset[i] = offset;
    this.greatest = Math.max(this.greatest, block.offset[i]);
    block.deepest[i] = Math.min(block.deepest[i], block.offset[i]);
    return block;
  }

  /** Call after changing a block. One that is blank again is dropped, as a save would drop it. */
  commit(block: EditBlock): void {
    const key = tileKey(0, block.x, block.z);
    if (isBlank(block)) this.blocks.delete(key);
    this.changedBlocks.record(key, block);
  }

  /** Undoes all that was done to some samples of a block. Returns whether anything had been. */
  reset(block: EditBlock, samples: Int32Array): boolean {
    if (samples.every((i) => block.offset[i] === 0 && block.deepest[i] === 0)) return false;
    if (this.greatest > 0 && block.offset.includes(this.greatest)) this.greatest = Number.NaN;
    for (const i of samples) block.offset[i] = block.deepest[i] = 0;
    if (block.dugTo) for (const i of samples) block.dugTo[i] = 0;
    this.commit(block);
    return true;
  }

  setRemoved(id: number, isRemoved: boolean): void {
    if (isRemoved) this.removed.add(id);
    else this.removed.delete(id);
    this.changedObjects.record(id, isRemoved);
  }

  /** Calls `visit` for each edited sample of a region, with its index there. */
  forEachIn(region: Region, visit: (index: number, offset: number, deepest: number) => void): void {
    const { level, column, row, side } = region;
    const spacing = 1 << level;
    this.forEachBlockIn(region, (block) => {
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
            visit((z - row) * side + x - column, block.offset[i], block.deepest[i]);
        }
      }
    });
  }

  forEachBlockIn({ level, column, row, side }: Region, visit: (block: EditBlock) => void): void {
    if (this.blocks.size === 0) return;
    const blockOf = (sample: number): number => Math.floor((sample * (1 << level)) / BLOCK_SIDE);
    const [west, east, south, north] = [column, column + side - 1, row, row + side - 1].map(blockOf);
    if ((east - west + 1) * (north - south + 1) > this.blocks.size) {
      for (const block of this.blocks.values())
        if (block.x >= west && block.x <= east && block.z >= south && block.z <= north) visit(block);
      return;
    }
    for (let z = south; z <= north; z++) {
      for (let x = west; x <= east; x++) {
        const block = this.blocks.get(tileKey(0, x, z));
        if (block) visit(block);
      }
    }
  }

  /**
   * Returns a function that gives what has changed since it was last called, or null. Its first call gives everything.
   */
  subscribe(): () => EditChanges | null {
    const takeBlocks = this.changedBlocks.subscribe(this.blocks);
    const takeObjects = this.changedObjects.subscribe(Array.from(this.removed, (id) => [id, true] as const));
    return () => {
      const blocks = takeBlocks().map(([, block]) => block);
      const objects = takeObjects();
      if (blocks.length + objects.length === 0) return null;
      const idsThat = (areRemoved: boolean): number[] =>
        objects.filter(([, isRemoved]) => isRemoved === areRemoved).map(([id]) => id);
      return { blocks, removed: idsThat(true), restored: idsThat(false) };
    };
  }

  private add(block: EditBlock): void {
    this.blocks.set(tileKey(0, block.x, block.z), block);
    this.greatest = Math.max(this.greatest, ...block.offset);
    this.farthest = Math.max(this.farthest, (Math.max(Math.abs(block.x), Math.abs(block.z)) + 2) * BLOCK_SIDE);
  }

  merge({ blocks, removed, restored = [] }: EditChanges): void {
    for (const block of blocks) {
      if (isBlank(block)) this.blocks.delete(tileKey(0, block.x, block.z));
      else this.add(block);
    }
    for (const id of removed) this.removed.add(id);
    for (const id of restored) this.removed.delete(id);
  }
}

export const blockKeyAt = (column: number, row: number): number => tileKey(0, column >> BLOCK_BITS, row >> BLOCK_BITS);

export function indexInBlock(column: number, row: number): number {
  return (row & (BLOCK_SIDE - 1)) * BLOCK_SIDE + (column & (BLOCK_SIDE - 1));
}

const isBlank = ({ offset, deepest }: EditBlock): boolean =>
  offset.every((metres) => metres === 0) && deepest.every((metres) => metres === 0);
