import { createWorld, type Landform, loadWorld, type Stage, type WorldOptions } from "terrane";
import { describe, expect, test } from "vitest";
import { openSeaDepth } from "../../src/coarse/landforms/coast.js";
import { bilinear, fillGrid, isRim, nearestIndex, xOf, zOf } from "../../src/math/grid.js";
import type { LiveWorld } from "../../src/world/live-world.js";
import { compareWithSurvey, heightmapOf, paintedHills, realSurveys } from "../support/heightmaps.js";
import { coarse, correlation, mean, quickWorld } from "../support/landforms.js";
import { hasShared } from "../support/reference-data.js";

const KINDS: [string, WorldOptions][] = [
  ["tectonic", { landform: { type: "tectonic", hotSpots: 3 } }],
  ["crust", { landform: "crust", climate: { biomes: "holdridge" } }],
  ["layered", { landform: "layered" }],
  ["island", { landform: "island" }],
  ["heightmap", { landform: paintedHills(97, 65), size: 6000 }],
];

describe.each(KINDS)("a %s world", (name, options) => {
  test("has rivers, rock and ore, open sea beyond, and is the same from a worker and from a save", async () => {
    const world = await quickWorld(options);
    const { elevation } = world.map.layers;
    const [x, , z] = world.spawnPoint();
    expect(world.rivers.length).toBeGreaterThan(1);
    expect(world.findDeposits({ x, z, radius: 2000 }).length).toBeGreaterThan(0);
    expect([...new Set(elevation.filter((_, i) => isRim(i, world.map.resolution)))]).toEqual([
      -openSeaDepth(world.size),
    ]);
    expect(world.surfaceAt(0.8 * world.size, 0).water?.kind).toBe("sea");
    expect(world.island !== null).toBe(name === "island");

    for (const copy of [
      await quickWorld({ ...options, workers: 1 }),
      await loadWorld(await world.save(), { workers: 0 }),
    ]) {
      expect(copy.map.layers.elevation.every((height, i) => height === elevation[i])).toBe(true);
      expect(copy.surfaceAt(x, z)).toEqual(world.surfaceAt(x, z));
      expect(JSON.stringify(copy.rivers)).toBe(JSON.stringify(world.rivers));
      expect(copy.island?.report).toEqual(world.island?.report);
      copy.dispose();
    }
  });

  // Generator 2's coasts run up valleys, and the smaller valleys differ with the resolution.
  test.each([
    [1, 0.96],
    [2, 0.93],
  ] as const)("is previewed by a lower resolution under generator %i", (generator, agreement) => {
    const [preview, full] = [128, 512].map((resolution) => coarse({ ...options, generator, resolution }).map);
    const seen = fillGrid(preview, (x, z) => bilinear(full, full.layers.elevation, x, z));
    const { elevation } = preview.layers;
    const aboveSea = (heights: Float32Array): Float32Array => heights.map((height) => Math.max(height, 0));
    expect(preview.cellSize).toBeGreaterThan(full.cellSize);
    expect(elevation.filter((height, i) => height > 0 === seen[i] > 0).length / seen.length).toBeGreaterThan(agreement);
    expect(correlation(aboveSea(elevation), aboveSea(seen))).toBeGreaterThan(0.9);
  });
});

describe("a heightmap", () => {
  test("lies with its longer side across the world, and row 0 in the south", async () => {
    const world = await quickWorld({
      size: 4000,
      erosion: "none",
      landform: heightmapOf(101, 51, (u, v) => 50 + 300 * u + 100 * v),
    });
    for (const [x, z, height] of [
      [-2000, -1000, 50],
      [2000, -1000, 350],
      [-2000, 1000, 150],
      [1000, 0, 325],
    ])
      expect(Math.abs(world.heightAt(x, z) - height), `${x}, ${z}`).toBeLessThan(8);
    expect(world.heightAt(0, 2400)).toBeLessThan(0);
  });

  test("painted smooth gets valleys, and keeps its shape within 3% of its relief", () => {
    const options = { size: 8192, resolution: 256, landform: paintedHills(65, 65) };
    const [given, worn] = (["landform", "erosion"] as const).map((last) => coarse(options, last).map);
    const changes = worn.layers.elevation
      .map((height, i) => height - given.layers.elevation[i])
      .filter((_, i) => Math.max(Math.abs(xOf(worn, i)), Math.abs(zOf(worn, i))) < 4096);
    const { heights } = options.landform;
    const departure =
      Math.sqrt(mean(changes.map((change) => change * change))) / (Math.max(...heights) - Math.min(...heights));
    expect(departure).toBeGreaterThan(0.01);
    expect(departure).toBeLessThan(0.03);
  });

  test("far above the sea keeps its height, gets rain, and drains off its edge", async () => {
    const landform = paintedHills(65, 65);
    const world = await quickWorld({
      size: 8192,
      landform: { ...landform, heights: landform.heights.map((height) => height + 4000) },
    });
    const [x, y, z] = world.spawnPoint();
    expect(Math.max(Math.abs(x), Math.abs(z))).toBeLessThan(4096);
    expect(y).toBeGreaterThan(4000);
    expect(world.surfaceAt(0, 0).rainfall).toBeGreaterThan(250);
    expect(world.rivers.some(({ mouth, points }) => mouth === "sea" && points[0].y > 4000)).toBe(true);
  });

  test("keeps a crater as a lake, and a basin below sea level as sea", async () => {
    const bowl = (floor: number): Landform =>
      heightmapOf(129, 129, (u, v) => Math.min(floor + 1500 * Math.hypot(u - 0.5, v - 0.5), 400));
    const [crater, basin] = await Promise.all(
      [100, -150].map((floor) => quickWorld({ size: 4096, landform: bowl(floor) })),
    );
    expect(crater.surfaceAt(0, 0).water?.kind).toBe("lake");
    expect(basin.surfaceAt(0, 0).water?.kind).toBe("sea");
    expect(basin.heightAt(0, 0)).toBeLessThan(-120);
  });

  test("painted with a sea level at zero gets water that is deep, with no sandbanks", async () => {
    const world = await quickWorld({
      size: 4096,
      landform: heightmapOf(129, 129, (u, v) => Math.max(200 - 800 * Math.hypot(u - 0.5, v - 0.5), 0)),
    });
    const offshore = await world.sampleHeights({ x: 1200, z: -256, spacing: 2, count: 256 });
    expect(offshore.every((height) => height < -2)).toBe(true);
  });

  test.each([
    ["two samples a side", heightmapOf(2, 2, (u) => 10 + 90 * u), 256],
    ["a level plain", heightmapOf(16, 16, () => 30), 2048],
    ["a strip", heightmapOf(400, 2, (u) => 20 + 100 * u), 20000],
  ])("of %s gives dry ground to start on", async (_, landform, size) => {
    const world = await quickWorld({ size, landform });
    const [x, , z] = world.spawnPoint();
    expect(world.surfaceAt(x, z).water).toBeNull();
    expect(world.map.layers.elevation.every(Number.isFinite)).toBe(true);
  });

  test("is left as it was given, and its samples are not kept for the workers", async () => {
    const landform = paintedHills(65, 65);
    const world = (await quickWorld({ size: 4096, landform, workers: 1 })) as LiveWorld;
    expect(landform).toEqual(paintedHills(65, 65));
    expect(world.ground.generator.coarse.settings.landform).toMatchObject({ heights: new Float32Array(0) });
    world.dispose();
  });

  if (!hasShared) test.skip("skipped: the real surveys in ../shared/data are absent", () => {});
  for (const survey of hasShared ? realSurveys() : []) {
    test(`of every fourth sample of ${survey.name} drains, and keeps to the full survey`, async () => {
      const { departure, ponded, pondedAt2m } = await compareWithSurvey(survey);
      expect(departure).toBeLessThan(3);
      expect(Math.max(ponded, pondedAt2m)).toBeLessThanOrEqual(2);
    });
  }
});

test.each([
  [{ landform: "atoll" }, /options\.landform is "atoll"/],
  [{ landform: "heightmap" }, /options\.landform\.heights is missing/],
  [{ landform: { type: "crust", pangea: 1 } }, /pangea is not known/],
  [{ landform: { type: "crust", noiseWeight: 0, crustWeight: 0, tectonicWeight: 0 } }, /tectonicWeight above 0/],
  [{ landform: { type: "layered", octaves: 2.5 } }, /octaves is 2\.5/],
  [{ landform: { type: "island", rivers: 5 } }, /rivers is 5/],
  [{ landform: "island", size: 1000 }, /size is 1000/],
  [{ erosion: { type: "droplets", droplets: 1e9 } }, /droplets is 1000000000/],
  [{ landform: { ...paintedHills(4, 4), rows: 5 } }, /has 16 samples, but 4 columns and 5 rows need 20/],
  [{ landform: { ...paintedHills(4, 4), heights: [1, 2] } }, /must be a Float32Array/],
  [{ landform: heightmapOf(3, 3, (u, v) => (u === 1 && v === 0.5 ? Number.NaN : 5)) }, /column 2, row 1\) is NaN/],
  [{ landform: heightmapOf(3, 3, () => -40) }, /no land.*seaLevel/],
])("bad options are refused by name: %#", async (options, message) => {
  await expect(createWorld(options as WorldOptions)).rejects.toMatchObject({
    code: "invalid-option",
    message: expect.stringMatching(message),
  });
});

describe("a game's own stage", () => {
  const crater: Stage = {
    name: "crater",
    after: "erosion",
    run({ map }) {
      map.layers.elevation.set(
        fillGrid(map, (x, z, i) => {
          const out = Math.hypot(x, z) / 4000;
          return out < 1 ? 500 + 900 * out * out : map.layers.elevation[i];
        }),
      );
    },
  };

  test("is seen by the stages after it, and survives a save", async () => {
    const made = await quickWorld({ stages: [crater], workers: 1 });
    const world = await loadWorld(await made.save(), { workers: 0 });
    made.dispose();
    expect(world.surfaceAt(0, 0).water).toMatchObject({ kind: "lake" });
    expect(world.surfaceAt(0, 0).water?.depth).toBeGreaterThan(500);
  });

  test("runs in its place, with numbers of its own, and leaves the rest of the world alone", async () => {
    const order = [];
    const numbers = [];
    const run: Stage["run"] = ({ random }) => void numbers.push(random());
    const stages: Stage[] = [
      { name: "late", after: "biomes", run },
      { name: "early", before: "plates", run },
      { name: "middle", before: "erosion", run },
    ];
    const world = await quickWorld({ stages, onProgress: ({ stage }) => order.push(stage) });
    expect(order.join(" ")).toBe("early plates landform strata rain middle erosion climate hydrology biomes late done");
    expect(new Set(numbers).size).toBe(3);
    expect(world.map.layers).toEqual((await quickWorld()).map.layers);
  });

  test("can replace the landform, and still have open sea beyond the edge", async () => {
    const cone: Stage = {
      name: "cone",
      replace: "landform",
      run: ({ map }) => map.layers.elevation.set(fillGrid(map, (x, z) => 3000 - Math.hypot(x, z) / 20)),
    };
    const world = await quickWorld({ stages: [cone] });
    expect(world.map.layers.elevation[nearestIndex(world.map, 0, 0)]).toBeGreaterThan(2000);
    expect(world.rivers.length).toBeGreaterThan(3);
    expect(world.heightAt(40000, 0)).toBeCloseTo(-openSeaDepth(world.size), -1);
  });

  test.each(["plates", "strata", "rain", "erosion", "climate", "hydrology", "biomes"] as const)(
    "that replaces %s with nothing leaves a usable world",
    async (replace) => {
      const world = await quickWorld({ resolution: 64, stages: [{ name: "nothing", replace, run() {} }] });
      const [x, y, z] = world.spawnPoint();
      expect(y).toBeGreaterThan(0);
      expect((await loadWorld(await world.save(), { workers: 0 })).rockAt(x, y - 20, z)).not.toBeNull();
    },
  );

  test.each<[Stage["run"], RegExp]>([
    [() => Promise.reject(new Error("out of ideas")), /"broken" failed: out of ideas/],
    [({ map }) => void map.layers.elevation.fill(Number.NaN, 9, 10), /"broken" failed: elevation\[9\] is NaN/],
  ])("that fails is named: %#", async (run, message) => {
    const making = quickWorld({ stages: [{ name: "broken", after: "landform", run }] });
    await expect(making).rejects.toMatchObject({ code: "stage-failed", message: expect.stringMatching(message) });
  });
});
