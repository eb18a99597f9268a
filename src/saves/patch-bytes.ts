// A patch as bytes, before they are packed. Snapshots and a store's segments both hold one.
import { strFromU8, strToU8 } from "fflate";
import * as v from "valibot";
import type { StoredFeature } from "../ground/feature.js";
import { MAX_CARVED_BLOCKS, MAX_EDIT_BLOCKS } from "../ground/limits.js";
import { PART_KINDS, type PartKind } from "../ground/parts.js";
import { atOnce } from "../math/steps.js";
import { restoredArea } from "../options/areas.js";
import { MAX_FEATURE_ID, MAX_FEATURES } from "../options/features.js";
import { checked, flag, integerIn, listOf } from "../options/validate.js";
import { LAYOUTS } from "../snapshots/layouts.js";
import type { PartPatch, Patch } from "../snapshots/patch.js";
import { ByteReader, ByteWriter } from "./byte-stream.js";
import { featureArraysOf, featuresOf } from "./features.js";

const headSchema = v.object({
  area: v.optional(restoredArea),
  features: v.optional(
    v.object({
      isWhole: flag,
      dropped: listOf(integerIn(1, MAX_FEATURE_ID), 0, MAX_FEATURES),
      indices: listOf(integerIn(0, Number.MAX_SAFE_INTEGER), 0, MAX_FEATURES),
      nextId: integerIn(1, MAX_FEATURE_ID),
    }),
  ),
});

/** No world has more parts of a kind whose parts are large. */
const MAX_PARTS = { blocks: MAX_EDIT_BLOCKS, paint: MAX_EDIT_BLOCKS, carved: MAX_CARVED_BLOCKS } as Partial<
  Record<PartKind, number>
>;

/** The records of all the parts follow as planes: the first byte of each, then the second. Like bytes pack well. */
function writeParts(writer: ByteWriter, parts: readonly PartPatch[], width: number): void {
  writer.count(parts.length);
  let total = 0;
  for (const { place, records } of parts) {
    for (const coordinate of [place.x, place.y, place.z]) writer.integer(coordinate);
    writer.count(records.keys.length);
    records.keys.forEach((key, k) => writer.count(k > 0 ? key - records.keys[k - 1] - 1 : key));
    total += records.keys.length;
  }
  const planes = writer.reserve(total * width);
  let record = 0;
  for (const { bytes } of parts.map(({ records }) => records))
    for (let at = 0; at < bytes.length; record++)
      for (let n = 0; n < width; n++) planes[n * total + record] = bytes[at++];
}

function readParts(reader: ByteReader, kind: PartKind): PartPatch[] {
  const layout = LAYOUTS[kind];
  const { width } = layout;
  const heads: { place: PartPatch["place"]; keys: number[] }[] = [];
  let total = 0;
  const count = reader.count();
  if (count > (MAX_PARTS[kind] ?? reader.left)) throw new Error("it has more edits than a world holds.");
  while (heads.length < count) {
    const place = { x: reader.integer(), y: reader.integer(), z: reader.integer() };
    const keys: number[] = [];
    for (let left = reader.count(), key = -1; left > 0; left--) {
      key += reader.count() + 1;
      if (!layout.allows(place, key) || (kind !== "carved" && place.y !== 0))
        throw new Error("an edit is out of place.");
      keys.push(key);
    }
    heads.push({ place, keys });
    total += keys.length;
    if (total * width > reader.left) throw new Error("it claims more data than it holds.");
  }
  const planes = reader.take(total * width);
  const all = new Uint8Array(planes.length);
  for (let record = 0, at = 0; record < total; record++)
    for (let n = 0; n < width; n++) all[at++] = planes[n * total + record];
  let end = 0;
  return heads.map(({ place, keys }) => {
    const bytes = all.subarray(end, (end += keys.length * width));
    return { kind, place, records: { width, keys, bytes } };
  });
}

export function writePatch({ area, parts, features }: Patch): Uint8Array {
  const writer = new ByteWriter();
  const { placed = [], ...rest } = features ?? {};
  const head = { area, features: features && { ...rest, indices: placed.map(({ index }) => index) } };
  writer.block(strToU8(JSON.stringify(head)));
  if (features) {
    const { text, heights } = atOnce(featureArraysOf(placed.map(({ feature }) => feature)));
    writer.block(text);
    writer.count(heights.length);
    const floats = writer.reserve(heights.byteLength);
    const view = new DataView(floats.buffer, floats.byteOffset);
    for (let k = 0; k < heights.length; k++) view.setFloat32(4 * k, heights[k], true);
  }
  for (const kind of PART_KINDS)
    writeParts(
      writer,
      parts.filter((part) => part.kind === kind),
      LAYOUTS[kind].width,
    );
  return writer.finish();
}

/** `check` is given the features, and must check them. The records' values are checked when parts are made of them. */
export function readPatch(bytes: Uint8Array, check: (features: unknown[]) => StoredFeature[]): Patch {
  const reader = new ByteReader(bytes);
  const { area, features } = checked(headSchema, JSON.parse(strFromU8(reader.block())), "head", "invalid-save");
  const patch: Patch = { area, parts: [] };
  if (features) {
    const { indices, ...rest } = features;
    const text = reader.block();
    const floats = reader.take(4 * reader.count());
    const view = new DataView(floats.buffer, floats.byteOffset);
    const heights = new Float32Array(floats.length / 4).map((_, k) => view.getFloat32(4 * k, true));
    const list = check(featuresOf({ text, heights }));
    if (list.length !== indices.length) throw new Error("its features do not fit their places.");
    patch.features = { ...rest, placed: list.map((feature, k) => ({ index: indices[k], feature })) };
  }
  patch.parts = PART_KINDS.flatMap((kind) => readParts(reader, kind));
  if (reader.left > 0) throw new Error("it has bytes after its end.");
  return patch;
}
