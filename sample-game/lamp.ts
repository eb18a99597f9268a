import type { Camera } from "@babylonjs/core/Cameras/camera.js";
import { PointLight } from "@babylonjs/core/Lights/pointLight.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Vector, World } from "terrane";

const BRIGHTNESS = { min: 14, max: 220 };
/** The lamp brightens until it lights a wall this many metres ahead. */
const MAX_DISTANCE = 14;
/** The fraction of the way to its target brightness that the lamp moves in each frame. */
const EASE = 0.08;
/** A point more than this many metres above the ground is taken to be in daylight. */
const MAX_SHAFT_DEPTH = 50;

/** From 0 in the open to 1 in the dark. The height estimate never generates ground, so it is checked first. */
function darknessAt(world: World, { x, y, z }: Vector): number {
  return y > world.estimateHeightAt(x, z) + MAX_SHAFT_DEPTH ? 0 : 1 - world.skyAt(x, y, z);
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
      dark > 0
        ? (world.raycast(camera.position, camera.getDirection(Vector3.Forward()), MAX_DISTANCE)?.distance ??
          MAX_DISTANCE)
        : 0;
    const wanted = dark * dark * Math.max(BRIGHTNESS.max * (ahead / MAX_DISTANCE) ** 2, BRIGHTNESS.min);
    lamp.intensity += EASE * (wanted - lamp.intensity);
  };
}
