import { strFromU8, strToU8 } from "fflate";
import { createWorld, loadWorld } from "terrane";
import { expect, test } from "vitest";
import { accessTo } from "../../src/adapter.js";
import { BUILDING_SECTIONS } from "../../src/saves/building.js";
import { fingerprintOf } from "../support/fingerprint.js";
import { answersOf } from "../support/frozen.js";
import { groundOf } from "../support/internals.js";
import { pack, readContainer, writeContainer } from "../support/containers.js";
import { readFixture } from "../support/paths.js";
import { code, sharedWorld, SMALL, copyOf } from "../support/worlds.js";

const SAVE = new Uint8Array(readFixture("format-1.terrane"));

/** With another header, and a checksum that is right for it. */
function forged(change: (header: Record<string, Record<string, unknown>>) => void, generator = 1): Uint8Array {
  const [json, ...rest] = readContainer(SAVE).sections;
  const header = JSON.parse(strFromU8(json));
  change(header);
  return writeContainer(generator, [strToU8(JSON.stringify(header)), ...rest]);
}

test("a save of format 1 gives the ground, rock and ore that it always has", async () => {
  const world = await loadWorld(SAVE, { workers: 1 });
  expect(await answersOf(world)).toEqual(JSON.parse(readFixture("format-1.json").toString()));
  world.dispose();
});

test("a default world's save is under 4 MB", async () => {
  expect((await (await sharedWorld({ seed: 42 })).save()).length).toBeLessThan(4e6);
});

test("a game's geology and the results of its stages survive, and saving again gives the same bytes", async () => {
  const world = await createWorld({
    ...SMALL,
    geology: {
      fantasy: false,
      rocks: { cheese: { hardness: 0.1, color: [240, 200, 60] } },
      columns: { "stable-continental": [{ rock: "cheese", thickness: 9 }] },
    },
    stages: [
      {
        name: "taller",
        after: "landform",
        run: ({ map }) =>
          map.layers.elevation.forEach((height, i, all) => (all[i] = height > 0 ? 1.2 * height : height)),
      },
    ],
  });
  const [x, , z] = world.spawnPoint();
  const [taken] = world.findScatter({ x, z, radius: 200 });
  world.removeScatter(taken.id);
  const bytes = await world.save();
  const loaded = await loadWorld(bytes.slice().buffer);
  expect(Buffer.compare(await loaded.save(), bytes)).toBe(0);
  expect([loaded.seed, loaded.size, loaded.rocks]).toEqual([world.seed, world.size, world.rocks]);
  expect(loaded.findScatter({ x, z, radius: 200 }).map(({ id }) => id)).not.toContain(taken.id);
  expect(await fingerprintOf(loaded)).toBe(await fingerprintOf(world));
  for (const each of [world, loaded]) each.dispose();
});

test("a save is of the moment it was asked for, and a loaded world does not lean on the caller's buffer", async () => {
  const buffer = Buffer.from(SAVE);
  const loading = loadWorld(buffer);
  buffer.fill(0);
  const world = await loading;
  const before = world.heightAt(5, 5);
  const saving = world.save();
  world.dig({ x: 5, z: 5, radius: 4, depth: 2 });
  const loaded = await loadWorld(await saving);
  expect(loaded.heightAt(5, 5)).toBe(before);
  for (const each of [world, loaded]) each.dispose();
});

test.each([
  ["empty", () => new Uint8Array(0), "invalid-save", /empty/],
  ["foreign", () => strToU8("\x89PNG and so on, and so on"), "invalid-save", /not a Terrane save/],
  ["cut off", () => SAVE.subarray(0, 5000), "invalid-save", /cut off after 5000 of/],
  ["of a newer format", () => SAVE.with(8, 4), "unsupported-version", /format version 4/],
  ["of a newer generator", () => forged(() => {}, 9), "unsupported-version", /generator version 9/],
  ["absurdly long", () => SAVE.with(15, 255), "invalid-save", /too large/],
  [
    "of an absurd resolution",
    () => forged((header) => (header.grid.resolution = 1e5)),
    "invalid-save",
    /grid\.resolution is 100000/,
  ],
  [
    "smaller than it claims",
    () => forged((header) => (header.grid.resolution = 2000)),
    "invalid-save",
    /claims more data than it holds/,
  ],
  [
    "larger than it claims",
    () => forged((header) => (header.grid.resolution = 8)),
    "invalid-save",
    /longer than it should be/,
  ],
  ["no bytes at all", () => "save" as never, "invalid-argument", /bytes is "save"/],
])("a save that is %s is refused", async (_, bytes, expected, message) => {
  await expect(loadWorld(bytes())).rejects.toMatchObject(code(expected, message));
});

test("a save of format 1 takes features and tunnels, keeps its other answers, and is saved again in format 2", async () => {
  const world = await loadWorld(SAVE, { workers: 0 });
  expect(readContainer(await world.save()).format).toBe(1);
  const x = 0.3 * world.size;
  const z = -0.2 * world.size;
  const y = world.heightAt(x, z);
  const plot = world.addFeature({ area: { x: x + 60, z, radius: 10 }, level: y + 5, paint: "gravel" });
  world.carve({ x, y, z, radius: 3, to: { x, y: y - 40, z: z + 20 } });
  const bytes = await world.save();
  const { format, sections } = readContainer(bytes);
  expect(format).toBe(2);
  await expect(loadWorld(writeContainer(1, sections, 1))).rejects.toMatchObject(code("invalid-save"));

  const loaded = await loadWorld(bytes, { workers: 0 });
  expect([loaded.generator, loaded.features]).toEqual([1, world.features]);
  expect(loaded.heightAt(x + 60, z)).toBeCloseTo(y + 5, 2);
  expect(loaded.rockAt(x, y - 40, z + 20)).toBeNull();
  loaded.removeFeature(plot);
  loaded.restore({ x, z, radius: 40 });
  expect(await answersOf(loaded)).toEqual(JSON.parse(readFixture("format-1.json").toString()));
});

test("a feature over a pit makes a save of format 3, whose depths are checked, and restoring the pit undoes that", async () => {
  const world = await loadWorld(SAVE, { workers: 0 });
  const area = { x: 0.3 * world.size, z: -0.2 * world.size, radius: 3 };
  world.dig({ ...area, depth: 2 });
  world.addFeature({ area, lift: 5 });
  const bytes = await world.save();
  const { format, sections } = readContainer(bytes);
  expect(format).toBe(3);
  expect(Buffer.compare(await (await loadWorld(bytes, { workers: 0 })).save(), bytes)).toBe(0);
  const depths = [...groundOf(world).edits.blocks.values()].flatMap(({ dugTo = [] }) => [...dugTo]);
  for (const [wrong, message] of [
    [depths.with(0, Number.NaN), /an edit is impossible/],
    [depths.slice(1), /shorter than it should be/],
  ] as const) {
    const damaged = writeContainer(1, sections.with(1 - BUILDING_SECTIONS, pack(Float32Array.from(wrong), 1)), 3);
    await expect(loadWorld(damaged)).rejects.toMatchObject(code("invalid-save", message));
  }
  world.restore({ ...area, radius: 9 });
  expect(readContainer(await world.save()).format).toBe(2);
});

test("the ceiling that rays start from comes down with the highest edit or fill, as it does in a save", async () => {
  const world = await copyOf(SMALL);
  const [x, y, z] = world.spawnPoint();
  const ceilings = async () =>
    [world, await loadWorld(await world.save(), { workers: 0 })].map((each) => accessTo(each).ceilingAt(x, z));
  world.raise({ x, z, radius: 9, height: 5 });
  const [low] = await ceilings();
  world.raise({ x: x + 40, z, radius: 9, height: 30 });
  world.dig({ x: x + 40, z, radius: 30, depth: 40 });
  expect(await ceilings()).toEqual([low, low]);
  world.raise({ x: x - 40, z, radius: 9, height: 30 });
  world.fill({ x: x - 40, y: y + 400, z, radius: 3 });
  world.restore({ x: x - 40, z, radius: 20 });
  expect(await ceilings()).toEqual([low, low]);
  world.dispose();
});
