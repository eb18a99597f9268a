import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { PointLight } from "@babylonjs/core/Lights/pointLight.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Vector, World } from "terrane";

const BRIGHTNESS = { least: 14, most: 220 };
/** Metres: the lamp is turned up until a wall this far ahead is lit. */
const THROW = 14;
/** The share of the way to its new brightness that it goes in a frame. */
const EASE = 0.08;
/** Metres. */
const DEEPEST_SHAFT = 50;

/** From 0 in the open to 1. The estimate never waits for ground to be made, and far over the ground there is no need to ask more. */
function darknessAt(world: World, { x, y, z }: Vector): number {
  return y > world.estimateHeightAt(x, z) + DEEPEST_SHAFT ? 0 : 1 - world.skyAt(x, y, z);
}

/** In the air of a cave, a shaft or a tunnel. */
export const isBelowGround = (world: World, at: Vector): boolean =>
  darknessAt(world, at) > 0 && world.rockAt(at.x, at.y, at.z) === null;

/** A lamp that comes on as the daylight fades. Returns what to call in each frame. */
export function createLamp(world: World, camera: Camera): () => void {
  const lamp = new PointLight("lamp", new Vector3(0.3, 0.2, 0), camera.getScene());
  lamp.parent = camera;
  lamp.diffuse.set(1, 0.88, 0.7);
  lamp.intensity = 0;
  return () => {
    const dark = darknessAt(world, camera.position);
    const ahead =
      dark > 0 ? (world.raycast(camera.position, camera.getDirection(Vector3.Forward()), THROW)?.distance ?? THROW) : 0;
    const wanted = dark * dark * Math.max(BRIGHTNESS.most * (ahead / THROW) ** 2, BRIGHTNESS.least);
    lamp.intensity += EASE * (wanted - lamp.intensity);
  };
}
