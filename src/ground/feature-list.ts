import { tileKey } from "../math/cache.js";
import { type Box, grown, overlap, type Piece } from "./area.js";
import { PlacedFeature, type StoredFeature } from "./feature.js";

export type FeatureFilter = (placed: PlacedFeature) => boolean;

/** The pieces of one feature that come near some ground. */
export interface NearFeature {
  placed: PlacedFeature;
  pieces: Piece[];
}

/** Metres a side of the squares by which pieces are filed. */
export const BUCKET = 256;
/** A box of more buckets than this is quicker to test against every feature. */
const MOST_BUCKETS = 64;
const NONE: readonly NearFeature[] = [];

export const bucketOf = (metres: number): number => Math.floor(metres / BUCKET);

function keysOf({ minX, minZ, maxX, maxZ }: Box): number[] {
  const keys: number[] = [];
  for (let z = bucketOf(minZ); z <= bucketOf(maxZ); z++)
    for (let x = bucketOf(minX); x <= bucketOf(maxX); x++) keys.push(tileKey(0, x, z));
  return keys;
}

/** A world's features in order, and by place. */
export class FeatureList {
  readonly byId = new Map<number, PlacedFeature>();
  /** Metres from the origin, on either axis, within which all lie. */
  farthest = 0;
  private readonly buckets = new Map<number, { placed: PlacedFeature; piece: Piece }[]>();
  private nextRank = 0;

  get isEmpty(): boolean {
    return this.byId.size === 0;
  }

  add(feature: StoredFeature): PlacedFeature {
    return this.insert(new PlacedFeature(feature, this.nextRank++));
  }

  remove(placed: PlacedFeature): void {
    this.byId.delete(placed.feature.id);
    for (const key of new Set(placed.outline.pieces.flatMap((piece) => keysOf(grown(piece, placed.reach))))) {
      const rest = this.buckets.get(key)?.filter((entry) => entry.placed !== placed) ?? [];
      if (rest.length > 0) this.buckets.set(key, rest);
      else this.buckets.delete(key);
    }
    this.farthest = 0;
    for (const other of this.byId.values()) this.stretchTo(other);
  }

  /** As it is now, whatever happens to this one. */
  copy(): FeatureList {
    const copy = new FeatureList();
    for (const placed of this.byId.values()) copy.insert(placed);
    return copy;
  }

  /** The features that reach into a box, in order, each with its pieces in order. */
  near(box: Box, counts: FeatureFilter = () => true): readonly NearFeature[] {
    if (this.isEmpty) return NONE;
    const found = new Map<PlacedFeature, Set<Piece>>();
    const test = (placed: PlacedFeature, piece: Piece): void => {
      if (overlap(piece, box, placed.reach)) found.set(placed, (found.get(placed) ?? new Set<Piece>()).add(piece));
    };
    if ((box.maxX - box.minX + BUCKET) * (box.maxZ - box.minZ + BUCKET) > MOST_BUCKETS * BUCKET * BUCKET) {
      for (const placed of this.byId.values())
        if (counts(placed) && overlap(placed.outline.box, box, placed.reach))
          for (const piece of placed.outline.pieces) test(placed, piece);
    } else
      for (const key of keysOf(box))
        for (const { placed, piece } of this.buckets.get(key) ?? []) if (counts(placed)) test(placed, piece);
    return [...found]
      .map(([placed, pieces]) => ({ placed, pieces: [...pieces].sort((a, b) => a.first - b.first) }))
      .sort((a, b) => a.placed.rank - b.placed.rank);
  }

  at(x: number, z: number): readonly NearFeature[] {
    return this.isEmpty ? NONE : this.near({ minX: x, minZ: z, maxX: x, maxZ: z });
  }

  private insert(placed: PlacedFeature): PlacedFeature {
    this.byId.set(placed.feature.id, placed);
    for (const piece of placed.outline.pieces) {
      for (const key of keysOf(grown(piece, placed.reach))) {
        const entries = this.buckets.get(key) ?? [];
        entries.push({ placed, piece });
        this.buckets.set(key, entries);
      }
    }
    this.stretchTo(placed);
    return placed;
  }

  private stretchTo({ outline: { box }, reach }: PlacedFeature): void {
    this.farthest = Math.max(this.farthest, reach - box.minX, reach - box.minZ, box.maxX + reach, box.maxZ + reach);
  }
}
