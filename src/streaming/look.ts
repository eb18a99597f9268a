export { SCATTER_KINDS, TREE_KINDS } from "../detail/scatter-rules.js";
export { COLUMN_DEPTH, COVER_DEPTH } from "../geology/bedding.js";
export { hashUnit } from "../math/hash.js";
export type { ChunkLookData, ChunkLookOptions } from "../world/chunk-look.js";
export * from "../world/look/layout.js";
export type { Model } from "../world/look/model.js";
export { LAST_FULL_LEVEL, LAST_MESH_LEVEL } from "../world/look/objects.js";
export { PORTRAIT_SPAN } from "../world/look/portrait.js";
export { WATER_FLOATS, type WaterMesh } from "../world/look/water-mesh.js";
