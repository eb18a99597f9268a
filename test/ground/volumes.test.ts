import { isDeepStrictEqual } from "node:util";
import { type Edit, loadWorld, type Triangles, type Vector, type World } from "terrane";
import { afterEach, beforeAll, expect, test } from "vitest";
import { buildVolume } from "../../src/meshing/volumes/volume.js";
import { groundOf } from "../support/internals.js";
import { along, capsuleVolume, honeycomb, randomCapsule, randomWay, tileCorner } from "../support/volumes.js";
import { code, inWood, landPoints, randomFor, SMALL, thrown, sharedWorld, copyOf } from "../support/worlds.js";

let save: Uint8Array;
const opened: World[] = [];
const open = async (bytes = save, workers = 0) => opened[opened.push(await loadWorld(bytes, { workers })) - 1];
const total = (volumes: object) => Object.values(volumes).reduce((sum, volume) => sum + volume, 0);

beforeAll(async () => void (save = await (await sharedWorld(SMALL)).save()));
afterEach(() => opened.splice(0).forEach((world) => world.dispose()));

/** Cubic metres under a surface, down to y = 0. */
function volumeUnder({ positions: p, indices }: Triangles): number {
  let sum = 0;
  for (let k = 0; k < indices.length; k += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => 3 * indices[k + corner]);
    const area = ((p[b + 2] - p[a + 2]) * (p[c] - p[a]) - (p[b] - p[a]) * (p[c + 2] - p[a + 2])) / 2;
    sum += (area * (p[a + 1] + p[b + 1] + p[c + 1])) / 3;
  }
  return sum;
}

function answersAbout(world: World, about: Vector): unknown[] {
  const random = randomFor("answers");
  return Array.from({ length: 150 }, () => {
    const { x, y, z } = along(about, randomWay(random), random.range(0, 18));
    return [
      world.heightAt(x, z),
      world.rockAt(x, y, z),
      world.skyAt(x, y, z),
      world.raycast({ x, y, z }, randomWay(random), 40),
    ];
  });
}

test("a carve in rock and a fill in the air have their shape's volume within 5%", async () => {
  const world = await open();
  const random = randomFor("shapes");
  for (const { x, z } of landPoints(world, 12)) {
    const land = world.heightAt(x, z);
    for (let k = 0; k < 6; k++) {
      const isCarve = k % 2 === 0;
      const shape = randomCapsule(random, { x, y: land + (isCarve ? -1 : 1) * (80 + 30 * k), z }, 3, 1.25);
      const { volume, added, rocks } = isCarve ? world.carve(shape) : world.fill(shape);
      expect(Math.abs((isCarve ? volume : added) / capsuleVolume(shape) - 1)).toBeLessThan(0.05);
      expect([isCarve ? added : volume, total(rocks)]).toEqual([0, expect.closeTo(volume, 6)]);
      expect(world.rockAt(shape.x, shape.y, shape.z) === null).toBe(isCarve);
      expect(isCarve ? world.carve(shape).volume : world.fill(shape).added).toBe(0);
    }
  }
});

test("mixed with digs and raises, what edits report is what the triangles lose and gain", async () => {
  const world = await open();
  const random = randomFor("mixed");
  const corner = tileCorner(world);
  const solid = async () => volumeUnder(await world.sampleMesh({ x: corner.x - 36, z: corner.z - 36, size: 72 }));
  let before = await solid();
  for (let k = 0; k < 24; k++) {
    const shape = randomCapsule(random, { ...corner, y: corner.y - 2 }, 9, 1.5);
    const disc = { x: shape.x, z: shape.z, radius: 7 };
    const edits = [
      () => world.carve(shape),
      () => world.dig({ ...disc, depth: 3 }),
      () => world.fill(shape),
      () => world.raise({ ...disc, height: 3 }),
    ];
    const { volume, added } = edits[Math.floor(4 * random.float())]();
    const after = await solid();
    expect(Math.abs(before - after - (volume - added)), `edit ${k}`).toBeLessThan(0.05 * Math.max(volume + added, 30));
    before = after;
  }
});

test("the surface is closed: every edge within it has one triangle on either side", async () => {
  const world = await open();
  const deep = { ...tileCorner(world), y: tileCorner(world).y - 60 };
  honeycomb(world, randomFor("closed"), deep, 40);
  const { positions, indices } = await world.sampleMesh({ x: deep.x - 40, z: deep.z - 40, size: 80 });
  const nameOf = (vertex: number) => positions.subarray(3 * vertex, 3 * vertex + 3).join();
  const balance = new Map<string, number>();
  for (let k = 0; k < indices.length; k++) {
    if (positions[3 * indices[k] + 1] > deep.y + 32) continue;
    const [from, to] = [indices[k], indices[k % 3 === 2 ? k - 2 : k + 1]].map(nameOf);
    balance.set(`${from} ${to}`, (balance.get(`${from} ${to}`) ?? 0) + 1);
    balance.set(`${to} ${from}`, (balance.get(`${to} ${from}`) ?? 0) - 1);
  }
  expect(balance.size).toBeGreaterThan(10_000);
  expect([...balance].filter(([, count]) => count !== 0)).toEqual([]);
});

test("rays, points, heights, cores and voxels agree on one surface", async () => {
  const world = await open();
  const random = randomFor("queries");
  const corner = tileCorner(world);
  honeycomb(world, random, corner, 30);
  const isSolid = ({ x, y, z }: Vector) => world.rockAt(x, y, z) !== null;
  let underRoofs = 0;
  let voids = 0;
  for (let k = 0; k < 1500; k++) {
    const free = along(corner, randomWay(random), random.range(0, 16));
    // Some on the lattice itself, where triangles meet.
    const origin = k % 4 === 0 ? { x: Math.round(free.x), y: free.y, z: Math.round(free.z) } : free;
    const way = k % 8 === 0 ? { x: 0, y: -1, z: 0 } : randomWay(random);
    const hit = world.raycast(origin, way, 30);
    expect(hit?.distance === 0).toBe(isSolid(origin));
    if (hit && hit.distance > 0.01)
      expect([-1e-4, 1e-4].map((past) => isSolid(along(hit.point, way, past)))).toEqual([false, true]);
    const { height, normal } = world.surfaceAt(origin.x, origin.z);
    const top = world.raycast({ ...origin, y: corner.y + 90 }, { x: 0, y: -1, z: 0 })!;
    expect([world.heightAt(origin.x, origin.z), top.point.y]).toEqual([height, expect.closeTo(height, 6)]);
    if (origin === free) expect(top.normal.y).toBeCloseTo(normal.y, 6);
    underRoofs += Number(origin.y < height && !isSolid(origin));
    if (k % 10 > 0) continue;
    const core = world.columnAt(origin.x, origin.z, 50);
    expect([core.layers[0].top, core.layers.at(-1)!.bottom]).toEqual([height, height - 50]);
    for (const { top, bottom } of core.voids.filter((gap) => gap.top - gap.bottom > 0.3))
      expect(isSolid({ ...origin, y: (top + bottom) / 2 })).toBe(false);
    voids += core.voids.length;
  }
  expect(Math.min(underRoofs, voids)).toBeGreaterThan(40);
  const origin = { x: corner.x - 8, y: corner.y - 12, z: corner.z - 8 };
  const { rocks } = world.sampleVoxels({ origin, count: { x: 16, y: 16, z: 16 } });
  const middleOf = (i: number) => ({
    x: origin.x + (i % 16) + 0.5,
    y: origin.y + (i >> 8) + 0.5,
    z: origin.z + ((i >> 4) % 16) + 0.5,
  });
  expect(Array.from(rocks, Boolean)).toEqual(Array.from(rocks, (_, i) => isSolid(middleOf(i))));
});

test("ore is yielded once, by whichever of carve and dig comes first, and comes back with restore", async () => {
  const world = await open();
  const [x, , z] = world.spawnPoint();
  const { position, ore } = world
    .findDeposits({ x, z, radius: 3000 })
    .find(
      ({ position, shape }) =>
        shape !== "placer" && Math.abs(world.heightAt(position.x, position.z) - position.y - 25) < 15,
    )!;
  const ball = { ...position, radius: 4 };
  const pit = { x: position.x, z: position.z, radius: 14, depth: 60 };
  const whole = (await open()).dig(pit);
  const { grades } = world.sampleVoxels({
    origin: along(position, { x: 1, y: 1, z: 1 }, -4),
    count: { x: 32, y: 32, z: 32 },
    spacing: 0.25,
  });
  const inBall =
    grades.filter((grade, i) => grade && Math.hypot((i % 32) - 15.5, ((i >> 5) % 32) - 15.5, (i >> 10) - 15.5) < 16)
      .length / 64;

  const carved = world.carve(ball);
  expect(carved.ores[ore]! / inBall).toBeCloseTo(1, 0.7);
  expect(world.oreAt(position.x, position.y, position.z)).toBeNull();
  world.fill(ball);
  expect([world.rockAt(position.x, position.y, position.z), world.oreAt(position.x, position.y, position.z)]).toEqual([
    expect.any(String),
    null,
  ]);
  expect(world.carve(ball)).toMatchObject({ volume: expect.closeTo(carved.volume, -1), ores: {} });
  expect(total(world.carve(ball).ores)).toBe(0);
  const dug = world.dig(pit);
  expect((dug.volume + carved.volume) / whole.volume).toBeCloseTo(1, 2.5);
  expect(Math.abs(dug.ores[ore]! + carved.ores[ore]! - whole.ores[ore]!)).toBeLessThan(0.1 * carved.ores[ore]!);
  world.raise({ x: pit.x, z: pit.z, radius: pit.radius, height: pit.depth });
  expect(total(world.carve({ ...ball, radius: 6 }).ores)).toBe(0);

  world.restore({ x: pit.x, z: pit.z, radius: 20 });
  expect(world.oreAt(position.x, position.y, position.z)?.ore).toBe(ore);
  expect(await world.save()).toEqual(save);
});

test("a replay, a reload and a worker give the same bits, with features and digs between the carves", async () => {
  const world = await open();
  const random = randomFor("replay");
  const corner = tileCorner(world);
  const log: Edit[] = [];
  world.onEdit((edit) => log.push(JSON.parse(JSON.stringify(edit))));
  honeycomb(world, random, corner, 12);
  answersAbout(world, corner);
  const plot = world.addFeature({ area: { x: corner.x + 5, z: corner.z, radius: 9 }, lift: 2 });
  honeycomb(world, random, corner, 9);
  world.dig({ x: corner.x - 4, z: corner.z, radius: 9, depth: 3 });
  world.addFeature({ area: { x: corner.x, z: corner.z + 8, radius: 6 }, level: corner.y - 1 });
  answersAbout(world, corner);
  world.removeFeature(plot);
  honeycomb(world, random, corner, 9);
  world.restore({ x: corner.x + 9, z: corner.z - 9, radius: 5 });

  const replayed = await open(save, 1);
  const reloaded = await open(await world.save());
  const square = { x: corner.x - 20.5, z: corner.z - 20.5, size: 41 };
  for (const [k, edit] of log.entries()) {
    replayed.applyEdit(edit);
    if (k % 9 === 0) await replayed.sampleMesh(square);
  }
  for (const other of [replayed, reloaded]) {
    expect(answersAbout(other, corner)).toEqual(answersAbout(world, corner));
    expect(await other.sampleMesh(square)).toEqual(await world.sampleMesh(square));
    expect(Buffer.from(await other.save()).equals(await world.save())).toBe(true);
  }
});

test("the walls of a chunk are the same whether or not it was built before the last edits", async () => {
  const world = await open();
  const random = randomFor("walls");
  const corner = tileCorner(world);
  const middle = { x: corner.x + 32, y: world.heightAt(corner.x + 32, corner.z + 32), z: corner.z + 32 };
  const wallsOf = (built: World) => buildVolume(groundOf(built), corner.x / 64, corner.z / 64);
  world.carve({
    ...middle,
    x: middle.x - 25,
    y: middle.y - 9,
    radius: 2,
    to: { ...middle, x: middle.x + 25, y: middle.y - 9 },
  });
  const edits = [
    () => world.carve({ ...middle, radius: 2, to: { ...middle, y: middle.y - 9 } }),
    () => honeycomb(world, random, middle, 3),
    () => world.dig({ x: middle.x + 12, z: middle.z, radius: 6, depth: 8 }),
    () => world.addFeature({ area: { x: middle.x - 8, z: middle.z, radius: 5 }, lift: -3 }),
  ];
  for (const edit of edits) {
    wallsOf(world);
    edit();
    expect(isDeepStrictEqual(wallsOf(world), wallsOf(await open(await world.save())))).toBe(true);
  }
});

test("a change is local, a carve in the air leaves no trace, and a mine is saved in a few bytes a stroke", async () => {
  const world = await open();
  const untouched = await open();
  const random = randomFor("local");
  const corner = tileCorner(world);
  expect(world.carve({ ...corner, y: corner.y + 12, radius: 3 }).volume).toBe(0);
  expect(Buffer.from(await world.save()).equals(save)).toBe(true);
  world.carve({ ...corner, radius: 3 });
  for (let k = 0; k < 300; k++) {
    const turn = random.range(0, 7);
    const out = random.range(7, 12);
    const x = corner.x + out * Math.cos(turn);
    const z = corner.z + out * Math.sin(turn);
    expect(world.heightAt(x, z)).toBe(untouched.heightAt(x, z));
  }
  for (let k = 0; k < 500; k++)
    world.carve({
      x: corner.x + k,
      y: corner.y - 300 + 9 * Math.sin(k / 30),
      z: corner.z + 30 * Math.sin(k / 41),
      radius: 2,
    });
  expect((await world.save()).length - save.length).toBeLessThan(500 * 100);
});

test("daylight fades along an adit and down a shaft, fills a quarry, and does not pass through rock", async () => {
  const world = await open();
  const { x, y, z } = tileCorner(world);
  world.carve({ x, y, z, radius: 2, to: { x, y: y - 70, z } });
  world.carve({ x: x + 7, y: y - 8, z, radius: 2 });
  const down = [-3, 4, 10, 25, 65].map((depth) => world.skyAt(x, y - depth, z));
  expect(down).toEqual([1, ...down.slice(1, 4).toSorted((a, b) => b - a), 0]);
  expect([down[1] > 0.6, down[3] > 0 && down[3] < 0.35]).toEqual([true, true]);
  expect([world.skyAt(x + 7, y - 8, z), world.skyAt(x + 20, y - 20, z)]).toEqual([0, 0]);
  world.carve({ x, y: y - 8, z, radius: 2, to: { x: x + 7, y: y - 8, z } });
  expect(world.skyAt(x + 7, y - 8, z)).toBeGreaterThan(0.1);
  world.carve({ x: x + 200, y: world.heightAt(x + 200, z), z, radius: 16 });
  expect(world.skyAt(x + 200, world.heightAt(x + 200, z) + 1, z)).toBeGreaterThan(0.8);
});

test("a fill shades what is just under it, and a room inside one is dark", async () => {
  const world = await open();
  const { x, y, z } = tileCorner(world);
  const island = { x, y: y + 200, z };
  world.fill({ ...island, radius: 12 });
  world.carve({ ...island, radius: 4 });
  expect([0, -100, 14].map((rise) => world.skyAt(x, island.y + rise, z))).toEqual([0, 1, 1]);
  expect(world.skyAt(x, island.y - 13, z)).toSatisfy((share: number) => share > 0.2 && share < 0.8);
  expect(world.heightAt(x, z)).toBeCloseTo(island.y + 12, 1);
});

test("no plant stands over a hole, and one over a tunnel stays", async () => {
  const world = await open();
  const { position, id } = world
    .findScatter({ ...inWood(world), radius: 30 })
    .find(({ solidRadius }) => solidRadius > 0)!;
  const stands = () => world.findScatter({ ...position, radius: 1 }).some((object) => object.id === id);
  world.carve({ ...position, y: position.y - 6, radius: 2 });
  expect(stands()).toBe(true);
  world.carve({ ...position, y: position.y - 1.5, radius: 2 });
  expect(stands()).toBe(false);
});

test("a bad shape is refused by name, and changes nothing", async () => {
  const world = await open();
  const ball = { ...tileCorner(world), radius: 2 };
  const cases: [object, RegExp][] = [
    [{ ...ball, y: undefined }, /carve\.y/],
    [{ ...ball, y: Number.NaN }, /carve\.y is NaN/],
    [{ ...ball, radius: 0.5 }, /carve\.radius is 0\.5.* 1 to 16/],
    [{ ...ball, radius: 17 }, /carve\.radius is 17/],
    [{ ...ball, to: { x: ball.x, z: ball.z } }, /carve\.to\.y/],
    [{ ...ball, to: { ...ball, x: ball.x + 129 } }, /within 128 m/],
    [{ ...ball, depth: 3 }, /depth/],
  ];
  for (const [shape, message] of cases)
    expect(thrown(() => world.carve(shape as typeof ball))).toMatchObject(code("invalid-argument", message));
  expect(thrown(() => world.skyAt(0, Number.NaN, 0))).toMatchObject(code("invalid-argument", /skyAt/));
  expect(Buffer.from(await world.save()).equals(save)).toBe(true);
});

test("rockAt finds air just over the ground and rock just under it, on a cliff that a carving has opened", async () => {
  const world = await copyOf(SMALL);
  const { x, y, z } = tileCorner(world);
  const random = randomFor("cliff");
  world.raise({ x, z, radius: 6, height: 90 });
  world.carve({ x: x + 4, y: y + 30, z: z - 3, radius: 2, to: { x: x + 4, y: y + 30, z: z + 3 } });
  honeycomb(world, random, { x, y, z }, 12);
  const wrong = Array.from({ length: 4000 }, () => [x + random.range(-7, 7), z + random.range(-7, 7)]).filter(
    ([atX, atZ]) => {
      const top = world.heightAt(atX, atZ);
      return world.rockAt(atX, top + 1e-3, atZ) !== null || world.rockAt(atX, top - 1e-3, atZ) === null;
    },
  );
  expect(wrong).toEqual([]);
  world.dispose();
});
