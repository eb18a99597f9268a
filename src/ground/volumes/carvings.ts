import { BLOCK_SAMPLES, blockOf, MIN_CODE, MAX_CODE, stackKey } from "../../math/blocks.js";
import type { Box, Point } from "../area.js";
import { ChangeFeed } from "../change-feed.js";

/**
 * What carves and fills have done to a block, as signed distances that are positive in the air. Any number of them
 * comes down to a lower and an upper limit on the ground's own distance. So they always cost the same to read, and keep
 * their shape when the land moves.
 */
export interface CarvedBlock {
  x: number;
  y: number;
  z: number;
  /** The lower limit. It is above 0 in a carving. */
  least: Int8Array;
  /** The upper limit. It is below 0 in a fill. */
  most: Int8Array;
  /** The greatest that `least` has ever been. Above 0 there is no ore. */
  mined: Int8Array;
  /** The second byte of both limits, where a box was the last to set them. It is absent if all would be 0. */
  fractions?: Uint8Array;
}

export const CARVED_BYTES = 3 * BLOCK_SAMPLES;

/** A block that may be changed: a copy of `original`, or else a blank one. */
export function copyOfCarved(original: CarvedBlock | undefined, x: number, y: number, z: number): CarvedBlock {
  const codes = new Int8Array(CARVED_BYTES).fill(MIN_CODE);
  const [least, most, mined] = [0, 1, 2].map((k) => codes.subarray(k * BLOCK_SAMPLES, (k + 1) * BLOCK_SAMPLES));
  if (!original) return { x, y, z, least, most: most.fill(MAX_CODE), mined, fractions: undefined };
  least.set(original.least);
  most.set(original.most);
  mined.set(original.mined);
  return { x, y, z, least, most, mined, fractions: original.fractions?.slice() };
}

function differsFrom(codes: Int8Array, blank: number): boolean {
  for (let i = 0; i < codes.length; i++) if (codes[i] !== blank) return true;
  return false;
}

export const isFilled = ({ most }: CarvedBlock): boolean => differsFrom(most, MAX_CODE);

/** False once all of a block has been restored. */
const isCarved = (block: CarvedBlock): boolean => differsFrom(block.mined, MIN_CODE) || isFilled(block);

/** The game's carves and fills, as sparse blocks. A block never changes once it is put here. */
export class Carvings {
  /** By `stackKey`, and then by height in blocks. */
  readonly stacks = new Map<number, Map<number, CarvedBlock>>();
  /** How many blocks there are. */
  size = 0;
  readonly changes = new ChangeFeed<string, CarvedBlock>();
  readonly isBlank = (block: CarvedBlock): boolean => !isCarved(block);

  values(): CarvedBlock[] {
    const blocks: CarvedBlock[] = [];
    for (const stack of this.stacks.values()) for (const block of stack.values()) blocks.push(block);
    return blocks;
  }

  /** The blocks, at any depth, that hold any of a box. It loops over the box or the stacks, whichever are fewer. */
  within({ minX, minZ, maxX, maxZ }: Box): CarvedBlock[] {
    const [west, south, east, north] = [minX, minZ, maxX, maxZ].map(blockOf);
    if ((east - west + 1) * (north - south + 1) > this.stacks.size)
      return this.values().filter(({ x, z }) => x >= west && x <= east && z >= south && z <= north);
    const blocks: CarvedBlock[] = [];
    for (let z = south; z <= north; z++)
      for (let x = west; x <= east; x++) blocks.push(...(this.stacks.get(stackKey(x, z))?.values() ?? []));
    return blocks;
  }

  find({ x, y = 0, z }: Point & { y?: number }): CarvedBlock | undefined {
    return this.at(x, y, z);
  }

  at(x: number, y: number, z: number): CarvedBlock | undefined {
    return this.stacks.get(stackKey(x, z))?.get(y);
  }

  /** Puts a block in place of the one that is there. */
  put(block: CarvedBlock): void {
    if (block.fractions?.every((fraction) => fraction === 0)) block.fractions = undefined;
    const key = stackKey(block.x, block.z);
    const stack = this.stacks.get(key) ?? new Map<number, CarvedBlock>();
    const before = stack.get(block.y);
    this.stacks.set(key, stack);
    this.size -= stack.size;
    if (isCarved(block)) stack.set(block.y, block);
    else stack.delete(block.y);
    this.size += stack.size;
    if (stack.size === 0) this.stacks.delete(key);
    this.changes.record(`${block.x} ${block.y} ${block.z}`, before, block);
  }
}
