import { type Box, overlap, type Piece } from "./area.js";
import { PlacedFeature, type StoredFeature } from "./feature.js";
import { BUCKET, PieceIndex } from "./piece-index.js";

/** Adds a feature, or removes the one with this id. */
export type FeatureChange = StoredFeature | number;

export type FeatureFilter = (placed: PlacedFeature) => boolean;

/** The pieces of one feature that come near some ground. */
export interface NearFeature {
  placed: PlacedFeature;
  pieces: Piece[];
}

/** For a box that covers more buckets than this, testing every feature is quicker than using the index. */
const MAX_BUCKETS = 64;
const NONE: readonly NearFeature[] = [];

/** A world's features in order, with a spatial index. */
export class FeatureList {
  readonly byId = new Map<number, PlacedFeature>();
  /** Metres from the origin, on either axis, within which all lie. */
  farthest = 0;
  /** The bytes that all the features take in a save. */
  bytes = 0;
  readonly index = new PieceIndex();
  private nextRank = 0;

  get isEmpty(): boolean {
    return this.byId.size === 0;
  }

  add(feature: StoredFeature): PlacedFeature {
    return this.insert(new PlacedFeature(feature, this.nextRank++));
  }

  remove(placed: PlacedFeature): void {
    this.byId.delete(placed.feature.id);
    this.index.remove(placed);
    this.bytes -= placed.bytes;
    if (extentOf(placed) < this.farthest) return;
    this.farthest = 0;
    for (const other of this.byId.values()) this.farthest = Math.max(this.farthest, extentOf(other));
  }

  /** Makes a snapshot that later changes to this list do not affect. */
  copy(): FeatureList {
    const copy = new FeatureList();
    copy.nextRank = this.nextRank;
    for (const placed of this.byId.values()) copy.insert(placed);
    return copy;
  }

  /**
   * Returns a function that gives the changes that bring a copy up to date. It keeps no reference to a removed feature.
   */
  subscribe(): () => FeatureChange[] {
    let knownRanks = new Map<number, number>();
    return () => {
      const gone = [...knownRanks].filter(([id, rank]) => this.byId.get(id)?.rank !== rank);
      const present = [...this.byId.values()];
      const added = present.filter(({ feature, rank }) => knownRanks.get(feature.id) !== rank);
      knownRanks = new Map(present.map(({ feature, rank }) => [feature.id, rank]));
      return [...gone.map(([id]) => id), ...added.map(({ feature }) => feature)];
    };
  }

  /** The features that reach into a box, in order, each with its pieces in order. */
  near(box: Box, filter: FeatureFilter = () => true): readonly NearFeature[] {
    if (this.isEmpty) return NONE;
    const found = new Map<PlacedFeature, Set<Piece>>();
    const take = (placed: PlacedFeature, piece: Piece): void => {
      if (filter(placed)) found.set(placed, (found.get(placed) ?? new Set<Piece>()).add(piece));
    };
    if ((box.maxX - box.minX + BUCKET) * (box.maxZ - box.minZ + BUCKET) > MAX_BUCKETS * BUCKET * BUCKET) {
      for (const placed of this.byId.values())
        if (filter(placed) && overlap(placed.outline.box, box, placed.reach))
          for (const piece of placed.outline.pieces) if (overlap(piece, box, placed.reach)) take(placed, piece);
    } else this.index.forEachNear(box, take);
    return [...found]
      .map(([placed, pieces]) => ({ placed, pieces: [...pieces].sort((a, b) => a.first - b.first) }))
      .sort((a, b) => a.placed.rank - b.placed.rank);
  }

  at(x: number, z: number): readonly NearFeature[] {
    return this.isEmpty ? NONE : this.near({ minX: x, minZ: z, maxX: x, maxZ: z });
  }

  private insert(placed: PlacedFeature): PlacedFeature {
    this.byId.set(placed.feature.id, placed);
    this.index.add(placed);
    this.bytes += placed.bytes;
    this.farthest = Math.max(this.farthest, extentOf(placed));
    return placed;
  }
}

/** Metres from the origin, on either axis, within which a feature lies. */
const extentOf = ({ outline: { box }, reach }: PlacedFeature): number =>
  Math.max(reach - box.minX, reach - box.minZ, box.maxX + reach, box.maxZ + reach);
