import type { Point } from "../ground/area.js";
import type { Ground } from "../ground/ground.js";

export interface Spawn extends Point {
  /** The best view from there before any feature or edit, if it is known. */
  bareTarget?: [number, number, number];
}

/** Metres above the ground, so that a camera put there sees as a person does. */
const EYE_HEIGHT = 1.8;

export function spawnPointAt(ground: Ground, { x, z }: Point): [number, number, number] {
  return [x, ground.heightAt(x, z) + EYE_HEIGHT, z];
}
