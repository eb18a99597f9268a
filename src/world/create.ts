import { NEWEST_GENERATOR } from "../detail/generator.js";
import { TerraneError } from "../errors.js";
import { type Progress, runCoarsePass } from "./coarse-run.js";
import { LiveWorld } from "./live-world.js";
import { type RuntimeOptions, resolveSettings, runtimeEntries, type WorldOptions } from "./options.js";
import { decodeSave } from "./save/format.js";
import { checked, only } from "./validate.js";
import { Workshop } from "./workshop.js";
import type { World } from "./world.js";

/** Runs `build` with new workers, and stops them if it fails, is aborted, or calls `fail`. */
async function withWorkshop(
  options: RuntimeOptions,
  build: (workshop: Workshop, fail: (error: unknown) => void) => Promise<World>,
): Promise<World> {
  const { signal } = options;
  const workshop = new Workshop(options);
  let fail!: (error: unknown) => void;
  const failure = new Promise<never>((_, reject) => {
    fail = (error) => {
      reject(error);
      workshop.close();
    };
  });
  const abort = (): void =>
    fail(new TerraneError("aborted", "The making of the world was aborted.", { cause: signal?.reason }));
  signal?.addEventListener("abort", abort);
  try {
    if (signal?.aborted) abort();
    return await Promise.race(signal?.aborted ? [failure] : [failure, build(workshop, fail)]);
  } catch (error) {
    workshop.close();
    throw error;
  } finally {
    signal?.removeEventListener("abort", abort);
  }
}

/** Makes a world from a seed. The coarse pass runs now, in a worker; detail is made later, where it is asked for. */
export async function createWorld(options: WorldOptions = {}): Promise<World> {
  const settings = resolveSettings(options);
  return await withWorkshop(options, async (workshop, fail) => {
    const report = (progress: Progress): void => {
      try {
        options.onProgress?.(progress);
      } catch (error) {
        fail(error);
      }
    };
    const coarse = await runCoarsePass(workshop.pool, settings, options.stages ?? [], report);
    workshop.announce(coarse, NEWEST_GENERATOR);
    const search = workshop.request("spawn", null, 0).result;
    // Once the job is on its way, so that the worker and this thread set up their ground at the same time.
    const [found, ground] = await Promise.all([
      search,
      Promise.resolve().then(() => workshop.openGround(coarse, NEWEST_GENERATOR)),
    ]);
    if (found) ground.adopt(found.tile);
    const spawn = { x: found?.x ?? 0, z: found?.z ?? 0 };
    report({ stage: "done", fraction: 1 });
    return new LiveWorld(ground, workshop, spawn);
  });
}

/** Opens what `world.save()` or `terrane bake` wrote, without running the coarse pass. */
export async function loadWorld(bytes: Uint8Array | ArrayBuffer, options: RuntimeOptions = {}): Promise<World> {
  checked(only(runtimeEntries), options, "options", "invalid-option");
  return await withWorkshop(options, async (workshop) => {
    const { coarse, generator, spawn, edits } = await decodeSave(bytes);
    const ground = workshop.openGround(coarse, generator);
    ground.mergeEdits(edits);
    return new LiveWorld(ground, workshop, spawn);
  });
}
