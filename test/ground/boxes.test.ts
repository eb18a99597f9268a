import fc from "fast-check";
import type { Cuboid, World } from "terrane";
import { beforeAll, expect, test } from "vitest";
import { marchCubes } from "../../src/math/marching-cubes.js";
import { groundOf } from "../support/internals.js";
import { inCuboid, tileCorner } from "../support/volumes.js";
import { code, copyOf, SMALL, thrown } from "../support/worlds.js";

let world: World;
let site: { x: number; y: number; z: number };

beforeAll(async () => {
  world = await copyOf(SMALL);
  site = tileCorner(world);
});

const between = (min: number, max: number) =>
  fc.oneof(
    fc.integer({ min: min * 1000, max: max * 1000 }).map((millimetres) => millimetres / 1000),
    fc.integer({ min, max }),
  );
const boxes = (above: number) =>
  fc.record({
    x: between(site.x - 5, site.x + 5),
    y: between(Math.round(site.y + above) - 3, Math.round(site.y + above) + 3),
    z: between(site.z - 5, site.z + 5),
    size: fc.record({ x: between(4, 12), y: between(2, 6), z: between(4, 12) }),
    yaw: between(0, 3),
  });
const clear = () => world.restore({ ...site, radius: 80 });

/** Metres from a wall, and from an upright corner, which is cut off. */
const MARGIN = 0.25;
const CORNER = 1.5;

/** Points all over a box's level faces, but for a margin. */
function across(box: Cuboid, margin: number, corner = CORNER) {
  const { x: width, z: depth } = box.size;
  const spread = (size: number) => Array.from({ length: 15 }, (_, k) => (k / 14 - 0.5) * (size - 2 * margin));
  return spread(width).flatMap((right) =>
    spread(depth)
      .filter((ahead) => width / 2 - Math.abs(right) >= corner || depth / 2 - Math.abs(ahead) >= corner)
      .map((ahead) => ({ ...inCuboid(box, right, ahead), y: box.y })),
  );
}
const heightsFrom = (points, way: number) => points.map((point) => world.raycast(point, [0, way, 0])!.point.y);
const spreadOf = (values: number[]) => Math.max(...values) - Math.min(...values);
const worstMiss = (values: number[], wanted: number) => Math.max(...values.map((value) => Math.abs(value - wanted)));

test("a carved box has a level floor and ceiling where they were asked for, and upright walls", () => {
  fc.assert(
    fc.property(boxes(-25), (box) => {
      clear();
      const { volume } = world.carve(box);
      const points = across(box, MARGIN);
      for (const way of [-1, 1]) {
        const heights = heightsFrom(points, way);
        expect(spreadOf(heights)).toBeLessThan(0.001);
        expect(worstMiss(heights, box.y + (way * box.size.y) / 2)).toBeLessThan(0.005);
      }
      for (const [right, ahead, half] of [
        [1, 0, box.size.x / 2],
        [-1, 0, box.size.x / 2],
        [0, 1, box.size.z / 2],
        [0, -1, box.size.z / 2],
      ]) {
        const { x, z } = inCuboid(box, right, ahead);
        const wall = world.raycast(box, [x - box.x, 0, z - box.z])!;
        expect(Math.abs(wall.distance - half)).toBeLessThan(0.21);
      }
      const { x, y, z } = box.size;
      expect(volume / (x * y * z)).toBeGreaterThan(0.88);
      expect(volume / (x * y * z)).toBeLessThan(1.15);
    }),
    { seed: 30, numRuns: 60 },
  );
});

test("a box on whole metres is square into its corners", () => {
  clear();
  const box = { x: site.x + 1, y: Math.round(site.y) - 20.5, z: site.z, size: { x: 6, y: 3, z: 4 } };
  expect(world.carve(box).volume / 72).toBeCloseTo(1, 1);
  expect(worstMiss(heightsFrom(across(box, 0.01, 0), -1), box.y - 1.5)).toBeLessThan(0.005);
  expect(worstMiss(heightsFrom(across(box, 0.01, 0), 1), box.y + 1.5)).toBeLessThan(0.005);
  expect(world.rockAt(box.x + 3.05, box.y - 1.4, box.z + 1.9)).not.toBeNull();
  expect(world.rockAt(box.x + 2.95, box.y - 1.4, box.z + 1.9)).toBeNull();
});

test("boxes that touch or overlap share one floor, with no wall between them", () => {
  fc.assert(
    fc.property(boxes(-25), fc.constantFrom(1, 0.37, 0.9), (box, overlap) => {
      clear();
      const step = box.size.z * overlap;
      for (const k of [0, 2, 1, 3]) world.carve({ ...box, ...inCuboid(box, 0, k * step) });
      const row = { ...box, ...inCuboid(box, 0, 1.5 * step), size: { ...box.size, z: box.size.z + 3 * step } };
      const line = Array.from({ length: 200 }, (_, k) => ({ ...inCuboid(box, 0.3, (3 * step * k) / 200), y: box.y }));
      expect(spreadOf(heightsFrom([...across(row, MARGIN), ...line], -1))).toBeLessThan(0.001);
      const { x, z } = inCuboid(box, 0, 1);
      expect(world.raycast(box, [x - box.x, 0, z - box.z])!.distance).toBeGreaterThan(3 * step + 1);
    }),
    { seed: 31, numRuns: 25 },
  );
});

test("a filled box has a level top, however thin it is, and a cellar that is open to the sky has a level floor", () => {
  fc.assert(
    fc.property(boxes(15), between(1, 3), (given, thickness) => {
      clear();
      const box = { ...given, size: { ...given.size, y: thickness } };
      expect(world.fill(box).added).toBeGreaterThan(0);
      const tops = across(box, MARGIN).map(({ x, z }) => world.heightAt(x, z));
      expect(spreadOf(tops)).toBeLessThan(0.001);
      expect(worstMiss(tops, box.y + thickness / 2)).toBeLessThan(0.005);
    }),
    { seed: 32, numRuns: 40 },
  );
  fc.assert(
    fc.property(boxes(0), between(0, 2), (given, depth) => {
      clear();
      const floor = Math.min(...across(given, -1, -1).map(({ x, z }) => world.heightAt(x, z))) - 0.05 - depth;
      const box = { ...given, y: floor + 10, size: { ...given.size, y: 20 } };
      world.carve(box);
      // A wall that is lower than a cell becomes a ramp.
      const points = across(box, depth < 1 ? Math.SQRT2 : MARGIN);
      expect(spreadOf(points.map(({ x, z }) => world.heightAt(x, z)))).toBeLessThan(0.001);
    }),
    { seed: 33, numRuns: 40 },
  );
});

test("a box turns as a mesh does, takes its size as an array, and is refused if it cannot be built", async () => {
  clear();
  const heard = [];
  const stop = world.onEdit((edit) => heard.push(edit));
  const middle = { ...site, y: site.y - 30 };
  world.carve({ ...middle, size: [3, 3, 20], yaw: Math.PI / 4 });
  expect(world.rockAt(middle.x + 6, middle.y, middle.z + 6)).toBeNull();
  expect(world.rockAt(middle.x - 6, middle.y, middle.z + 6)).not.toBeNull();
  const before = await world.save();
  const size = { x: 2, y: 2, z: 2 };
  for (const [given, message] of [
    [{ size: { ...size, y: 0.5 } }, /carve\.size\.y is 0\.5, but must be a number from 1 to 64/],
    [{ size: { x: 2, z: 2 } }, /carve\.size\.y is missing/],
    [{ size: 3 }, /carve\.size is 3, but must be \{ x, y, z \}/],
    [{ size, yaw: Number.NaN }, /carve\.yaw is NaN/],
    [{ size, radius: 2 }, /carve\.radius is not known/],
  ])
    expect(thrown(() => world.carve(Object.assign({}, middle, given)))).toMatchObject(
      code("invalid-argument", message),
    );
  stop();
  expect(heard).toEqual([{ type: "carve-box", ...middle, size: { x: 3, y: 3, z: 20 }, yaw: Math.PI / 4 }]);
  expect(Buffer.from(await world.save()).equals(before)).toBe(true);
});

test("the surface of boxes, balls and land together has no crack, and faces one way", () => {
  fc.assert(
    fc.property(
      fc.array(fc.tuple(boxes(0), fc.constantFrom("carve", "fill"), fc.boolean()), { minLength: 1, maxLength: 6 }),
      (edits) => {
        clear();
        for (const [{ size, yaw, ...middle }, method, isBall] of edits)
          world[method](isBall ? { ...middle, radius: size.y / 2 } : { ...middle, size, yaw });
        const bounds = { x: site.x - 20, y: Math.round(site.y) - 30, z: site.z - 20, wide: 41, high: 61, long: 41 };
        const { positions, indices } = marchCubes(groundOf(world).volumes.read(bounds), bounds);
        const pointOf = (vertex: number) => positions.slice(3 * vertex, 3 * vertex + 3);
        // Each edge must be run along as often one way as the other.
        const runs = new Map<string, number>();
        indices.forEach((from, k) => {
          const ends = [pointOf(from), pointOf(indices[k % 3 === 2 ? k - 2 : k + 1])];
          if ([0, 2].some((axis) => ends.every((end) => end[axis] % 40 === 0))) return;
          const [a, b] = ends.map(String);
          const key = a < b ? `${a} ${b}` : `${b} ${a}`;
          if (a !== b) runs.set(key, (runs.get(key) ?? 0) + (a < b ? 1 : -1));
        });
        expect(runs.size).toBeGreaterThan(3000);
        expect([...runs].filter(([, count]) => count !== 0)).toEqual([]);
      },
    ),
    { seed: 34, numRuns: 25 },
  );
});

test("a box yields the ore that it holds, and only once", () => {
  clear();
  const seam = world
    .findDeposits({ ...site, radius: 3000 })
    .find(({ shape, position }) => shape === "seam" && world.heightAt(position.x, position.z) > position.y + 15)!;
  const box = { ...seam.position, size: { x: 9.3, y: 7.4, z: 8.2 }, yaw: 0.4 };
  const inside = Array.from({ length: 8000 }, (_, k) => {
    const [right, up, ahead] = [k % 20, Math.floor(k / 20) % 20, Math.floor(k / 400)].map(
      (step) => (step + 0.5) / 20 - 0.5,
    );
    const { x, z } = inCuboid(box, right * box.size.x, ahead * box.size.z);
    return world.oreAt(x, box.y + up * box.size.y, z);
  });
  const held = (inside.filter((sample) => sample?.ore === seam.ore).length / 8000) * 9.3 * 7.4 * 8.2;
  expect(held).toBeGreaterThan(30);
  expect(world.carve(box).ores[seam.ore]! / held).toBeCloseTo(1, 0.7);
  for (let round = 0; round < 2; round++) {
    expect(world.fill({ ...box, size: [12, 10, 11] }).added).toBeGreaterThan(500);
    const { volume, ores } = world.carve(box);
    expect([volume > 500, ores[seam.ore] ?? 0]).toEqual([true, expect.closeTo(0, 1)]);
  }
});
