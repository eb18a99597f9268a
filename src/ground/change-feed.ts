/**
 * Tells subscribers, such as workers, which entries of a table have changed. It holds each entry once, however often it
 * changes.
 */
export class ChangeFeed<Key, Value> {
  /** While it is set, each change is added to it: the value that was replaced, if any, and the new one. */
  journal: [before: Value | undefined, after: Value][] | null = null;
  /** They are held weakly, because nothing tells the feed when a worker has died. */
  private readonly subscribers = new Set<WeakRef<Map<Key, Value>>>();

  record(key: Key, before: Value | undefined, after: Value): void {
    this.journal?.push([before, after]);
    for (const subscriber of this.subscribers)
      if (!subscriber.deref()?.set(key, after)) this.subscribers.delete(subscriber);
  }

  /** Returns a function that gives the values recorded since it was last called, or the oldest `most` of them. */
  subscribe(): (most: number) => Value[] {
    const pending = new Map<Key, Value>();
    this.subscribers.add(new WeakRef(pending));
    return (most) => {
      const values: Value[] = [];
      for (const [key, value] of pending) {
        if (values.length === most) break;
        values.push(value);
        pending.delete(key);
      }
      return values;
    };
  }
}
