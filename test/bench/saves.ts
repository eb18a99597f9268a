import { createWorld, loadWorld, type World } from "terrane";
import { hostWorld } from "terrane/net";
import { NEWEST_GENERATOR } from "../../src/generators/versions.js";
import { forkRandom } from "../../src/math/random.js";
import { join } from "../support/channels.js";
import { median } from "../support/land.js";
import { strokeAt } from "../support/players-edits.js";
import { memoryStore } from "../support/stores.js";
import { inMs, type Row, type Suite } from "./measure.js";
import { Stopwatch } from "./stopwatch.js";

const EDITS = 50_000;
const RUNS = 7;
const WATCH_RADIUS = 300;

/** A save of a default world whose edits lie evenly in a square around its spawn point. One in ten plants a tree. */
async function editedWorld(land: World, side: number): Promise<Uint8Array> {
  const world = await loadWorld(await land.save(), { workers: 0 });
  const [x, , z] = world.spawnPoint();
  const random = forkRandom("bench", "saves");
  const along = () => random.range(-side / 2, side / 2);
  const places = Array.from({ length: EDITS }, () => ({ x: x + along(), z: z + along() }));
  // A tile at a time, or the ground would be made again and again.
  places.sort((a, b) => Math.floor(a.z / 64) - Math.floor(b.z / 64) || a.x - b.x);
  for (const place of places) {
    if (random.float() < 0.1) world.addScatter({ ...place, species: "oak" });
    else world.applyEdit(strokeAt(world, random, place));
  }
  return await world.save();
}

/** The longest time for which `work` keeps the event loop from turning, without waits for a core, and its whole time. */
async function stallOf(work: () => Promise<unknown>): Promise<{ stall: number; total: number }> {
  const watch = new Stopwatch();
  const start = performance.now();
  let stall = 0;
  let isDone = false;
  watch.start();
  const working = work().finally(() => (isDone = true));
  while (!isDone) {
    await new Promise((resolve) => setImmediate(resolve));
    watch.stop();
    const { clockMs, ownMs } = watch.lap();
    stall = Math.max(stall, Number.isNaN(ownMs) ? clockMs : ownMs);
    watch.start();
  }
  await working;
  return { stall, total: performance.now() - start };
}

async function stalls(save: Uint8Array, mapMs: number): Promise<Row[]> {
  const runs = new Map<string, { stall: number; total: number }[]>();
  const measure = async (name: string, work: () => Promise<unknown>) => {
    globalThis.gc?.();
    runs.set(name, [...(runs.get(name) ?? []), await stallOf(work)]);
  };
  for (let run = 0; run < RUNS; run++) {
    const store = memoryStore();
    let world: World;
    await measure("loadWorld of a save", async () => (world = await loadWorld(save)));
    await measure("save()", () => world.save());
    await measure("the first saveTo", () => world.saveTo(store));
    world.dispose();
    await measure("loadWorld of a store", async () => (world = await loadWorld(store)));
    world.dig({ x: 0, z: 0, radius: 3, depth: 1 });
    await measure("saveTo after a dig", () => world.saveTo(store));
    world.dispose();
  }
  return Array.from(runs, ([name, each]) => {
    const longest = each.map(({ stall }) => stall);
    return {
      measure: `The longest stall in ${name}, at 50,000 edits`,
      value: median(longest) / mapMs,
      unit: "noise maps",
      atMost: 0.25,
      detail: `${inMs(median(longest))}, and ${inMs(Math.max(...longest))} in the worst of ${RUNS} runs; it takes ${inMs(median(each.map(({ total }) => total)))}`,
    };
  });
}

/** It digs until the store's log has been cleaned many times, since those saves write the most. */
async function written(save: Uint8Array): Promise<Row> {
  const world = await loadWorld(save, { workers: 0 });
  const [x, , z] = world.spawnPoint();
  const store = memoryStore();
  const random = forkRandom("bench", "written");
  await world.saveTo(store);
  const sizes: number[] = [];
  for (let k = 0; k < 8000; k++) {
    world.dig({ x: x + random.range(-100, 100), z: z + random.range(-100, 100), radius: 3, depth: 1 });
    await world.saveTo(store);
    sizes.push(store.written);
  }
  return {
    measure: "The most that saveTo writes after one more dig",
    value: Math.max(...sizes) / 1000,
    unit: "kB",
    atMost: 64,
    detail: `of ${sizes.length} saves, whose median is ${(median(sizes) / 1000).toFixed(1)} kB; the store holds ${(store.bytes / 1e6).toFixed(1)} MB, and a save ${(save.length / 1e6).toFixed(1)} MB`,
  };
}

async function joining(save: Uint8Array, side: number, atMost?: number): Promise<Row> {
  const world = await loadWorld(save, { workers: 0 });
  const [x, , z] = world.spawnPoint();
  const host = hostWorld(world);
  const land = (await world.save({ edits: false })).length;
  const watch = { x, z, radius: WATCH_RADIUS };
  const start = performance.now();
  const early = await join(host, "early", { watch });
  const ms = performance.now() - start;
  const late = await join(host, "late");
  late.guest.watch(watch);
  await late.guest.whenSettled();
  await host.dispose();
  const [first, second] = [early, late].map(({ line }) => (line.down.bytes + line.up.bytes - land) / 1e6);
  return {
    measure: `Joining 50,000 edits in a square of ${side} m, watching ${WATCH_RADIUS} m, beyond the coarse world`,
    value: first,
    unit: "MB",
    atMost,
    detail: `in ${inMs(ms)}; ${second.toFixed(2)} MB if watch is called after joining; the coarse world takes ${(land / 1e6).toFixed(2)} MB`,
  };
}

export const saves: Suite = async (mapMs) => {
  const land = await createWorld({ generator: NEWEST_GENERATOR, seed: 42, workers: 0 });
  const spread = await editedWorld(land, 2000);
  const dense = await editedWorld(land, 500);
  return [
    ...(await stalls(spread, mapMs)),
    await written(spread),
    await joining(spread, 2000, 1),
    await joining(dense, 500),
  ];
};
