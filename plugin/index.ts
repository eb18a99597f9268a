export type { LookOptions, Quality } from "./look/index.js";
export type { TerrainOptions } from "./options.js";
export type { TerrainChunk } from "./streaming/streamer.js";
export { Terrain, type TerrainStats } from "./terrain.js";
