export { SCATTER_KINDS, TREE_KINDS } from "../detail/scatter-rules.js";
export { COLUMN_DEPTH, COVER_DEPTH } from "../geology/bedding.js";
export { hashUnit } from "../math/hash.js";
export type { ChunkLookData, ChunkLookOptions, LookJob } from "../world/chunk-look.js";
export type { JobInput, JobOutput } from "../world/handler.js";
export * from "../world/look/layout.js";
export type { Model } from "../world/look/model.js";
export type { WaterMesh } from "../world/look/water-mesh.js";
