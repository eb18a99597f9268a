import { createWorld, type Island, type IslandLandform, type Stage, type World } from "terrane";
import { beforeAll, describe, expect, test } from "vitest";
import { reportOnIsland } from "../../src/coarse/landforms/island/report.js";
import { fillGrid } from "../../src/math/grid.js";
import { brokenGuarantees, surveyIsland } from "../support/island.js";
import { coarse, quickWorld } from "../support/landforms.js";
import { NEWEST_GENERATOR } from "../../src/generators/versions.js";

test.each([1, "Robinson"])(
  "the streamed heights of island %s keep every guarantee, as its report says",
  async (seed) => {
    const world = await createWorld({ generator: NEWEST_GENERATOR, seed, landform: "island", workers: 0 });
    const survey = await surveyIsland(world);
    expect(world.size).toBe(4096);
    expect(brokenGuarantees(survey)).toEqual([]);
    expect(world.island?.report).toMatchObject({
      problems: [],
      landRatio: expect.closeTo(survey.landRatio, 2),
      mountainRatio: expect.closeTo(survey.mountainRatio, 2),
      fords: survey.rivers.map(({ fords }) => fords),
    });
  },
);

test.each<Omit<Required<IslandLandform>, "type">>([
  { landRatio: 0.71, mountainRatio: 0.02, rivers: 2, height: 90 },
  { landRatio: 0.77, mountainRatio: 0.09, rivers: 4, height: 600 },
])("an island has the land, mountains, rivers and height that were asked for: %o", (settings) => {
  for (const seed of [1, 2, 3]) {
    const report = reportOnIsland(coarse({ seed, resolution: 256, landform: { type: "island", ...settings } }));
    expect(report.problems).toEqual([]);
    expect(Math.abs(report.landRatio - settings.landRatio)).toBeLessThan(0.01);
    expect(report.mountainRatio).toBeCloseTo(settings.mountainRatio, 2);
    expect(report.fords).toHaveLength(settings.rivers);
    expect(3 * report.mountainHeight).toBeCloseTo(settings.height, 0);
  }
});

test.each(["none", "droplets"] as const)("the guarantees hold with the erosion %s", (erosion) => {
  expect(reportOnIsland(coarse({ landform: "island", resolution: 256, erosion })).problems).toEqual([]);
});

const reshape = (after: Stage["after"], heightAt: (x: number, z: number, height: number) => number): Stage => ({
  name: "reshape",
  after,
  run: ({ map }) => map.layers.elevation.set(fillGrid(map, (x, z, i) => heightAt(x, z, map.layers.elevation[i]))),
});

test("an island mends an islet on its rim and a pit in its middle, and says so", async () => {
  const vandal = reshape("erosion", (x, z, height) =>
    x > 1900 && z > 1900 ? 20 : Math.hypot(x, z) < 150 ? -10 : height,
  );
  const report = (await quickWorld({ landform: "island", stages: [vandal] })).island?.report;
  expect(report?.problems).toEqual([]);
  expect(report?.repairs.join("\n")).toMatch(/rim.*\n.*islets.*\n.*hollows/);
});

test("an island reports what a stage broke too late to mend", async () => {
  const strait = reshape("biomes", (x, _, height) => (Math.abs(x) < 200 ? -10 : height));
  const report = (await quickWorld({ landform: "island", stages: [strait] })).island?.report;
  expect(report?.problems).toEqual([
    expect.stringMatching(/landmasses, not one/),
    expect.stringMatching(/Land covers/),
  ]);
});

describe("the tile grid", () => {
  let world: World;
  let island: Island;
  beforeAll(async () => {
    world = await createWorld({ generator: NEWEST_GENERATOR, seed: 6, landform: "island", workers: 1 });
    island = world.island as Island;
    return () => world.dispose();
  });

  test("has every floor, water all round, and few mountains", async () => {
    const { floors, floorNames, walkable } = await island.sampleTiles({ x: -2048, z: -2048, spacing: 8, count: 512 });
    const names = Array.from(floors, (floor) => floorNames[floor]);
    const count = (...kinds: string[]): number => names.filter((name) => kinds.includes(name)).length;
    const land = count("sand", "grass", "dirt", "mountain");
    for (const name of floorNames) expect(count(name), name).toBeGreaterThan(1000);
    expect(new Set([...names.slice(0, 512), ...names.slice(-512)])).toEqual(new Set(["deep-water"]));
    expect(count("mountain") / land).toBeLessThan(0.1);
    expect(walkable.filter(Boolean).length / land).toBeGreaterThan(0.85);
    expect(names.some((name, i) => walkable[i] && (name === "mountain" || name === "deep-water"))).toBe(false);
  });

  test("agrees with the ground, the water and the objects around a ford", async () => {
    const [ford] = world.rivers[0].fords;
    const x = Math.floor(ford.x) - 150;
    const z = Math.floor(ford.z) - 150;
    const count = 300;
    const { floors, floorNames, walkable, objects, objectNames } = await island.sampleTiles({ x, z, count });
    const tileAt = (point: { x: number; z: number }): number =>
      Math.floor(point.z - z) * count + Math.floor(point.x - x);
    expect(floorNames[floors[tileAt(ford)]]).toBe("shallow-water");
    for (let i = 0; i < floors.length; i += 7) {
      const depth = world.surfaceAt(x + (i % count) + 0.5, z + Math.floor(i / count) + 0.5).water?.depth ?? 0;
      expect(floorNames[floors[i]].match(/^(.*)-water/)?.[1]).toBe(
        depth > 0.75 ? "deep" : depth > 0 ? "shallow" : undefined,
      );
    }
    const trees = world
      .findScatter({ x: ford.x, z: ford.z, radius: 140 })
      .filter(({ kind }) => kind !== "rock" && kind !== "bush");
    expect(trees.length).toBeGreaterThan(20);
    for (const { position } of trees)
      expect([objectNames[objects[tileAt(position)]], walkable[tileAt(position)]]).toEqual(["tree", 0]);

    world.removeScatter(trees[0].id);
    expect(objectNames[(await island.sampleTiles({ x, z, count })).objects[tileAt(trees[0].position)]]).not.toBe(
      "tree",
    );
  });

  test.each([{ count: 5000 }, { spacing: 3 }, { x: 1, spacing: 2 }, { x: Number.NaN }])("refuses %o", async (given) => {
    await expect(island.sampleTiles({ x: 0, z: 0, count: 8, ...given })).rejects.toMatchObject({
      code: "invalid-argument",
    });
  });
});
