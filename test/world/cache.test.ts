import fc from "fast-check";
import { createWorld, indexedDbStore, type WorldOptions } from "terrane";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { memoryStore } from "../support/stores.js";
import { code, thrown, TINY } from "../support/worlds.js";

/** Makes a world, and waits until the cache has it. */
async function visit(cache, options: WorldOptions = {}) {
  const stages: string[] = [];
  const writes = cache?.writes;
  const onProgress = ({ stage }) => stages.push(stage);
  const world = await createWorld({ ...TINY, workers: 0, ...options, cache, onProgress });
  const isHit = stages.length === 1;
  if (!isHit && writes !== undefined) await vi.waitFor(() => expect(cache.writes).toBe(writes + 1), 60_000);
  const [x, , z] = world.spawnPoint();
  const answers = [world.spawnTarget(), world.surfaceAt(x + 90, z), world.findScatter({ x, z, radius: 40 })];
  const contents = { save: Buffer.from(await world.save()).toString("base64"), answers };
  world.dispose();
  return { isHit, contents };
}

let warnings: string[];
beforeEach(() => {
  warnings = [];
  vi.spyOn(console, "warn").mockImplementation((message) => warnings.push(message));
});
afterEach(() => vi.restoreAllMocks());

const heights = Float32Array.from({ length: 33 * 33 }, (_, i) => 40 + 30 * Math.sin(i / 50) * Math.cos(i % 33));
const heightmap = (samples: Float32Array) =>
  ({ landform: { type: "heightmap", heights: samples, columns: 33, rows: 33 }, size: 1024 }) as const;

test.each<[string, WorldOptions]>([
  ["with a worker", { workers: 1 }],
  ["of generator 1", { generator: 1 }],
  ["on an island", { landform: "island" }],
  ["from a heightmap", heightmap(heights)],
])("a second visit %s skips the coarse pass, and gets the same world", async (_, options) => {
  const store = memoryStore();
  const first = await visit(store, options);
  expect(first.isHit).toBe(false);
  expect(await visit(store, options)).toEqual({ ...first, isHit: true });
  expect(warnings).toEqual([]);
});

test("features are not cached, so a visit with others gets its own", async () => {
  const store = memoryStore();
  const plot = (level: number) => ({ features: [{ area: { x: 0, z: 0, radius: 30 }, level }] });
  await visit(store, plot(50));
  expect(await visit(store, plot(80))).toEqual({ ...(await visit(undefined, plot(80))), isHit: true });
});

test("any other option, or one other sample of a heightmap, makes another world", async () => {
  const store = memoryStore();
  await visit(store);
  await visit(store, heightmap(heights));
  const others: WorldOptions[] = [
    { seed: 8 },
    { generator: 1 },
    { size: 4160 },
    { resolution: 80 },
    { climate: { warming: 0.5 } },
    { erosion: "none" },
    { geology: { caves: 0 } },
    { ecology: { species: { oak: false } } },
    heightmap(heights.map((height, i) => (i === 500 ? height + 0.01 : height))),
  ];
  for (const options of others)
    expect((await visit(memoryStore(new Map(store.entries)), options)).isHit, JSON.stringify(options)).toBe(false);
});

test("it keeps the last four worlds, under five keys", async () => {
  const store = memoryStore();
  for (let seed = 1; seed <= 6; seed++) await visit(store, { seed });
  expect(store.entries.size).toBe(5);
  for (let seed = 3; seed <= 6; seed++) expect((await visit(store, { seed })).isHit).toBe(true);
  expect((await visit(store, { seed: 2 })).isHit).toBe(false);
});

test("a damaged entry is never served, and is replaced", async () => {
  const store = memoryStore();
  await visit(store, { seed: 8 });
  const { contents } = await visit(store);
  const [other, index, own] = store.entries.keys();
  const bytes = store.entries.get(own);
  const flipped = (at: number) => bytes.map((byte, i) => (i === at ? byte ^ 4 : byte));
  const places = [3, ...fc.sample(fc.noBias(fc.nat(bytes.length - 1)), { seed: 1, numRuns: 3 }), bytes.length - 1];
  const damages: [string, unknown][] = [
    ...places.map((at): [string, unknown] => [own, flipped(at)]),
    [own, bytes.subarray(0, bytes.length - 9)],
    [own, store.entries.get(other)],
    [own, "not bytes"],
    [own, undefined],
    [index, new TextEncoder().encode('{"slots":1}')],
    [index, Uint8Array.of(255, 0)],
  ];
  for (const [key, value] of damages) {
    const damaged = memoryStore(new Map([...store.entries, [key, value as Uint8Array]]));
    expect(await visit(damaged)).toEqual({ isHit: false, contents });
    expect(await visit(damaged)).toEqual({ isHit: true, contents });
  }
});

test.each([
  ["fails", () => Promise.reject(new Error("The disk is full.")), /could not be read.*The disk is full/],
  ["never answers", () => new Promise(() => {}), /could not be read.*did not answer/],
])("a store that %s costs only time, and a warning", async (_, act, message) => {
  expect(await visit({ get: act, write: act })).toEqual(await visit(undefined));
  expect(warnings[0]).toMatch(message);
});

test("a full store gives a warning", async () => {
  const cache = { get: async () => undefined, write: () => Promise.reject(new Error("The disk is full.")) };
  const world = await createWorld({ ...TINY, workers: 0, cache });
  await vi.waitFor(() => expect(warnings).toEqual([expect.stringMatching(/could not be written.*is full/)]), 60_000);
  world.dispose();
});

test("what cannot be cached is refused by name", async () => {
  const stages = [{ name: "mine", after: "erosion", run() {} }] as const;
  await expect(createWorld({ ...TINY, cache: memoryStore(), stages })).rejects.toMatchObject(
    code("invalid-option", /options.cache cannot be given with options.stages/),
  );
  await expect(createWorld({ ...TINY, cache: true as never })).rejects.toMatchObject(
    code("invalid-option", /options.cache is true, but must be a store/),
  );
  expect(thrown(() => indexedDbStore("game"))).toMatchObject(code("unsupported-platform", /IndexedDB/));
  expect(thrown(() => indexedDbStore(undefined))).toMatchObject(code("invalid-argument", /name is undefined/));
});
