import { type EditChange, loadWorld, type World } from "terrane";
import { beforeAll, expect, test } from "vitest";
import { accessTo } from "../../src/adapter.js";
import { crc32 } from "../../src/math/checksums.js";
import { pack, unpackBytes } from "../support/containers.js";
import { EDIT_TYPES, randomEdit } from "../support/edits.js";
import { randomArea } from "../support/features.js";
import { code, copyOf, digestOf, inWood, randomFor, SMALL, sharedWorld, thrown } from "../support/worlds.js";

let wood: { x: number; z: number };
beforeAll(async () => {
  wood = inWood(await sharedWorld(SMALL));
});

async function builtOn(label: string, count = 60): Promise<World> {
  const world = await copyOf(SMALL);
  const random = randomFor(label);
  const felled: number[] = [];
  for (let k = 0; k < count; k++) randomEdit(world, random, wood, felled);
  return world;
}

/** What a game sees along a line through the edits. It comes from the caches, which a save does not test. */
const answersOf = (world: World) => [
  world.findScatter({ ...wood, radius: 40 }),
  ...Array.from({ length: 60 }, (_, k) => {
    const x = wood.x + k - 30.3;
    const z = wood.z + 0.7 * k - 21;
    return [world.surfaceAt(x, z), world.raycast([x, world.heightAt(x, z) + 9, z], [0.3, -1, 0.1])];
  }),
];

test("every edit is undone to the bit by its `before`, lies within its bounds, and is redone by its undoing's", async () => {
  const world = await copyOf(SMALL);
  const random = randomFor("undo");
  const heard: EditChange[] = [];
  world.onChange((change) => heard.push(change));
  const types = new Set<string>();
  const felled: number[] = [];
  const history: { digest: string; undos: Uint8Array[] }[] = [];
  for (let round = 0; round < 150; round++) {
    const before = [await digestOf(world), round % 10 === 0 && answersOf(world)];
    randomEdit(world, random, wood, felled);
    const after = [await digestOf(world), round % 10 === 0 && answersOf(world)];
    const made = heard.splice(0);
    for (const { edit, bounds, squares } of made) {
      types.add(edit.type);
      for (const { x, z } of edit.type.endsWith("feature") ? [] : squares)
        expect(x <= bounds.maxX && x + 64 >= bounds.minX && z <= bounds.maxZ && z + 64 >= bounds.minZ).toBe(true);
    }
    const undos = made.map((change) => change.before()).reverse();
    for (const undo of undos) world.applySnapshot(undo);
    expect([await digestOf(world), round % 10 === 0 && answersOf(world)], `round ${round}`).toEqual(before);
    for (const change of heard.splice(0).reverse()) world.applySnapshot(change.before());
    expect([await digestOf(world), round % 10 === 0 && answersOf(world)], `round ${round}`).toEqual(after);
    heard.length = 0;
    history.push({ digest: before[0] as string, undos });
  }
  expect([...types].sort()).toEqual(EDIT_TYPES.toSorted());
  // A loaded copy ranks its features otherwise, and must come to the same.
  const copy = await loadWorld(await world.save(), { workers: 0 });
  for (const { undos } of history.toReversed()) for (const undo of undos) copy.applySnapshot(undo);
  expect(await digestOf(copy)).toBe(history[0].digest);
});

test("a snapshot of an edit's own area undoes it, among other edits", async () => {
  const world = await builtOn("own area");
  const random = randomFor("own area edits");
  const digest = await digestOf(world);
  for (let round = 0; round < 60; round++) {
    const x = wood.x + random.range(-20, 20);
    const z = wood.z + random.range(-20, 20);
    const disc = { x, z, radius: random.range(1, 7) };
    const area = round % 6 < 2 ? disc : randomArea(random, { x, z });
    const bytes = world.snapshot(area);
    const edge = round % 4 < 2 ? 0 : undefined;
    [
      () => world.carve({ ...disc, y: world.heightAt(x, z) }),
      () => world.fill({ ...disc, y: world.heightAt(x, z) }),
      () => world.dig({ ...area, depth: 3, edge }),
      () => world.raise({ ...area, height: 4, edge, keepScatter: true }),
      () => world.paint({ ...area, layer: "snow", edge }),
      () => world.restore(area),
    ][round % 6]();
    world.applySnapshot(bytes);
    expect(await digestOf(world), `round ${round}`).toBe(digest);
  }
});

test("a snapshot changes nothing beyond its border, and gives its area to a copy of the world", async () => {
  const world = await builtOn("local");
  const area = { ...wood, radius: 9 };
  const bytes = world.snapshot(area);
  const ring = (radius: number) =>
    Array.from({ length: 50 }, (_, k) => world.surfaceAt(wood.x + radius * Math.cos(k), wood.z + radius * Math.sin(k)));
  const inside = ring(8).map(({ height }) => height);
  world.dig({ ...wood, radius: 40, depth: 1 });
  world.paint({ ...wood, radius: 40, layer: "snow" });
  const outside = ring(15);
  world.applySnapshot(bytes);
  expect(ring(8).map(({ height }) => height)).toEqual(inside);
  expect(ring(15)).toEqual(outside);

  const copy = await copyOf(SMALL);
  copy.applySnapshot(bytes);
  expect(copy.snapshot(area)).toEqual(bytes);
  copy.applySnapshot(world.snapshot("features"));
  copy.applySnapshot(world.snapshot({ x: 0, z: 0, radius: 1e6 }).buffer);
  expect(await digestOf(copy)).toBe(await digestOf(world));
  expect(copy.editedSquares()).toEqual(world.editedSquares());
  expect(copy.editedSquares()).toContainEqual({ x: 64 * Math.floor(wood.x / 64), z: 64 * Math.floor(wood.z / 64) });
});

test("applying a snapshot is an edit, which survives JSON and reaches the workers", async () => {
  const source = await builtOn("edit");
  const world = await copyOf(SMALL, { workers: 1 });
  const replica = await copyOf(SMALL);
  world.onEdit((edit) => replica.applyEdit(JSON.parse(JSON.stringify(edit))));
  const square = { x: wood.x - 32, z: wood.z - 32, size: 64, scatter: true };
  await world.sampleMesh(square);
  // More parts than a worker is sent at a time.
  source.raise({ ...wood, radius: 150, height: 1, keepScatter: true });
  world.applySnapshot(source.snapshot("features"));
  world.applySnapshot(source.snapshot({ ...wood, radius: 300 }));
  expect(await digestOf(replica)).toBe(await digestOf(source));
  expect(await world.sampleMesh(square)).toEqual(await source.sampleMesh(square));
  world.dispose();
});

test("a batch tells the terrain once, and the listeners in order, after its last edit", async () => {
  const world = await copyOf(SMALL);
  const told: unknown[] = [];
  accessTo(world).watch(({ ground, boxes }) => told.push([ground, boxes.length]));
  world.onEdit(({ type }) => told.push(type));
  const failing = () =>
    world.batch(() => {
      world.raise({ ...wood, radius: 3, height: 1 });
      expect(world.batch(() => world.dig({ ...wood, radius: 3, depth: 1 })).volume).toBeGreaterThan(5);
      expect(told).toEqual([]);
      world.dig({ ...wood, radius: -1, depth: 1 });
    });
  expect(thrown(failing)).toMatchObject(code("invalid-argument", /radius/));
  expect(told).toEqual([["moved", 2], "raise", "dig"]);
});

test("checkEdit gives an edit in its usual form, with its bounds, and makes nothing", async () => {
  const world = await copyOf(SMALL);
  const polygon = [
    [0, 0],
    [10, 0],
    [0, 20],
  ];
  expect(world.checkEdit({ type: "dig", polygon, depth: 1 })).toEqual({
    edit: { type: "dig-area", area: { polygon: polygon.map(([x, z]) => ({ x, z })) }, depth: 1 },
    bounds: { minX: -4, minZ: -4, maxX: 14, maxZ: 24 },
  });
  expect(thrown(() => world.checkEdit({ type: "dig", x: 0, z: 0, radius: 1 }))).toMatchObject(
    code("invalid-argument", /checkEdit.depth is missing/),
  );
  expect(world.editedSquares()).toEqual([]);
});

test("what is no snapshot of this world is refused by its cause", async () => {
  const world = await copyOf(SMALL);
  const bytes = world.snapshot({ ...wood, radius: 5 });
  const other = await copyOf({ ...SMALL, generator: 1 });
  const refusalOf = (given: unknown, target = world) => thrown(() => target.applySnapshot(given as Uint8Array));
  expect(refusalOf(bytes, other)).toMatchObject(code("invalid-argument", /belongs to another world/));
  expect(refusalOf(bytes.slice(0, -3))).toMatchObject(code("invalid-argument", /cut off or changed/));
  expect(refusalOf(await world.save())).toMatchObject(code("invalid-argument", /starts with other bytes/));
  expect(refusalOf("bytes")).toMatchObject(code("invalid-argument", /the Uint8Array that snapshot gave/));
  expect(refusalOf(resealed(bytes.with(3, 4)))).toMatchObject(code("unsupported-version", /format version 4/));
  expect(thrown(() => world.applyEdit({ type: "apply-snapshot", snapshot: "§" }))).toMatchObject(
    code("invalid-argument"),
  );
});

function resealed(bytes: Uint8Array): Uint8Array {
  new DataView(bytes.buffer).setUint32(bytes.length - 4, crc32(bytes.subarray(0, -4)), true);
  return bytes;
}

test("a forged snapshot is refused and changes nothing, or gives a world that can be saved and loaded", async () => {
  const source = await builtOn("forgery", 40);
  const world = await copyOf(SMALL);
  const pristine = await digestOf(world);
  const random = randomFor("forgery");
  const undos: EditChange[] = [];
  world.onChange((change) => undos.push(change));
  source.addFeature({ area: { ...wood, radius: 9 }, lift: { heights: [1, 2, 3, 4], columns: 2, rows: 2 } });
  let refused = 0;
  for (let round = 0; round < 120; round++) {
    const bytes = source.snapshot(round % 4 === 0 ? "features" : { ...wood, radius: 12 });
    const raw = unpackBytes(bytes.subarray(12, -4), new DataView(bytes.buffer).getUint32(8, true), 1e9);
    for (let k = 0; k < 1 + (round % 5); k++) raw[Math.floor(random.range(0, raw.length))] = random.int32();
    const forged = resealed(Uint8Array.from([...bytes.subarray(0, 12), ...pack(raw, 1e9), 0, 0, 0, 0]));
    const error = thrown(() => world.applySnapshot(forged));
    if (error instanceof Error) {
      expect(error).toMatchObject(code("invalid-argument"));
      refused++;
    } else {
      const loaded = await loadWorld(await world.save(), { workers: 0 });
      expect(loaded.surfaceAt(wood.x, wood.z).height).toBe(world.heightAt(wood.x, wood.z));
      world.applySnapshot(undos.at(-1)!.before());
    }
    expect(await digestOf(world), `round ${round}`).toBe(pristine);
  }
  expect(refused).toBeGreaterThan(30);
  expect(refused).toBeLessThan(115);
});
