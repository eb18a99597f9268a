import { TerraneError } from "../errors.js";
import type { WorldSettings } from "../generators/settings.js";
import type { StoredFeature } from "../ground/feature.js";
import { noParts, type Part, type Parts } from "../ground/parts.js";
import { inSlices, mapInSteps, nextTask, type Steps } from "../math/steps.js";
import type { Store } from "../options/store.js";
import { LAYOUTS } from "../snapshots/layouts.js";
import { namesIn } from "../snapshots/names.js";
import { keyOf } from "../snapshots/patch.js";
import { damaged } from "./container.js";
import { decodeSave } from "./decode.js";
import { unseal } from "./envelope.js";
import type { Packer } from "./packer.js";
import { readPatch } from "./patch-bytes.js";
import type { SavedWorld } from "./sections.js";
import { ShardedMap } from "./sharded-map.js";
import {
  asDamage,
  BASE_KEY,
  getFrom,
  type Head,
  ownerOfSegment,
  readHead,
  segmentKey,
  segmentNumbers,
} from "./store-head.js";
import { contentsOf, type FeatureItem, featureKey, type Item } from "./store-items.js";
import { Log } from "./store-log.js";
import type { Loaded } from "./store-writer.js";

/** So many entries are asked for at a time. */
const READS_AT_ONCE = 16;
/** Another program may save while the entries are read. They are then read again, up to so many times. */
const MAX_ATTEMPTS = 5;

type CheckFeatures = (settings: WorldSettings, features: unknown[]) => StoredFeature[];

/** The head, the base and the segments, all of one revision. */
async function readEntries(store: Store): Promise<{ head: Head; base: Uint8Array; segments: Uint8Array[] }> {
  for (let attempt = 1; ; attempt++) {
    const head = await readHead(store);
    if (!head)
      throw new TerraneError("empty-store", "The store holds no world. Make one, and call world.saveTo(store).");
    const keys = [BASE_KEY, ...segmentNumbers(head).map(segmentKey)];
    const entries: (Uint8Array | undefined)[] = [];
    while (entries.length < keys.length && !entries.slice(-READS_AT_ONCE).includes(undefined)) {
      const next = keys.slice(entries.length, entries.length + READS_AT_ONCE);
      entries.push(...(await Promise.all(next.map((key) => getFrom(store, key)))));
      await nextTask();
    }
    if ((await readHead(store))?.revision === head.revision) {
      if (entries.includes(undefined)) throw damaged(`the store lacks "${keys[entries.indexOf(undefined)]}".`);
      const [base, ...segments] = entries as Uint8Array[];
      return { head, base, segments };
    }
    if (attempt === MAX_ATTEMPTS)
      throw new TerraneError("store-conflict", "Another program keeps saving to the store, so it cannot be read.");
  }
}

/** Plays the log from its start. */
function* replay(
  head: Head,
  segments: Uint8Array[],
  settings: WorldSettings,
  check: CheckFeatures,
): Steps<Omit<Loaded, "features">> {
  const names = namesIn(settings);
  const log = new Log(head.run, head.first);
  const items = new ShardedMap<Item>();
  log.revision = head.revision;
  for (const bytes of segments) {
    const key = segmentKey(log.end);
    try {
      const patch = readPatch(bytes, (features) => check(settings, features));
      yield;
      const { segment, gone } = contentsOf(patch, bytes.length);
      log.append(segment, gone);
      for (const key of gone) items.delete(key);
      for (const item of patch.features?.placed ?? []) items.set(featureKey(item.feature.id), item);
      yield* mapInSteps(patch.parts, ({ kind, place, records }) => {
        if (records.keys.length > 0)
          items.set(keyOf(kind, place), { kind, part: LAYOUTS[kind].partOf(place, records, names) });
      });
    } catch (cause) {
      throw asDamage(key, cause);
    }
    yield;
  }
  return { log, items };
}

function* sortOut(items: ShardedMap<Item>): Steps<{ parts: Parts; features: FeatureItem[] }> {
  const parts = noParts();
  const features: FeatureItem[] = [];
  for (const batch of items.batches()) {
    for (const item of batch) {
      if ("feature" in item) features.push(item);
      else (parts[item.kind] as Part[]).push(item.part);
    }
    yield;
  }
  return { parts, features: features.sort((a, b) => a.index - b.index) };
}

/** The features that it gives have been through `check`. */
export async function readStore(
  store: Store,
  packer: Packer,
  check: CheckFeatures,
): Promise<SavedWorld & { loaded: Loaded }> {
  const { head, base, segments } = await readEntries(store);
  const { coarse, spawn } = await decodeSave(base, packer);
  const unsealed = (bytes: Uint8Array, k: number) => {
    try {
      return unseal(ownerOfSegment(head, head.first + k), bytes);
    } catch (cause) {
      throw asDamage(segmentKey(head.first + k), cause);
    }
  };
  const packed = await inSlices(mapInSteps(segments, unsealed, 1));
  const unpacked = await packer.unpackAll(packed).catch((cause: unknown) => {
    throw asDamage("terrane segment", cause);
  });
  const { log, items } = await inSlices(replay(head, unpacked, coarse.settings, check));
  const { parts, features } = await inSlices(sortOut(items));
  const list = features.map(({ feature }) => feature);
  return { coarse, spawn, parts, features: { list, nextId: head.nextFeatureId }, loaded: { log, items, features } };
}
