import { type Box, length2, type Ticket } from "../../src/adapter.js";

/** One square of a `CellGrid`. `x` and `z` count squares from the origin. */
export interface Cell<Content> {
  x: number;
  z: number;
  /** Null until it is made. */
  content: Content | null;
  ticket: Ticket<unknown> | null;
  /** Until when it is needed, by `performance.now()`. */
  neededUntil: number;
  /** The distance to the nearest thing that needed it, in metres. */
  distance: number;
}

/** A square is kept this many milliseconds after it was last needed, so that moving back and forth rebuilds nothing. */
const LINGER_MS = 1500;

/** A sparse grid of the squares around whatever needs collision. */
export class CellGrid<Content> {
  readonly all = new Map<number, Cell<Content>>();
  /** The squares whose content must still be built or rebuilt. */
  readonly missing = new Set<Cell<Content>>();
  readonly size: number;

  constructor(size: number) {
    this.size = size;
  }

  at(x: number, z: number): Cell<Content> | undefined {
    return this.all.get(keyOf(Math.floor(x / this.size), Math.floor(z / this.size)));
  }

  /**
   * Marks the squares that touch a disc as needed until some time, and visits them. Returns whether all have content.
   */
  request(x: number, z: number, radius: number, until: number, visit?: (cell: Cell<Content>) => void): boolean {
    const { size } = this;
    let isComplete = true;
    for (let row = Math.floor((z - radius) / size); row <= Math.floor((z + radius) / size); row++) {
      for (let column = Math.floor((x - radius) / size); column <= Math.floor((x + radius) / size); column++) {
        const distance = length2(
          Math.max(column * size - x, x - (column + 1) * size, 0),
          Math.max(row * size - z, z - (row + 1) * size, 0),
        );
        if (distance > radius) continue;
        let cell = this.all.get(keyOf(column, row));
        if (!cell) {
          cell = { x: column, z: row, content: null, ticket: null, neededUntil: until, distance };
          this.all.set(keyOf(column, row), cell);
          this.missing.add(cell);
        }
        cell.distance = Math.min(cell.distance, distance);
        cell.neededUntil = Math.max(cell.neededUntil, until);
        visit?.(cell);
        isComplete &&= cell.content !== null;
      }
    }
    return isComplete;
  }

  fill(cell: Cell<Content>, content: Content): void {
    cell.content = content;
    this.missing.delete(cell);
  }

  /** Marks a square's content for rebuilding. It keeps the old content until then. */
  invalidate(cell: Cell<Content>): void {
    cell.ticket?.cancel();
    cell.ticket = null;
    this.missing.add(cell);
  }

  /** The squares that any of some boxes touches. */
  within(boxes: readonly Box[]): Cell<Content>[] {
    const { size } = this;
    return [...this.all.values()].filter(({ x, z }) =>
      boxes.some(
        ({ minX, minZ, maxX, maxZ }) =>
          maxX >= x * size && minX <= (x + 1) * size && maxZ >= z * size && minZ <= (z + 1) * size,
      ),
    );
  }

  /** Drops the squares that are no longer needed. One that has content is dropped only if `release` returns true. */
  sweep(now: number, release: (content: Content, cell: Cell<Content>) => boolean): void {
    for (const cell of this.all.values()) {
      if (now <= cell.neededUntil + (cell.content ? LINGER_MS : 0)) continue;
      if (!cell.content || release(cell.content, cell)) this.drop(cell);
    }
  }

  clear(release: (content: Content) => void): void {
    for (const cell of this.all.values()) {
      if (cell.content) release(cell.content);
      this.drop(cell);
    }
  }

  private drop(cell: Cell<Content>): void {
    cell.ticket?.cancel();
    cell.ticket = null;
    this.all.delete(keyOf(cell.x, cell.z));
    this.missing.delete(cell);
  }
}

function keyOf(column: number, row: number): number {
  return column * 1048576 + row;
}
