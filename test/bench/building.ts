import { createWorld, loadWorld, type Route, type World } from "terrane";
import { accessTo } from "../../src/adapter.js";
import { NEWEST_GENERATOR } from "../../src/generators/versions.js";
import { forkRandom } from "../../src/math/random.js";
import { farAndHigh, lengthOf, roadAlong } from "../support/roads.js";
import { inMs, medianOf, type Suite, timed } from "./measure.js";

/** Seed 2 has no two such places with land between them. */
const SEEDS = [1, 3, 4, 5, 42];
const PLOTS = 1000;
const VILLAGES = 25;
const ROAD_METRES = 200_000;

export const route: Suite = async (mapMs) => {
  const times: number[] = [];
  for (const seed of SEEDS) {
    const world = await createWorld({ generator: NEWEST_GENERATOR, seed, workers: 1 });
    const ends = farAndHigh(world);
    times.push(await timed(() => world.findRoute(ends)));
    world.dispose();
  }
  times.sort((a, b) => a - b);
  const row = (name: string, ms: number) => ({
    measure: `findRoute, 20 km off and 500 m up: ${name} of five seeds`,
    value: ms / mapMs,
    unit: "noise maps",
    atMost: 40,
    detail: inMs(ms),
  });
  return [row("median", times[2]), row("slowest", times[4])];
};

/** Builds a chain of roads from the spawn point, and villages of plots along them. */
async function buildRoadsAndVillages(world: World): Promise<Route[]> {
  const random = forkRandom("bench", "villages");
  const routes: Route[] = [];
  for (let [x, , z] = world.spawnPoint(), metres = 0; metres < ROAD_METRES; ) {
    const turn = random.range(0, 2 * Math.PI);
    const to = { x: x + 9000 * Math.cos(turn), z: z + 9000 * Math.sin(turn) };
    const found = world.estimateHeightAt(to.x, to.z) < 400 && (await world.findRoute({ from: { x, z }, to }));
    if (!found) continue;
    routes.push(found);
    metres += lengthOf(found.points);
    ({ x, z } = to);
  }
  for (const found of routes) world.addFeature(roadAlong(found));
  const points = routes.flatMap((found) => found.points);
  for (let plot = 0; plot < PLOTS; plot++) {
    const beside = points[Math.floor(((plot % VILLAGES) * points.length) / VILLAGES) + 4 * Math.floor(plot / VILLAGES)];
    const x = beside.x + random.range(-70, 70);
    const z = beside.z + random.range(-70, 70);
    const polygon = [
      [-7, -5],
      [7, -5],
      [7, 5],
      [-7, 5],
    ].map(([east, north]) => ({ x: x + east, z: z + north }));
    world.addFeature({ area: { polygon }, level: true, paint: "dirt", clear: true });
  }
  return routes;
}

/**
 * Times a new worker making the chunks that a medium view needs at each place: those within 1.1 times their parent's
 * size.
 */
export async function streamingMs(save: Uint8Array, places: Route["points"]): Promise<number> {
  const world = await loadWorld(save, { workers: 1 });
  await world.sampleHeights({ x: 0, z: 0, spacing: 4096, count: 1 });
  const wanted = new Map<string, { level: number; x: number; z: number }>();
  for (const place of places) {
    for (let level = 8; level >= 0; level--) {
      const size = 64 << level;
      const parents = (metres: number): number[] => [
        Math.floor(metres / size / 2 - 1.1),
        Math.floor(metres / size / 2 + 1.1),
      ];
      const [west, east] = parents(place.x);
      const [south, north] = parents(place.z);
      for (let z = 2 * south; z <= 2 * north + 1; z++)
        for (let x = 2 * west; x <= 2 * east + 1; x++) wanted.set(`${level},${x},${z}`, { level, x, z });
    }
  }
  const access = accessTo(world);
  const contents = { water: true, lastScatterLevel: 4 };
  const ms = await timed(() =>
    Promise.all(
      [...wanted.values()].map((chunk, k) =>
        access.requestChunk({ ...chunk, contents }, k).result.then((made) => access.discard(made)),
      ),
    ),
  );
  world.dispose();
  return ms;
}

export const features: Suite = async () => {
  const world = await createWorld({ generator: NEWEST_GENERATOR, seed: 42, workers: 1 });
  const bare = await world.save();
  const [{ points }] = await buildRoadsAndVillages(world);
  const built = await world.save();
  world.dispose();
  // From within a village, on along its road for 1.2 km.
  const places = points.filter((_, k) => k <= 300 && k % 30 === 0);
  const ratio = await medianOf(3, async () => (await streamingMs(built, places)) / (await streamingMs(bare, places)));
  const name = `With ${PLOTS} plots and ${ROAD_METRES / 1000} km of road`;
  return [
    { measure: `${name}: streaming along a road`, value: ratio, unit: "times as long", atMost: 1.25 },
    { measure: `${name}: growth of the save`, value: (built.length - bare.length) / 1e6, unit: "MB", atMost: 1 },
  ];
};
