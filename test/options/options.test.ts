import { createWorld, type Progress } from "terrane";
import { expect, test } from "vitest";
import { code, sharedWorld, TINY } from "../support/worlds.js";

test('42, 42n and "42" are one world, and any other text is another', async () => {
  const seeds = [42, 42n, "42", "042", "", "<b>🌋</b>", 0.5, -1];
  const peaks: string[] = [];
  for (const seed of seeds) {
    const world = await createWorld({ ...TINY, seed, workers: 0 });
    peaks.push(world.map.layers.elevation.join());
    world.dispose();
  }
  expect(peaks.map((peak) => peaks.indexOf(peak))).toEqual([0, 0, 0, 3, 4, 5, 6, 7]);
});

test.each([
  [{ sede: 1 }, /options\.sede is not known.*seed/],
  [{ seed: Number.NaN }, /options\.seed is NaN/],
  [{ size: "big" }, /options\.size is "big", but must be a number from 2048 to 262144/],
  [{ size: 1e9 }, /options\.size is 1000000000/],
  [{ resolution: 1e5 }, /options\.resolution is 100000/],
  [{ workers: 1.5 }, /options\.workers is 1\.5, but must be a whole number/],
  [{ landform: "flat" }, /options\.landform is "flat", but must be one of "tectonic"/],
  [{ climate: { latitude: [0, 100] } }, /options\.climate\.latitude\.1 is 100/],
  [{ onProgress: 3 }, /options\.onProgress is 3, but must be a function/],
  [null, /options is null, but must be an object/],
])("the options %j are refused", async (options, message) => {
  await expect(createWorld(options as never)).rejects.toMatchObject(code("invalid-option", message));
});

test.each([2048, 5000.5, 262144])("a world of %d m has land, rivers and sea all round", async (size) => {
  const world = await sharedWorld({ seed: 3, size, resolution: 128 });
  const [x, y, z] = world.spawnPoint();
  expect([world.size, y > 0, Math.max(Math.abs(x), Math.abs(z)) < size / 2, world.rivers.length > 0]).toEqual([
    size,
    true,
    true,
    true,
  ]);
  expect(Math.log2(world.map.cellSize) % 1).toBe(0);
  expect(world.surfaceAt(size / 2, -size / 2).water?.kind).toBe("sea");
});

test("progress rises through the stages to 1", async () => {
  const reports: Progress[] = [];
  (await createWorld({ ...TINY, onProgress: (progress) => reports.push(progress) })).dispose();
  const fractions = reports.map(({ fraction }) => fraction);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect([reports[0], reports.at(-1)]).toEqual([
    { stage: "plates", fraction: 0 },
    { stage: "done", fraction: 1 },
  ]);
});
