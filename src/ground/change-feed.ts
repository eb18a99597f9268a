/**
 * Tells subscribers, such as workers, which entries of a table have changed. It holds each entry once, however often it
 * changes.
 */
export class ChangeFeed<Key, Value> {
  /** They are held weakly, because nothing tells the feed when a worker has died. */
  private readonly subscribers = new Set<WeakRef<Map<Key, Value>>>();

  record(key: Key, value: Value): void {
    for (const subscriber of this.subscribers)
      if (!subscriber.deref()?.set(key, value)) this.subscribers.delete(subscriber);
  }

  /**
   * Returns a function that gives the entries recorded since it was last called. Its first call also gives `present`.
   */
  subscribe(present: Iterable<readonly [Key, Value]>): () => [Key, Value][] {
    const pending = new Map(present);
    this.subscribers.add(new WeakRef(pending));
    return () => {
      const entries = [...pending];
      pending.clear();
      return entries;
    };
  }
}
