/**
 * A map whose keys end in a number. A `Map` copies itself whenever it doubles, which takes over 10 ms once it has 65,536
 * keys, so this one is many small ones.
 */
export class ShardedMap<Value> {
  private readonly shards = Array.from({ length: 100 }, () => new Map<string, Value>());

  get(key: string): Value | undefined {
    return this.shardOf(key).get(key);
  }

  has(key: string): boolean {
    return this.shardOf(key).has(key);
  }

  set(key: string, value: Value): void {
    this.shardOf(key).set(key, value);
  }

  delete(key: string): void {
    this.shardOf(key).delete(key);
  }

  *keys(): Generator<string> {
    for (const shard of this.shards) yield* shard.keys();
  }

  /** The values, a shard at a time. */
  *batches(): Generator<Iterable<Value>> {
    for (const shard of this.shards) yield shard.values();
  }

  private shardOf(key: string): Map<string, Value> {
    return this.shards[(10 * key.charCodeAt(key.length - 2) + key.charCodeAt(key.length - 1)) % this.shards.length];
  }
}
