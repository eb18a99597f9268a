import { Site } from "../ecology/site.js";
import { type Ground, tileRegion } from "../ground/ground.js";
import { Arena } from "../math/arena.js";
import {
  type Bitmap,
  blankBitmap,
  CHUNK_TEXTURE_WIDTH,
  LAST_MESH_LEVEL,
  MAPS,
  TEXELS_A_TREE,
  TREE_ROW,
} from "./layout.js";
import { paintCover, paintGeology, paintRelief } from "./maps.js";
import { isTree, packObjects, packTrees, paintShade, standObjects } from "./objects.js";
import { paintSkyline } from "./skyline.js";
import { buildWaterMesh, type WaterMesh } from "./water-mesh.js";

export interface ContentOptions {
  /** Whether to make the mesh of its water. */
  water?: boolean;
  /** The coarsest level whose chunks carry scatter. Default: none do. */
  lastScatterLevel?: number;
}

export interface ChunkContents {
  /** Laid out as layout.ts says. */
  bitmap: Bitmap;
  /** How many trees the bitmap holds. */
  trees: number;
  /** Whether any grass grows on it. */
  hasGrass: boolean;
  /** `OBJECT_FLOATS` for each object that may be drawn as a mesh. */
  objects: Float32Array;
  water: WaterMesh | null;
}

/** Bitmaps grow by this many rows at a time, so that there are few sizes of texture to pool. */
const ROW_STEP = 32;
const scratch = new Arena();

export function buildChunkContents(
  ground: Ground,
  level: number,
  x: number,
  z: number,
  options: ContentOptions,
): ChunkContents {
  const { water = false, lastScatterLevel = -1 } = options;
  const { generator } = ground;
  const { cover } = generator;
  const region = tileRegion(level, x, z);
  const site = new Site(generator, ground, region, scratch.reset());
  const rules = ground.edits.blocks.size > 0 ? new Site(generator, generator, region, scratch) : site;
  const objects = level <= lastScatterLevel ? standObjects(ground, rules, site, cover) : [];
  const trees = objects.filter(isTree);
  const bitmap = blankBitmap(
    CHUNK_TEXTURE_WIDTH,
    TREE_ROW + ROW_STEP * Math.ceil((trees.length * TEXELS_A_TREE) / (CHUNK_TEXTURE_WIDTH * ROW_STEP)),
  );
  const hasGrass = paintCover(bitmap, ground, site, cover);
  paintGeology(bitmap, ground, site);
  paintRelief(bitmap, MAPS.relief, ground, region, scratch);
  paintSkyline(bitmap, ground, site);
  paintShade(bitmap, objects, site);
  packTrees(bitmap, trees, site);
  return {
    bitmap,
    trees: trees.length,
    hasGrass,
    objects: packObjects(bitmap, level <= LAST_MESH_LEVEL ? objects : [], site),
    water: water ? buildWaterMesh(ground, site) : null,
  };
}
