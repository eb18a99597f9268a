import type { Region } from "../detail/window.js";
import { tileKey } from "../math/cache.js";
import { onTriangles } from "../math/grid.js";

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
}

/** Enough to bring a copy of the layer up to date. */
export interface EditChanges {
  blocks: EditBlock[];
  removed: number[];
  /** Ids that were removed, and are no longer. */
  restored?: number[];
}

type Field = "offset" | "deepest";

/** The game's changes, as a sparse layer over the generated ground. */
export class EditLayer {
  readonly blocks = new Map<number, EditBlock>();
  /** Ids of scattered objects that the game has taken away. */
  readonly removed = new Set<number>();
  /** Metres from the origin, on either axis, within which all edits lie. */
  farthest = 0;
  private readonly followers = new Set<{ blocks: Set<EditBlock>; ids: Set<number> }>();
  private readonly corners = new Float32Array(4);
  /** NaN until it is next asked for, once the greatest may have been lowered. */
  private greatest = 0;

  /** The greatest offset, or 0. A ray's last bits depend on it, so it must be the same after a save. */
  get highest(): number {
    if (Number.isNaN(this.greatest)) {
      this.greatest = 0;
      for (const block of this.blocks.values()) this.add(block);
    }
    return this.greatest;
  }

  /** At a sample. */
  valueAt(field: Field, column: number, row: number): number {
    const block = this.blocks.get(tileKey(0, column >> BLOCK_BITS, row >> BLOCK_BITS));
    return block ? block[field][indexInBlock(column, row)] : 0;
  }

  /** Between samples, on the ground's own triangles. */
  blendAt(field: Field, x: number, z: number): number {
    if (this.blocks.size === 0) return 0;
    const [column, row] = [Math.floor(x), Math.floor(z)];
    for (let k = 0; k < 4; k++) this.corners[k] = this.valueAt(field, column + (k & 1), row + (k >> 1));
    return onTriangles(this.corners, 0, 2, x - column, z - row);
  }

  /** Whether the ground at a point has ever been moved. */
  isDisturbed(x: number, z: number): boolean {
    return this.blendAt("offset", x, z) !== 0 || this.blendAt("deepest", x, z) !== 0;
  }

  setOffset(column: number, row: number, offset: number): void {
    const [x, z] = [column >> BLOCK_BITS, row >> BLOCK_BITS];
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
    for (const follower of this.followers) follower.blocks.add(block);
  }

  /** Undoes all that was done to some samples of a block. Returns whether anything had been. */
  reset(block: EditBlock, samples: Int32Array): boolean {
    if (samples.every((i) => block.offset[i] === 0 && block.deepest[i] === 0)) return false;
    if (this.greatest > 0 && block.offset.includes(this.greatest)) this.greatest = Number.NaN;
    for (const i of samples) block.offset[i] = block.deepest[i] = 0;
    for (const follower of this.followers) follower.blocks.add(block);
    return true;
  }

  setRemoved(id: number, isRemoved: boolean): void {
    if (isRemoved) this.removed.add(id);
    else this.removed.delete(id);
    for (const follower of this.followers) follower.ids.add(id);
  }

  /** Calls `visit` for each edited sample of a region, with its index there. */
  forEachIn(region: Region, visit: (index: number, offset: number, deepest: number) => void): void {
    const { level, column, row, side } = region;
    const spacing = 1 << level;
    this.forEachBlockIn(region, (block) => {
      const [left, bottom] = [block.x * BLOCK_SIDE, block.z * BLOCK_SIDE];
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

  /** Each call of the result gives what has changed since the last, or null; the first gives everything. */
  follow(): () => EditChanges | null {
    const follower = { blocks: new Set(this.blocks.values()), ids: new Set(this.removed) };
    this.followers.add(follower);
    return () => {
      if (follower.blocks.size === 0 && follower.ids.size === 0) return null;
      const ids = [...follower.ids];
      const changes = {
        blocks: [...follower.blocks],
        removed: ids.filter((id) => this.removed.has(id)),
        restored: ids.filter((id) => !this.removed.has(id)),
      };
      follower.ids.clear();
      follower.blocks.clear();
      return changes;
    };
  }

  private add(block: EditBlock): void {
    this.blocks.set(tileKey(0, block.x, block.z), block);
    this.greatest = Math.max(this.greatest, ...block.offset);
    this.farthest = Math.max(this.farthest, (Math.max(Math.abs(block.x), Math.abs(block.z)) + 2) * BLOCK_SIDE);
  }

  merge({ blocks, removed, restored = [] }: EditChanges): void {
    for (const block of blocks) this.add(block);
    for (const id of removed) this.removed.add(id);
    for (const id of restored) this.removed.delete(id);
  }
}

function indexInBlock(column: number, row: number): number {
  return (row & (BLOCK_SIDE - 1)) * BLOCK_SIDE + (column & (BLOCK_SIDE - 1));
}

/** False once all of a block has been restored. */
export const isEdited = ({ offset, deepest }: EditBlock): boolean =>
  offset.some((metres) => metres !== 0) || deepest.some((metres) => metres !== 0);
