// What a guest sends: its edits, a window's worth at a time, its watch, and requests to be told when it has caught up.
import { length2 } from "../math/portable.js";
import { MAX_UNANSWERED } from "./limits.js";
import type { Link } from "./link.js";
import { fromGuest, type Watch } from "./messages.js";
import type { Pending } from "./prediction.js";
import { type Encoded, encode, lengthOf } from "./stream.js";

/** The host is asked for a disc that is so many metres wider, so that it need not hear of every step. */
const WATCH_SLACK = 8;

interface Waiter {
  /** The last edit that was made before it began to wait. */
  after: Pending | undefined;
  resolve(): void;
  reject(error: unknown): void;
}

const isNear = (a: Watch, b: Watch): boolean =>
  a && b ? length2(a.x - b.x, a.z - b.z) + Math.abs(a.radius - b.radius) <= WATCH_SLACK : a === b;

export class Uplink {
  /** How many of this session's edits have been answered. */
  answered = 0;
  watch: Watch;
  private readonly pending: () => readonly Pending[];
  private sentWatch: Watch = null;
  /** It is null until the host's welcome. */
  private open: { link: Link; editBytes: number } | null = null;
  /** How many of this session's edits the host has, or will get over this link. */
  private sent = 0;
  private waiters: Waiter[] = [];
  /** The waiters for which a request is on its way. */
  private syncing: Waiter[] = [];
  private isFlushDue = false;

  constructor(watch: Watch, pending: () => readonly Pending[]) {
    this.watch = watch;
    this.pending = pending;
  }

  /** Gives the watch to tell the host. */
  takeWatch(): Watch {
    const { watch } = this;
    this.sentWatch = watch;
    return watch && { ...watch, radius: watch.radius + WATCH_SLACK };
  }

  start(link: Link, handled: number, editBytes: number): void {
    this.open = { link, editBytes };
    this.sent = handled;
    this.flushSoon();
  }

  /** Nothing is sent until the next `start`. Those who wait go on waiting, unless there is an error for them. */
  stop(error?: unknown): void {
    this.open = null;
    this.waiters.unshift(...this.syncing.splice(0));
    if (error) for (const waiter of this.waiters.splice(0)) waiter.reject(error);
  }

  whenSynced(): Promise<void> {
    this.flushSoon();
    return new Promise((resolve, reject) => this.waiters.push({ after: this.pending().at(-1), resolve, reject }));
  }

  synced(): void {
    for (const waiter of this.syncing.splice(0)) waiter.resolve();
  }

  /** All that the game does in one go then leaves together. */
  flushSoon(): void {
    if (!this.isFlushDue) queueMicrotask(() => this.flush());
    this.isFlushDue = true;
  }

  private flush(): void {
    this.isFlushDue = false;
    if (!this.open) return;
    const { link, editBytes } = this.open;
    const { answered } = this;
    const pending = this.pending();
    const messages: Encoded[] = [];
    if (!isNear(this.watch, this.sentWatch)) messages.push(fromGuest({ type: "watch", watch: this.takeWatch() }));
    for (const each of pending.slice(this.sent - answered, MAX_UNANSWERED)) {
      const edit = lengthOf(encode(each.edit)) <= editBytes ? each.edit : undefined;
      messages.push(fromGuest({ type: "edit", number: ++this.sent, answered, edit }));
      each.wasSent = true;
    }
    if (this.syncing.length === 0) {
      const unsent = new Set<Pending | undefined>(this.waiters.length > 0 ? pending.slice(this.sent - answered) : []);
      this.syncing = this.waiters.filter(({ after }) => !unsent.has(after));
      this.waiters = this.waiters.filter(({ after }) => unsent.has(after));
      if (this.syncing.length > 0) messages.push(fromGuest({ type: "sync" }));
    }
    link.send(messages);
  }
}
