import type { CoarseWorld } from "../coarse/world.js";
import { GENERATORS, NEWEST_GENERATOR } from "../detail/generator.js";
import { TerraneError } from "../errors.js";
import { type Progress, runCoarsePass } from "./coarse-run.js";
import { Ground } from "./ground.js";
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

function openGround(workshop: Workshop, coarse: CoarseWorld, generator: number): Ground {
  const ground = new Ground(GENERATORS[generator](coarse, workshop.patchBytes), workshop.tileBytes);
  workshop.attach(ground);
  return ground;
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
    const ground = openGround(
      workshop,
      await runCoarsePass(workshop.pool, settings, options.stages ?? [], report),
      NEWEST_GENERATOR,
    );
    let spawn = { x: 0, z: 0 };
    await workshop.runAll("spawn", [null], ({ x, z, tile }) => {
      spawn = { x, z };
      ground.adopt(tile);
    });
    report({ stage: "done", fraction: 1 });
    return new LiveWorld(ground, workshop, spawn);
  });
}

/** Opens what `world.save()` or `terrane bake` wrote, without running the coarse pass. */
export async function loadWorld(bytes: Uint8Array | ArrayBuffer, options: RuntimeOptions = {}): Promise<World> {
  checked(only(runtimeEntries), options, "options", "invalid-option");
  return await withWorkshop(options, async (workshop) => {
    const { coarse, generator, spawn, edits } = await decodeSave(bytes);
    const ground = openGround(workshop, coarse, generator);
    ground.mergeEdits(edits);
    return new LiveWorld(ground, workshop, spawn);
  });
}
