import { expect, test } from "vitest";
import { ByteCache } from "../../src/math/cache.js";
import { randomFor } from "../support/worlds.js";

test("the cache stays within its budget, and drops what was used longest ago, and no more", () => {
  const random = randomFor("cache");
  const evicted: number[] = [];
  const cache = new ByteCache<number>(100, (_, key) => evicted.push(key));
  // Bytes by key, in the order of last use.
  const model = new Map<number, number>();
  const total = () => [...model.values()].reduce((sum, bytes) => sum + bytes, 0);
  for (let step = 0; step < 2000; step++) {
    const key = Math.floor(random.range(0, 12));
    const isRead = random.float() < 0.5;
    const bytes = isRead ? model.get(key) : Math.floor(random.range(1, 40));
    if (isRead) expect(cache.get(key)).toBe(bytes);
    else cache.set(key, bytes!, bytes!);
    model.delete(key);
    if (bytes) model.set(key, bytes);
    const dropped = [...model.keys()].filter((oldest) => total() > 100 && model.delete(oldest));
    expect(evicted.splice(0)).toEqual(dropped);
    expect(cache.bytes).toBe(total());
  }
});
