import { Worker } from "node:worker_threads";
import { createWorld } from "terrane";
import { describe, expect, test, vi } from "vitest";
import { meddledWorkers } from "../support/workers.js";
import { code, sharedWorld, SMALL, thrown, TINY, copyOf } from "../support/worlds.js";

const GRID = { x: -300, z: -300, spacing: 2, count: 600 };

test("a worker that dies in the coarse pass, or in mid-job, is replaced, and the answer is the same", async () => {
  const { createWorker, started } = meddledWorkers({
    kills: ({ input }, worker) => input?.kind === ["stages", "heights", "nothing"][worker],
  });
  const world = await createWorld({ ...SMALL, workers: 1, createWorker });
  world.dig({ x: 0, z: 0, radius: 30, depth: 5 });
  const heights = await world.sampleHeights(GRID);
  const expected = await copyOf(SMALL);
  expected.dig({ x: 0, z: 0, radius: 30, depth: 5 });
  expect([started(), heights.join()]).toEqual([3, (await expected.sampleHeights(GRID)).join()]);
  for (const each of [world, expected]) each.dispose();
});

test.each([
  ["throws as it starts", () => new Worker("throw new Error('no luck')", { eval: true }), /no luck/],
  ["exits without a word", () => new Worker("", { eval: true }), /exited/],
  ["cannot be made", (): Worker => JSON.parse("{"), /JSON/],
])("a worker that always %s is reported", async (_, createWorker, message) => {
  await expect(createWorld({ ...SMALL, createWorker })).rejects.toMatchObject(code("worker-failed", message));
});

test("a job that kills every worker fails alone, and the world goes on", async () => {
  const { createWorker } = meddledWorkers({ kills: ({ input }) => input?.kind === "heights" });
  const world = await createWorld({ ...SMALL, workers: 1, createWorker });
  await expect(world.sampleHeights({ ...GRID, count: 10 })).rejects.toMatchObject(
    code("worker-failed", /died 3 times/),
  );
  await world.prefetch({ x: 0, z: 0, radius: 10 });
  expect(world.estimateHeightAt(0, 0)).toBe((await sharedWorld(SMALL)).heightAt(0, 0));
  world.dispose();
});

describe.each([0, 1])("with %i workers", (workers) => {
  test.each(["before", "plates", "erosion", "hydrology", "biomes", "done"])(
    "aborting at %s rejects, and leaves no worker",
    async (when) => {
      const { createWorker, alive } = meddledWorkers();
      const controller = new AbortController();
      if (when === "before") controller.abort();
      const onProgress = ({ stage }: { stage: string }) => stage === when && controller.abort();
      await expect(
        createWorld({ ...TINY, workers, createWorker, signal: controller.signal, onProgress }),
      ).rejects.toMatchObject(code("aborted"));
      await vi.waitFor(() => expect(alive.size).toBe(0), 30_000);
    },
  );

  test("disposing rejects what is pending, and later queries say why they fail", async () => {
    const { createWorker, alive } = meddledWorkers();
    const world = await createWorld({ ...TINY, workers, createWorker });
    const pending = world.sampleHeights({ ...GRID, count: 2000 });
    world.dispose();
    world.dispose();
    await expect(pending).rejects.toMatchObject(code("disposed"));
    expect(thrown(() => world.heightAt(0, 0))).toMatchObject(code("disposed"));
    await vi.waitFor(() => expect(alive.size).toBe(0), 30_000);
  });
});

test("an error in the game's progress callback comes back to the game", async () => {
  const mistake = new Error("in the loading bar");
  const onProgress = () => {
    throw mistake;
  };
  await expect(createWorld({ ...SMALL, onProgress })).rejects.toBe(mistake);
});

test("jobs go on when the wall clock steps back during a reply", async () => {
  const world = await createWorld({ ...SMALL, workers: 1 });
  const now = Date.now;
  Date.now = () => now() - 500;
  try {
    for (let job = 0; job < 5; job++)
      expect(await world.sampleHeights({ x: 64 * job, z: 0, spacing: 1, count: 8 })).toHaveLength(64);
  } finally {
    Date.now = now;
    world.dispose();
  }
});
