import { TerraneError } from "../errors.js";
import type { Change, Edit } from "../ground/edits.js";

export type EditListener = (edit: Edit, replayed: boolean) => void;

/**
 * How many of the edits that follow from one call may trigger further edits. Past that, a listener must be reacting to
 * its own edits.
 */
const MAX_CHAIN_LENGTH = 10_000;

interface QueuedEdit {
  edit: Edit;
  isReplayed: boolean;
  /** The listeners that were subscribed when the edit was made. */
  listeners: EditListener[];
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

/** Tells every listener of every edit, in the order in which they were made, even those that a listener makes. */
export class EditListeners {
  readonly listeners = new Set<EditListener>();
  /**
   * The terrains that show the world. They are called at once, so that colliders are up to date when an edit returns.
   */
  readonly watchers = new Set<(change: Change) => void>();
  /** Empty, except while listeners are being called. */
  private readonly queue: QueuedEdit[] = [];
  private chainLength = 0;

  /** Call before an edit is made. */
  refuseEndlessChain(method: string): void {
    if (this.chainLength < MAX_CHAIN_LENGTH) return;
    throw new TerraneError(
      "invalid-argument",
      `${method} was called by a listener, after ${MAX_CHAIN_LENGTH} edits that each set off another. Does the listener answer its own edits?`,
    );
  }

  notify(edit: Edit, isReplayed: boolean, change: Change): void {
    const { queue } = this;
    const isFirst = queue.length === 0;
    queue.push({ edit, isReplayed, listeners: [...this.listeners] });
    for (const watcher of this.watchers) guarded(() => watcher(change));
    if (!isFirst) return;
    try {
      // The loop also visits the edits that listeners add while it runs.
      for (const queuedEdit of queue) this.deliver(queuedEdit);
    } finally {
      queue.length = 0;
      this.chainLength = 0;
    }
  }

  clear(): void {
    this.listeners.clear();
    this.watchers.clear();
  }

  private deliver({ edit, isReplayed, listeners }: QueuedEdit): void {
    const queued = this.queue.length;
    for (const listener of listeners) if (this.listeners.has(listener)) guarded(() => listener(edit, isReplayed));
    if (this.queue.length > queued) this.chainLength++;
  }
}
