/** A link in the list of entries by last use. */
interface Entry<Value> {
  key: number;
  value: Value;
  bytes: number;
  older: Entry<Value> | null;
  newer: Entry<Value> | null;
}

/**
 * Drops the least recently used values when their bytes pass a budget. It drops no more than it must, because memory
 * that rises and falls in waves sets off full garbage collections. Reading allocates nothing.
 */
export class ByteCache<Value> {
  bytes = 0;
  private oldest: Entry<Value> | null = null;
  private newest: Entry<Value> | null = null;
  private readonly entries = new Map<number, Entry<Value>>();
  private readonly budget: number;
  private readonly onEvict: ((value: Value, key: number) => void) | undefined;

  constructor(budget: number, onEvict?: (value: Value, key: number) => void) {
    this.onEvict = onEvict;
    this.budget = budget;
  }

  get size(): number {
    return this.entries.size;
  }

  /** It does not count as a use. */
  values(): Value[] {
    return Array.from(this.entries.values(), ({ value }) => value);
  }

  get(key: number): Value | undefined {
    const entry = this.entries.get(key);
    if (entry && entry !== this.newest) {
      this.unlink(entry);
      this.append(entry);
    }
    return entry?.value;
  }

  set(key: number, value: Value, bytes: number): void {
    const before = this.entries.get(key);
    if (before) this.remove(before);
    const entry = { key, value, bytes, older: null, newer: null };
    this.entries.set(key, entry);
    this.bytes += bytes;
    this.append(entry);
    for (let old = this.oldest; old && old !== entry && this.bytes > this.budget; old = this.oldest) {
      this.remove(old);
      this.onEvict?.(old.value, old.key);
    }
  }

  delete(key: number): void {
    const entry = this.entries.get(key);
    if (entry) this.remove(entry);
  }

  clear(): void {
    this.entries.clear();
    this.oldest = null;
    this.newest = null;
    this.bytes = 0;
  }

  private remove(entry: Entry<Value>): void {
    this.unlink(entry);
    this.entries.delete(entry.key);
    this.bytes -= entry.bytes;
  }

  private unlink({ older, newer }: Entry<Value>): void {
    if (older) older.newer = newer;
    else this.oldest = newer;
    if (newer) newer.older = older;
    else this.newest = older;
  }

  private append(entry: Entry<Value>): void {
    entry.older = this.newest;
    entry.newer = null;
    if (this.newest) this.newest.newer = entry;
    else this.oldest = entry;
    this.newest = entry;
  }
}

/** One number for a level and two tile coordinates, each within ±2²¹. */
export function tileKey(level: number, x: number, z: number): number {
  return ((x + 2097152) * 4194304 + z + 2097152) * 32 + level;
}
