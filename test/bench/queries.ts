import { getHeapStatistics } from "node:v8";
import { createWorld, type World } from "terrane";
import { NEWEST_GENERATOR } from "../../src/generators/versions.js";
import { forkRandom } from "../../src/math/random.js";
import { hillyWindows, median } from "../support/land.js";
import { inMs, liveBytes, MAP_SAMPLES, medianOf, type Row, type Suite, timed } from "./measure.js";

const random = forkRandom("bench", "queries");

// Each has a loop of its own, as a game's would, so that the engine can inline the query.
function sumHeights(world: World, points: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < points.length; k += 3) sum += world.heightAt(points[k], points[k + 2]);
  return sum;
}

function countRock(world: World, points: Float64Array): number {
  let count = 0;
  for (let k = 0; k < points.length; k += 3) if (world.rockAt(points[k], points[k + 1], points[k + 2])) count++;
  return count;
}

function countOre(world: World, points: Float64Array): number {
  let count = 0;
  for (let k = 0; k < points.length; k += 3) if (world.oreAt(points[k], points[k + 1], points[k + 2])) count++;
  return count;
}

/** Random points in a 500 m square, down to 200 m under the ground. */
function pointsNear(world: World, x: number, z: number): Float64Array {
  const points = new Float64Array(3 * MAP_SAMPLES);
  for (let k = 0; k < points.length; k += 3) {
    const atX = x + random.range(0, 500);
    const atZ = z + random.range(0, 500);
    points.set([atX, world.heightAt(atX, atZ) - random.range(0, 200), atZ], k);
  }
  return points;
}

export const queries: Suite = async (mapMs) => {
  const world = await createWorld({ generator: NEWEST_GENERATOR, seed: 42, workers: 0 });
  const places = hillyWindows(world, 6, 24);
  const sets = [2, 7, 12, 17, 22].map((k) => pointsNear(world, places[k].x, places[k].z));
  const warm = async (measure: string, atMost: number, query: typeof sumHeights): Promise<Row> => {
    const each: number[] = [];
    for (const points of sets) each.push(await medianOf(3, () => timed(() => query(world, points))));
    return {
      measure,
      value: median(each) / mapMs,
      unit: "noise samples",
      atMost,
      detail: `${((median(each) * 1e6) / MAP_SAMPLES).toFixed(0)} ns`,
    };
  };
  const rows = [await warm("heightAt, warm", 0.5, sumHeights)];
  // Few enough calls that garbage, if there were any, would not be collected before it is counted.
  const few = sets[4].subarray(0, 3 * 200_000);
  const garbage = await medianOf(5, () => {
    liveBytes();
    const before = getHeapStatistics().used_heap_size;
    for (let pass = 0; pass < 3; pass++) sumHeights(world, few);
    return (getHeapStatistics().used_heap_size - before) / 600_000;
  });
  rows.push({ measure: "heightAt, warm: allocation", value: garbage, unit: "bytes a call", atMost: 0.5 });
  rows.push(await warm("rockAt, warm", 3, countRock), await warm("oreAt, warm", 3, countOre));
  const searchMs = await medianOf(23, (k) =>
    timed(() => world.findDeposits({ x: places[k].x + 1100, z: places[k].z + 1100, radius: 1000 })),
  );
  return [
    ...rows,
    {
      measure: "findDeposits, 1 km radius, cold",
      value: searchMs / mapMs,
      unit: "noise maps",
      atMost: 0.2,
      detail: inMs(searchMs),
    },
  ];
};
