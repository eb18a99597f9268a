import { length2, type Ticket } from "../../src/adapter.js";
import type { BudgetedTask } from "../common/frame-budget.js";
import type { StaticBody } from "./static-body.js";

/** One square that something is near. */
export interface Cell<Data> {
  x: number;
  z: number;
  body: StaticBody | null;
  /** Whether `body` is as it should be; an empty square has none. */
  built: boolean;
  ticket: Ticket<unknown> | null;
  data: Data | null;
  /** When it was last needed, by `performance.now()`, and how many of its own widths away that was. */
  wantedAt: number;
  distance: number;
}

/** Milliseconds that a square outlives the need for it, so that pacing to and fro rebuilds nothing. */
const LINGER_MS = 1500;

/** The squares of one size around whatever needs collision. */
export class Cells<Data> {
  readonly all = new Map<number, Cell<Data>>();
  readonly size: number;

  constructor(size: number) {
    this.size = size;
  }

  at(x: number, z: number): Cell<Data> | undefined {
    return this.all.get(keyOf(Math.floor(x / this.size), Math.floor(z / this.size)));
  }

  /** Marks the squares that touch a disc as needed, and visits them. */
  want(x: number, z: number, radius: number, now: number, visit?: (cell: Cell<Data>) => void): void {
    const { size } = this;
    for (let row = Math.floor((z - radius) / size); row <= Math.floor((z + radius) / size); row++) {
      for (let column = Math.floor((x - radius) / size); column <= Math.floor((x + radius) / size); column++) {
        const away = length2(
          Math.max(column * size - x, x - (column + 1) * size, 0),
          Math.max(row * size - z, z - (row + 1) * size, 0),
        );
        if (away > radius) continue;
        let cell = this.all.get(keyOf(column, row));
        if (!cell) {
          cell = { x: column, z: row, body: null, built: false, ticket: null, data: null, wantedAt: 0, distance: 0 };
          this.all.set(keyOf(column, row), cell);
        }
        cell.distance = cell.wantedAt === now ? Math.min(cell.distance, away / size) : away / size;
        cell.wantedAt = now;
        visit?.(cell);
      }
    }
  }

  /** Drops squares that are no longer needed: at once if they were never built. */
  sweep(now: number, task: BudgetedTask): void {
    for (const cell of this.all.values()) {
      if (now - cell.wantedAt <= (cell.built || cell.data ? LINGER_MS : 0)) continue;
      if (!cell.body) this.drop(cell, true);
      else if (task.start()) {
        this.drop(cell, true);
        task.finish();
      }
    }
  }

  clear(engineIsAlive: boolean): void {
    for (const cell of this.all.values()) this.drop(cell, engineIsAlive);
  }

  private drop(cell: Cell<Data>, engineIsAlive: boolean): void {
    cell.ticket?.cancel();
    cell.ticket = null;
    cell.body?.dispose(engineIsAlive);
    this.all.delete(keyOf(cell.x, cell.z));
  }
}

function keyOf(column: number, row: number): number {
  return column * 1048576 + row;
}
