import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { createWorld, type Feature, loadWorld, type World } from "terrane";
import { afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { accessTo } from "../../src/adapter.js";
import { Outline } from "../../src/ground/area.js";
import { Footprint } from "../../src/ground/footprint.js";
import { copyOfCarved } from "../../src/ground/volumes/carvings.js";
import { atOnce } from "../../src/math/steps.js";
import { featureArraysOf } from "../../src/saves/features.js";
import { randomArea } from "../support/features.js";
import { groundOf } from "../support/internals.js";
import { code, randomFor, SMALL, thrown, copyOf } from "../support/worlds.js";

let pristine: Uint8Array;
let world: World;
let x: number;
let z: number;

beforeAll(async () => {
  const made = await copyOf(SMALL);
  [x, , z] = made.spawnPoint().map(Math.round);
  pristine = await made.save();
  made.dispose();
});
beforeEach(async () => {
  world = await loadWorld(pristine, { workers: 1 });
});
afterEach(() => world.dispose());

setFlagsFromString("--expose-gc");
const collect = runInNewContext("gc") as () => void;

function heldBytes(): number {
  collect();
  return process.memoryUsage().heapUsed;
}

const paint = (id?: number): Feature => ({ id, area: { x, z, radius: 2 }, paint: "sand" });
const stamp = (side: number): Feature => ({
  area: { x, z, radius: 40 },
  lift: { heights: new Float32Array(side * side).fill(1.5), columns: side, rows: side },
});
const heightInWorker = async () => (await world.sampleHeights({ x, z, spacing: 1, count: 1 }))[0];

function expectRefused(edit: () => unknown, message: RegExp): void {
  const heard: unknown[] = [];
  const stop = world.onEdit((made) => heard.push(made));
  const state = () => [world.heightAt(x, z), world.rockAt(x, -50, z), world.features.length];
  const before = state();
  expect(thrown(edit)).toMatchObject(code("invalid-argument", message));
  stop();
  expect([state(), heard]).toEqual([before, []]);
}

test("features and carvings that come and go leave nothing behind, though a worker has yet to hear of them", async () => {
  const ground = await heightInWorker();
  const cycle = (): WeakRef<object>[] => {
    const id = world.addFeature(stamp(65));
    world.carve({ x, y: -50, z, radius: 2 });
    const held = [world.features[0].lift as object, groundOf(world).volumes.carvings.values()[0]];
    world.removeFeature(id);
    world.restore({ x, z, radius: 20 });
    return held.map((value) => new WeakRef(value));
  };
  const early = [cycle(), cycle(), cycle()].flat();
  cycle();
  // A weak reference holds on until the end of its task.
  await new Promise((resolve) => setTimeout(resolve));
  collect();
  expect(early.filter((reference) => reference.deref()).length).toBe(0);
  expect(await heightInWorker()).toBe(ground);
});

test("a worker follows features whose ids are used again, and its tiles are kept only if no change has missed them", async () => {
  const ground = await heightInWorker();
  const area = { x, z, radius: 9 };
  world.addFeature({ id: 1, area, lift: 3 });
  world.addFeature({ id: 2, area, level: ground + 20 });
  expect(await heightInWorker()).toBeCloseTo(ground + 20, 3);
  world.removeFeature(1);
  world.addFeature({ id: 1, area, lift: 5 });
  expect(await heightInWorker()).toBeCloseTo(ground + 25, 3);

  const access = accessTo(world);
  const tile = [Math.floor(x / 64), Math.floor(z / 64)] as const;
  const ticket = access.requestTile(...tile, 0);
  access.sendRequests();
  world.removeFeature(1);
  // More changes, far away, than the cache remembers.
  const far = { area: { path: [1e5, 5e5].map((east) => ({ x: east, z: 0 })), width: 1 }, paint: "sand" } as const;
  for (let k = 0; k < 7; k++) world.removeFeature(world.addFeature(far));
  await ticket.result;
  expect(access.hasTile(0, ...tile)).toBe(false);
  await access.requestTile(...tile, 0).result;
  expect([access.hasTile(0, ...tile), world.heightAt(x, z)]).toEqual([true, expect.closeTo(ground + 20, 3)]);
});

test("ids go on after the highest, alike in a replica and after a save", async () => {
  const LAST = 2147483647;
  const replica = await loadWorld(pristine, { workers: 0 });
  world.onEdit((edit) => replica.applyEdit(edit));
  world.addFeature(paint(LAST));
  expect((await loadWorld(await world.save(), { workers: 0 })).features).toEqual(world.features);
  expect([world.addFeature(paint()), world.addFeature(paint())]).toEqual([1, 2]);
  world.addFeature(paint(LAST - 1));
  expect(world.addFeature(paint())).toBe(3);
  world.removeFeature(3);
  const loaded = await loadWorld(await world.save(), { workers: 0 });
  expect([loaded.addFeature(paint()), replica.addFeature(paint())]).toEqual([4, 4]);
});

test("paths and heaps of features that would stall the ground are refused, and those that are stored still open", async () => {
  const ring = Array.from({ length: 100_000 }, (_, k) => ({ x: x + Math.cos(k / 100), z: z + Math.sin(k / 100) }));
  expectRefused(() => world.dig({ path: ring, width: 64, depth: 1 }), /64 m wide may have at most 10000/);
  const path = Array.from({ length: 480 }, (_, k) => ({ x: x + 1000 * (k % 2), z: z + k }));
  const zigzag: Feature = { area: { path, width: 500 }, level: 100, falloff: 2000 };
  expectRefused(() => world.addFeature(zigzag), /more than 5000 discs and segments reach/);
  expect(world.addFeature(paint())).toBe(1);

  const disc = (k: number): Feature => ({ area: { x: k, z: 0, radius: 8192 }, paint: "sand" });
  const before = heldBytes();
  const features = [zigzag, ...Array.from({ length: 7000 }, (_, k) => disc(k))];
  const crowded = await createWorld({ ...SMALL, size: 2048, resolution: 64, workers: 0, features });
  expect(heldBytes() - before).toBeLessThan(60e6);
  const loaded = await loadWorld(await crowded.save(), { workers: 0 });
  expect(loaded.features).toHaveLength(7001);
  loaded.removeFeature(1);
  expect(thrown(() => loaded.addFeature(disc(3500)))).toMatchObject(code("invalid-argument", /more than 5000/));
});

test("the edit that a save could not hold is refused, and restoring makes room", () => {
  const { edits, volumes } = groundOf(world);
  // Blocks that share their arrays stand for the digs and carves of years.
  const offset = new Float32Array(256).fill(-1);
  const carved = copyOfCarved(undefined, 0, 0, 0);
  carved.mined.fill(9);
  for (let k = 0; k < 249_999; k++) {
    const place = { x: 9000 + (k % 500), z: Math.floor(k / 500) };
    edits.blocks.set(-1 - k, { ...place, offset, deepest: offset });
    volumes.carvings.put({ ...carved, ...place });
  }
  const pit = (east: number) => ({ x: (x & ~15) + 8 + east, z: (z & ~15) + 8, radius: 3, depth: 1 });
  world.dig(pit(0));
  expectRefused(() => world.dig(pit(16)), /dig would bring the edited ground past 250000 squares/);
  expect(world.dig(pit(1)).volume).toBeGreaterThan(5);
  expectRefused(() => world.carve({ x, y: -50, z, radius: 5 }), /carvings past 250000 cubes/);
  world.restore({ x, z, radius: 40 });
  expect(world.dig(pit(16)).volume).toBeGreaterThan(5);

  const ids = Array.from({ length: 1000 }, (_, id) => id);
  for (let k = 0; k < 5000; k++) edits.removed.commit({ x: 9000 + k, z: 0, ids });
  expectRefused(() => world.removeScatter(5_000_000), /more than 5000000 objects/);
});

test("paint and planting past the limits are refused, and there is still room to replace what is there", () => {
  const { edits } = groundOf(world);
  const disc = { x: (x & ~15) + 8, z: (z & ~15) + 8, radius: 3, layer: "sand" };
  world.paint(disc);
  const [{ samples }] = edits.paint.values();
  for (let k = 1; k < 100_000; k++) edits.paint.commit({ x: 9000 + (k % 500), z: Math.floor(k / 500), samples });
  expect(thrown(() => world.paint({ ...disc, x: disc.x + 16 }))).toMatchObject(
    code("invalid-argument", /paint past 100000 squares/),
  );
  world.paint({ ...disc, layer: "snow" });
  expect(world.surfaceAt(disc.x, disc.z).layer).toBe("snow");

  const { id } = world.addScatter({ species: "oak", x, z });
  const objects = Array.from({ length: 999 }, () => edits.planted.withId(id)!);
  for (let k = 0; k < 1001; k++) edits.planted.commit({ x: 9000 + k, z: 0, objects });
  expect(thrown(() => world.addScatter({ species: "oak", x, z }))).toMatchObject(
    code("invalid-argument", /more than 1000000 objects/),
  );
  world.removeScatter(id);
  expect(world.addScatter({ species: "pine", x, z }).species).toBe("pine");
});

test("features are refused by the bytes that they take in a save", () => {
  const { features } = groundOf(world).built;
  world.addFeature(stamp(33));
  world.addFeature({ area: randomArea(randomFor("bytes"), { x, z }, 2), level: true });
  const { text, heights } = atOnce(featureArraysOf(world.features));
  const spare = features.bytes - (text.length + heights.byteLength);
  expect([spare >= 0, spare < 10]).toEqual([true, true]);
  features.bytes = 200_000_000 - 4000;
  expectRefused(() => world.addFeature(stamp(33)), /features past 200000000 bytes/);
  world.removeFeature(1);
  expect(world.addFeature(stamp(33))).toBe(3);
});

test("the quick search for the samples that a restore covers finds those that a full trace does", () => {
  const random = randomFor("inside");
  const sizes = new Set<number>();
  for (let k = 0; k < 600; k++) {
    const outline = new Outline(randomArea(random, { x: random.range(-15, 20), z: random.range(-15, 20) }));
    const footprint = new Footprint({ x: 0, z: 0, spacing: 1, side: 8 });
    const quick = footprint.inside(outline, outline.pieces).toSorted();
    footprint.trace(outline, outline.pieces, 1e-3);
    expect(quick).toEqual(footprint.samples.slice(0, footprint.count).sort());
    sizes.add(quick.length);
  }
  expect([0, 30, 64].filter((size) => !sizes.has(size))).toEqual([]);
});
