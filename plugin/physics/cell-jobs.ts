import type { Ticket } from "../../src/adapter.js";
import type { Cell } from "./cell-grid.js";

export interface ColliderEvents {
  failed(error: unknown): void;
  /** A worker has answered. */
  progressed(): void;
}

/** After a job fails, none is started for this many milliseconds. */
const RETRY_MS = 3000;

/** Runs the worker jobs that cells wait for, and pauses after a failure. */
export class CellJobs {
  /** Frames since a worker last answered. */
  framesUnanswered = 0;
  private retryAt = 0;
  private readonly events: ColliderEvents;

  constructor(events: ColliderEvents) {
    this.events = events;
  }

  /** Starts a job as a cell's `ticket`. Its result is ignored if the cell has been dropped or invalidated meanwhile. */
  run<Output>(cell: Cell<unknown>, start: () => Ticket<Output>, onResult?: (output: Output) => void): void {
    if (performance.now() < this.retryAt) return;
    const ticket = start();
    cell.ticket = ticket;
    const finish = (settle: () => void): void => {
      if (cell.ticket !== ticket) return;
      cell.ticket = null;
      settle();
    };
    ticket.result.then(
      (output) =>
        finish(() => {
          if (output) onResult?.(output);
          this.framesUnanswered = 0;
          this.events.progressed();
        }),
      (error: unknown) =>
        finish(() => {
          this.retryAt = performance.now() + RETRY_MS;
          this.events.failed(error);
        }),
    );
  }
}
