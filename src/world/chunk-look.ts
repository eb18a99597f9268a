import type { Ground } from "./ground.js";

export interface ChunkLookOptions {}
export interface ChunkLookData {}

export function buildChunkLook(
  _ground: Ground,
  _level: number,
  _x: number,
  _z: number,
  _options: ChunkLookOptions,
): ChunkLookData {
  return {};
}

/** Further worker jobs for drawing, as `(ground, input) => output`. */
export const LOOK_JOBS = {};
