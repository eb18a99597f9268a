import { expect, test } from "vitest";
import { ByteCache } from "../../src/math/cache.js";

test("the cache stays within its budget, and drops what was used longest ago", () => {
  const evicted: string[] = [];
  const cache = new ByteCache<string>(100, (value) => evicted.push(value));
  for (const key of [1, 2, 3]) cache.set(key, `value ${key}`, 30);
  cache.get(1);
  cache.set(4, "value 4", 30);
  expect(evicted).toEqual(["value 2", "value 3"]);
  expect([cache.get(1), cache.get(4), cache.bytes]).toEqual(["value 1", "value 4", 60]);
});
