export interface Decompressed {
  /** The bytes that the block holds, or more than fit. */
  length: number;
  /** Zero for each pixel that has no value, where the method keeps that apart. */
  mask?: Uint8Array;
}

/** Unpacks a block into `out`, never past its end. */
export type Decompressor = (packed: Uint8Array, out: Uint8Array) => Decompressed;
/** By the code of their method. */
export type Decompressors = Record<number, Decompressor | undefined>;
