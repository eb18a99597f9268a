// What an engine plugin may use of the core besides the public API: one interface to a world, the formats of what
// workers build, and the option checks. The package does not export this file, so it may change with the plugin.

export { accessTo, type RenderJob, type WorldAccess } from "./world/access.js";
export { startWorld, type WorldStart } from "./world/start.js";
export type { JobInput, JobOutput } from "./world/jobs.js";
export { PRIORITY } from "./jobs/priorities.js";
export type { Ticket } from "./jobs/ticket.js";

export { isTreeKind, SCATTER_KINDS } from "./ecology/kinds.js";
export { BASE_LAYERS, type BaseLayer } from "./ecology/layers.js";
export { GRAINS } from "./ecology/tables.js";
export { COLUMN_DEPTH, COVER_DEPTH } from "./geology/constants.js";
export { type Box, grown, overlap, squareOf } from "./ground/area.js";
export type { Change } from "./ground/edits.js";
export type { Extent } from "./ground/volumes/carve.js";
export { DAYLIGHT_REACH } from "./ground/volumes/daylight.js";
export type { ChunkVolume } from "./meshing/volumes/volume.js";
export type { WallMesh } from "./meshing/volumes/walls.js";
export { isOpenCell } from "./ground/markings.js";
export { TILE_CELLS, TILE_SIDE } from "./ground/tiles.js";
export type { ModelMesh } from "./meshing/art/model.js";
export type { ImpostorSource } from "./meshing/art/impostors.js";
export type { ModelRequest } from "./meshing/jobs.js";
export type { ChunkObject, ModelIndices } from "./meshing/object-look.js";
export type { ChunkData } from "./meshing/chunk.js";
export type { ChunkContents, ContentOptions } from "./meshing/chunk-contents.js";
export type { BakedMaps, Canopies, CanopyColor, Survey } from "./meshing/bake/bake.js";
export * from "./meshing/layout.js";
export * from "./meshing/art/atlases.js";
export { type Bitmap, blankBitmap, type MapRect } from "./meshing/bitmap.js";
export { offsetFromSolid, type Solid, solidOf } from "./queries/solids.js";
export type { WaterMesh } from "./meshing/water-mesh.js";

export { BLOCK, blockOf } from "./math/blocks.js";
export type { Isosurface } from "./math/marching-cubes.js";
export { onTriangles } from "./math/grid.js";
export { hashUnit } from "./math/hash.js";
export { length2 } from "./math/portable.js";
export { byName } from "./options/tables.js";
export { point } from "./options/areas.js";
export { WORLD_OPTION_NAMES } from "./options/world-options.js";
export * from "./options/validate.js";
