import { describe, expect, test } from "vitest";
import { marginOf, PATCH_OFFSET, PATCH_STRIDE, rulesOf } from "../../src/detail/levels.js";
import { GENERATOR_VERSIONS } from "../../src/generators/settings.js";
import { openGenerator, RECIPES } from "../../src/generators/versions.js";
import { blurred, nearestIndex } from "../../src/math/grid.js";
import { groundOf } from "../support/internals.js";
import { hillyWindows, landStats, landTexture, median, misses, textureMisses, worldStats } from "../support/land.js";
import { landPoints, mean, randomFor, sharedWorld, SMALL, TINY } from "../support/worlds.js";

describe.each([42])("seed %s", (seed) => {
  test("hilly land has the statistics of real land", async () => {
    const world = await sharedWorld({ seed });
    for (const spacing of [32, 8, 2]) expect(misses(await landStats(world, spacing, 9), spacing)).toEqual([]);
  });

  test("its soil is smooth between channels that run on", async () => {
    const world = await sharedWorld({ seed });
    for (const spacing of [8, 2, 1]) expect(textureMisses(await landTexture(world, spacing, 9), spacing)).toEqual([]);
  });

  test("it is part land, mostly gentle, with a high peak", async () => {
    const { land, gentle, peak } = await worldStats(await sharedWorld({ seed }));
    expect(land).toBeGreaterThan(0.3);
    expect(land).toBeLessThan(0.7);
    expect(gentle).toBeGreaterThan(0.5);
    expect(peak).toBeGreaterThan(1800);
  });
});

test.each([0, 1, 2, 3, 4, 5])(
  "at level %i the mean curvature per column does not show where patches meet",
  async (level) => {
    const world = await sharedWorld({ seed: 42 });
    const spacing = 2 ** level;
    const count = 258;
    const across = new Float64Array(PATCH_STRIDE);
    const along = new Float64Array(PATCH_STRIDE);
    for (const corner of hillyWindows(world, 16, 14)) {
      const snap = (metres: number) => (Math.round(metres / spacing / PATCH_STRIDE) * PATCH_STRIDE - 1) * spacing;
      const heights = await world.sampleHeights({ x: snap(corner.x), z: snap(corner.z), spacing, count });
      const curvatures = new Float32Array(256 * 256).map((_, k) => {
        const i = ((k >> 8) + 1) * count + (k & 255) + 1;
        return Math.abs(heights[i - 1] + heights[i + 1] + heights[i - count] + heights[i + count] - 4 * heights[i]);
      });
      // Against the mean over whole patches around it, or a few cliffs would outweigh all the smooth ground.
      blurred(curvatures, PATCH_STRIDE / 2).forEach((usual, k) => {
        across[k % PATCH_STRIDE] += curvatures[k] / (usual || 1);
        along[(k >> 8) % PATCH_STRIDE] += curvatures[k] / (usual || 1);
      });
    }
    for (const sums of [across, along]) {
      // In pairs, because samples on and between the parent's differ everywhere.
      const pairs = Array.from(
        { length: PATCH_STRIDE / 2 },
        (_, k) => (sums[2 * k] + sums[2 * k + 1]) / 2 / mean(sums),
      );
      const nearSeam = pairs.filter(
        (_, k) => Math.abs(2 * k + 1 - PATCH_OFFSET) <= marginOf(rulesOf(RECIPES[world.generator].levels, level)),
      );
      expect(Math.max(...nearSeam.map((share) => Math.abs(share - 1)))).toBeLessThan(0.08);
    }
  },
);

test("overlapping windows agree to the bit, whatever was made before and however little is cached", async () => {
  const roomy = groundOf(await sharedWorld(SMALL)).generator;
  const cramped = groundOf(await sharedWorld({ ...SMALL, cacheBytes: 8e6 })).generator;
  const random = randomFor("windows");
  const regions = landPoints(await sharedWorld(SMALL), 24).map(({ x, z }, k) => ({
    level: k % 6,
    column: Math.floor(x) >> (k % 6),
    row: Math.floor(z) >> (k % 6),
    side: 90,
  }));
  const whole = regions.map((region) => roomy.window(region));
  for (const [k, region] of [...regions.entries()].reverse()) {
    const dx = Math.floor(random.range(0, 50));
    const dz = Math.floor(random.range(0, 50));
    const part = cramped.window({ ...region, column: region.column + dx, row: region.row + dz, side: 40 });
    for (const field of ["height", "soil", "flow", "scree", "hardness"] as const) {
      expect(part[field]).toEqual(
        part[field].map((_, i) => whole[k][field][(dz + Math.floor(i / 40)) * 90 + dx + (i % 40)]),
      );
    }
  }
  expect(cramped.cache.bytes).toBeLessThan(8e6);
});

test.each(GENERATOR_VERSIONS)(
  "under generator %i a bulk read of the relief agrees with whole patches, also with no cache at all",
  async (generator) => {
    const world = await sharedWorld({ ...TINY, generator });
    const { coarse } = groundOf(world).generator;
    for (const [level, { x, z }] of landPoints(world, 3).entries()) {
      const region = { level, column: Math.floor(x) >> level, row: Math.floor(z) >> level, side: 130 };
      const whole = openGenerator(coarse, 1e8).window(region);
      const bulk = openGenerator(coarse, 1e8);
      const { height, flow } = bulk.window(region, ["height", "flow"]);
      expect([height, flow]).toEqual([whole.height, whole.flow]);
      expect(bulk.window(region)).toEqual(whole);
      // Every patch is evicted by the next, so parents are evicted while their child is being made.
      const corner = { ...region, level: level + 1, side: 8 };
      expect(openGenerator(coarse, 0).window(corner)).toEqual(bulk.window(corner));
    }
  },
);

test("the ground keeps between its bounds, and is hardly ever pressed against them", async () => {
  const world = await sharedWorld({ seed: 1 });
  const { bounds } = groundOf(world).generator;
  const room = landPoints(world, 120).flatMap(({ x, z }) =>
    Array.from({ length: 50 }, (_, k) => {
      const atX = Math.floor(x / 64) * 64 + 1.27 * k;
      const atZ = Math.floor(z / 64) * 64 + ((7.31 * k) % 64);
      const height = world.heightAt(atX, atZ);
      return Math.min(height - bounds.floorAt(atX, atZ), bounds.ceilingAt(atX, atZ) - height);
    }),
  );
  expect(Math.min(...room)).toBeGreaterThan(0);
  expect(room.filter((metres) => metres < 0.6).length / room.length).toBeLessThan(0.001);
});

test.each([3, 1])("at level %i a stream carries the area that the coarse map gives it", async (level) => {
  const world = await sharedWorld({ seed: 42 });
  const { drainedArea, discharge, elevation } = world.map.layers;
  const isDryValley = (cell: number) => drainedArea![cell] > 3e5 && discharge[cell] < 0.02 && elevation[cell] > 60;
  const side = 256 >> level;
  const ratios = landPoints(world, 25, "valleys", isDryValley).map(({ x, z }) => {
    const region = { level, column: (x >> level) - side / 2, row: (z >> level) - side / 2, side };
    const root = Math.max(...groundOf(world).generator.window(region, ["flow"]).flow);
    return (root * root) / drainedArea![nearestIndex(world.map, x, z)];
  });
  expect(median(ratios)).toBeGreaterThan(0.7);
  expect(median(ratios)).toBeLessThan(2);
});
