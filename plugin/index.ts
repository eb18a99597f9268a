export type { LookOptions, Quality } from "./common/look-options.js";
export type { TerrainOptions } from "./options.js";
export type { TerrainChunk } from "./streaming/streamer.js";
export { Terrain, type TerrainStats } from "./terrain.js";
