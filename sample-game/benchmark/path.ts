// The benchmark's world and path. Changing them would make results incomparable with those that people have posted.
import type { TargetCamera } from "@babylonjs/core/Cameras/targetCamera.js";
import type { World } from "terrane";

export const WORLD = { generator: 2, seed: 42 } as const;

/** A straight stretch of the path, at a steady height above the ground or the sea. */
export interface Stretch {
  name: string;
  from: [x: number, z: number];
  /** In degrees clockwise from north, and down from level. */
  yaw: number;
  pitch: number;
  /** In metres. */
  length: number;
  height: number;
}

export const STRETCHES: Stretch[] = [
  { name: "forest", from: [-15415, 3049], yaw: 210, pitch: -3, length: 25, height: 1.7 },
  { name: "canyon", from: [24964, 13824], yaw: 270, pitch: 6, length: 150, height: 200 },
  { name: "range", from: [6582, -10166], yaw: 135, pitch: 5, length: 400, height: 660 },
];

const DEGREE = Math.PI / 180;
const SAMPLES = 25;

/** Resolves to a function that puts the camera at a fraction of a stretch. It asks the world for nothing more. */
export async function routeOf(world: World, stretch: Stretch): Promise<(camera: TargetCamera, share: number) => void> {
  const { from, yaw, pitch, length, height } = stretch;
  const placeAt = (share: number): { x: number; z: number } => ({
    x: from[0] + share * length * Math.sin(yaw * DEGREE),
    z: from[1] + share * length * Math.cos(yaw * DEGREE),
  });
  const grounds: number[] = [];
  for (let k = 0; k <= SAMPLES; k++) {
    const { x, z } = placeAt(k / SAMPLES);
    await world.prefetch({ x, z, radius: 1 });
    grounds.push(Math.max(world.heightAt(x, z), 0));
  }
  return (camera, share) => {
    const { x, z } = placeAt(share);
    const k = Math.min(Math.floor(share * SAMPLES), SAMPLES - 1);
    camera.position.set(x, height + grounds[k] + (grounds[k + 1] - grounds[k]) * (share * SAMPLES - k), z);
    camera.rotation.set(pitch * DEGREE, yaw * DEGREE, 0);
  };
}
