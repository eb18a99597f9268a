// The items of a store's log, which are parts and features, and the segments that hold them.
import { savedBytesOf, type StoredFeature } from "../ground/feature.js";
import type { Part, PartKind, Place } from "../ground/parts.js";
import type { Steps } from "../math/steps.js";
import type { Names } from "../snapshots/names.js";
import { keyOf, type PartPatch, type Patch, placeOf, recordsOf } from "../snapshots/patch.js";
import { writePatch } from "./patch-bytes.js";
import { type Segment, SEGMENT_BYTES } from "./store-log.js";

/** A feature's `index` only rises along the list of features, so that removing one changes no other. */
export type FeatureItem = { index: number; feature: StoredFeature };
export type Item = { kind: PartKind; part: Part } | FeatureItem;

const FEATURE = "feature";
export const featureKey = (id: number): string => `${FEATURE} ${id}`;

const sizeOf = ({ records }: PartPatch): number => 8 + records.keys.length + records.bytes.length;

/** What a segment means for its log. In a segment, a part stands whole, and one without records is gone. */
export function contentsOf({ parts, features }: Patch, bytes: number): { segment: Segment; gone: string[] } {
  const live = new Map<string, number>();
  const gone = features?.dropped.map(featureKey) ?? [];
  for (const part of parts) {
    if (part.records.keys.length > 0) live.set(keyOf(part.kind, part.place), sizeOf(part));
    else gone.push(keyOf(part.kind, part.place));
  }
  for (const { feature } of features?.placed ?? []) live.set(featureKey(feature.id), savedBytesOf(feature));
  return { segment: { bytes, live }, gone };
}

export type NewSegment = ReturnType<typeof contentsOf> & { bytes: Uint8Array };

/** Fills segments with items. */
export class SegmentWriter {
  /** The size of all that has been added. */
  total = 0;
  private readonly segments: NewSegment[] = [];
  private readonly names: Names;
  private patch: Patch = { parts: [] };
  private size = 0;

  constructor(names: Names) {
    this.names = names;
  }

  /** Without an item, it marks the key as deleted. */
  *add(key: string, item: Item | undefined): Steps<void> {
    let size = 8;
    if (key.startsWith(FEATURE)) {
      const features = (this.patch.features ??= { isWhole: false, dropped: [], placed: [], nextId: 1 });
      if (item && "feature" in item) {
        features.placed.push(item);
        size = savedBytesOf(item.feature);
      } else features.dropped.push(Number(key.slice(FEATURE.length)));
    } else {
      const { kind, part } = (item as Extract<Item, { part: Part }> | undefined) ?? { kind: kindIn(key) };
      const patch = { kind, place: placeOf(part ?? placeIn(key)), records: recordsOf(kind, part, this.names) };
      this.patch.parts.push(patch);
      size = sizeOf(patch);
    }
    this.total += size;
    this.size += size;
    yield;
    if (this.size >= SEGMENT_BYTES) this.close();
  }

  finish(): NewSegment[] {
    if (this.size > 0) this.close();
    return this.segments;
  }

  private close(): void {
    const bytes = writePatch(this.patch);
    this.segments.push({ ...contentsOf(this.patch, bytes.length), bytes });
    this.patch = { parts: [] };
    this.size = 0;
  }
}

const kindIn = (key: string): PartKind => key.split(" ")[0] as PartKind;

function placeIn(key: string): Place {
  const [, x, y, z] = key.split(" ").map(Number);
  return { x, y, z };
}
