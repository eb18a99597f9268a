import { createWorld, type Edit, type Feature, loadWorld, type World } from "terrane";
import { drawMap } from "terrane/maps";
import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { accessTo } from "../../src/adapter.js";
import { around, outside, randomArea, randomFeature, snapshotOf } from "../support/features.js";
import { groundBytesOf, groundOf } from "../support/internals.js";
import { code, inWood, landPoints, mean, randomFor, SMALL, sharedWorld, thrown, copyOf } from "../support/worlds.js";

let world: World;
let plain: World;
beforeAll(async () => {
  [world, plain] = await Promise.all([copyOf(SMALL, { workers: 1 }), sharedWorld(SMALL)]);
});
afterEach(() => {
  for (const { id } of world.features) world.removeFeature(id);
  world.restore({ x: 0, z: 0, radius: 1e5 });
});
afterAll(() => world.dispose());

const onHills = (count: number, label: string) =>
  landPoints(plain, count, label, (cell) => plain.map.layers.elevation[cell] > 150);
const heightOf = (of: World, { x, z }: { x: number; z: number }) => of.heightAt(x, z);

test("a level area is level to 1 cm up to its very edge, at its own height or at the ground's mean", () => {
  const random = randomFor("level");
  onHills(12, "level").forEach((place, k) => {
    const area = randomArea(random, place, k % 3);
    const level = k % 2 === 0 && !("path" in area) ? true : heightOf(plain, place) + random.range(-9, 9);
    world.addFeature({ area, level, falloff: random.range(0, 30) });
    const inside = around(random, place, 24, 1500).filter((point) => outside(area, point) <= 0);
    const heights = inside.map((point) => heightOf(world, point));
    expect(Math.max(...heights) - Math.min(...heights)).toBeLessThan(0.01);
    if (level === true)
      expect(Math.abs(heights[0] - mean(inside.map((point) => heightOf(plain, point))))).toBeLessThan(0.7);
    else expect(heights[0]).toBeCloseTo(level, 2);
  });
});

test("outside a feature's reach nothing changes, and removing it gives the old bits back", async () => {
  const random = randomFor("local");
  for (const place of [inWood(plain), ...onHills(9, "local")]) {
    const before = await snapshotOf(world, place);
    const feature = randomFeature(random, plain, place);
    const id = world.addFeature(feature);
    const isBeyond = (point) => outside(feature.area, point) >= feature.falloff!;
    const points = around(random, place, 56, 1500).filter(isBeyond);
    expect(points.map((point) => heightOf(world, point))).toEqual(points.map((point) => heightOf(plain, point)));
    const objects = (of: World) =>
      of.findScatter({ ...place, radius: 60 }).filter(({ position }) => isBeyond(position));
    expect(objects(world)).toEqual(objects(plain));
    expect((await snapshotOf(world, place)) === before).toBe(false);
    world.removeFeature(id);
    expect((await snapshotOf(world, place)) === before).toBe(true);
  }
});

test("replay through JSON, a save, and the list of features each give the same world", async () => {
  const random = randomFor("replay");
  const [place] = onHills(1, "replay");
  const replayed = await copyOf(SMALL);
  const stop = world.onEdit((edit) => replayed.applyEdit(JSON.parse(JSON.stringify(edit)) as Edit));
  const near = () => around(random, place, 30, 1)[0];
  for (let k = 0; k < 14; k++) {
    world.addFeature(randomFeature(random, world, near()));
    if (k % 5 === 4) world.removeFeature(world.features[Math.floor(random.range(0, 3))].id);
    // So that the workers are told of changes a few at a time.
    if (k % 3 === 0) await world.prefetch({ ...place, radius: 50 });
  }
  const listed = await createWorld({ ...SMALL, workers: 0, features: JSON.parse(JSON.stringify(world.features)) });
  expect((await snapshotOf(listed, place)) === (await snapshotOf(world, place))).toBe(true);
  for (let kind = 0; kind < 3; kind++) {
    world.dig({ ...randomArea(random, near(), kind), depth: 3 });
    world.raise({ ...randomArea(random, near(), kind), height: 2 });
    world.flatten(randomArea(random, near(), kind));
    world.restore(randomArea(random, near(), kind));
  }
  stop();
  const loaded = await loadWorld(await world.save(), { workers: 1 });
  const expected = await snapshotOf(world, place);
  for (const copy of [replayed, loaded])
    expect([(await snapshotOf(copy, place)) === expected, copy.features]).toEqual([true, world.features]);
  expect(Buffer.compare(await loaded.save(), await world.save())).toBe(0);
  const next: Feature = { area: { ...place, radius: 1 }, paint: "snow" };
  expect(loaded.addFeature(next)).toBe(world.addFeature(next));
  loaded.dispose();
});

test("queries agree with one another over features, and every level of detail has them", async () => {
  const random = randomFor("agree");
  const [place] = onHills(1, "agree");
  for (const near of around(random, place, 40, 10)) world.addFeature(randomFeature(random, world, near));
  world.addFeature({ area: { x: place.x + 500, z: place.z, radius: 130 }, lift: 400, falloff: 300 });
  const x = Math.round(place.x) - 40;
  const z = Math.round(place.z) - 40;
  const heights = await world.sampleHeights({ x, z, spacing: 1, count: 81 });
  expect([...heights]).toEqual(Array.from(heights, (_, i) => world.heightAt(x + (i % 81), z + Math.floor(i / 81))));
  for (const point of [
    ...around(random, place, 60, 60),
    ...around(random, { x: place.x + 500, z: place.z }, 300, 12),
  ]) {
    const y = heightOf(world, point);
    const hit = world.raycast({ x: point.x - 900, y: y + 3000, z: point.z }, { x: 0.3, y: -1, z: 0 })!;
    expect(hit.point.y).toBeCloseTo(heightOf(world, hit.point), 3);
    expect(hit.point.x).toBeLessThan(point.x + 0.01);
    expect([world.rockAt(point.x, y + 0.05, point.z), world.rockAt(point.x, y - 0.05, point.z) !== null]).toEqual([
      null,
      true,
    ]);
  }
  for (const spacing of [8, 64, 128]) {
    const top = (of: World) =>
      of.sampleHeights({
        x: spacing * Math.round((place.x + 500) / spacing),
        z: spacing * Math.round(place.z / spacing),
        spacing,
        count: 1,
      });
    expect((await top(world))[0] - (await top(plain))[0]).toBeCloseTo(400, 1);
  }
});

test("adding one makes no ground on this thread, and a tile that was on its way is not kept", async () => {
  const [place] = landPoints(plain, 1, "in flight");
  groundOf(world).clear();
  const ticket = accessTo(world).requestTile(Math.floor(place.x / 64), Math.floor(place.z / 64), 0);
  await Promise.resolve();
  world.addFeature({ area: { ...place, radius: 9 }, level: true, lift: 5 });
  await ticket.result;
  expect(groundBytesOf(world)).toBe(0);
  expect(heightOf(world, place) - heightOf(plain, place)).toBeGreaterThan(3);
});

test("banks stand at natural slopes where there is room, a cut bares its rock, and earlier plots keep their level", () => {
  const [x, y, z] = plain.spawnPoint();
  const slopes = (from: number) =>
    Array.from({ length: 50 }, (_, k) => Math.abs(world.heightAt(from + k + 1, z) - world.heightAt(from + k, z)));
  world.addFeature({ area: { x, z, radius: 10 }, level: y + 10 });
  world.addFeature({ area: { x: x + 200, z, radius: 10 }, level: world.heightAt(x + 200, z) - 14 });
  expect(Math.max(...slopes(x))).toBeCloseTo(1 / 1.5, 1);
  expect(Math.max(...slopes(x + 200))).toBeCloseTo(1.7, 1);
  expect(world.surfaceAt(x + 216, z)).toMatchObject({ layer: "rock", soilDepth: 0 });
  world.addFeature({ area: { x: x + 25, z, radius: 8 }, level: y + 6 });
  expect([world.heightAt(x + 9.9, z), world.heightAt(x + 17.1, z)]).toEqual([
    expect.closeTo(y + 10, 2),
    expect.closeTo(y + 6, 2),
  ]);
});

test("a lifted hill has trees and soil on its gentle top, and rock on its steep sides; made ground holds no ore", () => {
  const place = inWood(plain);
  world.addFeature({ area: { ...place, radius: 30 }, lift: 60, falloff: 30 });
  const trees = world.findScatter({ ...place, radius: 28 }).filter(({ height }) => height > 5);
  expect(trees.length).toBeGreaterThan(10);
  for (const { position } of trees) expect(position.y).toBeCloseTo(heightOf(world, position), 3);
  expect(world.surfaceAt(place.x, place.z).soilDepth).toBeGreaterThan(0.3);
  expect(world.surfaceAt(place.x + 45, place.z)).toMatchObject({ layer: "rock", soilDepth: 0 });
  expect(world.dig({ ...place, radius: 20, depth: 50 }).ores).toEqual({});
});

test("a pond holds its water on a hillside, and shows in maps", async () => {
  const random = randomFor("ponds");
  for (const [k, place] of onHills(4, "ponds").entries()) {
    const water = heightOf(plain, place);
    world.addFeature({
      area: randomArea(random, place, k % 2),
      water,
      ...(k < 2 ? { level: water - 2 } : { lift: -2 }),
    });
    expect(world.surfaceAt(place.x, place.z)).toMatchObject({
      biome: "lake",
      water: { kind: "lake", level: expect.closeTo(water, 3) },
    });
    for (let turn = 0; turn < 6.28; turn += 0.3) {
      const at = (out: number) => world.surfaceAt(place.x + out * Math.cos(turn), place.z + out * Math.sin(turn));
      let out = 0;
      while (at(out).water) out += 0.25;
      expect(at(out).height).toBeGreaterThan(water - 0.01);
    }
    const { pixels } = await drawMap(world, { layer: "satellite", width: 17, region: { ...place, size: 34 } });
    expect(pixels[4 * 144 + 2]).toBeGreaterThan(pixels[4 * 144] + 20);
  }
});

test("a stamp with a high edge fades out at a natural slope, and one that was stored keeps its ground", async () => {
  const [x, , z] = plain.spawnPoint();
  const area = { x, z, radius: 30 };
  const lift = { heights: [80, 80, 80, 80], columns: 2, rows: 2 };
  const steepestIn = (of: World) => {
    const lifts = Array.from({ length: 260 }, (_, k) => of.heightAt(x + k, z) - plain.heightAt(x + k, z));
    expect([lifts[0], lifts[259]]).toEqual([expect.closeTo(80, 3), 0]);
    return Math.max(...lifts.slice(1).map((metres, k) => lifts[k] - metres));
  };
  const id = world.addFeature({ area, lift });
  expect(steepestIn(world)).toBeLessThan(0.6);
  expect(world.features[0].falloff).toBe(208);
  world.removeFeature(id);
  // As an earlier release stored it.
  world.applyEdit({ type: "add-feature", feature: { id, area, lift } });
  const loaded = await loadWorld(await world.save(), { workers: 0 });
  expect([steepestIn(world), steepestIn(loaded)]).toEqual([expect.closeTo(4.2, 1), expect.closeTo(4.2, 1)]);
  world.addFeature({ area, lift: { heights: [0, 0, 0, 0, 500, 0, 0, 0, 0], columns: 3, rows: 3 }, falloff: 9 });
  const square = [-1, 1].flatMap((i) => [-i, i].map((j) => ({ x: x + 40 * i, z: z + 40 * j })));
  world.addFeature({ area: { polygon: square }, lift: world.features[1].lift });
  expect(world.features.map(({ falloff }) => falloff)).toEqual([undefined, 9, undefined]);
});

test("a pond, a plot or a hill that keeps rivers leaves the channel beside it as it was, and the pond still holds", async () => {
  const random = randomFor("riverside");
  const { points } = plain.rivers.reduce((a, b) => (a.points.length >= b.points.length ? a : b));
  for (const [k, gap] of [4, 0, -3, 2, 2].entries()) {
    const [at, next] = points.slice(Math.floor((0.3 + 0.1 * k) * points.length));
    const scale = (at.width / 2 + gap + 14) / Math.hypot(next.x - at.x, next.z - at.z);
    const area = { x: at.x + scale * (next.z - at.z), z: at.z - scale * (next.x - at.x), radius: 14 };
    const water = at.y + 4;
    const effect = k < 3 ? { level: water - 3 - k, water } : k === 3 ? { level: water } : { lift: 15 };
    const river = around(random, at, 25, 1500).filter(
      ({ x, z }) => groundOf(plain).water(x, z, 1, 1, 1).riverEdge[0] < -1,
    );
    const riverIn = (of: World) =>
      river.map(({ x, z }) => of.surfaceAt(x, z)).map(({ height, water }) => [height, water]);
    const burying = world.addFeature({ area, ...effect });
    expect(riverIn(world)).not.toEqual(riverIn(plain));
    world.removeFeature(burying);
    world.addFeature({ area, ...effect, keepRivers: true });
    expect(riverIn(world)).toEqual(riverIn(plain));
    if (k >= 3) expect(heightOf(world, area)).toBeCloseTo(k === 3 ? water : heightOf(plain, area) + 15, 2);
    for (let turn = 0; turn < 6.28 && k < 3; turn += 0.1) {
      const out = (metres: number) =>
        world.surfaceAt(area.x + metres * Math.cos(turn), area.z + metres * Math.sin(turn));
      let shore = 0;
      while (out(shore).water?.kind === "lake") shore += 0.25;
      expect([shore > 3, out(shore).height > water - 0.01]).toEqual([true, true]);
    }
  }
  const bytes = await world.save();
  expect([bytes[8], (await loadWorld(bytes, { workers: 0 })).features]).toEqual([3, world.features]);
});

test("paint names the layer, clearing takes the objects, and a hole lets rays through", async () => {
  const [x, z] = Object.values(inWood(plain)).map(Math.round);
  const square = (half: number) => ({
    polygon: [
      [-1, -1],
      [1, -1],
      [1, 1],
      [-1, 1],
    ].map(([i, j]) => ({ x: x + half * i, z: z + half * j })),
  });
  const count = () => world.findScatter({ x, z, radius: 15 }).length;
  const before = count();
  world.addFeature({ area: square(15), paint: "snow", clear: "grass" });
  world.addFeature({ area: square(5), paint: "sand" });
  expect([0, 10, 16].map((east) => world.surfaceAt(x + east, z).layer)).toEqual([
    "sand",
    "snow",
    plain.surfaceAt(x + 16, z).layer,
  ]);
  const { pixels } = await drawMap(world, { layer: "satellite", width: 17, region: { x: x + 10, z, size: 34 } });
  expect(Math.min(...pixels.subarray(4 * 144, 4 * 144 + 3))).toBeGreaterThan(240);
  expect(count()).toBe(before);
  world.addFeature({ area: square(15), clear: "scatter" });
  expect([before > 0, count()]).toEqual([true, 0]);
  world.addFeature({ area: square(3), hole: true });
  const hits = (east: number) => world.raycast({ x: x + east, y: 4000, z }, { x: 0, y: -1, z: 0 }) !== null;
  expect([-3.1, -2.9, 2.9, 3.1].map(hits)).toEqual([true, false, false, true]);
  expect((await world.sampleMesh({ x: x - 5, z: z - 5, size: 10 })).indices).toHaveLength(6 * (100 - 36));
});

test("edits take polygons and paths, stay inside them, and restore undoes them, plants included", async () => {
  const random = randomFor("shaped edits");
  const place = inWood(plain);
  const before = await snapshotOf(world, place);
  for (const kind of [0, 1, 2]) {
    const area = randomArea(random, place, kind);
    const { volume, rocks } = world.dig({ ...area, depth: 3 });
    expect(Object.values(rocks).reduce((sum, part) => sum! + part!, 0)).toBeCloseTo(volume, 3);
    for (const point of around(random, place, 26, 400)) {
      const depth = heightOf(plain, point) - heightOf(world, point);
      if (outside(area, point) > 1.42) expect(depth).toBe(0);
      else if (kind > 0 && outside(area, point) < -3.42) expect(depth).toBeCloseTo(3, 3);
    }
    const felled = world.findScatter({ ...place, radius: 40 }).at(-1)!;
    world.removeScatter(felled.id);
    await world.sampleMesh({ ...place, size: 1 });
    world.restore(area);
    expect(world.findScatter({ ...felled.position, radius: 0.1 })).toEqual([]);
    world.restore({ ...felled.position, radius: 0.1 });
    expect((await snapshotOf(world, place)) === before).toBe(true);
  }
  const y = heightOf(plain, place);
  world.flatten({
    path: [
      { x: place.x - 20, y, z: place.z },
      { x: place.x + 20, y: y + 4, z: place.z },
    ],
    width: 8,
  });
  expect(world.heightAt(place.x + 10, place.z)).toBeCloseTo(y + 3, 2);
});

const corners = (...pairs: number[][]) => pairs.map(([x, z]) => ({ x, z }));
test.each([
  [{ polygon: [] }, /polygon is \[\], but must be a list of 3/],
  [{ polygon: corners([0, 0], [9, 9], [9, 0], [0, 9]) }, /does not cross/],
  [{ polygon: corners([0, 0], [1, 1], [2, 2]) }, /not all in a line/],
  [{ polygon: corners([0, 0], [Number.NaN, 1], [2, 0]) }, /polygon\.1\.x is NaN/],
  [{ polygon: corners([0, 0], [1e5, 1], [2, 9]) }, /at most \d+ m across/],
  [{ path: corners([1, 1], [1, 1]), width: 2 }, /longer than 0 m/],
  [{ path: corners([0, 0], [9e5, 1]), width: 2 }, /at most \d+ m long/],
  [{ path: corners([0, 0], [9, 1]) }, /width is missing/],
  [{ x: 0, z: 0, radius: 0 }, /radius is 0/],
  [{ x: 0, z: 0, radius: 1e5 }, /radius is 100000/],
])("the area %j is refused, and changes nothing", (area, message) => {
  const heard: Edit[] = [];
  const stop = world.onEdit((edit) => heard.push(edit));
  expect(thrown(() => world.addFeature({ area, level: 3 } as never))).toMatchObject(code("invalid-argument", message));
  expect(thrown(() => world.dig({ ...area, depth: 3 } as never))).toMatchObject(code("invalid-argument", message));
  stop();
  expect([world.features, heard]).toEqual([[], []]);
});

test("other mistakes are named", async () => {
  const area = { x: 0, z: 0, radius: 5 };
  const id = world.addFeature({ area, paint: "sand" });
  expect(() => world.addFeature({ area })).toThrow(/at least one of level/);
  expect(() => world.addFeature({ area, paint: "tar" as never })).toThrow(/addFeature\.paint is "tar"/);
  expect(() => world.addFeature({ area, lift: { heights: [1, 2, 3], columns: 2, rows: 2 } })).toThrow(/columns × rows/);
  expect(() => world.addFeature({ area, id, hole: true })).toThrow(/another feature has/);
  expect(() => world.removeFeature(id + 1)).toThrow(/no feature has that id/);
  await expect(createWorld({ features: [{ area, level: Number.NaN }] })).rejects.toMatchObject(
    code("invalid-option", /features\.0\.level is NaN/),
  );
});
