/** A store in memory that keeps count. Set `fault` to make a write fail, before or after it takes effect. */
export function memoryStore(entries = new Map<string, Uint8Array>()) {
  const store = {
    entries,
    writes: 0,
    /** The bytes of the last write. */
    written: 0,
    fault: null as null | "before" | "after",
    get bytes() {
      return [...entries.values()].reduce((sum, { length }) => sum + length, 0);
    },
    get: async (key: string) => entries.get(key),
    async write(written: [string, Uint8Array | null][]) {
      if (store.fault === "before") throw new Error("the disk is full");
      for (const [key, bytes] of written) {
        if (bytes) entries.set(key, bytes);
        else entries.delete(key);
      }
      store.written = written.reduce((sum, [key, bytes]) => sum + key.length + (bytes?.length ?? 0), 0);
      store.writes++;
      if (store.fault === "after") throw new Error("the answer was lost");
    },
  };
  return store;
}
