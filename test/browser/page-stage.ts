// Runs inside a test's page, which shows one stage after another.
import { createWorld, type World } from "terrane";
import { Stage, type StageOptions } from "../../scripts/shots/stage.js";
import { NEWEST_GENERATOR } from "../../src/generators/versions.js";

const worlds = new Map<string, Promise<World>>();

/**
 * Replaces `window.stage`, with a new canvas and engine. Stages with the same world options share one world, and so its
 * warm worker and its edits. Making those again would take as long as the drawing.
 */
export async function openStage(options: StageOptions, prepare?: Parameters<typeof Stage.open>[1]): Promise<Stage> {
  const { generator = NEWEST_GENERATOR, seed, size, resolution, geology, ecology, features, ...rest } = options.terrain;
  const worldOptions = { generator, seed, size, resolution, geology, ecology, features };
  const key = JSON.stringify(worldOptions);
  if (!worlds.has(key)) worlds.set(key, createWorld(worldOptions));
  window.stage?.scene.getEngine().dispose();
  const canvas = document.querySelector("canvas")!;
  canvas.replaceWith(canvas.cloneNode());
  window.stage = await Stage.open({ ...options, terrain: { ...rest, world: await worlds.get(key) } }, prepare);
  return window.stage;
}

/** The last frame, as RGBA. */
export function pixels(): Uint8Array {
  const { picture } = window.stage;
  return new Uint8Array(picture.getContext("2d")!.getImageData(0, 0, picture.width, picture.height).data.buffer);
}
