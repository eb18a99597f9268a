// Sparse fields on the ground's own 1 m lattice, in cubic blocks of bytes.
import { tileKey } from "./cache.js";
import { clamp } from "./portable.js";

/** Samples a side of a block. Sample (i, j, k) of it is at `i + 8 * (k + 8 * j)`: x fastest, then z, then y. */
export const BLOCK = 8;
export const BLOCK_SAMPLES = BLOCK * BLOCK * BLOCK;

export const blockOf = (metres: number): number => Math.floor(metres / BLOCK);
export const sampleInBlock = (x: number, y: number, z: number): number => (x & 7) | ((z & 7) << 3) | ((y & 7) << 6);
/** Names the blocks that stand on one another. */
export const stackKey = (blockX: number, blockZ: number): number => tileKey(0, blockX, blockZ);

/** A byte is a distance in steps of 1/32 m. Its two ends stand for any distance beyond them. */
const STEPS_A_METRE = 32;
export const MIN_CODE = -128;
export const MAX_CODE = 127;

export const encodeDistance = (metres: number): number =>
  clamp(Math.floor(metres * STEPS_A_METRE), MIN_CODE + 1, MAX_CODE - 1);

/** Halfway between steps, so that no surface passes exactly through a sample. */
const DISTANCES = Float64Array.from({ length: 256 }, (_, k) => (k + MIN_CODE + 0.5) / STEPS_A_METRE);
DISTANCES[0] = Number.NEGATIVE_INFINITY;
DISTANCES[255] = Number.POSITIVE_INFINITY;

export const decodeDistance = (code: number): number => DISTANCES[code - MIN_CODE];

// A sample that a box has set has a second byte, the fraction of a step. It is odd inside the box and even outside it.
// For any other sample it is 0.
const FRACTIONS = 256;
/**
 * Added to the value of a sample inside a box, so that marching cubes can tell it from the others. Neither another code
 * nor the height of a whole metre above a float can end in this bit.
 */
const MARK = 1 / 0x10000000000;

export function fractionOf(metres: number, code: number, isInside: boolean): number {
  const odd = Number(isInside);
  const nearest = 2 * Math.round(((metres * STEPS_A_METRE - code) * FRACTIONS - odd) / 2) + odd;
  return clamp(nearest, 2 - odd, FRACTIONS - 2 + odd);
}

export function decodeExactly(code: number, fraction: number): number {
  if (fraction === 0 || code === MIN_CODE || code === MAX_CODE) return decodeDistance(code);
  return (code + fraction / FRACTIONS) / STEPS_A_METRE + (fraction & 1) * MARK;
}

export function isInBox(value: number): boolean {
  const fractions = (value - MARK) * STEPS_A_METRE * FRACTIONS;
  return Math.abs(value) < MAX_CODE / STEPS_A_METRE && Number.isInteger(fractions) && (fractions & 1) === 1;
}

/** A box of samples, from its corner with the least x, y and z. Its values run x fastest, then z, then y. */
export interface SampleBox {
  x: number;
  y: number;
  z: number;
  /** How many along x, y and z. */
  wide: number;
  high: number;
  long: number;
}

/** The eight samples round a point. */
export const cubeAt = (x: number, y: number, z: number): SampleBox => ({
  x: Math.floor(x),
  y: Math.floor(y),
  z: Math.floor(z),
  wide: 2,
  high: 2,
  long: 2,
});

/** The samples at the corners of a block's cubes, and `margin` more all round. */
export function boxOfBlock(blockX: number, blockY: number, blockZ: number, margin = 0): SampleBox {
  const side = BLOCK + 1 + 2 * margin;
  const x = blockX * BLOCK - margin;
  const y = blockY * BLOCK - margin;
  const z = blockZ * BLOCK - margin;
  return { x, y, z, wide: side, high: side, long: side };
}

/** Raises a box's values to those of a block wherever the two overlap; with a `sign` of -1, lowers them. */
export function raiseToBlock(
  values: Float64Array,
  box: SampleBox,
  codes: Int8Array,
  blockX: number,
  blockY: number,
  blockZ: number,
  sign: 1 | -1 = 1,
  fractions?: Uint8Array,
): void {
  const west = Math.max(box.x, blockX * BLOCK);
  const count = Math.min(box.x + box.wide, (blockX + 1) * BLOCK) - west;
  const top = Math.min(box.y + box.high, (blockY + 1) * BLOCK);
  const north = Math.min(box.z + box.long, (blockZ + 1) * BLOCK);
  for (let y = Math.max(box.y, blockY * BLOCK); y < top; y++) {
    for (let z = Math.max(box.z, blockZ * BLOCK); z < north; z++) {
      const from = sampleInBlock(west, y, z);
      const to = west - box.x + box.wide * (z - box.z + box.long * (y - box.y));
      for (let k = 0; k < count; k++) {
        const code = codes[from + k];
        const distance = fractions ? decodeExactly(code, fractions[from + k]) : DISTANCES[code - MIN_CODE];
        if (sign * distance > sign * values[to + k]) values[to + k] = distance;
      }
    }
  }
}
