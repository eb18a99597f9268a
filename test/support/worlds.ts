import { createWorld, type World, type WorldOptions } from "terrane";
import { afterAll, expect } from "vitest";
import { forkRandom } from "../../src/math/random.js";

const made = new Map<string, Promise<World>>();

/** Shared by the tests of one file, so do not edit it. */
export function sharedWorld(options: WorldOptions): Promise<World> {
  const key = JSON.stringify(options);
  if (!made.has(key)) made.set(key, createWorld({ workers: 1, ...options }));
  return made.get(key)!;
}

afterAll(async () => {
  for (const world of made.values()) (await world).dispose();
});

/** Quick to make, with every feature of a large world. */
export const SMALL = { seed: 7, size: 16384, resolution: 128 };

export const randomFor = (label: string) => forkRandom("tests", label);

/** Random points on dry land. */
export function landPoints(world: World, count: number, label = "land", accept = (_cell: number) => true) {
  const random = randomFor(label);
  const { resolution, cellSize, origin, layers } = world.map;
  const cells = [...layers.elevation.keys()].filter(
    (cell) => layers.elevation[cell] > 5 && !layers.lake[cell] && accept(cell),
  );
  return Array.from({ length: cells.length > 0 ? count : 0 }, () => {
    const cell = cells[Math.floor(random.float() * cells.length)];
    const jitter = () => random.range(-0.5, 0.5);
    return {
      x: origin + ((cell % resolution) + jitter()) * cellSize,
      z: origin + (Math.floor(cell / resolution) + jitter()) * cellSize,
    };
  });
}

export const mean = (values: ArrayLike<number>) =>
  Array.from(values).reduce((sum, value) => sum + value, 0) / values.length;

export const code = (expected: string, message: RegExp = /./) => ({
  name: "TerraneError",
  code: expected,
  message: expect.stringMatching(message),
});

export function thrown(action: () => unknown): unknown {
  try {
    action();
  } catch (error) {
    return error;
  }
  return "nothing was thrown";
}

/** A place among many tall trees. */
export function inWood(world: World): { x: number; z: number } {
  const trees = (place: { x: number; z: number }) =>
    world.findScatter({ ...place, radius: 30 }).filter(({ height }) => height > 8).length;
  return landPoints(world, 200, "wood").find(
    (place) => trees(place) > 25 && world.surfaceAt(place.x, place.z).normal.y > 0.95,
  )!;
}
