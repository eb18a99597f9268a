import { tileKey } from "../math/cache.js";
import type { Box, Point } from "./area.js";
import { ChangeFeed } from "./change-feed.js";

/** Metres a side of the squares in which edits of the surface are stored. */
export const BLOCK_SIDE = 16;

const squareAt = (metres: number): number => Math.floor(metres / BLOCK_SIDE);

/**
 * What edits have left on the ground, by square. A square's `x` and `z` count squares from the origin. A square never
 * changes once it is committed.
 */
export class SquareMap<Square extends Point> extends Map<number, Square> {
  /** Metres from the origin, on either axis, within which all the squares lie. */
  farthest = 0;
  readonly changes = new ChangeFeed<number, Square>();
  readonly isBlank: (square: Square) => boolean;
  /** For each open draft, the square that it replaces. */
  private readonly originals = new Map<number, Square | undefined>();

  constructor(isBlank: (square: Square) => boolean) {
    super();
    this.isBlank = isBlank;
  }

  at(x: number, z: number): Square | undefined {
    return this.get(tileKey(0, x, z));
  }

  find({ x, z }: Point): Square | undefined {
    return this.at(x, z);
  }

  /** Gives a square that may be changed until it is committed. Reads see it at once. */
  draft(x: number, z: number, copy: (original: Square | undefined, x: number, z: number) => Square): Square {
    const key = tileKey(0, x, z);
    if (!this.originals.has(key)) {
      this.originals.set(key, this.get(key));
      this.set(key, copy(this.get(key), x, z));
    }
    return this.get(key) as Square;
  }

  /** Puts a square in place of the one that is there. A blank one is dropped, as a save would drop it. */
  commit(square: Square): void {
    const { x, z } = square;
    const key = tileKey(0, x, z);
    const before = this.originals.has(key) ? this.originals.get(key) : this.get(key);
    this.originals.delete(key);
    if (this.isBlank(square)) this.delete(key);
    else this.set(key, square);
    this.farthest = Math.max(this.farthest, (Math.max(Math.abs(x), Math.abs(z)) + 2) * BLOCK_SIDE);
    this.changes.record(key, before, square);
  }

  /** The squares that hold any of a box, row by row. It loops over the box or over the map, whichever has fewer. */
  within({ minX, minZ, maxX, maxZ }: Box): Square[] {
    if (this.size === 0) return [];
    const [west, south, east, north] = [minX, minZ, maxX, maxZ].map(squareAt);
    if ((east - west + 1) * (north - south + 1) > this.size)
      return [...this.values()].filter(({ x, z }) => x >= west && x <= east && z >= south && z <= north).sort(byRows);
    const squares: Square[] = [];
    for (let z = south; z <= north; z++) {
      for (let x = west; x <= east; x++) {
        const square = this.at(x, z);
        if (square) squares.push(square);
      }
    }
    return squares;
  }
}

export const byRows = (a: Point, b: Point): number => a.z - b.z || a.x - b.x;

/** The south-west corner of a square, in metres. */
export const cornerOf = ({ x, z }: Point): Point => ({ x: x * BLOCK_SIDE, z: z * BLOCK_SIDE });

/** The square that holds a point. */
export const squareHolding = ({ x, z }: Point): Point => ({ x: squareAt(x), z: squareAt(z) });
