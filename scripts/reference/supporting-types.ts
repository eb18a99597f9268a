// The types that public signatures name, but that the package does not export. They get a page of the reference.
// `npm run docs` fails if one is missing here.
export type { ScatterOptions } from "../../plugin/common/look-options.js";
export type { MeshOptions } from "../../plugin/common/scene-context.js";
export type { Hit } from "../../plugin/identify.js";
export type { RiverMouth } from "../../src/coarse/world.js";
export type { WaterKind } from "../../src/detail/water.js";
export type { RockSize } from "../../src/ecology/kinds.js";
export type { BaseLayer } from "../../src/ecology/layers.js";
export type { Form } from "../../src/ecology/tables.js";
export type { BiomeWhere, Range } from "../../src/ecology/where.js";
export type { GeneratorVersion } from "../../src/generators/settings.js";
export type { CaveKind } from "../../src/geology/caves/plan.js";
export type { BuiltInOre } from "../../src/geology/ores.js";
export type { BuiltInRock } from "../../src/geology/rocks.js";
export type { Box } from "../../src/ground/area.js";
export type { GroundEdit } from "../../src/ground/edits.js";
export type { Earthmoving } from "../../src/ground/earthmoving.js";
export type { StoredFeature } from "../../src/ground/feature.js";
export type { Stamp } from "../../src/ground/stamp.js";
export type { WorkerLike } from "../../src/jobs/endpoint.js";
export type { Bytes } from "../../src/math/bytes.js";
export type { Grid } from "../../src/math/grid.js";
export type { Painting } from "../../src/ground/paint.js";
export type { Planting } from "../../src/ground/planted.js";
export type { Sculpting } from "../../src/ground/volumes/carve.js";
export type { MoveOptions } from "../../src/world/world.js";
