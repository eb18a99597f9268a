interface Entry<Value> {
  value: Value;
  bytes: number;
  used: number;
}

/** Eviction goes this far below the budget, so that its sort is rare. */
const REFILL_SHARE = 0.85;

/** Drops the least recently used values when their bytes pass a budget. Reading allocates nothing. */
export class ByteCache<Value> {
  bytes = 0;
  private clock = 0;
  private readonly entries = new Map<number, Entry<Value>>();
  private readonly budget: number;

  private readonly onEvict: ((value: Value, key: number) => void) | undefined;

  constructor(budget: number, onEvict?: (value: Value, key: number) => void) {
    this.onEvict = onEvict;
    this.budget = budget;
  }

  get(key: number): Value | undefined {
    const entry = this.entries.get(key);
    if (entry) entry.used = ++this.clock;
    return entry?.value;
  }

  set(key: number, value: Value, bytes: number): void {
    this.bytes += bytes - (this.entries.get(key)?.bytes ?? 0);
    this.entries.set(key, { value, bytes, used: ++this.clock });
    if (this.bytes <= this.budget) return;
    for (const [oldKey, entry] of [...this.entries].sort((a, b) => a[1].used - b[1].used)) {
      if (this.bytes <= this.budget * REFILL_SHARE || oldKey === key) break;
      this.entries.delete(oldKey);
      this.bytes -= entry.bytes;
      this.onEvict?.(entry.value, oldKey);
    }
  }

  clear(): void {
    this.entries.clear();
    this.bytes = 0;
  }
}

/** One number for a level and two tile coordinates, each within ±2²¹. */
export function tileKey(level: number, x: number, z: number): number {
  return ((x + 2097152) * 4194304 + z + 2097152) * 32 + level;
}
