import { existsSync, openSync, readSync } from "node:fs";

const SCHEDULER_FILE = "/proc/thread-self/schedstat";
const file = existsSync(SCHEDULER_FILE) ? openSync(SCHEDULER_FILE, "r") : null;
const text = Buffer.alloc(80);

/** The total milliseconds that this thread has been ready to run but had no core. It is NaN except on Linux. */
function waitedMs(): number {
  if (file === null) return Number.NaN;
  return Number(text.toString("latin1", 0, readSync(file, text, 0, text.length, 0)).split(" ")[1]) / 1e6;
}

/** Adds up spans of this thread's time. */
export class Stopwatch {
  private startedAt = 0;
  private waitedBefore = 0;
  private clockMs = 0;
  private ownMs = 0;

  start(): void {
    this.waitedBefore = waitedMs();
    this.startedAt = performance.now();
  }

  stop(): void {
    const ms = performance.now() - this.startedAt;
    this.clockMs += ms;
    // A wait that fell just outside the span could otherwise make it negative.
    this.ownMs += Math.max(ms - (waitedMs() - this.waitedBefore), 0);
  }

  /** The time since the last lap: by the clock, and without the waits for a core. */
  lap(): { clockMs: number; ownMs: number } {
    const { clockMs, ownMs } = this;
    this.clockMs = 0;
    this.ownMs = 0;
    return { clockMs, ownMs };
  }
}
