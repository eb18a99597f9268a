import { strFromU8, strToU8 } from "fflate";
import { TerraneError } from "../errors.js";
import { MAX_FEATURE_BYTES } from "../ground/limits.js";
import type { Stamp } from "../ground/stamp.js";
import type { FeatureCounts } from "./header.js";
import { pack, unpackNew } from "./packing.js";

/** A world's features. Those read from a save are as yet unchecked. */
export interface SavedFeatures {
  list: readonly unknown[];
  nextId: number;
}

export const FEATURE_SECTIONS = 2;

/**
 * Packs the features as JSON, and their stamps as floats. Delta coding does not help text, so its stride is its whole
 * length.
 */
export function packFeatures({ list, nextId }: SavedFeatures): { counts: FeatureCounts; sections: Uint8Array[] } {
  const stamps: (readonly number[])[] = [];
  const text = strToU8(
    JSON.stringify(list, (key, value: unknown) => (key === "heights" ? void stamps.push(value as number[]) : value)),
  );
  const heights = new Float32Array(stamps.reduce((sum, stamp) => sum + stamp.length, 0));
  // No edit can bring this about, but the `features` option can.
  if (text.length + heights.byteLength > MAX_FEATURE_BYTES)
    throw new TerraneError(
      "invalid-save",
      `The features take ${text.length + heights.byteLength} bytes, and a save holds at most ${MAX_FEATURE_BYTES}.`,
    );
  stamps.reduce((at, stamp) => (heights.set(stamp, at), at + stamp.length), 0);
  return {
    counts: { nextId, textBytes: text.length, stampHeights: heights.length },
    sections: [pack(text, text.length), pack(heights, 1)],
  };
}

export function unpackFeatures(
  { nextId, textBytes, stampHeights }: FeatureCounts,
  sections: Uint8Array[],
): SavedFeatures {
  const text = unpackNew(sections[0], Uint8Array, textBytes, textBytes);
  const heights = unpackNew(sections[1], Float32Array, stampHeights, 1);
  let taken = 0;
  const list: unknown[] = JSON.parse(strFromU8(text), (key, value) => {
    if (key !== "lift" || typeof value !== "object") return value;
    const { columns, rows } = value as Stamp;
    return { heights: heights.subarray(taken, (taken += columns * rows)), columns, rows };
  });
  if (taken !== stampHeights) throw new Error("its stamps do not fit their heights.");
  return { list, nextId };
}
