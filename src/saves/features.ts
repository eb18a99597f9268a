import { strFromU8, strToU8 } from "fflate";
import { TerraneError } from "../errors.js";
import { MAX_FEATURE_BYTES } from "../ground/limits.js";
import type { Stamp } from "../ground/stamp.js";
import { mapInSteps, type Steps } from "../math/steps.js";
import { joinBytes } from "../math/bytes.js";
import type { FeatureCounts } from "./header.js";
import type { Packer } from "./packer.js";
import { packedBytes } from "./packing.js";
import { packedAs, type SavedFeatures } from "./sections.js";

export const FEATURE_SECTIONS = 2;

/** A list of features as JSON without their stamps' heights, and those heights as floats. */
export interface FeatureArrays {
  text: Uint8Array;
  heights: Float32Array;
}

export function* featureArraysOf(list: readonly unknown[]): Steps<FeatureArrays> {
  const stamps: (readonly number[])[] = [];
  const withoutHeights = (key: string, value: unknown): unknown =>
    key === "heights" ? void stamps.push(value as number[]) : value;
  const items = yield* mapInSteps(
    list,
    (item, k) => strToU8((k > 0 ? "," : "") + JSON.stringify(item, withoutHeights)),
    1,
  );
  const text = joinBytes([strToU8("["), ...items, strToU8("]")]);
  const heights = new Float32Array(stamps.reduce((sum, stamp) => sum + stamp.length, 0));
  // No edit can bring this about, but the `features` option can.
  if (text.length + heights.byteLength > MAX_FEATURE_BYTES)
    throw new TerraneError(
      "invalid-save",
      `The features take ${text.length + heights.byteLength} bytes, and a save holds at most ${MAX_FEATURE_BYTES}.`,
    );
  let at = 0;
  yield* mapInSteps(stamps, (stamp) => (heights.set(stamp, at), (at += stamp.length)), 1);
  return { text, heights };
}

/** The features are as yet unchecked. */
export function featuresOf({ text, heights }: FeatureArrays): unknown[] {
  const list: unknown = JSON.parse(strFromU8(text));
  if (!Array.isArray(list)) throw new Error("its features are no list.");
  let taken = 0;
  for (const feature of list) {
    if (typeof feature?.lift !== "object") continue;
    const { columns, rows } = feature.lift as Stamp;
    feature.lift = { heights: heights.subarray(taken, (taken += columns * rows)), columns, rows };
  }
  if (taken !== heights.length) throw new Error("its stamps do not fit their heights.");
  return list;
}

export async function unpackFeatures(
  { nextId, textBytes, stampHeights }: FeatureCounts,
  sections: Uint8Array[],
  packer: Packer,
): Promise<SavedFeatures> {
  const [text, heights] = await packer.unpackAll([
    packedBytes(sections[0], textBytes),
    packedAs("Float32Array", sections[1], stampHeights, 1),
  ]);
  return { list: featuresOf({ text, heights }), nextId };
}
