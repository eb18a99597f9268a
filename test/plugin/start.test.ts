import type { Worker } from "node:worker_threads";
import { createWorld, loadWorld } from "terrane";
import { Terrain } from "terrane/babylon";
import { expect, onTestFinished, test, vi } from "vitest";
import { copyForWorkers } from "../../src/world/worker-copy.js";
import { headlessScene, settle } from "../support/havok.js";
import { groundOf } from "../support/internals.js";
import { meddledWorkers } from "../support/workers.js";
import { sharedWorld, TINY } from "../support/worlds.js";

/** The kinds of job that each new worker is sent, and whether it still runs. */
function watchWorkers() {
  const { prototype } = process.getBuiltinModule("worker_threads").Worker;
  const post = Reflect.get(prototype, "postMessage");
  const workers = new Map<Worker, { kinds: string[]; isAlive: boolean }>();
  const spy = vi.spyOn(prototype, "postMessage").mockImplementation(function (this: Worker, message, transfer) {
    if (!workers.has(this)) {
      workers.set(this, { kinds: [], isAlive: true });
      this.on("exit", () => (workers.get(this).isAlive = false));
    }
    if (message.input) workers.get(this).kinds.push(message.input.kind);
    post.call(this, message, transfer);
  });
  onTestFinished(() => spy.mockRestore());
  return () => [...workers.values()];
}

const OPTIONS = { ...TINY, workers: 1, quality: "lowest", viewDistance: 300 } as const;

test("a helper makes the built-in art once, while the coarse pass runs, and then stops", async () => {
  const workers = watchWorkers();
  const { scene, camera } = headlessScene();
  let atStart: string[];
  const onProgress = () => (atStart ??= workers().flatMap(({ kinds }) => kinds));
  const terrain = await Terrain.CreateAsync(scene, { ...OPTIONS, onProgress });
  expect(atStart.toSorted()).toEqual(["groundTextures", "scatterModels", "stages"]);
  camera.position.fromArray(terrain.world.spawnPoint());
  await settle(scene, terrain);
  expect(scene.meshes.filter(({ name }) => /near|middle/.test(name)).length).toBeGreaterThan(0);
  const [helper, main, ...others] = workers();
  expect([helper.kinds, others]).toEqual([["groundTextures", "scatterModels"], []]);
  expect(main.kinds.filter((kind) => helper.kinds.includes(kind))).toEqual([]);
  await vi.waitFor(() => expect([helper.isAlive, main.isAlive]).toEqual([false, true]), 20_000);
  scene.dispose();
});

test("a game that starts the workers itself is asked for no more than `workers`", async () => {
  const { createWorker, started } = meddledWorkers();
  const { scene, camera } = headlessScene();
  const terrain = await Terrain.CreateAsync(scene, { ...OPTIONS, createWorker });
  camera.position.fromArray(terrain.world.spawnPoint());
  await settle(scene, terrain);
  expect(started()).toBe(1);
  scene.dispose();
});

test("the spawn's target from a worker is the one that the page would find, until the ground changes", async () => {
  const world = await createWorld({ ...TINY, workers: 1 });
  const onPage = async () => (await loadWorld(await world.save(), { workers: 0 })).spawnTarget();
  const before = world.spawnTarget();
  expect(before).toEqual(await onPage());
  const [x, , z] = world.spawnPoint();
  world.raise({ x, z, radius: 5, height: 6 });
  expect(world.spawnTarget()).not.toEqual(before);
  expect(world.spawnTarget()).toEqual(await onPage());
  world.dispose();
});

test.each([
  [true, SharedArrayBuffer],
  [false, ArrayBuffer],
])(
  "on a page whose isolation is %s, the workers' map is in a %o, and the game's is its own",
  async (isIsolated, kind) => {
    const world = await sharedWorld(TINY);
    vi.stubGlobal("crossOriginIsolated", isIsolated);
    onTestFinished(() => void vi.unstubAllGlobals());
    const { elevation, uplift } = copyForWorkers(groundOf(world).generator.coarse).map.layers;
    expect(elevation.buffer).toBeInstanceOf(kind);
    expect([[...elevation], uplift.length]).toEqual([[...world.map.layers.elevation], 0]);
    expect(world.map.layers.elevation.buffer).toBeInstanceOf(ArrayBuffer);
  },
);
