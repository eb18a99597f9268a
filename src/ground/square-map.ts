import { tileKey } from "../math/cache.js";
import type { Box, Point } from "./area.js";
import { ChangeFeed } from "./change-feed.js";

/** Metres a side of the squares in which edits of the surface are stored. */
export const BLOCK_SIDE = 16;

const squareAt = (metres: number): number => Math.floor(metres / BLOCK_SIDE);

/** What edits have left on the ground, by square. A square's `x` and `z` count squares from the origin. */
export class SquareMap<Square extends Point> extends Map<number, Square> {
  /** Metres from the origin, on either axis, within which all the squares lie. */
  farthest = 0;
  private readonly changed = new ChangeFeed<number, Square>();
  private readonly isBlank: (square: Square) => boolean;

  constructor(isBlank: (square: Square) => boolean) {
    super();
    this.isBlank = isBlank;
  }

  at(x: number, z: number): Square | undefined {
    return this.get(tileKey(0, x, z));
  }

  /** Call with a square that is new or has changed. One that is blank again is dropped, as a save would drop it. */
  commit(square: Square): void {
    const { x, z } = square;
    if (this.isBlank(square)) this.delete(tileKey(0, x, z));
    else this.set(tileKey(0, x, z), square);
    this.farthest = Math.max(this.farthest, (Math.max(Math.abs(x), Math.abs(z)) + 2) * BLOCK_SIDE);
    this.changed.record(tileKey(0, x, z), square);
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

  /** Returns a function that gives the squares changed since it was last called. Its first call gives them all. */
  subscribe(): () => Square[] {
    const take = this.changed.subscribe(this);
    return () => take().map(([, square]) => square);
  }
}

export const byRows = (a: Point, b: Point): number => a.z - b.z || a.x - b.x;

/** The south-west corner of a square, in metres. */
export const cornerOf = ({ x, z }: Point): Point => ({ x: x * BLOCK_SIDE, z: z * BLOCK_SIDE });

/** The square that holds a point. */
export const squareHolding = ({ x, z }: Point): Point => ({ x: squareAt(x), z: squareAt(z) });
