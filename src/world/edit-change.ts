import type { Box, Point } from "../ground/area.js";
import type { Edit } from "../ground/edits.js";
import { type PartKind, type Place, sideOf } from "../ground/parts.js";
import { TILE_CELLS, tileOf } from "../ground/tiles.js";
import type { Bytes } from "../math/bytes.js";
import { tileKey } from "../math/cache.js";

/** What one edit did, as an `onChange` listener is told. */
export interface EditChange {
  /** The edit, as `onEdit` reports it. */
  readonly edit: Edit;
  /** Whether it came through `applyEdit`. */
  readonly replayed: boolean;
  /** A rectangle around all the earlier edits that it may have read or changed, as `checkEdit` gives it. */
  readonly bounds: Box;
  /** The squares of 64 m whose edits it may have changed, each by its south-west corner. */
  readonly squares: readonly Point[];
  /**
   * Makes a snapshot of just what the edit changed, as it was before. `applySnapshot` of it undoes the edit, even that of
   * a feature. It may be called at any later time.
   */
  readonly before: () => Bytes;
}

/** Gathers the squares of 64 m in which some parts lie. */
export class SquareSet {
  private readonly squares = new Map<number, Point>();

  add(kind: PartKind, place: Place): void {
    const x = tileOf(place.x * sideOf(kind));
    const z = tileOf(place.z * sideOf(kind));
    if (!this.squares.has(tileKey(0, x, z)))
      this.squares.set(tileKey(0, x, z), { x: x * TILE_CELLS, z: z * TILE_CELLS });
  }

  toArray(): Point[] {
    return [...this.squares.values()];
  }
}
