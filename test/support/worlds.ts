import { createHash } from "node:crypto";
import { createWorld, loadWorld, type RuntimeOptions, type World, type WorldOptions } from "terrane";
import { expect } from "vitest";
import { NEWEST_GENERATOR } from "../../src/generators/versions.js";
import { forkRandom } from "../../src/math/random.js";
import { bilinear } from "../../src/math/grid.js";

/** The worlds that outlast a test file. A few suffice, since most files ask for the same ones. */
const KEPT_WORLDS = 5;
/** By their options, from the least to the most recently used. */
const shared = new Map<string, Promise<World>>();
let lastFile: string | undefined;

/** A world of the newest generator, with no workers unless it asks for them. Other tests share it, so do not edit it. */
export function sharedWorld(given: WorldOptions): Promise<World> {
  const { testPath } = expect.getState();
  if (testPath !== lastFile) {
    for (const [key, world] of [...shared].slice(0, -KEPT_WORLDS)) {
      shared.delete(key);
      void world.then((made) => made.dispose());
    }
    lastFile = testPath;
  }
  const options: WorldOptions = { generator: NEWEST_GENERATOR, workers: 0, ...given };
  const key = JSON.stringify(Object.entries(options).toSorted(([a], [b]) => a.localeCompare(b)));
  const world = shared.get(key) ?? createWorld(options);
  shared.delete(key);
  shared.set(key, world);
  return world;
}

/** The default test world. It is quick to make, and has every feature of a large one. */
export const SMALL = { generator: NEWEST_GENERATOR, seed: 7, size: 16384, resolution: 128 } as const;
/** For a terrain, which streams through a real worker. */
export const SMALL_WITH_WORKER = { ...SMALL, workers: 1 } as const;
/** For tests that need a world but not its land. */
export const TINY = { ...SMALL, size: 4096, resolution: 64 } as const;

const saves = new WeakMap<World, Promise<Uint8Array>>();

/** A copy of a shared world, which a test may edit. It skips the coarse pass. Dispose of it if it has workers. */
export async function copyOf(options: WorldOptions, runtime: RuntimeOptions = { workers: 0 }): Promise<World> {
  const world = await sharedWorld(options);
  if (!saves.has(world)) saves.set(world, world.save());
  return await loadWorld(await saves.get(world)!, runtime);
}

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

/** The coarse map's height. Unlike `estimateHeightAt`, it does not depend on what other tests left in a shared world's cache. */
export const mapHeightAt = ({ map }: World, { x, z }: { x: number; z: number }) =>
  bilinear(map, map.layers.elevation, x, z);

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

/** Worlds with the same digest have the same save, and so are the same to the bit. */
export const digestOf = async (world: World): Promise<string> =>
  createHash("sha256")
    .update(await world.save())
    .digest("hex");
