import type { Ground } from "./ground.js";

export interface Island {}

export function islandOf(_ground: Ground): Island | null {
  return null;
}
