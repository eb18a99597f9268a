// What the host has for one guest. It waits for a commit, and then for the guest to have taken what came before.
import type { Commits } from "./commits.js";
import { type Link, RECEIPT_BYTES } from "./link.js";
import type { Encoded } from "./stream.js";

/** So many bytes may be on their way without a receipt. */
const WINDOW_BYTES = 256_000;
/** Snapshots and answers are made only while fewer bytes than this wait, so they are fresh when they leave. */
const FULL_BYTES = 128_000;
/** A guest that is so many messages behind gets no more edits to repeat. It will catch up by snapshots instead. */
const MAX_WAITING_MESSAGES = 1024;

export class Outbox {
  private readonly link: Link;
  private readonly commits: Commits;
  private readonly events: { committing(): void; sent(): void };
  private committed = 0;

  constructor(link: Link, commits: Commits, events: Outbox["events"]) {
    this.link = link;
    this.commits = commits;
    this.events = events;
  }

  get isFull(): boolean {
    return this.link.outgoing.length - this.link.outgoing.taken > FULL_BYTES;
  }

  get isFarBehind(): boolean {
    return this.link.outgoing.waitingPieces > MAX_WAITING_MESSAGES;
  }

  /** What it is waiting for, if anything, and a number that changes when that makes progress. */
  get wait(): { cause: "guest" | "store"; progress: number } | null {
    const { outgoing, delivered } = this.link;
    if (outgoing.taken - delivered >= 2 * RECEIPT_BYTES) return { cause: "guest", progress: delivered };
    return this.committed < outgoing.length ? { cause: "store", progress: this.committed } : null;
  }

  push(...messages: Encoded[]): void {
    if (!this.link.isOpen) return;
    for (const message of messages) this.link.outgoing.write(message);
    this.commits.include(this.hold);
  }

  flush(): void {
    this.link.flush(Math.min(this.committed, this.link.delivered + WINDOW_BYTES));
    this.events.sent();
  }

  private readonly hold = (): (() => void) => {
    this.events.committing();
    const { length } = this.link.outgoing;
    return () => {
      this.committed = Math.max(this.committed, length);
      this.flush();
    };
  };
}
