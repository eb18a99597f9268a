import type { Scene } from "@babylonjs/core/scene.js";
import { startWorld, type WorldStart } from "../src/adapter.js";
import type { World, WorldOptions } from "../src/index.js";
import type { TerrainSettings } from "./options.js";
import { ScatterModels } from "./scatter/models.js";

/** Has the built-in textures and models made while the coarse pass runs. A game's own meshes must be copied first. */
function prepareArt(start: WorldStart, { draw, look: { scatter = true } }: TerrainSettings): void {
  if (!draw) return;
  start.prepare("groundTextures", null);
  if (scatter === false || (scatter !== true && scatter.meshes)) return;
  void new ScatterModels(start.species, {}, undefined).request().then((input) => start.prepare("scatterModels", input));
}

/** Creates a world, and aborts if the scene is disposed or the game's own signal aborts. */
export async function createWorldFor(scene: Scene, options: WorldOptions, settings: TerrainSettings): Promise<World> {
  const { signal } = options;
  // Let `startWorld` report a signal that is not an AbortSignal.
  if (signal && typeof signal.addEventListener !== "function") return await startWorld(options);
  const controller = new AbortController();
  const abort = (): void => controller.abort(signal?.reason);
  const observer = scene.onDisposeObservable.add(abort);
  signal?.addEventListener("abort", abort);
  if (signal?.aborted) abort();
  try {
    return await startWorld({ ...options, signal: controller.signal }, (start) => prepareArt(start, settings));
  } finally {
    scene.onDisposeObservable.remove(observer);
    signal?.removeEventListener("abort", abort);
  }
}
