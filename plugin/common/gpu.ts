import type { ThinEngine } from "@babylonjs/core/Engines/thinEngine.js";
import type { Scene } from "@babylonjs/core/scene.js";

/** Whether the engine runs our shaders. `NullEngine` and WebGL 1 do not. */
export function hasGpu(scene: Scene): boolean {
  const engine = scene.getEngine();
  return engine.isWebGPU || (engine as ThinEngine).webGLVersion >= 2;
}

/** Babylon silently falls back to WebGL 1 where a device has no WebGL2. */
export function isWebGl1(scene: Scene): boolean {
  return !hasGpu(scene) && Boolean(scene.getEngine().getRenderingCanvas());
}
