import type { Ground } from "../ground/ground.js";

/** Metres above the ground, so that a camera put there sees as a person does. */
const EYE_HEIGHT = 1.8;

export function spawnPointAt(ground: Ground, { x, z }: { x: number; z: number }): [number, number, number] {
  return [x, ground.heightAt(x, z) + EYE_HEIGHT, z];
}
