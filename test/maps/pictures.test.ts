import { decode } from "fast-png";
import type { World } from "terrane";
import { drawMap, drawSection, encodePicture, MAP_LAYERS, type MapOptions, type Picture } from "terrane/maps";
import { beforeAll, expect, test, vi } from "vitest";
import { heightmapOf } from "../support/heightmaps.js";
import { quickWorld } from "../support/landforms.js";

let world: World;
beforeAll(async () => {
  world = await quickWorld();
});

const colorAt = ({ pixels, width }: Picture, column: number, row: number): number[] => [
  ...pixels.subarray(4 * (row * width + column), 4 * (row * width + column) + 3),
];
const colorsOf = ({ pixels }: Picture): Set<number> => new Set(new Uint32Array(pixels.buffer));

test("each layer is its own picture with a legend, for the world and for a region", async () => {
  const [x, , z] = world.spawnPoint();
  const seen = new Set<string>();
  for (const layer of MAP_LAYERS) {
    for (const region of [undefined, { x, z, size: 3000 }]) {
      const picture = await drawMap(world, { layer, width: 96, region });
      expect([picture.width, picture.height, picture.pixels.length]).toEqual([96, 96, 96 * 96 * 4]);
      expect(colorsOf(picture).size, layer).toBeGreaterThan(12);
      expect(picture.legend.length, layer).toBeGreaterThan(0);
      seen.add(picture.pixels.join());
    }
  }
  expect(seen.size).toBe(2 * MAP_LAYERS.length);
});

test("a map of the whole world makes no detail, however wide", async () => {
  const fresh = await quickWorld({ seed: 8 });
  const sampled = vi.spyOn(fresh, "sampleHeights");
  const estimates = (): number[] =>
    Array.from({ length: 400 }, (_, k) => fresh.estimateHeightAt(k * 101 - 20000, k * 67 - 13000));
  const before = estimates();
  for (const layer of MAP_LAYERS) await drawMap(fresh, { layer, width: 300 });
  expect(sampled).not.toHaveBeenCalled();
  expect(estimates()).toEqual(before);
});

test("north is up and east is right", async () => {
  const corner = await quickWorld({
    size: 4096,
    landform: heightmapOf(33, 33, (u, v) => (u > 0.5 && v > 0.5 ? 100 : -50)),
  });
  for (const region of [undefined, { x: 0, z: 0, size: 1000 }]) {
    const picture = await drawMap(corner, { layer: "hillshade", width: 64, region });
    const water = picture.legend.find(({ label }) => label === "water")?.color.join();
    const isWater = [
      [16, 16],
      [48, 16],
      [16, 48],
      [48, 48],
    ].map(([column, row]) => colorAt(picture, column, row).join() === water);
    expect(isWater).toEqual([true, false, true, true]);
  }
});

test("the legends of geology and ore name what the queries find there", async () => {
  const [x, , z] = world.spawnPoint();
  const labels = async (layer: MapOptions["layer"], size: number): Promise<string[]> =>
    (await drawMap(world, { layer, width: 64, region: { x, z, size } })).legend.map(({ label }) => label);
  expect(await labels("geology", 64)).toContain(world.surfaceAt(x, z).rock);
  const ores = world.findDeposits({ x, z, radius: 900 }).map(({ ore }) => ore);
  expect(ores.length).toBeGreaterThan(3);
  expect(await labels("ore", 2000)).toEqual(expect.arrayContaining(ores));
});

test("a section shows the rock of rockAt and the ore of oreAt", async () => {
  const [spawnX, , spawnZ] = world.spawnPoint();
  const [{ position, ore }] = world.findDeposits({ x: spawnX, z: spawnZ, radius: 1500 });
  const { x, z } = position;
  const depth = world.heightAt(x, z) - position.y + 40;
  const section = await drawSection(world, {
    from: { x: x - 64, z },
    to: { x: x + 64, z },
    depth,
    width: 128,
    height: 1024,
  });
  let matches = 0;
  for (let row = 0; row < 1024; row++) {
    const y = section.top + ((section.bottom - section.top) * (row + 0.5)) / 1024;
    const name = world.oreAt(x + 0.5, y, z)?.ore ?? world.rockAt(x + 0.5, y, z);
    const expected = name ? section.legend.find(({ label }) => label === name)?.color : colorAt(section, 64, 0);
    if (colorAt(section, 64, row).join() === expected?.join()) matches++;
  }
  // The rest are the darker lines at contacts.
  expect(matches / 1024).toBeGreaterThan(0.9);
  expect(section.legend.map(({ label }) => label)).toContain(ore);
});

test("drawing lets other work in, and can be aborted", async () => {
  const controller = new AbortController();
  const drawing = drawMap(world, { width: 4096, signal: controller.signal });
  setTimeout(() => controller.abort());
  await expect(drawing).rejects.toMatchObject({ code: "aborted" });
});

test("a picture becomes a PNG of the same pixels", async () => {
  const picture = await drawMap(world, { width: 32 });
  expect([...decode(encodePicture(picture)).data]).toEqual([...picture.pixels]);
});

test("bad arguments and a disposed world are refused by name", async () => {
  const refusal = (message: RegExp): object => ({ code: "invalid-argument", message: expect.stringMatching(message) });
  await expect(drawMap(world, { layer: "roads" as "ore" })).rejects.toMatchObject(refusal(/layer is "roads"/));
  await expect(drawMap(world, { width: 1e6 })).rejects.toMatchObject(refusal(/width is 1000000/));
  await expect(drawMap(world, { region: { x: Number.NaN, z: 0, size: 99 } })).rejects.toMatchObject(
    refusal(/region\.x is NaN/),
  );
  await expect(drawMap({} as World)).rejects.toMatchObject(refusal(/world is an object/));
  await expect(drawSection(world, { from: { x: 1, z: 1 }, to: { x: 1, z: 1 } })).rejects.toMatchObject(
    refusal(/1 m apart/),
  );
  const gone = await quickWorld({ resolution: 64 });
  gone.dispose();
  await expect(drawMap(gone)).rejects.toMatchObject({ code: "disposed" });
});
