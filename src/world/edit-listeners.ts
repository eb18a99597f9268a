import { TerraneError } from "../errors.js";
import { type Change, changeOf } from "../ground/edits.js";
import type { EditChange } from "./edit-change.js";

type Listener = (change: EditChange) => void;

/**
 * How many of the edits that follow from one call may trigger further edits. Past that, a listener must be reacting to
 * its own edits.
 */
const MAX_CHAIN_LENGTH = 10_000;

interface QueuedEdit {
  change: EditChange;
  /** The listeners that were subscribed when the edit was made. */
  listeners: [key: object, listener: Listener][];
}

/**
 * Logs a listener's error. The edit has been made, so the error must reach neither the caller nor the other listeners.
 */
function guarded(call: () => void): void {
  try {
    call();
  } catch (error) {
    // oxlint-disable-next-line no-console -- Thrown later, it would end a server's process.
    console.error("Terrane: a listener threw after an edit. The edit stands.", error);
  }
}

/** A collider takes all of its new heights at once, so the bodies that they bury must be found in one go too. */
function combined(changes: Change[]): Change[] {
  const moves = changes.filter(({ ground }) => ground === "moved");
  if (moves.length < 2) return changes;
  const move: Change = {
    ...changeOf(
      moves.flatMap(({ boxes }) => boxes),
      "moved",
    ),
    fills: (point) => moves.some(({ fills }) => fills?.(point)),
  };
  return [move, ...changes.filter(({ ground }) => ground !== "moved")];
}

/** Tells every listener of every edit, in the order in which they were made, even those that a listener makes. */
export class EditListeners {
  /** By the game's own function, which is called once however often it was added. */
  private readonly listeners = new Map<object, Listener>();
  /**
   * The terrains that show the world. They are called at once, so that colliders are up to date when an edit returns.
   */
  readonly watchers = new Set<(change: Change) => void>();
  /** Empty, except in a batch and while listeners are being called. */
  private readonly queue: QueuedEdit[] = [];
  private chainLength = 0;
  private isDelivering = false;
  /** The changes of the batch that is under way, if one is. */
  private held: Change[] | null = null;

  get hasAny(): boolean {
    return this.listeners.size > 0;
  }

  add(key: object, listener: Listener): () => void {
    this.listeners.set(key, listener);
    return () => void this.listeners.delete(key);
  }

  /** Call before an edit is made. */
  refuseEndlessChain(method: string): void {
    if (this.chainLength < MAX_CHAIN_LENGTH) return;
    throw new TerraneError(
      "invalid-argument",
      `${method} was called by a listener, after ${MAX_CHAIN_LENGTH} edits that each set off another. Does the listener answer its own edits?`,
    );
  }

  /** `change` may be null if there is no listener. */
  notify(change: EditChange | null, changes: Change[]): void {
    if (change) this.queue.push({ change, listeners: [...this.listeners] });
    if (this.held) for (const each of changes) this.held.push(each);
    else this.release(changes);
  }

  /** Tells nobody of the edits that `edit` makes until it has made them all. */
  batch<Result>(edit: () => Result): Result {
    if (this.held) return edit();
    const held: Change[] = [];
    this.held = held;
    try {
      return edit();
    } finally {
      this.held = null;
      this.release(held);
    }
  }

  clear(): void {
    this.listeners.clear();
    this.watchers.clear();
  }

  private release(changes: Change[]): void {
    const isFirst = !this.isDelivering;
    this.isDelivering = true;
    for (const change of combined(changes)) for (const watcher of this.watchers) guarded(() => watcher(change));
    if (!isFirst) return;
    try {
      // The loop also visits the edits that listeners add while it runs.
      for (const queuedEdit of this.queue) this.deliver(queuedEdit);
    } finally {
      this.queue.length = 0;
      this.chainLength = 0;
      this.isDelivering = false;
    }
  }

  private deliver({ change, listeners }: QueuedEdit): void {
    const queued = this.queue.length;
    for (const [key, listener] of listeners) if (this.listeners.has(key)) guarded(() => listener(change));
    if (this.queue.length > queued) this.chainLength++;
  }
}
