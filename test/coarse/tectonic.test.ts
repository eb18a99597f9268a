import { TECTONIC_CONTEXTS } from "terrane";
import { describe, expect, test } from "vitest";
import { ABYSS, COLLISION, CRATON, RIFT, SPREAD, SUBDUCTION, TRANSFORM } from "../../src/geology/contexts.js";
import { boundaryContext } from "../../src/coarse/plate-layout.js";
import { mean, sharedWorld } from "../support/worlds.js";
import { GENERATOR_VERSIONS } from "../../src/generators/settings.js";
import { resolveSettings } from "../../src/options/world-options.js";

const SEEDS = [1, 42, "granite"];

test("plates that close, part and slide make the contexts that they do on Earth", () => {
  const plate = (oceanic: boolean, driftX: number, driftZ = 0) => ({ x: 0, z: 0, oceanic, driftX, driftZ });
  const meeting = (a: boolean, b: boolean, closing: number, sliding = 0) =>
    boundaryContext(plate(a, closing, sliding), plate(b, 0), 1, 0);
  expect([meeting(false, false, 1), meeting(true, false, 1), meeting(true, true, 1)]).toEqual([
    COLLISION,
    SUBDUCTION,
    SUBDUCTION,
  ]);
  expect([meeting(false, false, -1), meeting(true, true, -1), meeting(false, true, 0.3, 1)]).toEqual([
    RIFT,
    SPREAD,
    TRANSFORM,
  ]);
});

test("a handful of worlds hold all seven contexts", async () => {
  const found = new Set<number>();
  for (const seed of SEEDS) for (const context of (await sharedWorld({ seed })).map.layers.context) found.add(context);
  expect(found.size).toBe(TECTONIC_CONTEXTS.length);
});

/** The least by which ranges are higher than the old interior. Generator 2 raises plateaus there. */
const minRangeRatio = (generator: number) => (generator === 1 ? 3 : 2);

describe.each(GENERATOR_VERSIONS.flatMap((generator) => SEEDS.map((seed) => ({ generator, seed }))))(
  "generator $generator, seed $seed",
  ({ generator, seed }) => {
    const layersOf = async () => (await sharedWorld({ generator, seed })).map.layers;

    test("tectonics show in the land: ranges along collisions, trenches, and shelves", async () => {
      const { elevation, context, boundaryDistance } = await layersOf();
      const where = (accept: (i: number) => boolean) => elevation.filter((_, i) => accept(i));
      const craton = mean(where((i) => context[i] === CRATON && elevation[i] > 0));
      expect(
        mean(where((i) => context[i] === COLLISION && elevation[i] > 0 && boundaryDistance[i] < 2500)),
      ).toBeGreaterThan(minRangeRatio(generator) * craton);
      const deepest = (kind: number) =>
        where((i) => context[i] === kind).reduce((least, height) => Math.min(least, height), 0);
      expect(deepest(SUBDUCTION)).toBeLessThan(mean(where((i) => context[i] === ABYSS && elevation[i] < -500)) - 300);
      // Far more of the sea is shallow shelf than is any like range of depths on the slope below it.
      expect(where((i) => elevation[i] < 0 && elevation[i] > -100).length).toBeGreaterThan(
        3 * where((i) => elevation[i] < -300 && elevation[i] > -400).length,
      );
    });

    test("the edge of the world is open sea", async () => {
      const world = await sharedWorld({ generator, seed });
      for (const along of [-32768, -20000, 0, 11111, 32768]) {
        for (const out of [32768, 40000, 1e9])
          expect(Math.max(world.heightAt(along, out), world.heightAt(-out, along))).toBeLessThan(-500);
      }
    });

    test("lee slopes are drier than windward ones", async () => {
      const { elevation, rainfall, windX } = await layersOf();
      const windward = [];
      const lee = [];
      for (let i = 8; i < elevation.length - 8; i++) {
        const climb = (elevation[i + 8] - elevation[i - 8]) * Math.sign(windX[i]);
        if (elevation[i] > 300 && Math.abs(windX[i]) > 3 && Math.abs(climb) > 200)
          (climb > 0 ? windward : lee).push(rainfall[i]);
      }
      expect(mean(windward)).toBeGreaterThan(1.4 * mean(lee));
    });

    test("it is colder towards the pole and with height, and the winds change with latitude", async () => {
      const { elevation, temperature, windX } = await layersOf();
      const row = (values: Float32Array, index: number) => values.subarray(index * 512, (index + 1) * 512);
      const isSouthern = resolveSettings({ generator, seed }).climate.latitude[0] < 0;
      const fromEquator = (values: Float32Array, index: number) => mean(row(values, isSouthern ? 511 - index : index));
      expect(fromEquator(temperature, 10) - fromEquator(temperature, 500)).toBeGreaterThan(15);
      const peak = elevation.indexOf(elevation.reduce((most, height) => Math.max(most, height)));
      const lowland = row(temperature, peak >> 9).filter((_, x) => row(elevation, peak >> 9)[x] < 100);
      expect((mean(lowland) - temperature[peak]) / elevation[peak]).toBeCloseTo(0.0065, 2);
      expect([5, 300, 511].map((index) => Math.sign(fromEquator(windX, index)))).toEqual([-1, 1, -1]);
    });

    test("it has 15 biomes or more", async () => {
      expect(new Set((await layersOf()).biome).size).toBeGreaterThanOrEqual(15);
    });

    test("all land, and no sea, belongs to a watershed", async () => {
      const { elevation, watershed } = await layersOf();
      expect(watershed.filter((basin, i) => basin > 0 !== elevation[i] > 0)).toHaveLength(0);
    });
  },
);
