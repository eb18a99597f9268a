import { spawnSync } from "node:child_process";
import { createWorld, type Edit, type Feature, type Input, type Vector, type World } from "terrane";
import { drawSection } from "terrane/maps";
import { afterAll, beforeAll, expect, test } from "vitest";
import { code, TINY, copyOf } from "../support/worlds.js";

let world: World;
let spawn: Vector;
beforeAll(async () => {
  world = await copyOf(TINY);
  const [x, y, z] = world.spawnPoint();
  spawn = { x, y, z };
});
afterAll(() => world.dispose());

/** Writes a point in one of its shapes. */
type Write = (point: Vector) => never;

const OBJECT = ((point) => point) as Write;
const ARRAY = (({ x, y, z }) => [x, y, z]) as Write;
const FLAT_OBJECT = (({ x, z }) => ({ x, z })) as Write;
const FLAT_ARRAY = (({ x, z }) => [x, z]) as Write;

const near = (east: number, north: number, up = 0): Vector => ({
  x: spawn.x + east,
  y: spawn.y + up,
  z: spawn.z + north,
});
const polygon = (write: Write) => ({ polygon: [near(0, 0), near(12, 0), near(12, 9)].map(write) });
const path = (write: Write) => ({ path: [near(0, 0), near(9, 3, 1), near(14, 12)].map(write), width: 4 });
const capsule = (write: Write) => ({ ...near(0, 0, -2), radius: 2, to: write(near(6, 2, -4)) });

/** Makes edits, and gives their result, what a listener heard, and the features and heights after them. Then undoes them. */
async function edited(edit: () => unknown): Promise<unknown> {
  const heard: Edit[] = [];
  const stop = world.onEdit((each) => heard.push(each));
  try {
    const result = edit();
    const heights = await world.sampleHeights({ x: spawn.x - 4, z: spawn.z - 4, spacing: 1, count: 24 });
    return { result, heard: JSON.stringify(heard), features: JSON.stringify(world.features), heights };
  } finally {
    stop();
    world.restore({ ...spawn, radius: 100 });
    for (const { id } of world.features) world.removeFeature(id);
  }
}

type Use = [place: string, name: string, use: (write: Write) => unknown];

/** Every place that takes `{ x, y, z }`, with the name that its errors give. */
// biome-ignore format: a table
const VECTORS: Use[] = [
  ["a ray's origin", "raycast.origin", (write) => world.raycast(write(spawn), { x: 1, y: -2, z: 3 })],
  ["a ray's direction", "raycast.direction", (write) => world.raycast(spawn, write({ x: 1, y: -2, z: 3 }))],
  ["a voxel box's origin", "sampleVoxels.origin", (write) => world.sampleVoxels({ origin: write(near(0, 0, -4)), count: { x: 2, y: 5, z: 3 } })],
  ["a voxel box's count", "sampleVoxels.count", (write) => world.sampleVoxels({ origin: near(0, 0, -4), count: write({ x: 2, y: 5, z: 3 }) })],
  ["a carve's end", "carve.to", (write) => edited(() => world.carve(capsule(write)))],
  ["a fill's end", "fill.to", (write) => edited(() => world.fill(capsule(write)))],
  ["a replayed carve's end", "applyEdit.to", (write) => edited(() => world.applyEdit({ type: "carve", ...capsule(write) }))],
  ["a replayed fill's end", "applyEdit.to", (write) => edited(() => world.applyEdit({ type: "fill", ...capsule(write) }))],
];

const afterDig = (edit: () => unknown) => edited(() => [world.dig({ ...spawn, radius: 15, depth: 2 }), edit()]);

async function featuresOfNewWorld(features: Input<Feature>[]): Promise<string> {
  const other = await createWorld({ ...TINY, workers: 0, size: 2048, erosion: "none", features });
  const text = JSON.stringify(other.features);
  other.dispose();
  return text;
}

/** Every place that takes `{ x, z }`. */
// biome-ignore format: a table
const POINTS: Use[] = [
  ...Object.entries({ polygon, path }).flatMap(([key, area]): Use[] => [
    [`a ${key} to dig`, `dig.${key}.0`, (write) => edited(() => world.dig({ ...area(write), depth: 2 }))],
    [`a ${key} to raise`, `raise.${key}.0`, (write) => edited(() => world.raise({ ...area(write), height: 2 }))],
    [`a ${key} to flatten`, `flatten.${key}.0`, (write) => edited(() => world.flatten(area(write)))],
    [`a ${key} to restore`, `restore.${key}.0`, (write) => afterDig(() => world.restore(area(write)))],
    [`a feature's ${key}`, `addFeature.area.${key}.0`, (write) => edited(() => world.addFeature({ id: 1, area: area(write), level: true }))],
    [`a replayed dig's ${key}`, `applyEdit.area.${key}.0`, (write) => edited(() => world.applyEdit({ type: "dig-area", area: area(write), depth: 2 }))],
    [`a replayed raise's ${key}`, `applyEdit.area.${key}.0`, (write) => edited(() => world.applyEdit({ type: "raise-area", area: area(write), height: 2 }))],
    [`a replayed flatten's ${key}`, `applyEdit.area.${key}.0`, (write) => edited(() => world.applyEdit({ type: "flatten-area", area: area(write) }))],
    [`a replayed restore's ${key}`, `applyEdit.area.${key}.0`, (write) => afterDig(() => world.applyEdit({ type: "restore", area: area(write) }))],
    [`a replayed feature's ${key}`, `applyEdit.feature.area.${key}.0`, (write) => edited(() => world.applyEdit({ type: "add-feature", feature: { id: 1, area: area(write), level: true } }))],
  ]),
  ["the features option", "options.features.0.area.polygon.0", (write) => featuresOfNewWorld([polygon, path].map((area) => ({ area: area(write), level: true })))],
  ["a route's start", "findRoute.from", (write) => world.findRoute({ from: write(spawn), to: near(20, 0), maxGrade: 0.5 })],
  ["a route's end", "findRoute.to", (write) => world.findRoute({ from: spawn, to: write(near(20, 0)), maxGrade: 0.5 })],
  ["a section's start", "drawSection.from", (write) => drawSection(world, { from: write(spawn), to: near(30, 9), width: 16 })],
  ["a section's end", "drawSection.to", (write) => drawSection(world, { from: spawn, to: write(near(30, 9)), width: 16 })],
];

test.each([...VECTORS, ...POINTS])("%s gives the same from [x, y, z] as from { x, y, z }", async (_, __, use) => {
  const expected = await use(OBJECT);
  expect(expected).not.toBeNull();
  expect(await use(ARRAY)).toStrictEqual(expected);
});

test.each(POINTS)("%s gives the same from [x, z] as from { x, z }", async (_, __, use) => {
  const expected = await use(FLAT_OBJECT);
  expect(expected).not.toBeNull();
  expect(await use(FLAT_ARRAY)).toStrictEqual(expected);
});

async function expectRefused([, name, use]: Use, arrays: unknown[][], allowed: string): Promise<void> {
  const kind = name.startsWith("options") ? "invalid-option" : "invalid-argument";
  for (const array of arrays) {
    const error = await (async () => await use(() => array as never))().catch((thrown: unknown) => thrown);
    expect(error).toMatchObject(code(kind, new RegExp(`^${name} is `)));
    expect((error as Error).message).toContain(`but must be ${allowed}, with finite numbers.`);
  }
}

const BAD = [
  [],
  [1],
  [1, 2, 3, 4],
  [1, Number.NaN, 3],
  [1, "2", 3],
  [1, undefined, 3],
  [[1, 2, 3]],
  Array(3),
  Array(1e9),
];

test.each(VECTORS)("%s refuses a bad array by name, and [x, z] too", async (...use) => {
  await expectRefused(use, [...BAD, [1, 2]], "{ x, y, z } or [x, y, z]");
});

test.each(POINTS)("%s refuses a bad array by name", async (...use) => {
  await expectRefused(use, BAD, "{ x, z }, [x, z] or [x, y, z]");
});

test("an array is held to the same range as an object", () => {
  expect(() => world.raycast([0, 2e7, 0], [0, -1, 0])).toThrow(/raycast\.origin\.y is 20000000, but must be a number/);
  expect(() => world.raycast([0, 0, 0], [0, 0, 0])).toThrow(/raycast\.direction .* must be a vector that is not zero/);
});

test("the spawn point can be passed as it is", () => {
  expect(world.raycast(world.spawnPoint(), [0, -1, 0])?.distance).toBeCloseTo(1.8);
});

test("an array that has its own x, y and z is read by those", () => {
  const vector = Object.assign([0, 0, 0, 1], spawn);
  expect(world.raycast(vector, [0, -1, 0])).toEqual(world.raycast(spawn, [0, -1, 0]));
});

test("an array that is spread into a disc, or passed for one, is refused with what to write", () => {
  // oxlint-disable-next-line typescript/no-misused-spread -- This is the mistake under test.
  for (const disc of [{ ...world.spawnPoint(), radius: 5 }, world.spawnPoint()])
    expect(() => world.findScatter(disc as never)).toThrow(/write const \[x, y, z\] = point.*x, y, z, radius/);
});

test("the types take both shapes, and give back objects", () => {
  const { stdout, status } = spawnSync(
    process.execPath,
    ["node_modules/typescript/bin/tsc", "--project", "test/options/point-types.json"],
    { encoding: "utf8" },
  );
  expect([stdout, status]).toEqual(["", 0]);
});
