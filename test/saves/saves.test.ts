import { readFileSync } from "node:fs";
import { strFromU8, strToU8 } from "fflate";
import { createWorld, loadWorld } from "terrane";
import { expect, test } from "vitest";
import { seal, unseal } from "../../src/saves/container.js";
import { fingerprintOf } from "../support/fingerprint.js";
import { answersOf } from "../support/frozen.js";
import { code, randomFor, sharedWorld, SMALL } from "../support/worlds.js";

const fixture = (name: string) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
const SAVE = new Uint8Array(fixture("format-1.terrane"));

/** With another header, and a checksum that is right for it. */
function forged(change: (header: Record<string, Record<string, unknown>>) => void, generator = 1): Uint8Array {
  const [json, ...rest] = unseal(SAVE, 99).sections;
  const header = JSON.parse(strFromU8(json));
  change(header);
  return seal(generator, [strToU8(JSON.stringify(header)), ...rest]);
}

test("a save of format 1 gives the ground, rock and ore that it always has", async () => {
  const world = await loadWorld(SAVE, { workers: 1 });
  expect(await answersOf(world)).toEqual(JSON.parse(fixture("format-1.json").toString()));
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
  ["of a newer format", () => SAVE.with(8, 3), "unsupported-version", /format version 3/],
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

test("no damage to a save goes unnoticed", async () => {
  const random = randomFor("damage");
  const place = () => Math.floor(random.float() < 0.3 ? random.range(0, 40) : random.range(0, SAVE.length));
  for (let round = 0; round < 300; round++) {
    const at = place();
    const damaged = [
      () => SAVE.with(at, SAVE[at] ^ (1 << (round % 8))),
      () => SAVE.slice(0, at),
      () => Buffer.concat([SAVE.subarray(0, at), SAVE.subarray(at + 1 + (round % 50))]),
      () => Buffer.concat([SAVE.subarray(0, at), SAVE.subarray(place()), Uint8Array.of(1)]),
    ][round % 4]();
    await expect(loadWorld(damaged)).rejects.toMatchObject({
      name: "TerraneError",
      code: expect.stringMatching(/invalid-save|unsupported-version/),
    });
  }
});

test("damage behind a correct checksum is refused, or at worst gives a world that works", async () => {
  const random = randomFor("forgery");
  const { sections } = unseal(SAVE, 99);
  let refused = 0;
  for (let round = 0; round < 44; round++) {
    const damaged = sections.map((section, k) =>
      k === round % sections.length
        ? section.with(Math.floor(random.range(0, section.length)), random.int32() & 255)
        : section,
    );
    const outcome = await loadWorld(seal(1, damaged), { workers: 0 }).catch((error) => error);
    if (outcome instanceof Error) {
      expect(outcome).toMatchObject(code("invalid-save"));
      refused++;
    } else expect(outcome.surfaceAt(0, 0).height).not.toBeNaN();
  }
  expect(refused).toBeGreaterThan(10);
});

test("a save of format 1 takes features and carvings, and becomes one of format 2, in which no damage gives a broken world", async () => {
  const world = await loadWorld(SAVE, { workers: 0 });
  expect(unseal(await world.save(), 99).format).toBe(1);
  world.addFeature({ area: { x: 0, z: 0, radius: 20 }, lift: { heights: [1, 2, 3, 4, 5, 6], columns: 3, rows: 2 } });
  world.addFeature({
    area: {
      path: [
        { x: -9, z: 1 },
        { x: 30, z: 5 },
      ],
      width: 4,
    },
    level: true,
    paint: "gravel",
  });
  world.carve({ x: 0, y: world.heightAt(0, 0), z: 0, radius: 3 });
  const { format, sections } = unseal(await world.save(), 99);
  expect([format, (await loadWorld(seal(1, sections, 2), { workers: 0 })).heightAt(3, 9)]).toEqual([
    2,
    world.heightAt(3, 9),
  ]);
  await expect(loadWorld(seal(1, sections, 1))).rejects.toMatchObject(code("invalid-save"));
  const random = randomFor("format 2");
  let refused = 0;
  for (let round = 0; round < 28; round++) {
    const damaged = sections.map((section, k) =>
      k === sections.length - 1 - (round % 4)
        ? section.with(Math.floor(random.range(0, section.length)), random.int32() & 255)
        : section,
    );
    const outcome = await loadWorld(seal(1, damaged, 2), { workers: 0 }).catch((error) => error);
    if (outcome instanceof Error) expect([outcome, refused++][0]).toMatchObject(code("invalid-save"));
    else expect(outcome.surfaceAt(0, 0).height).not.toBeNaN();
  }
  expect(refused).toBeGreaterThan(4);
});
