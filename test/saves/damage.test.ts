import { strFromU8, strToU8 } from "fflate";
import { loadWorld } from "terrane";
import { describe, expect, test } from "vitest";
import { pack, readContainer, unpackBytes, writeContainer } from "../support/containers.js";
import { readFixture } from "../support/paths.js";
import { code, randomFor } from "../support/worlds.js";

const STRANGE_VALUES = [null, -1, 0, 1e12, 0.5, "", "__proto__", [], {}, true];

/** The keys that lead to each value in some JSON. Of a list or a table, only the first and the last. */
function pathsIn(value: unknown): string[][] {
  const entries = typeof value === "object" && value ? Object.entries(value) : [];
  const areRows = entries.length > 8 && entries.every(([, row]) => typeof row === typeof entries[0][1]);
  return (areRows ? [entries[0], entries.at(-1)] : entries).flatMap(([key, inner]) => [
    [key],
    ...pathsIn(inner).map((path) => [key, ...path]),
  ]);
}

/** Returns whether the bytes were refused. If not, the world must work. */
async function isRefused(bytes: Uint8Array, what: string): Promise<boolean> {
  const outcome = await loadWorld(bytes, { workers: 0 }).catch((error) => error);
  if (outcome instanceof Error) {
    expect(outcome, what).toMatchObject(code("invalid-save"));
    return true;
  }
  const { height } = outcome.surfaceAt(0, 0);
  expect(Number.isFinite(height), what).toBe(true);
  for (const object of outcome.findScatter({ x: 32, z: 32, radius: 10 })) expect(object.width, what).not.toBeNaN();
  expect(outcome.rockAt(0, height - 5000, 0), what).toBeTypeOf("string");
  outcome.dispose();
  return false;
}

/** A save with something in every section of format 3, near where `isRefused` looks. */
async function builtOn(bytes: Uint8Array): Promise<Uint8Array> {
  const world = await loadWorld(bytes, { workers: 0 });
  const area = { x: 16, z: 16, radius: 24 };
  world.dig({ ...area, depth: 1, keepScatter: true });
  world.addFeature({ area, lift: 1 });
  world.paint({ ...area, layer: "dirt" });
  world.carve({ x: 0, y: world.heightAt(0, 0), z: 0, size: [4, 4, 4], yaw: 1 });
  for (const x of [30, 31, 34]) world.addScatter({ species: Object.keys(world.ecology!.species)[0], x, z: 32 });
  return await world.save();
}

const OWN_ECOLOGY = new Uint8Array(readFixture("generator-2/own-ecology.terrane"));
const FORMAT_3 = await builtOn(OWN_ECOLOGY);

test.each([
  ["paint of a layer that the world lacks", -2, 4, 1, 200, /some paint is impossible/],
  ["paint that covers more than all", -2, 4, 4 * 33 * 20 + 2, 200, /some paint is impossible/],
  ["an object of a species that the world lacks", -1, 64, 15, 0x41, /a planted object is impossible/],
  ["an object far from its id", -1, 64, 23, 0x41, /a planted object is impossible/],
  ["an object of no height", -1, 64, 39, 0xff, /a planted object is impossible/],
])("a save with %s is refused", async (_, section, stride, at, byte, message) => {
  const { generator, sections } = readContainer(FORMAT_3);
  const { paintSquares, planted } = JSON.parse(strFromU8(sections[0])).building;
  const bytes = unpackBytes(sections.at(section)!, section === -2 ? 4096 * paintSquares : 64 * planted, stride);
  const damaged = bytes.map((value, k) => (k % (section === -2 ? 4096 : 64) === at ? byte : value));
  await expect(
    loadWorld(writeContainer(generator, sections.with(section, pack(damaged, stride)), 3)),
  ).rejects.toMatchObject(code("invalid-save", message));
});

describe.each([
  ["format 1", new Uint8Array(readFixture("format-1.terrane"))],
  ["format 2", OWN_ECOLOGY],
  ["format 3", FORMAT_3],
])("%s", (_, save) => {
  const { format, generator, sections } = readContainer(save);

  test("no damage goes unnoticed", async () => {
    const random = randomFor("damage");
    const place = () => Math.floor(random.float() < 0.3 ? random.range(0, 40) : random.range(0, save.length));
    for (let round = 0; round < 300; round++) {
      const at = place();
      const damaged = [
        () => save.with(at, save[at] ^ (1 << (round % 8))),
        () => save.slice(0, at),
        () => Buffer.concat([save.subarray(0, at), save.subarray(at + 1 + (round % 50))]),
        () => Buffer.concat([save.subarray(0, at), save.subarray(place()), Uint8Array.of(1)]),
      ][round % 4]();
      await expect(loadWorld(damaged)).rejects.toMatchObject({
        name: "TerraneError",
        code: expect.stringMatching(/invalid-save|unsupported-version/),
      });
    }
  });

  test("damage to any section, behind a correct checksum, is refused or gives a world that works", async () => {
    const random = randomFor("forgery");
    let refused = 0;
    for (let round = 0; round < Math.max(44, 2 * sections.length); round++) {
      const damaged = sections.map((section, k) =>
        k === round % sections.length && section.length > 0
          ? section.with(Math.floor(random.range(0, section.length)), random.int32() & 255)
          : section,
      );
      if (await isRefused(writeContainer(generator, damaged, format), `round ${round}`)) refused++;
    }
    expect(refused).toBeGreaterThan(10);
  });

  test("so is a strange value anywhere in its header", async () => {
    const [json, ...rest] = sections;
    const paths = pathsIn(JSON.parse(strFromU8(json)));
    let refused = 0;
    for (const [k, path] of paths.entries()) {
      const header = JSON.parse(strFromU8(json));
      const value = STRANGE_VALUES[k % STRANGE_VALUES.length];
      path.slice(0, -1).reduce((inner, key) => inner[key], header)[path.at(-1)] = value;
      const bytes = writeContainer(generator, [strToU8(JSON.stringify(header)), ...rest], format);
      if (await isRefused(bytes, `${path.join(".")} = ${JSON.stringify(value)}`)) refused++;
    }
    expect(refused).toBeGreaterThan(paths.length / 2);
  });
});
