// Nothing leaves the host until the store has all that it tells of. So no guest ever sees an edit that a crash takes back.
import type { Store, World } from "../index.js";
import { nextTask } from "../math/steps.js";
import { sleep } from "./limits.js";
import { report } from "./listeners.js";
import { Loop } from "./loop.js";
import type { Sessions } from "./sessions.js";

/**
 * Milliseconds between the starts of commits. Each guest that a commit has news for adds a little, since a crowd makes it
 * cost more and gives it more to take at a time.
 */
const SPACING_MS = { least: 25, perGuest: 1, most: 100 };
const RETRY_MS = 1000;

/** It notes what has been queued so far, and returns a function that sends it. */
export type Hold = () => () => void;

export class Commits {
  private readonly world: World;
  private readonly store: Store | undefined;
  private readonly sessions: Sessions;
  private readonly holds = new Set<Hold>();
  private waiters: { resolve: () => void; reject: (error: unknown) => void }[] = [];
  private hasUnsavedEdits = true;
  private isStopped = false;
  private hasFailed = false;
  private nextStart = 0;
  private readonly loop = new Loop(
    () => this.waiters.length > 0 || (!this.isStopped && (this.hasUnsavedEdits || this.holds.size > 0)),
    () => this.commit(),
    (error) => report("the host could not send.", error),
  );

  constructor(world: World, store: Store | undefined, sessions: Sessions) {
    this.world = world;
    this.store = store;
    this.sessions = sessions;
    this.loop.wake();
  }

  edited(): void {
    this.hasUnsavedEdits = true;
    this.loop.wake();
  }

  /** Call when a connection has queued a message. */
  include(hold: Hold): void {
    this.holds.add(hold);
    this.loop.wake();
  }

  /** Settles as the next commit does. */
  next(): Promise<void> {
    return new Promise((resolve, reject) => {
      this.waiters.push({ resolve, reject });
      this.loop.wake();
    });
  }

  /** Saves at once, and then stops. The world may be disposed as soon as this returns. */
  async finish(): Promise<void> {
    this.isStopped = true;
    // A commit that is under way may yet fail, and this save then makes up for it.
    this.hasUnsavedEdits = true;
    await this.saveAndSend();
  }

  private async commit(): Promise<void> {
    const wait = this.nextStart - performance.now();
    await (wait > 0 ? sleep(wait) : nextTask());
    const { least, perGuest, most } = SPACING_MS;
    this.nextStart = performance.now() + Math.min(least + perGuest * this.holds.size, most);
    const waiters = this.waiters.splice(0);
    try {
      await this.saveAndSend();
      this.hasFailed = false;
      for (const { resolve } of waiters) resolve();
    } catch (error) {
      this.isStopped ||= (error as { code?: unknown }).code === "disposed";
      if (!this.hasFailed && waiters.length === 0)
        report("the host cannot save, so it confirms no edit until it can.", error);
      this.hasFailed = true;
      this.nextStart = performance.now() + RETRY_MS;
      for (const { reject } of waiters) reject(error);
    }
  }

  private async saveAndSend(): Promise<void> {
    const { store } = this;
    const holds = [...this.holds];
    const releases = holds.map((hold) => hold());
    const mustSave = this.hasUnsavedEdits || this.sessions.hasUnsaved;
    const { entries, saved } = this.sessions.toSave();
    this.holds.clear();
    this.hasUnsavedEdits = false;
    try {
      // The sessions go into the world's own write, so that an edit and its answer are kept together or not at all.
      if (store && mustSave)
        await this.world.saveTo({ get: (key) => store.get(key), write: (own) => store.write([...own, ...entries]) });
    } catch (error) {
      this.hasUnsavedEdits = true;
      for (const hold of holds) this.holds.add(hold);
      throw error;
    }
    saved();
    for (const release of releases) release();
  }
}
