import { createWorld } from "terrane";
import { expect, test } from "vitest";
import { groundOf } from "../support/internals.js";
import { code, landPoints, randomFor, sharedWorld, SMALL, thrown, TINY, copyOf } from "../support/worlds.js";

test("sampleHeights at 1 m gives heightAt, on the grid and off it", async () => {
  const world = await sharedWorld(SMALL);
  const [{ x, z }] = landPoints(world, 1);
  for (const corner of [
    { x: Math.floor(x), z: Math.floor(z) },
    { x, z },
  ]) {
    const heights = await world.sampleHeights({ ...corner, spacing: 1, count: 301 });
    const worst = heights.reduce(
      (most, height, i) =>
        Math.max(most, Math.abs(height - world.heightAt(corner.x + (i % 301), corner.z + Math.floor(i / 301)))),
      0,
    );
    expect(worst).toBeLessThan(1e-4);
  }
});

test("sampleHeights at the map's spacing gives the map", async () => {
  const world = await sharedWorld(SMALL);
  const { origin, cellSize, resolution, layers } = world.map;
  expect(await world.sampleHeights({ x: origin, z: origin, spacing: cellSize, count: resolution })).toEqual(
    layers.elevation,
  );
});

test("estimateHeightAt computes nothing, and is exact after prefetch, which leaves heightAt nothing to compute", async () => {
  const world = await copyOf(SMALL, { workers: 1 });
  const ground = groundOf(world);
  const [{ x, z }] = landPoints(world, 1);
  const bytes = ground.bytes;
  const estimate = world.estimateHeightAt(x, z);
  expect(ground.bytes).toBe(bytes);
  await world.prefetch({ x, z, radius: 100 });
  expect([world.estimateHeightAt(x, z), world.estimateHeightAt(x + 99, z)]).toEqual([
    world.heightAt(x, z),
    world.heightAt(x + 99, z),
  ]);
  expect(ground.generator.cache.bytes).toBe(0);
  expect(Math.abs(estimate - world.heightAt(x, z))).toBeLessThan(60);
  world.dispose();
});

test("a ray hits the first ground along it, with that triangle's normal", async () => {
  const world = await sharedWorld(SMALL);
  const random = randomFor("rays");
  let hits = 0;
  for (const { x, z } of landPoints(world, 60)) {
    const origin = { x, y: world.heightAt(x, z) + random.range(0.5, 60), z };
    const direction = [
      { x: random.range(-2, 2), y: random.range(-1, 0.1), z: random.range(-2, 2) },
      { x: 0, y: -3, z: 0 },
      { x: 1, y: -0.5, z: -1 },
    ][Math.floor(random.range(0, 3))];
    const length = Math.hypot(direction.x, direction.y, direction.z);
    const clearance = (t: number) =>
      origin.y +
      (direction.y * t) / length -
      world.heightAt(x + (direction.x * t) / length, z + (direction.z * t) / length);
    const hit = world.raycast(origin, direction, 200);
    let lowest = 1;
    for (let t = 0; t < (hit?.distance ?? 200) - 0.01; t += 0.05) lowest = Math.min(lowest, clearance(t));
    expect(lowest).toBeGreaterThan(0);
    if (!hit) continue;
    hits++;
    expect(Math.abs(clearance(hit.distance))).toBeLessThan(1e-5);
    expect(hit.point.y).toBeCloseTo(world.heightAt(hit.point.x, hit.point.z), 4);
    expect(hit.normal).toEqual(world.surfaceAt(hit.point.x, hit.point.z).normal);
    expect(world.raycast(origin, direction, hit.distance - 0.01)).toBeNull();
  }
  expect(hits).toBeGreaterThan(30);
});

test("endless rays end: at the sky, at the sea floor beyond the world, and at once from under the ground", async () => {
  const world = await sharedWorld(SMALL);
  expect(world.raycast({ x: 0, y: 3000, z: 0 }, { x: 1, y: 0, z: 0.2 })).toBeNull();
  const far = world.raycast({ x: 0, y: 3000, z: 0 }, { x: 1, y: -0.02, z: 0 })!;
  expect(far.point.y).toBeCloseTo(world.heightAt(far.point.x, 0), 1);
  expect(world.raycast({ x: 0, y: -3000, z: 0 }, { x: 0, y: 1, z: 0 })?.distance).toBe(0);
});

test("the normal is that of the plane through nearby heights", async () => {
  const world = await sharedWorld(SMALL);
  for (const point of landPoints(world, 20)) {
    for (const offset of [0.2, 0.7]) {
      const x = Math.floor(point.x) + offset;
      const z = Math.floor(point.z) + offset;
      const { normal, height } = world.surfaceAt(x, z);
      expect((world.heightAt(x + 0.1, z) - height) / 0.1).toBeCloseTo(-normal.x / normal.y, 5);
      expect((world.heightAt(x, z + 0.1) - height) / 0.1).toBeCloseTo(-normal.z / normal.y, 5);
    }
  }
});

test.each([1, 2, 3, 4])("the spawn point of seed %i is at eye height on gentle, dry, open ground", async (seed) => {
  const world = await sharedWorld({ ...SMALL, seed });
  const [x, y, z] = world.spawnPoint();
  const { height, normal, water } = world.surfaceAt(x, z);
  expect([y - height, water]).toEqual([expect.closeTo(1.8, 5), null]);
  expect(normal.y).toBeGreaterThan(Math.cos((15 * Math.PI) / 180));
  expect(world.findScatter({ x, z, radius: 5 }).filter(({ solidRadius }) => solidRadius > 0)).toEqual([]);
});

test("bad arguments are named, and refused before any work", async () => {
  const world = await sharedWorld(SMALL);
  expect(thrown(() => world.heightAt(Number.NaN, 0))).toMatchObject(code("invalid-argument", /heightAt: x is NaN/));
  expect(thrown(() => world.surfaceAt(0, undefined as never))).toMatchObject(
    code("invalid-argument", /surfaceAt: z is undefined/),
  );
  expect(thrown(() => world.raycast({ x: 0, y: 0, z: 0 }, { x: 0, y: 0, z: 0 }))).toMatchObject(
    code("invalid-argument", /direction.*not zero/),
  );
  await expect(world.sampleHeights({ x: 0, z: 0, spacing: 3, count: 4 })).rejects.toMatchObject(
    code("invalid-argument", /spacing is 3.*power of two/),
  );
  await expect(world.sampleHeights({ x: 0, z: 0, spacing: 1, count: 1e6 })).rejects.toMatchObject(
    code("invalid-argument", /count is 1000000.*8193/),
  );
  await expect(world.prefetch({ x: 0, z: 0, raduis: 5 } as never)).rejects.toMatchObject(
    code("invalid-argument", /raduis is not known/),
  );
});

test("in a thicket of a game's own trees the spawn point is clear of trunks", async () => {
  const giant = { kind: "broadleaf", perHectare: 900, height: [28, 30], solidRadius: 1.6, clumping: 0 } as const;
  const options = { ...TINY, seed: 2, size: 2048, workers: 0 };
  const world = await createWorld({ ...options, ecology: { species: { giant } } });
  const [x, y, z] = world.spawnPoint();
  const distances = Array.from({ length: 12 }, (_, k) => {
    const way = { x: Math.cos((k * Math.PI) / 6), y: 0, z: Math.sin((k * Math.PI) / 6) };
    return world.raycast({ x, y, z }, way, 9, { scatter: true })?.distance ?? 9;
  });
  expect(Math.min(...distances)).toBeGreaterThanOrEqual(0.4);
  expect(Math.min(...distances)).toBeLessThan(3);
  expect(world.surfaceAt(x, z).water).toBeNull();
  world.dispose();
});
