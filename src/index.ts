export { BIOME_NAMES, BIOMES, type Biome, type BiomeName } from "./ecology/biome-table.js";
export type { MapLayers, WorldMap } from "./coarse/map.js";
export type { StageName } from "./coarse/stage-names.js";
export type { Lake } from "./coarse/world.js";
export { TerraneError, type TerraneErrorCode } from "./errors.js";
export type { Bed } from "./geology/columns.js";
export { TECTONIC_CONTEXTS, type TectonicContext } from "./geology/contexts.js";
export { type Color, type DepositShape, GEMS, type GemName, ORES, type Ore, type OreName } from "./geology/ores.js";
export { ROCKS, type Rock, type RockGroup, type RockName } from "./geology/rocks.js";
export type { GeologyOptions } from "./geology/tables.js";
export type { HeightGrid } from "./world/bulk-queries.js";
export type { Input } from "./options/points.js";
export type { Progress, Stage, StageContext } from "./options/stages.js";
export { createWorld, loadWorld } from "./world/create.js";
export type { Store } from "./options/store.js";
export { indexedDbStore } from "./saves/indexed-db.js";
export { folderStore } from "./saves/folder-store.js";
export type { EditChange } from "./world/edit-change.js";
export type { Area, Disc, Point } from "./ground/area.js";
export type { Edit } from "./ground/edits.js";
export type { EditResult } from "./ground/edit-result.js";
export type { Capsule } from "./ground/volumes/capsule.js";
export type { Cuboid } from "./ground/volumes/cuboid.js";
export type { Cave } from "./queries/caves.js";
export type { Feature } from "./ground/feature.js";
export type { GroundLayerName } from "./ecology/layers.js";
export type { Ecology, EcologyOptions, GroundLayer, Species } from "./ecology/tables.js";
export type { Where } from "./ecology/where.js";
export type { Route, RouteSearch } from "./routes/find-route.js";
export type { Island, TileArea, Tiles } from "./world/island.js";
export type { TileFloor, TileObject } from "./queries/tile-names.js";
export type { IslandReport } from "./coarse/landforms/island/report.js";
export type {
  TectonicLandform,
  CrustLandform,
  LayeredLandform,
  IslandLandform,
  HeightmapLandform,
} from "./coarse/landforms/settings.js";
export type { StreamPowerErosion, DropletErosion } from "./coarse/erosion/settings.js";
export type { ScatterKind } from "./ecology/kinds.js";
export type { ScatterObject } from "./queries/scatter.js";
export type { NewScatter } from "./world/given-objects.js";
export type { Erosion, Landform } from "./options/landform.js";
export type { ClimateOptions, RuntimeOptions, WorldOptions } from "./options/world-options.js";
export type { MeshArea, Triangles } from "./queries/sample-mesh.js";
export type { RayHit, RayOptions } from "./queries/raycast.js";
export type { River, RiverPoint } from "./queries/rivers.js";
export type { Surface, Water } from "./queries/surface.js";
export type { Core, Deposit, OreSample, OreSign, VoxelBox, Voxels } from "./queries/underground.js";
export type { Vector } from "./math/vector.js";
export type { World } from "./world/world.js";
