/** Tells followers, such as workers, which entries of a table have changed. It holds each entry once, however often it changes. */
export class ChangeFeed<Key, Value> {
  /** Weak, since nothing says when a worker has died. */
  private readonly subscribers = new Set<WeakRef<Map<Key, Value>>>();

  record(key: Key, value: Value): void {
    for (const subscriber of this.subscribers)
      if (!subscriber.deref()?.set(key, value)) this.subscribers.delete(subscriber);
  }

  /** Each call of the result gives the entries that were noted since the last; the first also gives `present`. */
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
