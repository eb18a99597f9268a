import type { WorldOptions } from "./world-options.js";

// A record, so that the compiler finds a name that is missing.
// biome-ignore format: a table
const NAMES: Record<keyof WorldOptions, 0> = {
  generator: 0, seed: 0, size: 0, resolution: 0, landform: 0, erosion: 0, climate: 0, geology: 0, ecology: 0, stages: 0,
  features: 0, onProgress: 0, workers: 0, createWorker: 0, cacheBytes: 0, signal: 0,
};

/** The plugin uses this list to tell a world's options from its own. */
export const WORLD_OPTION_NAMES = Object.keys(NAMES);
