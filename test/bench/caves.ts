import { createWorld, type GeologyOptions, type Vector } from "terrane";
import { Terrain } from "terrane/babylon";
import { accessTo } from "../../src/adapter.js";
import { NEWEST_GENERATOR } from "../../src/generators/versions.js";
import { enablePhysics, headlessScene, settle } from "../support/havok.js";
import { hillyWindows, median } from "../support/land.js";
import { streamingMs } from "./building.js";
import { inMs, MAP_SAMPLES, medianOf, type Row, type Suite, timed } from "./measure.js";
import { Stopwatch } from "./stopwatch.js";

const WORLD = { generator: NEWEST_GENERATOR, seed: 42, workers: 1 };
const STROKES = 10_000;
/** The median is taken of this many carves, around the 10th and around the same place in the tunnel at the 10,000th. */
const SAMPLE = 21;

/**
 * The centre of a carve in a mine. Its tunnels are 80 m long and 8 m apart, ten to a level, and advance 1 m a carve.
 */
function strokeOf(start: Vector, stroke: number): Vector {
  const along = stroke % 80;
  const drift = Math.floor(stroke / 80) % 10;
  const level = Math.floor(stroke / 800);
  return {
    x: start.x + along,
    y: start.y - 8 * level + 0.3 * Math.sin(along / 5),
    z: start.z + 8 * drift + Math.sin(along / 7) + 0.2 * Math.sin(stroke),
  };
}

export const carves: Suite = async (mapMs) => {
  const { scene, camera } = headlessScene();
  enablePhysics(scene);
  const terrain = await Terrain.CreateAsync(scene, { ...WORLD, viewDistance: 300, colliderRadius: 128 });
  const { world } = terrain;
  const [x, y, z] = world.spawnPoint();
  const bare = (await world.save()).length;
  const stopwatch = new Stopwatch();
  const timeCarves = async (places: Vector[]): Promise<number[]> => {
    camera.position.set(places[0].x, places[0].y, places[0].z);
    await settle(scene, terrain);
    return places.map((place) => {
      stopwatch.start();
      world.carve({ ...place, radius: 2 });
      stopwatch.stop();
      const { clockMs, ownMs } = stopwatch.lap();
      return Number.isNaN(ownMs) ? clockMs : ownMs;
    });
  };
  const strokes = (start: Vector, first: number, count: number): Vector[] =>
    Array.from({ length: count }, (_, k) => strokeOf(start, first + k));
  // Warm up elsewhere, so that the 10th carve is not the one that compiles the code.
  await timeCarves(strokes({ x: x - 300, y: y - 60, z }, 0, 300));
  world.restore({ x, z, radius: 1000 });
  const mine = { x, y: y - 60, z };
  const times: number[] = [];
  for (let first = 0; first < STROKES + SAMPLE; first += 800)
    times.push(...(await timeCarves(strokes(mine, first, 800))));
  const growth = (await world.save()).length - bare;
  const atSurface = await timeCarves(
    strokes({ x, y, z: z - 100 }, 0, 400).map((at) => ({ ...at, y: world.heightAt(at.x, at.z) })),
  );
  scene.dispose();
  const row = (measure: string, ms: number): Row => ({
    measure,
    value: (ms * MAP_SAMPLES) / mapMs,
    unit: "noise samples",
    atMost: 15000,
    detail: inMs(ms),
  });
  const [early, late] = [10, STROKES + 10].map((nth) =>
    median(times.slice(nth - (SAMPLE - 1) / 2, nth + (SAMPLE + 1) / 2)),
  );
  return [
    row("A carve of 2 m radius in a mine, colliders included: median", median(times)),
    row("The same: p99", times.toSorted((a, b) => a - b)[Math.floor(0.99 * times.length)]),
    row("The same at the surface: median", median(atSurface)),
    {
      measure: "The 10,000th carve against the 10th",
      value: late / early,
      unit: "times",
      atMost: 1.5,
      detail: `${inMs(late)} against ${inMs(early)}`,
    },
    { measure: "Growth of the save", value: growth / times.length, unit: "bytes a carve" },
  ];
};

export const caves: Suite = async (mapMs) => {
  const saveOf = async (geology: GeologyOptions): Promise<Uint8Array> =>
    (await createWorld({ ...WORLD, workers: 0, geology })).save();
  const withCaves = await saveOf({});
  const without = await saveOf({ caves: 0 });
  const world = await createWorld(WORLD);
  const searchMs = await timed(() => world.findCaves({ x: 0, z: 0, radius: 14000 }));
  const found = world.findCaves({ x: 0, z: 0, radius: 14000 });
  const line = hillyWindows(world, 6, 24)
    .map(({ x, z }) => Array.from({ length: 9 }, (_, k) => ({ x: x + 150 * k, y: 0, z })))
    .find((places) => world.findCaves({ ...places[4], radius: 1400 }).length === 0) as Vector[];
  const ratio = await medianOf(
    5,
    async () => (await streamingMs(withCaves, line)) / (await streamingMs(without, line)),
  );
  const chunkMs = await medianOf(9, (k) => {
    const [room] = found[k].chambers;
    const tileX = Math.floor(room.x / 64);
    const tileZ = Math.floor(room.z / 64);
    return timed(() => accessTo(world).requestChunk({ level: 0, x: tileX, z: tileZ, contents: {} }, 0).result);
  });
  world.dispose();
  return [
    {
      measure: "Streaming along 1.2 km away from caves, against a world with none",
      value: ratio,
      unit: "times as long",
      atMost: 1.1,
    },
    {
      measure: "findCaves, cold, for each cave found",
      value: searchMs / found.length / mapMs,
      unit: "noise maps",
      detail: inMs(searchMs / found.length),
    },
    {
      measure: "The chunk of a chamber, cold, with its cave's plan",
      value: chunkMs / mapMs,
      unit: "noise maps",
      detail: inMs(chunkMs),
    },
  ];
};
