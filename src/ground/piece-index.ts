import { tileKey } from "../math/cache.js";
import { type Box, grown, overlap, type Piece } from "./area.js";
import type { PlacedFeature } from "./feature.js";

/** The side of the index's smallest squares, in metres. Each level doubles it. */
export const BUCKET = 256;

interface Entry {
  placed: PlacedFeature;
  piece: Piece;
}

/** The first level whose squares are at least half as wide as a box, so that the box touches at most nine. */
function levelFor({ minX, minZ, maxX, maxZ }: Box): number {
  let level = 0;
  while (2 * (BUCKET << level) < Math.max(maxX - minX, maxZ - minZ)) level++;
  return level;
}

function keysOf({ minX, minZ, maxX, maxZ }: Box, level: number): number[] {
  const side = BUCKET << level;
  const keys: number[] = [];
  for (let z = Math.floor(minZ / side); z * side <= maxZ; z++)
    for (let x = Math.floor(minX / side); x * side <= maxX; x++) keys.push(tileKey(level, x, z));
  return keys;
}

/**
 * A spatial index of the pieces of features. A large piece goes into large squares, so it costs no more than a small
 * one.
 */
export class PieceIndex {
  private readonly buckets = new Map<number, Entry[]>();
  /** The levels that have ever held a piece. */
  private readonly levels = new Set<number>();

  add(placed: PlacedFeature): void {
    for (const piece of placed.outline.pieces) {
      const entry = { placed, piece };
      const box = grown(piece, placed.reach);
      this.levels.add(levelFor(box));
      for (const key of keysOf(box, levelFor(box))) {
        const entries = this.buckets.get(key) ?? [];
        entries.push(entry);
        this.buckets.set(key, entries);
      }
    }
  }

  remove(placed: PlacedFeature): void {
    const boxes = placed.outline.pieces.map((piece) => grown(piece, placed.reach));
    for (const key of new Set(boxes.flatMap((box) => keysOf(box, levelFor(box))))) {
      const rest = this.buckets.get(key)?.filter((entry) => entry.placed !== placed) ?? [];
      if (rest.length > 0) this.buckets.set(key, rest);
      else this.buckets.delete(key);
    }
  }

  /** Visits each piece that reaches into a box: once if the box is a point, and otherwise at least once. */
  forEachNear(box: Box, visit: (placed: PlacedFeature, piece: Piece) => void): void {
    for (const level of this.levels) {
      for (const key of keysOf(box, level))
        for (const { placed, piece } of this.buckets.get(key) ?? [])
          if (overlap(piece, box, placed.reach)) visit(placed, piece);
    }
  }
}
