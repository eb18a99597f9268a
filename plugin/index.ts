export type { LayerTextures, LookOptions } from "./common/look-options.js";
export type { Quality } from "./common/quality.js";
export type { TerrainOptions } from "./options.js";
export type { Sky, SkyOptions } from "./sky/options.js";
export type { ChunkMaps, TerrainChunk } from "./streaming/terrain-chunk.js";
export { Terrain, type TerrainStats } from "./terrain.js";
export type { TerrainHit } from "./identify.js";
export type { PhysicsOptions } from "./physics/options.js";
