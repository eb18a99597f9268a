import { bytesOf } from "../math/bytes.js";
import type { Input } from "../options/points.js";
import type { Store } from "../options/store.js";
import { checked, only } from "../options/validate.js";
import { runtimeEntries, type RuntimeOptions, type WorldOptions } from "../options/world-options.js";
import { startWorld, withWorkers } from "./start.js";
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
const copyOfBytes = (input: unknown): unknown =>
  ArrayBuffer.isView(input) || input instanceof ArrayBuffer ? bytesOf(input).slice() : input;

/**
 * Opens a save from `world.save()` or `terrane bake`, or the world that `saveTo` left in a store, without running the
 * coarse pass. The world keeps the generator that made it.
 *
 * @param source - A store, or the bytes of a save. They are copied at once, so their buffer may be reused.
 * @param options - How the world runs.
 * @throws A {@link TerraneError}, as a rejection. Its code is `"invalid-save"` if the bytes are cut off, corrupt, too
 * large or not a save, and `"unsupported-version"` if they are from a newer release. For a store it is `"empty-store"`
 * if that holds no world, and may be `"store-failed"` or `"store-conflict"`. It may also be `"invalid-argument"`,
 * `"invalid-option"`, `"unsupported-platform"` or `"aborted"`.
 */
export async function loadWorld(
  source: Uint8Array | ArrayBuffer | Store,
  options: RuntimeOptions = {},
): Promise<World> {
  checked(only(runtimeEntries), options, "options", "invalid-option");
  return await withWorkers(options, async (workers) => {
    // Copied before the first await, because the caller may reuse its buffer at once.
    const copy = copyOfBytes(source);
    const { openSaved } = await import("./open-saved.js");
    return await openSaved(copy, workers);
  });
}
