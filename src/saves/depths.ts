// The `dugTo` of those edit blocks that have one. Format 3 added it.
import { BLOCK_SIDE, type EditBlock } from "../ground/edit-layer.js";
import { MAX_COMPRESSION_RATIO, pack, unpack } from "./packing.js";

export const DEPTH_SECTIONS = 2;
const BLOCK_VALUES = BLOCK_SIDE * BLOCK_SIDE;

/** `blocks` are in the order in which they are saved. */
export function packDepths(blocks: readonly EditBlock[]): Uint8Array[] {
  const depths = blocks.flatMap(({ dugTo }) => (dugTo ? [dugTo] : []));
  const values = new Float32Array(BLOCK_VALUES * depths.length);
  depths.forEach((dugTo, k) => values.set(dugTo, k * BLOCK_VALUES));
  const flags = Uint8Array.from(blocks, ({ dugTo }) => (dugTo ? 1 : 0));
  return [pack(flags, 1), pack(values, 1)];
}

export function unpackDepths(blocks: readonly EditBlock[], sections: Uint8Array[]): void {
  const flags = new Uint8Array(blocks.length);
  unpack(sections[0], flags, 1);
  const flagged = blocks.filter((_, k) => flags[k] !== 0);
  if (4 * BLOCK_VALUES * flagged.length > sections[1].length * MAX_COMPRESSION_RATIO)
    throw new Error("it claims more data than it holds.");
  const values = new Float32Array(BLOCK_VALUES * flagged.length);
  unpack(sections[1], values, 1);
  if (!values.every((metres) => Number.isFinite(metres) && metres <= 0)) throw new Error("an edit is impossible.");
  flagged.forEach((block, k) => (block.dugTo = values.slice(k * BLOCK_VALUES, (k + 1) * BLOCK_VALUES)));
}
