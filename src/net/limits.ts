import * as v from "valibot";
import { integerIn, numberIn, only } from "../options/validate.js";

/** What a host allows each guest. */
export interface GuestLimits {
  /** An edit is refused if its JSON takes more bytes than this, from 1,000 to 64 million. The default is 64,000. */
  editBytes?: number;
  /**
   * An edit is refused if its bounds, as `checkEdit` gives them, are wider than this many metres, from 16 to 4,096. It
   * does not apply to features. The default is 128.
   */
  editSpan?: number;
  /**
   * Edits past this rate wait their turn, from 1 to 10,000. Five seconds' worth may come at once. The default is 50.
   */
  editsPerSecond?: number;
  /**
   * A guest is dropped after this many seconds in which it has not taken what was sent to it, from 0.1 to 3,600. The
   * default is 30.
   */
  timeout?: number;
}

export const limitsSchema = only({
  editBytes: v.optional(integerIn(1000, 64e6), 64_000),
  editSpan: v.optional(numberIn(16, 4096), 128),
  editsPerSecond: v.optional(numberIn(1, 10_000), 50),
  timeout: v.optional(numberIn(0.1, 3600), 30),
});

/** A guest sends no more edits than this before they are answered. */
export const MAX_UNANSWERED = 64;
/** Besides its edits, a guest may send so many messages in a second. */
export const MESSAGES_PER_SECOND = 500;
/** One guest's edits and catching up may take so many milliseconds of each of the host's seconds. */
export const WORK_MS_PER_SECOND = 250;
/** So many seconds' worth of a rate may be used at once. */
const BURST_SECONDS = 5;

/** A token bucket. It may be overdrawn, since the cost of work is known only afterwards. */
export class RateLimit {
  private readonly perSecond: number;
  private tokens = Number.POSITIVE_INFINITY;
  private time = performance.now();

  constructor(perSecond: number) {
    this.perSecond = perSecond;
  }

  /** Returns whether there were enough. */
  take(count: number): boolean {
    const now = performance.now();
    const refilled = this.tokens + ((now - this.time) / 1000) * this.perSecond;
    this.tokens = Math.min(refilled, BURST_SECONDS * this.perSecond) - count;
    this.time = now;
    return this.tokens >= 0;
  }

  /** Resolves once it is not overdrawn. */
  async whenPaid(): Promise<void> {
    if (!this.take(0)) await sleep((-1000 * this.tokens) / this.perSecond);
  }
}

export const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));
