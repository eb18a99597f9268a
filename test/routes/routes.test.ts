import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { Scene } from "@babylonjs/core/scene.js";
import { createWorld, type Point, type Route, type World } from "terrane";
import { Terrain } from "terrane/babylon";
import { expect, onTestFinished, test } from "vitest";
import { outside } from "../support/features.js";
import { enablePhysics } from "../support/havok.js";
import { farAndHigh, gradesOf, lengthOf, radiiOf, roadAlong, runBetween } from "../support/roads.js";
import { buildBridges, drive } from "../support/vehicle.js";
import { code, landPoints, randomFor, SMALL, sharedWorld, copyOf, SMALL_WITH_WORKER } from "../support/worlds.js";

const steepest = ({ points }: Route) => Math.max(...gradesOf(points).map(Math.abs));
const isOnBridge = ({ bridges }: Route, k: number) => bridges.some(([first, last]) => k > first && k < last);

/** The most by which the grade under a wheel changes from one metre to the next, along some points moved sideways. */
function worstKink(world: World, points: Route["points"], aside: number): number {
  const track = points.slice(1).flatMap((to, k) => {
    const from = points[k];
    const run = runBetween(points[k], to);
    const east = (to.x - from.x) / run;
    const north = (to.z - from.z) / run;
    return [0, 0.25, 0.5, 0.75].map((t) => {
      const x = from.x + east * t * run + north * aside;
      const z = from.z + north * t * run - east * aside;
      return { x, y: world.heightAt(x, z), z };
    });
  });
  const grades = gradesOf(track);
  return Math.max(...grades.slice(1).map((grade, k) => Math.abs(grade - grades[k])));
}

test.each([1, 5, 9, 11, 42])("on seed %i a road runs 20 km and climbs 500 m, within its grade", async (seed) => {
  const world = await copyOf({ seed }, { workers: 1 });
  const { from, to } = farAndHigh(world);
  const route = (await world.findRoute({ from, to }))!;
  const { points, bridges } = route;
  expect([points[0], points.at(-1)]).toEqual([from, to].map(({ x, z }) => ({ x, y: world.heightAt(x, z), z })));
  expect([runBetween(from, to) >= 20_000, points.at(-1)!.y - points[0].y >= 500]).toEqual([true, true]);
  expect(steepest(route)).toBeLessThanOrEqual(0.1);
  expect(Math.min(...radiiOf(points))).toBeGreaterThan(6);
  expect(lengthOf(points)).toBeLessThan(2 * runBetween(from, to));

  world.addFeature(roadAlong(route));
  for (const [first, last] of bridges.slice(0, 3)) {
    const waters = points.slice(first, last + 1).map(({ x, y, z }) => ({ y, ...world.surfaceAt(x, z) }));
    for (const { y, water } of waters) expect(y).toBeGreaterThan((water?.level ?? -9) + 0.5);
    for (const { y, height } of [waters[0], waters.at(-1)!]) expect(Math.abs(height - y)).toBeLessThan(0.05);
  }
  for (let k = 0; k < points.length; k += 350) {
    const { height, water, layer } = world.surfaceAt(points[k].x, points[k].z);
    if (!isOnBridge(route, k))
      expect([Math.abs(height - points[k].y) < 0.03, water, layer]).toEqual([true, null, "gravel"]);
  }
  if (seed === 42) {
    // The 2 km with the tightest bends.
    const bends = radiiOf(points).map((radius) => Number(radius < 15));
    const count = (first: number) => bends.slice(first, first + 520).reduce((sum, bend) => sum + bend, 0);
    const first = bends.reduce(
      (best, _, k) => (k % 20 === 0 && k < bends.length - 520 && count(k) > count(best) ? k : best),
      0,
    );
    expect(count(first)).toBeGreaterThan(10);
    const scene = new Scene(new NullEngine());
    enablePhysics(scene);
    buildBridges(scene, route);
    const drove = await drive(
      scene,
      await Terrain.CreateAsync(scene, { world, draw: false }),
      points.slice(first, first + 520),
    );
    expect(drove.metres).toBeGreaterThan(2000);
    expect(drove.strayed).toBeLessThan(1.6);
    expect(drove.jolt).toBeLessThan(0.03);
    scene.dispose();
  }
  world.dispose();
});

test("a second road joins the first, and a wheel feels no step on either", async () => {
  const world = await copyOf(SMALL, { workers: 1 });
  const [x, , z] = world.spawnPoint();
  const ends = { from: { x, z }, to: { x: x - 1800, z: z + 1700 } };
  const first = (await world.findRoute(ends))!;
  world.addFeature(roadAlong(first));
  const beside = first.points[first.points.length - 120];
  const second = (await world.findRoute({ from: ends.from, to: { x: beside.x + 300, z: beside.z } }))!;
  const isShared = second.points.map((point) => outside({ path: first.points, width: 2 }, point) < 0);
  expect(isShared.filter(Boolean).length / isShared.length).toBeGreaterThan(0.4);
  const fork = isShared.lastIndexOf(true);
  const onFirst = first.points.findIndex((point) => runBetween(point, second.points[fork]) < 3);
  world.addFeature(roadAlong(second));
  for (const aside of [-0.8, 0.8]) {
    expect(worstKink(world, first.points.slice(onFirst - 15, onFirst + 15), aside)).toBeLessThan(0.05);
    expect(worstKink(world, second.points.slice(fork - 15, fork + 15), aside)).toBeLessThan(0.05);
  }
  world.dispose();
});

test("a road crosses a river squarely and leaves it open, and goes round a lake", async () => {
  const world = await copyOf(SMALL, { workers: 1 });
  const river = world.rivers.reduce((longest, next) =>
    next.points.length > longest.points.length ? next : longest,
  ).points;
  const [a, b] = [0, 4].map((k) => river[Math.floor(0.7 * river.length) + k]);
  const east = (b.x - a.x) / runBetween(a, b);
  const north = (b.z - a.z) / runBetween(a, b);
  const [from, to] = [-1, 1].map((side) => ({
    x: a.x + side * (120 * north + 150 * east),
    z: a.z + side * (150 * north - 120 * east),
  }));
  const route = (await world.findRoute({ from, to }))!;
  const wet = route.points.flatMap(({ x, z }, k) => (world.surfaceAt(x, z).water ? [k] : []));
  const beds = wet.map((k) => world.heightAt(route.points[k].x, route.points[k].z));
  world.addFeature({ ...roadAlong(route), paint: "snow" });
  expect(world.surfaceAt(from.x, from.z).layer).toBe("snow");
  expect(wet.length).toBeGreaterThan(0);
  for (const [n, k] of wet.entries()) {
    const here = route.points[k];
    const next = route.points[k + 1];
    const { flow } = world.surfaceAt(here.x, here.z).water!;
    expect(world.surfaceAt(here.x, here.z).layer).not.toBe("snow");
    const along =
      (flow.x * (next.x - here.x) + flow.z * (next.z - here.z)) / Math.hypot(flow.x, flow.z) / runBetween(here, next);
    expect([isOnBridge(route, k), Math.abs(along) < 0.5, world.heightAt(here.x, here.z)]).toEqual([
      true,
      true,
      expect.closeTo(beds[n], 0),
    ]);
  }
  const [x, y, z] = world.spawnPoint();
  const pond = { x, z: z - 300, radius: 80 };
  world.addFeature({ area: pond, level: y - 4, water: y - 1 });
  const round = (await world.findRoute({ from: { x, z }, to: { x, z: z - 600 } }))!;
  expect(Math.min(...round.points.map((point) => outside(pond, point)))).toBeGreaterThan(0);
  world.dispose();
});

test("there is no road to the sea or to an island, workers do not change one, and a search can be aborted", async () => {
  const [world, alone] = await Promise.all([sharedWorld(SMALL_WITH_WORKER), copyOf(SMALL)]);
  const [x, , z] = world.spawnPoint();
  const from = { x, z };
  const atSea = { x: 7900, z: 7900 };
  const inland = { x: -600, z: -3400 };
  expect(await world.findRoute({ from, to: atSea })).toBeNull();
  const route = await world.findRoute({ from, to: inland, maxGrade: 0.06 });
  expect(steepest(route!)).toBeLessThanOrEqual(0.06);
  expect(await alone.findRoute({ from, to: inland, maxGrade: 0.06 })).toEqual(route);
  alone.addFeature({ area: { ...atSea, radius: 60 }, level: 5 });
  expect(await alone.findRoute({ from, to: atSea })).toBeNull();
  for (const each of [world, alone]) {
    const controller = new AbortController();
    const search = each.findRoute({ from, to: inland, signal: controller.signal });
    // Other jobs get in while it runs.
    await each.sampleHeights({ x, z, spacing: 1, count: 2 });
    controller.abort();
    await expect(search).rejects.toMatchObject(code("aborted"));
  }
  await expect(world.findRoute({ from, to: inland, maxGrade: 0 })).rejects.toMatchObject(
    code("invalid-argument", /maxGrade is 0/),
  );
});

test("a road goes round a sinkhole", async () => {
  const world = await sharedWorld({ seed: 42 });
  const [x, , z] = world.spawnPoint();
  const isOpenAround = (pit: Route["points"][number]) =>
    [-90, -45, 45, 90].every(
      (east) => Math.abs(world.heightAt(pit.x + east, pit.z) - pit.y) < 0.08 * Math.abs(east) + 1,
    );
  const pits = world.findCaves({ x, z, radius: 9000 }).flatMap(({ entrances }) => entrances.slice(1));
  const pit = pits.find(isOpenAround)!;
  const route = (await world.findRoute({ from: { x: pit.x - 90, z: pit.z }, to: { x: pit.x + 90, z: pit.z } }))!;
  expect(Math.min(...route.points.map((point) => runBetween(point, pit)))).toBeGreaterThan(15);
});

test("a road keeps level the plots that it joins, and goes round those between", async () => {
  const world = await createWorld({ generator: 2, seed: "emberholt", size: 16384, workers: 0 });
  const random = randomFor("villages");
  const brooks = world.rivers.flatMap(({ points }) => points);
  const isFit = ({ x, z }: Point) =>
    // A road must rise to bridge one, even in the plot where it starts.
    brooks.every((point) => runBetween(point, { x, z }) > 40 && runBetween(point, { x: x + 160, z }) > 40) &&
    [0, 40, 80, 120, 160].every(
      (east) => !world.surfaceAt(x + east, z).water && world.surfaceAt(x + east, z).normal.y > 0.97,
    ) &&
    Math.abs(Math.abs(world.heightAt(x, z) - world.heightAt(x + 160, z)) - 7) < 4;
  const sites: Point[] = [];
  for (const site of landPoints(world, 150, "villages")) if (sites.length < 6 && isFit(site)) sites.push(site);
  expect(sites).toHaveLength(6);
  for (const { x, z } of sites) {
    const yards = [0, 160].map((east) => ({ x: x + east, z, radius: 12 }));
    const houses = [45, 80, 115].map((east) => ({ x: x + east, z: z + random.range(-12, 12), radius: 6 }));
    for (const area of [...yards, ...houses]) world.addFeature({ area, level: true });
    const levels = yards.map((yard) => world.heightAt(yard.x, yard.z));
    const route = (await world.findRoute({ from: { x, z }, to: { x: x + 160, z } }))!;
    world.addFeature(roadAlong(route));
    for (const house of houses)
      expect(Math.min(...route.points.map((point) => outside(house, point)))).toBeGreaterThan(4);
    for (const [n, yard] of yards.entries())
      for (let turn = 0; turn < 6.3; turn += 0.1)
        expect(
          Math.abs(world.heightAt(yard.x + 12 * Math.cos(turn), yard.z + 12 * Math.sin(turn)) - levels[n]),
        ).toBeLessThan(0.05);
  }

  const [middle] = sites;
  const square = { x: middle.x, z: middle.z + 90 };
  const ring = [0, 1, 2, 3, 4, 5].map((k) => ({
    x: square.x + 27 * Math.cos((k * Math.PI) / 3),
    z: square.z + 27 * Math.sin((k * Math.PI) / 3),
    radius: 7,
  }));
  for (const area of ring) world.addFeature({ area, level: true });
  const out = (await world.findRoute({ from: square, to: { x: square.x + 120, z: square.z }, maxGrade: 0.2 }))!;
  expect(Math.min(...ring.flatMap((plot) => out.points.map((point) => outside(plot, point))))).toBeGreaterThan(4.5);

  // It starts 2 m from a river, and leads away.
  const away = await world.findRoute({ from: { x: -1808, z: 2450 }, to: { x: -1985, z: 2419 } });
  expect(away!.bridges).toEqual([]);
  world.dispose();
});

const at = (x: number, z: number): Point => ({ x, z });

test.each([
  [2, "branches from", [at(-1101, 2127), at(-1058, 1516)], [at(-877, 1564), at(-1439, 1988)]],
  [2, "climbs to", [at(-564, 1626), at(-1404, 1526)], [at(-1481, 1920), at(-590, 1473)]],
  [2, "could make a detour along", [at(-1288, 1584), at(-783, 1244)], [at(-1286, 1363), at(-994, 1323)]],
  [1, "would pass high over", [at(-1101, 2127), at(-1058, 1516)], [at(-877, 1564), at(-1439, 1988)]],
] as const)(
  "under generator %i, a road that %s another keeps both to their grade, and is not much longer",
  async (generator, _, ...ends) => {
    const world = await sharedWorld({ generator, seed: 5150, size: 8192, resolution: 128, workers: 0 });
    onTestFinished(() => world.features.forEach(({ id }) => world.removeFeature(id)));
    const [firstEnds, secondEnds] = ends.map(([from, to]) => ({ from, to }));
    const alone = (await world.findRoute(secondEnds))!;
    const first = (await world.findRoute(firstEnds))!;
    world.addFeature(roadAlong(first));
    const second = (await world.findRoute(secondEnds))!;
    world.addFeature(roadAlong(second));
    for (const route of [first, second]) {
      const grades = gradesOf(route.points.map(({ x, z }) => ({ x, y: world.heightAt(x, z), z })));
      const onLand = grades.filter((_, k) => !route.bridges.some(([from, to]) => k >= from - 1 && k <= to));
      expect(Math.max(...onLand.map(Math.abs))).toBeLessThanOrEqual(0.11);
    }
    expect(steepest(second)).toBeLessThanOrEqual(0.1);
    expect(lengthOf(second.points)).toBeLessThan(1.5 * lengthOf(alone.points));
  },
);
