export { BIOME_NAMES, BIOMES, type Biome, type BiomeName } from "./coarse/biome-table.js";
export type { MapLayers, WorldMap } from "./coarse/map.js";
export type { StageName } from "./coarse/stage-names.js";
export type { Lake } from "./coarse/world.js";
export { TerraneError, type TerraneErrorCode } from "./errors.js";
export type { Bed } from "./geology/columns.js";
export { TECTONIC_CONTEXTS, type TectonicContext } from "./geology/contexts.js";
export { type Color, type DepositShape, GEMS, type GemName, ORES, type Ore, type OreName } from "./geology/ores.js";
export { ROCKS, type Rock, type RockGroup, type RockName } from "./geology/rocks.js";
export type { GeologyOptions } from "./geology/tables.js";
export type { HeightGrid } from "./world/bulk.js";
export type { Progress, Stage, StageContext } from "./world/coarse-run.js";
export { createWorld, loadWorld } from "./world/create.js";
export type { Disc, Edit, EditResult } from "./world/edits.js";
export type { Island, TileArea, Tiles } from "./world/island.js";
export type { TileFloor, TileObject } from "./world/island-tiles.js";
export type { IslandReport } from "./coarse/landforms/island/report.js";
export type {
  TectonicLandform,
  CrustLandform,
  LayeredLandform,
  IslandLandform,
  HeightmapLandform,
} from "./coarse/landforms/settings.js";
export type { StreamPowerErosion, DropletErosion } from "./coarse/erosion/settings.js";
export type { ScatterKind, ScatterObject } from "./world/scatter.js";
export type { Erosion, Landform } from "./world/landform-options.js";
export type { ClimateOptions, RuntimeOptions, WorldOptions } from "./world/options.js";
export type { RayHit } from "./world/raycast.js";
export type { River, RiverPoint } from "./world/rivers.js";
export type { Surface, Water } from "./world/surface.js";
export type { Core, Deposit, OreSample, OreSign, VoxelBox, Voxels } from "./world/underground.js";
export type { Vector } from "./world/vector.js";
export type { World } from "./world/world.js";
