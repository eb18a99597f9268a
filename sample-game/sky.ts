import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import { HemisphericLight } from "@babylonjs/core/Lights/hemisphericLight.js";
import type { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import { Color3 } from "@babylonjs/core/Maths/math.color.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Scene } from "@babylonjs/core/scene.js";

export function createSky(
  scene: Scene,
  _camera: Camera,
  _quality: "low" | "medium" | "high",
): { sun: DirectionalLight; shadows: ShadowGenerator | null } {
  const sun = new DirectionalLight("sun", new Vector3(0.6, -0.5, 0.6), scene);
  sun.intensity = 3;
  new HemisphericLight("sky", Vector3.Up(), scene).intensity = 0.4;
  scene.fogMode = Scene.FOGMODE_EXP;
  scene.fogDensity = 0.00003;
  scene.fogColor = new Color3(0.7, 0.8, 0.9);
  scene.clearColor = scene.fogColor.toColor4();
  return { sun, shadows: null };
}
