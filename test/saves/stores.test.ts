import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { folderStore, loadWorld, type Store, type World } from "terrane";
import { expect, onTestFinished, test } from "vitest";
import { randomEdit } from "../support/edits.js";
import { readFixture } from "../support/paths.js";
import { memoryStore } from "../support/stores.js";
import { code, copyOf, digestOf, inWood, randomFor, SMALL, sharedWorld, thrown, TINY } from "../support/worlds.js";

const open = (store: Store) => loadWorld(store, { workers: 0 });
const storedDigest = async (store: Store) => await digestOf(await open(store));
const dig = (world: World, x = 0) => world.dig({ x, z: 0, radius: 4, depth: 1 });

test("two stores hold the world of their last save, through edits of every kind, failed writes and reloads", async () => {
  let world = await copyOf(SMALL);
  const wood = inWood(await sharedWorld(SMALL));
  const random = randomFor("stores");
  const stores = [memoryStore(), memoryStore()];
  const felled: number[] = [];
  const undos: Uint8Array[] = [];
  world.onChange((change) => undos.push(change.before()));
  for (let round = 0; round < 80; round++) {
    for (let k = 0; k < 4; k++) randomEdit(world, random, wood, felled);
    if (round % 7 === 0) world.addFeature({ area: { ...wood, radius: 5 }, lift: round / 50, paint: "sand" });
    if (round % 9 === 8) world.applySnapshot(undos[Math.floor(random.range(0, undos.length))]);
    const store = stores[round % 5 === 4 ? 1 : 0];
    store.fault = round % 11 === 5 ? "before" : round % 13 === 6 ? "after" : null;
    const expected = store.fault === "before" ? await storedDigest(store) : await digestOf(world);
    // The second store was last written by the world before a reload.
    const saving = world.saveTo(store, { overwrite: store === stores[1] });
    dig(world);
    if (store.fault) await expect(saving).rejects.toMatchObject(code("store-failed", /could not write: the/));
    else await saving;
    expect(await storedDigest(store), `round ${round}`).toBe(expected);
    if (round % 20 === 10) world = await open(store);
  }
});

test("a save writes little however much the store holds, and the store does not grow with the number of saves", async () => {
  const world = await copyOf(TINY);
  const store = memoryStore();
  await world.saveTo(store);
  const bare = store.bytes;
  world.raise({ x: 0, z: 0, radius: 150, height: 3, edge: 64 });
  await world.saveTo(store);
  const edits = store.bytes - bare;
  expect(edits).toBeGreaterThan(100_000);
  const random = randomFor("growth");
  let most = 0;
  for (let round = 0; round < 600; round++) {
    dig(world, random.range(-140, 140));
    await world.saveTo(store);
    most = Math.max(most, store.written);
  }
  expect(most).toBeLessThan(64_000);
  expect(store.bytes - bare).toBeLessThan(3 * edits);
  const loaded = await open(store);
  expect(await digestOf(loaded)).toBe(await digestOf(world));
  loaded.restore({ x: 0, z: 0, radius: 999 });
  for (let round = 0; round < 3; round++) await loaded.saveTo(store);
  expect(store.bytes - bare).toBeLessThan(edits / 3);
  expect((await open(store)).editedSquares()).toEqual([]);
});

test("saves that are not awaited keep their order and their moments, even if the world is then disposed", async () => {
  const world = await copyOf(SMALL, { workers: 1 });
  world.raise({ x: 0, z: 0, radius: 250, height: 1 });
  const stores = [memoryStore(), memoryStore()];
  const saves = [0, 1, 0].map((k, round) => {
    dig(world, 9 * round);
    return Promise.all([digestOf(world), world.saveTo(stores[k])]);
  });
  await saves[0];
  world.dispose();
  const [, [second], [third]] = await Promise.all(saves);
  expect([await storedDigest(stores[0]), await storedDigest(stores[1])]).toEqual([third, second]);
  const inWorker = await loadWorld(stores[0], { workers: 1 });
  expect(await digestOf(inWorker)).toBe(third);
  inWorker.dispose();
});

test("a save never replaces one that its world has not seen, unless it is told to", async () => {
  const store = memoryStore();
  await expect(open(store)).rejects.toMatchObject(code("empty-store"));
  const first = await copyOf(TINY);
  await first.saveTo(store);
  const second = await open(store);
  dig(second);
  await second.saveTo(store);
  const other = await loadWorld(readFixture("format-1.terrane"), { workers: 0 });
  for (const world of [first, other])
    await expect(world.saveTo(store)).rejects.toMatchObject(code("store-conflict", /overwrite: true/));
  expect(await storedDigest(store)).toBe(await digestOf(second));
  await other.saveTo(store, { overwrite: true });
  expect(await storedDigest(store)).toBe(await digestOf(other));
  const fresh = memoryStore();
  await other.saveTo(fresh);
  expect([...store.entries.keys()].sort()).toEqual([...fresh.entries.keys()].sort());
  await expect(other.saveTo({} as Store)).rejects.toMatchObject(code("invalid-argument", /methods get and write/));
});

test("a store that is saved to while it is read gives the later world", async () => {
  const world = await copyOf(TINY);
  const store = memoryStore();
  await world.saveTo(store);
  let reads = 0;
  const get = async (key: string) => {
    if (++reads === 2) await (dig(world), world.saveTo(store));
    return await store.get(key);
  };
  expect(await storedDigest({ ...store, get })).toBe(await digestOf(world));
});

test("any entry that is damaged, missing or swapped is noticed, and is not saved over by accident", async () => {
  const world = await copyOf(TINY);
  const { entries, ...store } = memoryStore();
  for (const x of [0, 50]) await (dig(world, x), world.saveTo(store));
  expect(entries.size).toBe(4);
  for (const [key, bytes] of entries) {
    const others = [...entries.values()].filter((other) => other !== bytes);
    const wrongs = [bytes.with(20, bytes[20] ^ 1), bytes.slice(0, -1), bytes.slice(0, 0), ...others];
    for (const wrong of key === "terrane head" ? wrongs : [...wrongs, undefined]) {
      const damaged = memoryStore(new Map<string, Uint8Array>([...entries, [key, wrong!]]));
      await expect(open(damaged), key).rejects.toMatchObject(code("invalid-save"));
      await expect((await copyOf(TINY)).saveTo(damaged)).rejects.toMatchObject({ name: "TerraneError" });
      expect(damaged.writes).toBe(0);
    }
  }
});

test("a folder keeps any key apart from any other, deletes, and leaves other files alone", async () => {
  const parent = mkdtempSync(join(tmpdir(), "terrane-"));
  onTestFinished(() => rmSync(parent, { recursive: true }));
  const folder = join(parent, "saves", "my world");
  const store = folderStore(folder);
  expect(await store.get("a")).toBeUndefined();
  const keys = ["a", "A", "", "../up", "con", "ü".repeat(500), "a.deleted", "terrane-draft"];
  await store.write(keys.map((key, k) => [key, new Uint8Array(k).fill(k)]));
  writeFileSync(join(folder, "notes.txt"), "mine");
  await Promise.all([store.write([["A", null]]), folderStore(folder).write([["never there", null]])]);
  const read = await Promise.all(keys.map((key) => folderStore(folder).get(key)));
  expect(read).toEqual(keys.map((key, k) => (key === "A" ? undefined : new Uint8Array(k).fill(k))));
  expect([readdirSync(parent), readdirSync(folder).length]).toEqual([["saves"], keys.length]);

  const world = await copyOf(TINY);
  dig(world);
  await world.saveTo(store);
  expect(await storedDigest(folderStore(folder))).toBe(await digestOf(world));
  await expect(world.saveTo(folderStore(join(folder, "notes.txt")))).rejects.toMatchObject(code("store-failed"));
  expect(thrown(() => folderStore(""))).toMatchObject(code("invalid-argument", /path is ""/));
});
