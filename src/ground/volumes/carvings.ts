import { BLOCK_SAMPLES, MIN_CODE, MAX_CODE, stackKey } from "../../math/blocks.js";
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

export function blankCarvedBlock(x: number, y: number, z: number): CarvedBlock {
  const codes = new Int8Array(CARVED_BYTES).fill(MIN_CODE);
  const [least, most, mined] = [0, 1, 2].map((k) => codes.subarray(k * BLOCK_SAMPLES, (k + 1) * BLOCK_SAMPLES));
  return { x, y, z, least, most: most.fill(MAX_CODE), mined };
}

function differsFrom(codes: Int8Array, blank: number): boolean {
  for (let i = 0; i < codes.length; i++) if (codes[i] !== blank) return true;
  return false;
}

export const isFilled = ({ most }: CarvedBlock): boolean => differsFrom(most, MAX_CODE);

/** False once all of a block has been restored. */
export const isCarved = (block: CarvedBlock): boolean => differsFrom(block.mined, MIN_CODE) || isFilled(block);

const keyOf = ({ x, y, z }: CarvedBlock): string => `${x} ${y} ${z}`;

/** The game's carves and fills, as sparse blocks. */
export class Carvings {
  /** By `stackKey`, and then by height in blocks. */
  readonly stacks = new Map<number, Map<number, CarvedBlock>>();
  /** How many blocks there are. */
  count = 0;
  private readonly changed = new ChangeFeed<string, CarvedBlock>();

  get blocks(): CarvedBlock[] {
    return [...this.stacks.values()].flatMap((stack) => [...stack.values()]);
  }

  at(x: number, y: number, z: number): CarvedBlock | undefined {
    return this.stacks.get(stackKey(x, z))?.get(y);
  }

  /** Keeps a block that is new or has changed. */
  put(block: CarvedBlock): void {
    if (block.fractions?.every((fraction) => fraction === 0)) block.fractions = undefined;
    const key = stackKey(block.x, block.z);
    const stack = this.stacks.get(key) ?? new Map<number, CarvedBlock>();
    this.stacks.set(key, stack);
    this.count -= stack.size;
    if (isCarved(block)) stack.set(block.y, block);
    else stack.delete(block.y);
    this.count += stack.size;
    if (stack.size === 0) this.stacks.delete(key);
    this.changed.record(keyOf(block), block);
  }

  /** All the blocks as they are now. Later edits do not reach the copy. */
  copy(): CarvedBlock[] {
    return this.blocks.map(({ x, y, z, least, most, mined, fractions }) => ({
      x,
      y,
      z,
      least: least.slice(),
      most: most.slice(),
      mined: mined.slice(),
      fractions: fractions?.slice(),
    }));
  }

  /** Returns a function that gives the blocks changed since it was last called. Its first call gives all blocks. */
  subscribe(): () => CarvedBlock[] {
    const take = this.changed.subscribe(this.blocks.map((block) => [keyOf(block), block]));
    return () => take().map(([, block]) => block);
  }
}
