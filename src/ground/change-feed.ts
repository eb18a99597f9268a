/** Tells followers, such as workers, which entries of a table have changed. It holds each entry once, however often it changes. */
export class ChangeFeed<Key, Value> {
  /** Weak, since nothing says when a worker has died. */
  private readonly followers = new Set<WeakRef<Map<Key, Value>>>();

  note(key: Key, value: Value): void {
    for (const follower of this.followers) if (!follower.deref()?.set(key, value)) this.followers.delete(follower);
  }

  /** Each call of the result gives the entries that were noted since the last; the first also gives `present`. */
  follow(present: Iterable<readonly [Key, Value]>): () => [Key, Value][] {
    const unheard = new Map(present);
    this.followers.add(new WeakRef(unheard));
    return () => {
      const entries = [...unheard];
      unheard.clear();
      return entries;
    };
  }
}
