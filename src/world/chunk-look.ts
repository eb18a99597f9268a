import { coverOf } from "../detail/cover.js";
import { Site } from "../detail/cover-site.js";
import { SCATTER_KINDS, TREE_KINDS } from "../detail/scatter-rules.js";
import { type Ground, TILE_CELLS, tileRegion } from "./ground.js";
import { paintBeds } from "./look/beds.js";
import { paintFoliage } from "./look/foliage.js";
import { paintGrain } from "./look/grain.js";
import { LEAST_WIDTH, PICTURES, RELIEF_ROW, type Sheet, TEXELS_A_TREE } from "./look/layout.js";
import { paintCover, paintGeology, paintRelief } from "./look/maps.js";
import { modelsOf } from "./look/models.js";
import { isTree, LAST_MESH_LEVEL, packObjects, packTrees, standObjects } from "./look/objects.js";
import { paintPortrait } from "./look/portrait.js";
import { paintSkyline } from "./look/skyline.js";
import { buildWaterMesh, type WaterMesh } from "./look/water-mesh.js";

export interface ChunkLookOptions {
  /** How many levels finer than its mesh a chunk's relief is. Default 0. */
  fineness?: number;
  /** Whether to make the mesh of its water. */
  water?: boolean;
  /** The coarsest level whose chunks carry scatter. Default: none do. */
  lastScatterLevel?: number;
}

export interface ChunkLookData {
  /** Laid out as look/layout.ts says. */
  sheet: Sheet;
  reliefSide: number;
  /** How many trees the sheet holds. */
  trees: number;
  /** Whether any grass grows on it. */
  hasGrass: boolean;
  /** `OBJECT_FLOATS` for each object that may be drawn as a mesh. */
  objects: Float32Array;
  water: WaterMesh | null;
}

/** Sheets grow by this many rows at a time, so that there are few sizes of texture to pool. */
const ROW_STEP = 32;
/** Metres of sea under which no relief shows. */
const HIDDEN_DEPTH = 60;

export function buildChunkLook(ground: Ground, level: number, x: number, z: number, options: ChunkLookOptions): ChunkLookData {
  const { fineness = 0, water = false, lastScatterLevel = -1 } = options;
  const { generator } = ground;
  const cover = coverOf(generator.coarse);
  const region = tileRegion(level, x, z);
  const site = new Site(generator, ground, region);
  const isHidden = water && site.ground.height.every((height) => height < -HIDDEN_DEPTH);
  const finer = isHidden ? 0 : Math.min(fineness, level);
  const reliefSide = (TILE_CELLS << finer) + 1;

  const rules = (): Site => {
    // Meshes are near enough to walk up to, so they are placed by the finest ground wherever it is made anyway.
    if (level <= LAST_MESH_LEVEL && finer > 0)
      return new Site(generator, generator, { level: 0, column: site.left, row: site.bottom, side: reliefSide });
    return ground.edits.blocks.size > 0 ? new Site(generator, generator, region) : site;
  };
  const objects = level <= lastScatterLevel && !isHidden ? standObjects(ground, rules(), site, cover) : [];
  const trees = objects.filter(isTree);

  const width = Math.max(LEAST_WIDTH, reliefSide);
  const treeRow = RELIEF_ROW + reliefSide;
  const rows = treeRow + ROW_STEP * Math.ceil((trees.length * TEXELS_A_TREE) / (width * ROW_STEP));
  const sheet = { width, rows, texels: new Uint8ClampedArray(4 * width * rows) };
  const hasGrass = paintCover(sheet, ground, site, cover);
  paintGeology(sheet, ground, site);
  paintRelief(sheet, ground, site, level - finer);
  paintSkyline(sheet, ground, site);
  packTrees(sheet, treeRow, trees, site);
  return {
    sheet,
    reliefSide,
    trees: trees.length,
    hasGrass,
    objects: packObjects(sheet, level <= LAST_MESH_LEVEL ? objects : [], site),
    water: water ? buildWaterMesh(ground, site) : null,
  };
}

/** Further worker jobs for drawing, as `(ground, input) => output`. */
export const LOOK_JOBS = {
  groundTextures: (ground: Ground, _: null) => ({ ...paintGrain(), beds: paintBeds(ground) }),
  /** The models are in the order of `SCATTER_KINDS`. */
  flora(_ground: Ground, _: null) {
    const atlas = paintFoliage();
    const models = SCATTER_KINDS.map(modelsOf);
    for (let kind = 0; kind < TREE_KINDS.length; kind++) paintPortrait(atlas, PICTURES.farTrees + kind, models[kind][0]);
    return { atlas, models };
  },
  /** A chunk's sheet over again, after the graphics context was lost. */
  sheet: (ground: Ground, { level, x, z, look }: { level: number; x: number; z: number; look: ChunkLookOptions }): Sheet =>
    buildChunkLook(ground, level, x, z, look).sheet,
};
