import { setTimeout as pause } from "node:timers/promises";
import { createWorld, loadWorld, type Store, type World } from "terrane";
import { STAGE_NAMES } from "../../src/coarse/stage-names.js";
import { runStage } from "../../src/generators/coarse-pass.js";
import { blankWorld, NEWEST_GENERATOR } from "../../src/generators/versions.js";
import { resolveSettings } from "../../src/options/world-options.js";
import { hillyWindows } from "../support/land.js";
import { inMs, MAP_SAMPLES, medianOf, type Suite, timed } from "./measure.js";

function coarsePass(seed: number, resolution = 512): void {
  const world = blankWorld(resolveSettings({ generator: NEWEST_GENERATOR, seed, resolution }));
  for (const stage of STAGE_NAMES) runStage(world, stage);
}

/** Times work on a copy of a world with nothing cached. */
async function onFreshCopy(save: Uint8Array, workers: number, work: (world: World) => unknown): Promise<number> {
  const world = await loadWorld(save, { workers });
  const ms = await timed(() => work(world));
  world.dispose();
  return ms;
}

export const detail: Suite = async (mapMs) => {
  const world = await createWorld({ generator: NEWEST_GENERATOR, seed: 42, workers: 0 });
  const save = await world.save();
  const places = hillyWindows(world, 6, 24);
  const area = (k: number) => ({ ...places[3 * k], spacing: 1, count: 2048 });
  const heightsMs = await medianOf(7, (k) => onFreshCopy(save, 0, (copy) => copy.sampleHeights(area(k))));
  const coldMs = await medianOf(15, (k) =>
    onFreshCopy(save, 0, (copy) => copy.heightAt(places[k].x + 37 * k, places[k].z + 11 * k)),
  );
  return [
    {
      measure: "2048² heights at 1 m on land, parents included, one thread",
      value: (heightsMs / mapMs / 2048 ** 2) * MAP_SAMPLES,
      unit: "noise samples a height",
      atMost: 1.1,
      detail: inMs(heightsMs),
    },
    { measure: "heightAt, cold", value: coldMs / mapMs, unit: "noise maps", atMost: 4, detail: inMs(coldMs) },
  ];
};

export const scaling: Suite = async () => {
  const worlds = await Promise.all(
    [1, 2].map((workers) => createWorld({ generator: NEWEST_GENERATOR, seed: 42, workers })),
  );
  const places = hillyWindows(worlds[0], 11, 8);
  // Alternate between the two, so that a slow spell of the machine affects both.
  const gain = await medianOf(7, async (k) => {
    const sample = (world: World): Promise<number> =>
      timed(() => world.sampleHeights({ ...places[k], spacing: 1, count: 4096 }));
    return (await sample(worlds[0])) / (await sample(worlds[1]));
  });
  return [{ measure: "Two workers against one, 4096² heights", value: gain, unit: "times", atLeast: 1.6 }];
};

export const coarse: Suite = async (mapMs) => {
  const passMs = await medianOf(9, (seed) => timed(() => coarsePass(seed)));
  const createMs = await medianOf(5, (seed) =>
    timed(async () => (await createWorld({ generator: NEWEST_GENERATOR, seed })).dispose()),
  );
  const entries = new Map<string, Uint8Array>();
  const cache: Store = {
    get: async (key) => entries.get(key),
    write: async (written) => written.forEach(([key, bytes]) => entries.set(key, bytes)),
  };
  const options = { generator: NEWEST_GENERATOR, seed: 42, cache };
  const first = await createWorld(options);
  while (entries.size === 0) await pause(50);
  first.dispose();
  const cachedMs = await medianOf(5, () => timed(async () => (await createWorld(options)).dispose()));
  return [
    {
      measure: "Whole default coarse pass",
      value: passMs / mapMs,
      unit: "noise maps",
      atMost: 15,
      detail: inMs(passMs),
    },
    {
      measure: "createWorld: a new worker, the coarse pass and the spawn point",
      value: createMs / mapMs,
      unit: "noise maps",
      atMost: 20,
      detail: inMs(createMs),
    },
    { measure: "createWorld from the cache", value: cachedMs / mapMs, unit: "noise maps", detail: inMs(cachedMs) },
  ];
};

/** A suite of its own, so that the peak holds nothing of other worlds' workers. */
export const large: Suite = async () => {
  const passMs = await medianOf(5, (seed) => timed(() => coarsePass(seed)));
  const largeMs = await medianOf(1, (seed) => timed(() => coarsePass(seed, 2048)));
  return [
    {
      measure: "Coarse pass with 16 times the cells: time",
      value: largeMs / passMs,
      unit: "times",
      atMost: 20,
      detail: inMs(largeMs),
    },
    {
      measure: "Coarse pass with 16 times the cells: peak memory of the process",
      value: process.resourceUsage().maxRSS / 1000,
      unit: "MB",
      atMost: 1000,
    },
  ];
};
