import { createWorld, type World } from "terrane";
import { drawMap } from "terrane/maps";
import { expect, test } from "vitest";
import { LANDFORM_STOPS } from "../../scripts/shots/landforms.js";
import { Crust } from "../../src/coarse/drift/crust.js";
import { findRegions } from "../../src/coarse/regions.js";
import { blurred, nearestIndex } from "../../src/math/grid.js";
import { slopesOf } from "../support/land.js";
import { mean, sharedWorld } from "../support/worlds.js";
import { NEWEST_GENERATOR } from "../../src/generators/versions.js";

const total = (values: ArrayLike<number>) => mean(values) * values.length;
const landOf = ({ map }: World) => Uint8Array.from(map.layers.elevation, (height) => Number(height > 0));
/** Cold at one end and dry at the other, so that it has every landform. */
const varied = () => sharedWorld({ seed: 3 });

test("crust that meets crumples or sinks, and crust that parts is made anew", () => {
  const meet = (west: number, east: number, closing: number) => {
    const crust = new Crust(new Float32Array(40 * 40).map((_, i) => (i % 40 < 20 ? west : east)));
    crust.cells.plate.set(crust.cells.plate.map((_, i) => Number(i % 40 >= 20)));
    for (let step = 0; step < 3; step++)
      crust.step([
        { x: closing, z: 0 },
        { x: 0, z: 0 },
      ]);
    const { crumpled, sunk, melted, torn } = crust.cells;
    return {
      counts: [crumpled, sunk, torn].map((cells) => Math.round(total(cells))),
      arc: melted.findIndex((cells) => cells > 0),
    };
  };
  expect(meet(1, 1, 1)).toEqual({ counts: [120, 0, 0], arc: -1 });
  expect(meet(0, 1, 1)).toEqual({ counts: [0, 120, 0], arc: 28 });
  expect(meet(1, 1, -1)).toEqual({ counts: [0, 0, 120], arc: -1 });
});

test("twelve seeds share at most half their land, some are split, and each has a range, a plain and a spawn", async () => {
  const lands = [];
  const largest = [];
  for (let seed = 1; seed <= 12; seed++) {
    const world = await createWorld({ generator: NEWEST_GENERATOR, seed, resolution: 256, workers: 0 });
    const { elevation } = world.map.layers;
    const land = landOf(world);
    lands.push(land);
    largest.push(Math.max(...findRegions(256, (cell) => land[cell] > 0).sizes) / total(land));
    expect(mean(land), `seed ${seed}`).toBeGreaterThan(0.3);
    expect(mean(land), `seed ${seed}`).toBeLessThan(0.55);
    expect(Math.max(...elevation), `seed ${seed}`).toBeGreaterThan(1500);
    expect(mean(slopesOf(elevation, 256).map((slope) => Number(slope < 2))), `seed ${seed}`).toBeGreaterThan(0.15);
    const [x, , z] = world.spawnPoint();
    expect(world.surfaceAt(x, z)).toMatchObject({ water: null, normal: { y: expect.closeTo(1, 1) } });
    world.dispose();
  }
  const overlaps = lands.flatMap((a, k) =>
    lands.slice(0, k).map((b) => total(a.map((is, i) => is & b[i])) / total(a.map((is, i) => is | b[i]))),
  );
  expect(mean(overlaps)).toBeLessThan(0.5);
  expect(largest.filter((share) => share < 0.8).length).toBeGreaterThanOrEqual(4);
});

test.each([0.3, 0.6, 0.9])("a seaRatio of %f sets the share of the sea", async (seaRatio) => {
  const world = await sharedWorld({ seed: 5, resolution: 128, landform: { type: "tectonic", seaRatio } });
  expect(Math.abs(1 - mean(landOf(world)) - seaRatio)).toBeLessThan(0.02);
});

test("water that runs to the equator leaves its shore colder and drier than water that runs to the pole", async () => {
  const options = { generator: NEWEST_GENERATOR, seed: 1, resolution: 128, climate: { latitude: [10, 60] } } as const;
  let before!: Float32Array;
  let rainBefore!: Float32Array;
  const world = await createWorld({
    ...options,
    workers: 0,
    stages: [
      {
        name: "watch",
        after: "rain",
        run: ({ map: { layers } }) => {
          before = layers.temperature.map((degrees, i) => degrees + 0.0065 * Math.max(layers.elevation[i], 0));
          rainBefore = layers.rainfall.slice();
        },
      },
    ],
  });
  const { currentX, currentZ, elevation, temperature, rainfall } = world.map.layers;
  const offshore = blurred(currentZ!, 4);
  const shores = (accept: (speed: number) => boolean) =>
    [...elevation.keys()].filter(
      (i) => elevation[i] > 0 && elevation[i] < 60 && temperature[i] > 14 && accept(offshore[i]),
    );
  const cold = shores((speed) => speed < -0.06);
  const warm = shores((speed) => speed > 0.06);
  const warming = (cells: number[]) => mean(cells.map((i) => temperature[i] + 0.0065 * elevation[i] - before[i]));
  const wetting = (cells: number[]) => mean(cells.map((i) => rainfall[i] / rainBefore[i]));
  expect(warming(warm) - warming(cold)).toBeGreaterThan(1.5);
  expect(wetting(cold)).toBeLessThan(0.75 * wetting(warm));
  expect(elevation.filter((height, i) => height > 1 && (currentX![i] !== 0 || currentZ![i] !== 0))).toHaveLength(0);
  const { pixels } = await drawMap(world, { layer: "currents", width: 128 });
  const leaning = (more: number, less: number) =>
    pixels.filter((value, k) => k % 4 === more && value > pixels[k - more + less] + 60);
  expect([leaning(0, 2).length > 50, leaning(2, 0).length > 50]).toEqual([true, true]);
  world.dispose();
});

test("the tour finds every landform", async () => {
  const world = await varied();
  expect(Object.entries(LANDFORM_STOPS).flatMap(([name, find]) => (find(world) ? [] : [name]))).toEqual([]);
});

test("no river runs high above the land, not even out of a tarn", async () => {
  const { map, rivers } = await varied();
  const heights = rivers.flatMap(({ points }) =>
    points.map(({ x, y, z }) => {
      const cell = nearestIndex(map, x, z);
      return y - Math.max(0, ...[0, 1, -1, 512, -512].map((step) => map.layers.elevation[cell + step]));
    }),
  );
  expect(heights.filter((metres) => metres > 40)).toEqual([]);
});

test("dunes are sand, and steepest in their lee, at about the angle of repose", async () => {
  const world = await varied();
  const { x, z } = LANDFORM_STOPS.dunes(world)!.target;
  const heights = await world.sampleHeights({ x: x - 200, z: z - 200, spacing: 2, count: 200 });
  const downwind = Math.sign(world.map.layers.windX[nearestIndex(world.map, x, z)]);
  const falls = heights.map((height, i) => (i % 200 > 0 ? (downwind * (heights[i - 1] - height)) / 2 : 0)).sort();
  expect(falls[39600]).toBeGreaterThan(0.45);
  expect(falls[39600]).toBeLessThan(0.85);
  expect(-falls[400]).toBeLessThan(0.6 * falls[39600]);
  expect(world.surfaceAt(x, z).layer).toBe("sand");
});

test("a glacier is snow, an oxbow is still, and a sea cliff is sheer", async () => {
  const world = await varied();
  const [glacier, oxbow, brink] = [LANDFORM_STOPS.glacier, LANDFORM_STOPS.oxbow, LANDFORM_STOPS.seaCliff].map(
    (find) => find(world)!.target,
  );
  expect(world.surfaceAt(glacier.x, glacier.z)).toMatchObject({ layer: "snow", water: null });
  const { level, flow } = world.surfaceAt(oxbow.x, oxbow.z).water!;
  expect([level, Math.hypot(flow.x, flow.z)]).toEqual([oxbow.y, 0]);
  const slopes = slopesOf(await world.sampleHeights({ x: brink.x - 256, z: brink.z - 256, spacing: 2, count: 256 }), 2);
  expect(slopes.filter((slope) => slope > 65).length).toBeGreaterThan(200);
});
