import type { World } from "terrane";
import { describe, expect, test } from "vitest";
import { groundOf } from "../support/internals.js";
import { landPoints, mean, randomFor, sharedWorld } from "../support/worlds.js";

/** Stretches of river, each with the way across it. */
function stretches(world: World, count: number, shortOfMouth = 0, rivers = world.rivers) {
  const random = randomFor("stretches");
  return Array.from({ length: count }, () => {
    const whole = rivers[Math.floor(random.float() * rivers.length)].points;
    const points = whole.slice(0, whole.length - shortOfMouth);
    const first = Math.floor(random.float() * (points.length - 1));
    return points.slice(first, first + 7);
  }).flatMap((run) =>
    run.slice(1).map((to, k) => {
      const from = run[k];
      const t = random.float();
      const length = Math.hypot(to.x - from.x, to.z - from.z);
      const blend = (part: "x" | "y" | "z" | "width") => from[part] + (to[part] - from[part]) * t;
      return {
        x: blend("x"),
        y: blend("y"),
        z: blend("z"),
        width: blend("width"),
        alongX: (to.x - from.x) / length,
        alongZ: (to.z - from.z) / length,
      };
    }),
  );
}

describe.each([42])("seed %s", (seed) => {
  test("every river's surface only falls, and its width only grows", async () => {
    const { rivers } = await sharedWorld({ seed });
    expect(rivers.length).toBeGreaterThan(50);
    for (const { points } of rivers)
      expect(
        points.filter((point, k) => k > 0 && (point.y > points[k - 1].y || point.width < points[k - 1].width)),
      ).toEqual([]);
  });

  test("every river ends in the river, lake or sea that it names", async () => {
    const world = await sharedWorld({ seed });
    for (const river of world.rivers) {
      const end = river.points.at(-1)!;
      const isHere = ({ x, y, z }: typeof end) => Math.abs(y - end.y) < 0.05 && Math.hypot(x - end.x, z - end.z) < 0.5;
      if (river.mouth === "river")
        expect(world.rivers.some((other) => other !== river && other.points.some(isHere))).toBe(true);
      else
        expect(world.surfaceAt(end.x, end.z).water).toMatchObject({
          kind: river.mouth,
          level: expect.closeTo(end.y, 1),
        });
    }
  });

  test("at 1 m a river's bed lies under its water, which flows downstream", async () => {
    const world = await sharedWorld({ seed });
    const currents: number[] = [];
    for (const { x, y, z, alongX, alongZ } of stretches(world, 90)) {
      const { height, water } = world.surfaceAt(x, z);
      expect(height).toBeLessThan(y - 0.1);
      expect(water?.level).toBeCloseTo(y, 0);
      if (water?.kind === "river") currents.push(water.flow.x * alongX + water.flow.z * alongZ);
    }
    // The last metres of a tributary lie in the current of the river that it joins.
    expect(currents.filter((speed) => speed > 0.2).length / currents.length).toBeGreaterThan(0.98);
  });

  test("at 1 m a river's banks stand above its water, unless other water lies there", async () => {
    const world = await sharedWorld({ seed });
    let probes = 0;
    let wet = 0;
    // Its last two stretches lie in the river that it joins, between that river's banks.
    for (const { x, y, z, width, alongX, alongZ } of stretches(world, 90, 2)) {
      // A short brook has much of its line out in the lake or sea that it enters.
      if (world.surfaceAt(x, z).water?.kind !== "river") continue;
      for (const side of [-1, 1]) {
        const out = side * (0.6 * width + 2.5);
        const { height, water } = world.surfaceAt(x - alongZ * out, z + alongX * out);
        if (water) wet++;
        else expect(height, `at ${x}, ${z}`).toBeGreaterThan(y - 0.05);
        probes++;
      }
    }
    expect(wet / probes).toBeLessThan(0.04);
  });

  test("lakes are held in all round: their water ends only against ground, or in their outlet", async () => {
    const world = await sharedWorld({ seed });
    const { generator } = groundOf(world);
    expect(world.lakes.length).toBeGreaterThan(3);
    for (const lake of world.lakes) {
      expect(world.surfaceAt(lake.center.x, lake.center.z).water).toMatchObject({ kind: "lake", level: lake.level });
      const column = (lake.outlet.x >> 1) - 200;
      const row = (lake.outlet.z >> 1) - 200;
      const side = 400;
      const { height } = generator.window({ level: 1, column, row, side }, ["height"]);
      const { level } = generator.water(2 * column, 2 * row, 2, side, 3);
      const leaks = level.filter((surface, i) => {
        const isOpen = (next: number) => Math.max(height[next], level[next]) < surface - 0.6;
        return (
          surface === lake.level &&
          surface > height[i] &&
          i % side > 0 &&
          i % side < side - 1 &&
          [i - 1, i + 1, i - side, i + side].some(isOpen)
        );
      });
      expect(leaks, `at ${lake.outlet.x}, ${lake.outlet.z}`).toHaveLength(0);
    }
  });
});

test("soil is deep on floodplains and absent on cliffs, with scree below them", async () => {
  const world = await sharedWorld({ seed: 42 });
  const wide = world.rivers.filter(({ points }) => points.some(({ width, y }) => width > 12 && y > 5));
  const plains = stretches(world, 100, 0, wide).filter(({ width, y }) => width > 12 && y > 5);
  expect(
    mean(
      plains.map(
        ({ x, z, width, alongX, alongZ }) =>
          world.surfaceAt(x - alongZ * 1.5 * width, z + alongX * 1.5 * width).soilDepth,
      ),
    ),
  ).toBeGreaterThan(3);

  const { generator } = groundOf(world);
  const onCliffs = [];
  const belowCliffs = [];
  const elsewhere = [];
  for (const { x, z } of landPoints(world, 30, "high", (cell) => world.map.layers.elevation[cell] > 400)) {
    const { height, soil, scree } = generator.window({
      level: 0,
      column: Math.floor(x),
      row: Math.floor(z),
      side: 128,
    });
    const gradient = (i: number) => [(height[i + 1] - height[i - 1]) / 2, (height[i + 128] - height[i - 128]) / 2];
    for (let i = 0; i < height.length; i += 3) {
      if (Math.min(i % 128, i >> 7) < 12 || Math.max(i % 128, i >> 7) > 115) continue;
      const [dx, dz] = gradient(i);
      const slope = Math.hypot(dx, dz);
      if (slope > 1.3) onCliffs.push(soil[i]);
      if (slope < 0.4 || slope > 0.8) continue;
      const uphill = i + Math.round((8 * dx) / slope) + 128 * Math.round((8 * dz) / slope);
      (Math.hypot(...gradient(uphill)) > 1.2 ? belowCliffs : elsewhere).push(scree[i]);
    }
  }
  expect(onCliffs.length).toBeGreaterThan(100);
  expect(Math.max(...onCliffs)).toBeLessThan(0.05);
  expect(mean(belowCliffs)).toBeGreaterThan(3 * mean(elsewhere));
});

test("a wide window of water, which is drawn in parts, has at each sample what a query finds there", async () => {
  const world = await sharedWorld({ seed: 42 });
  const { generator } = groundOf(world);
  const side = 200;
  const spacing = 16;
  const reach = 12;
  const mouth = world.rivers[0].points.at(-1)!;
  const x = mouth.x - 1600;
  const z = mouth.z - 1600;
  const wide = generator.water(x, z, spacing, side, reach);
  expect(new Set(wide.kind).size).toBeGreaterThan(2);
  const singles = Array.from(wide.kind, (_, i) =>
    generator.water(x + (i % side) * spacing, z + Math.floor(i / side) * spacing, 1, 1, reach),
  );
  for (const field of ["kind", "level", "flowX", "riverEdge"])
    expect([...wide[field]]).toEqual(singles.map((single) => single[field][0]));
});
