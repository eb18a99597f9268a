import type { Input } from "../options/points.js";
import { checked, only } from "../options/validate.js";
import { runtimeEntries, type RuntimeOptions, type WorldOptions } from "../options/world-options.js";
import { storedFeatures } from "./complete-edit.js";
import { FeatureIds } from "./feature-ids.js";
import { islandCodeFor, startWorld, withWorkers } from "./start.js";
import { LiveWorld } from "./live-world.js";
import type { World } from "./world.js";

/**
 * Makes a world from a seed. The coarse pass over the whole world runs now, in a worker. Detail is generated later,
 * where it is asked for.
 *
 * Name a `generator` in a new game. If it is left out, the world uses generator 1, and a notice goes to the console
 * once.
 *
 * @throws A {@link TerraneError}, as a rejection, with the code `"invalid-option"`, `"stage-failed"`,
 * `"unsupported-platform"`, `"worker-failed"` or `"aborted"`.
 */
export async function createWorld(options: Input<WorldOptions> = {}): Promise<World> {
  return await startWorld(options);
}

/** Copies a buffer or a view. Anything else is passed on, for `decodeSave` to refuse. */
function copyOfBytes(input: unknown): unknown {
  if (ArrayBuffer.isView(input)) return new Uint8Array(input.buffer, input.byteOffset, input.byteLength).slice();
  return input instanceof ArrayBuffer ? input.slice(0) : input;
}

/**
 * Opens a save from `world.save()` or `terrane bake`, without running the coarse pass. The world keeps the generator
 * that made it.
 *
 * @param bytes - The save. It is copied at once, so the buffer may be reused.
 * @param options - How the world runs.
 * @throws A {@link TerraneError}, as a rejection. Its code is `"invalid-save"` if the bytes are cut off, corrupt, too
 * large or not a save, and `"unsupported-version"` if they are from a newer release. It may also be
 * `"invalid-argument"`, `"invalid-option"`, `"unsupported-platform"` or `"aborted"`.
 */
export async function loadWorld(bytes: Uint8Array | ArrayBuffer, options: RuntimeOptions = {}): Promise<World> {
  checked(only(runtimeEntries), options, "options", "invalid-option");
  return await withWorkers(options, async (workers) => {
    // Copied before the first await, because the caller may reuse its buffer at once.
    const copy = copyOfBytes(bytes);
    const { decodeSave } = await import("../saves/decode.js");
    const { coarse, spawn, edits, carved, features } = await decodeSave(copy);
    const ids = new FeatureIds(features.nextId);
    const stored = storedFeatures(coarse.settings, features.list, "The save is damaged: features", "invalid-save");
    const ground = workers.openGround(coarse);
    for (const feature of stored.features) ground.changeFeatures(feature);
    ground.mergeEdits(edits, carved);
    return new LiveWorld(ground, workers, spawn, ids, await islandCodeFor(coarse.settings));
  });
}
