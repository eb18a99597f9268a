import { TerraneError } from "../errors.js";
import type { StoredFeature } from "../ground/feature.js";
import { PART_KINDS, type Part, type PartTables } from "../ground/parts.js";
import { inSlices, mapInSteps, type Steps } from "../math/steps.js";
import { randomId } from "../math/bytes.js";
import type { Store } from "../options/store.js";
import { type Names, namesIn } from "../snapshots/names.js";
import { keyOf } from "../snapshots/patch.js";
import { encodeLand } from "./encode.js";
import { seal } from "./envelope.js";
import type { Packer } from "./packer.js";
import type { SavedWorld } from "./sections.js";
import { ShardedMap } from "./sharded-map.js";
import {
  BASE_KEY,
  type Head,
  HEAD_KEY,
  headBytes,
  ownerOfSegment,
  readHead,
  segmentKey,
  segmentNumbers,
  usingStore,
} from "./store-head.js";
import { type FeatureItem, featureKey, type Item, type NewSegment, SegmentWriter } from "./store-items.js";
import { Log } from "./store-log.js";

/** The logs of so many stores are remembered. Any other store is written whole. */
const MAX_LOGS = 4;

/** What a world that was loaded from a store found there. */
export interface Loaded {
  log: Log;
  items: ShardedMap<Item>;
  /** Those of the items that are features, in their order. */
  features: FeatureItem[];
}

/** Saves one world to stores. Its saves must run one at a time, in the order in which they were asked for. */
export class StoreWriter {
  private readonly id = randomId();
  /** All of the world's parts and features, as they were when the last save was asked for. */
  private readonly items: ShardedMap<Item>;
  /** From the least to the most recently used. */
  private logs: Log[];
  private readonly loadedRevision: string | undefined;
  private readonly tables: PartTables;
  private readonly packer: Packer;
  private features: readonly unknown[] | undefined;
  private featureIds: number[];
  private nextIndex: number;

  constructor(tables: PartTables, packer: Packer, loaded?: Loaded) {
    this.tables = tables;
    this.packer = packer;
    this.items = loaded?.items ?? new ShardedMap();
    this.logs = loaded ? [loaded.log] : [];
    this.loadedRevision = loaded?.log.revision;
    this.featureIds = loaded?.features.map(({ feature }) => feature.id) ?? [];
    this.nextIndex = (loaded?.features.at(-1)?.index ?? -1) + 1;
  }

  /** `world.parts` has only the parts that have changed since the last call. */
  async save(world: SavedWorld, store: Store, overwrite: boolean): Promise<void> {
    await inSlices(this.takeIn(world));
    const head = (): Promise<Head | undefined> =>
      readHead(store).catch((error: TerraneError) => {
        if (!overwrite || error.code === "store-failed") throw error;
        return undefined;
      });
    const old = await head();
    // Two tabs that save at the same moment must not both find that they have seen the last save.
    const locks = (globalThis as { navigator?: Partial<Navigator> }).navigator?.locks;
    let isLocked = false;
    const locked = async (): Promise<void> => {
      isLocked = true;
      await this.write(world, store, await head(), overwrite);
    };
    // A sandboxed frame may take no lock.
    await locks?.request(`terrane ${old?.run}`, locked).catch((error: unknown) => isLocked && Promise.reject(error));
    if (!isLocked) await this.write(world, store, old, overwrite);
  }

  private async write(world: SavedWorld, store: Store, old: Head | undefined, overwrite: boolean): Promise<void> {
    const known = this.logs.find(({ revision }) => revision === old?.revision);
    if (old && !overwrite && !known && old.writer !== this.id && old.revision !== this.loadedRevision)
      throw new TerraneError(
        "store-conflict",
        "The store holds a save that this world has not seen: another world, or this one as another program left it. Open it with loadWorld(store), or replace it with saveTo(store, { overwrite: true }).",
      );
    const log = known ?? new Log(randomId(), 0);
    const { segments, cleaned } = await inSlices(this.segmentsFor(log, !known, namesIn(world.coarse.settings)));
    const head: Head = {
      run: log.run,
      revision: randomId(),
      writer: this.id,
      first: log.first + cleaned,
      end: log.end + segments.length,
      nextFeatureId: world.features.nextId,
    };
    const entries = new Map<string, Uint8Array | null>();
    const obsolete = known
      ? segmentNumbers({ ...head, first: log.first, end: head.first })
      : old && segmentNumbers(old);
    for (const number of obsolete ?? []) entries.set(segmentKey(number), null);
    if (!known) entries.set(BASE_KEY, await encodeLand(world, this.packer));
    const packed = await this.packer.packAll(() =>
      mapInSteps(segments, ({ bytes }) => ({ values: bytes, stride: bytes.length })),
    );
    const addSegment = ({ bytes }: NewSegment, k: number): unknown =>
      entries.set(segmentKey(log.end + k), seal(ownerOfSegment(log, log.end + k), packed[k], bytes.length));
    await inSlices(mapInSteps(segments, addSegment, 1));
    entries.set(HEAD_KEY, headBytes(head));
    await usingStore("write", () => store.write([...entries]));

    await inSlices(mapInSteps(segments, ({ segment, gone }) => log.append(segment, gone), 1));
    log.dropOldest(cleaned);
    log.changed.clear();
    log.revision = head.revision;
    this.logs = [...this.logs.filter((other) => other !== log), log].slice(-MAX_LOGS);
  }

  private set(key: string, item: Item | undefined): void {
    if (item) this.items.set(key, item);
    else this.items.delete(key);
    for (const { changed } of this.logs) changed.add(key);
  }

  private *takeIn({ parts, features: { list } }: SavedWorld): Steps<void> {
    for (const kind of PART_KINDS)
      yield* mapInSteps<Part, void>(parts[kind], (part) =>
        this.set(keyOf(kind, part), this.tables[kind].isBlank(part) ? undefined : { kind, part }),
      );
    if (list === this.features) return;
    this.features = list;
    const gone = new Set(this.featureIds);
    let lastIndex = -1;
    this.featureIds = yield* mapInSteps(list as readonly StoredFeature[], (feature) => {
      const item = this.items.get(featureKey(feature.id));
      const isKept = item && "feature" in item && item.feature === feature && item.index > lastIndex;
      lastIndex = isKept ? item.index : this.nextIndex++;
      if (!isKept) this.set(featureKey(feature.id), { index: lastIndex, feature });
      gone.delete(feature.id);
      return feature.id;
    });
    for (const id of gone) this.set(featureKey(id), undefined);
  }

  /** The segments to add to a log, and how many of its oldest they make obsolete. */
  private *segmentsFor(log: Log, isNew: boolean, names: Names): Steps<{ segments: NewSegment[]; cleaned: number }> {
    const writer = new SegmentWriter(names);
    for (const key of isNew ? this.items.keys() : log.changed)
      if (this.items.has(key) || log.has(key)) yield* writer.add(key, this.items.get(key));
    const cleaned = log.toClean(writer.total);
    for (const { live } of cleaned)
      for (const key of live.keys()) if (!log.changed.has(key)) yield* writer.add(key, this.items.get(key));
    return { segments: writer.finish(), cleaned: cleaned.length };
  }
}
