// The steps from options to a world that can be queried.
import type { Scatter } from "../ecology/scatter.js";
import { TerraneError } from "../errors.js";
import { atOnce } from "../math/steps.js";
import type { WorldData, WorldSettings } from "../generators/settings.js";
import { speciesOf } from "../generators/versions.js";
import type { Point } from "../ground/area.js";
import type { Input } from "../options/points.js";
import type { Progress } from "../options/stages.js";
import type { Store } from "../options/store.js";
import { resolveSettings, type RuntimeOptions, type WorldOptions } from "../options/world-options.js";
import { runCoarsePass } from "./coarse-run.js";
import { storedFeatures } from "./complete-edit.js";
import type { JobInput, StandaloneKind } from "./jobs.js";
import { warnOfDefaultGenerator } from "./warnings.js";
import type { islandOf } from "./island.js";
import { LiveWorld } from "./live-world.js";
import { WorldWorkers } from "./workers.js";
import type { CacheEntry } from "./world-cache.js";
import type { World } from "./world.js";

/** Runs `build` with new workers, and stops them if it fails, is aborted, or calls `fail`. */
export async function withWorkers(
  options: RuntimeOptions,
  build: (workers: WorldWorkers, fail: (error: unknown) => void) => Promise<World>,
): Promise<World> {
  const { signal } = options;
  const workers = new WorldWorkers(options);
  let fail!: (error: unknown) => void;
  const failure = new Promise<never>((_, reject) => {
    fail = (error) => {
      reject(error);
      workers.close();
    };
  });
  const abort = (): void =>
    fail(new TerraneError("aborted", "The making of the world was aborted.", { cause: signal?.reason }));
  signal?.addEventListener("abort", abort);
  try {
    if (signal?.aborted) abort();
    return await Promise.race(signal?.aborted ? [failure] : [failure, build(workers, fail)]);
  } catch (error) {
    workers.close();
    throw error;
  } finally {
    signal?.removeEventListener("abort", abort);
  }
}

/** Only an island loads the code for its report and its tiles. */
export async function islandCodeFor({ landform }: WorldSettings): Promise<typeof islandOf | undefined> {
  return landform.type === "island" ? (await import("./island.js")).islandOf : undefined;
}

/**
 * Drops a heightmap's samples. The layers hold the result, so the samples need not be kept or copied to every worker.
 */
function withoutSamples(world: WorldData): WorldData {
  const { landform } = world.settings;
  if (landform.type !== "heightmap") return world;
  return { ...world, settings: { ...world.settings, landform: { ...landform, heights: new Float32Array(0) } } };
}

/** The game does not wait for this. */
async function fillCache(entry: CacheEntry, workers: WorldWorkers, coarse: WorldData, spawn: Point): Promise<void> {
  const { encodeLand } = await import("../saves/encode.js");
  await entry.write(await encodeLand({ coarse, spawn }, workers.packer));
}

/** What a renderer may know and ask for while the coarse pass still runs. */
export interface WorldStart {
  species: Scatter["species"];
  /** Starts a job early. The next request of its kind gets its result, and must be for the same input. */
  prepare<Kind extends StandaloneKind>(kind: Kind, input: JobInput<Kind>): void;
}

/** As `createWorld`. It calls `onStart` at once if there is a worker to spare. */
export async function startWorld(options: Input<WorldOptions>, onStart?: (start: WorldStart) => void): Promise<World> {
  const settings = resolveSettings(options);
  const { features, ids } = storedFeatures(settings, options.features ?? [], "options.features", "invalid-option");
  if (options.generator === undefined) warnOfDefaultGenerator();
  return await withWorkers(options, async (workers, fail) => {
    const report = (progress: Progress): void => {
      try {
        options.onProgress?.(progress);
      } catch (error) {
        fail(error);
      }
    };
    const { helper } = workers;
    if (helper) onStart?.({ species: speciesOf(settings), prepare: (kind, input) => helper.prepare(kind, input) });
    const entry = options.cache && new (await import("./world-cache.js")).CacheEntry(options.cache as Store, settings);
    const cached = entry && (await entry.read(workers.packer));
    const made = cached
      ? { ...cached.coarse, settings }
      : await runCoarsePass(workers.pool, settings, options.stages ?? [], report);
    const coarse = withoutSamples(made);
    workers.setCoarseWorld(coarse);
    const search = workers.run("spawn", cached?.spawn ?? null);
    // The ground is opened after the job has been sent, so that the worker and this thread set theirs up at the same
    // time.
    const [found, ground] = await Promise.all([
      search,
      Promise.resolve().then(() => atOnce(workers.openGround(coarse))),
    ]);
    ground.adopt(found.tile);
    for (const feature of features) ground.changeFeatures(feature);
    const spawn = { x: found.spawn.x, z: found.spawn.z };
    if (entry && !cached) void fillCache(entry, workers, coarse, spawn);
    const world = new LiveWorld(
      ground,
      workers,
      features.length > 0 ? spawn : found.spawn,
      ids,
      await islandCodeFor(settings),
    );
    report({ stage: "done", fraction: 1 });
    return world;
  });
}
