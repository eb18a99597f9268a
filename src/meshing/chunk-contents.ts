import { Site } from "../ecology/site.js";
import type { Ground } from "../ground/ground.js";
import { tileRegion } from "../ground/tiles.js";
import { Arena } from "../math/arena.js";
import {
  type Bitmap,
  blankBitmap,
  CHUNK_TEXTURE_WIDTH,
  LAST_MESH_LEVEL,
  MAPS,
  PAINT_SIDE,
  TEXELS_A_TREE,
  treeRowOf,
} from "./layout.js";
import { paintCover, paintGeology, paintRelief, turnedGround } from "./maps.js";
import { farTreesOf, type LookNumbers, packObjects, packTrees, paintShade, standObjects } from "./objects.js";
import { scrapePaint, tracePaint } from "./paint.js";
import { paintSkyline } from "./skyline.js";
import { mowOpenings, paintMouths } from "./volumes/mouths.js";
import { buildWaterMesh, type WaterMesh } from "./water-mesh.js";

export interface ContentOptions {
  /** Whether to make the mesh of its water. */
  water?: boolean;
  /** The coarsest level whose chunks carry scatter. Default: none do. */
  lastScatterLevel?: number;
  looks?: LookNumbers;
}

export interface ChunkContents {
  /** Laid out as layout.ts says. */
  bitmap: Bitmap;
  /** How many trees the bitmap holds. */
  trees: number;
  treeRow: number;
  /** Metres: the most by which one of them rises from its foot, or spreads from it. */
  treeReach: number;
  /** Where its map of paint starts; 0 if it has none. */
  paintRow: number;
  /** Whether any grass grows on it. */
  hasGrass: boolean;
  /** Whether it is too coarse to draw a cave, a carving or a fill that shows on it. */
  hasMouths: boolean;
  /** `OBJECT_FLOATS` for each object that may be drawn as a mesh. */
  objects: Float32Array;
  water: WaterMesh | null;
}

/** Bitmaps grow by this many rows at a time, so that there are few sizes of texture to pool. */
const ROW_STEP = 32;
const rowsFor = (texels: number): number => ROW_STEP * Math.ceil(texels / (CHUNK_TEXTURE_WIDTH * ROW_STEP));
const scratch = new Arena();

export function buildChunkContents(
  ground: Ground,
  level: number,
  x: number,
  z: number,
  options: ContentOptions,
): ChunkContents {
  const { water = false, lastScatterLevel = -1, looks } = options;
  const { generator } = ground;
  const region = tileRegion(level, x, z);
  const site = new Site(ground, region, scratch.reset(), true);
  const treeRow = treeRowOf(generator.layers.overlays.length);
  const turned = turnedGround(ground, site);
  const paint = mowOpenings(ground, site, tracePaint(ground, site));
  if (paint && turned) scrapePaint(paint, site, turned);
  // The bitmap's size depends on the trees, and they on the cover.
  const bytes = scratch.bytes(4 * CHUNK_TEXTURE_WIDTH * treeRow);
  const texels = new Uint8ClampedArray(bytes.buffer, bytes.byteOffset, bytes.length);
  const maps = { width: CHUNK_TEXTURE_WIDTH, rows: treeRow, texels };
  const hasGrass = paintCover(maps, ground, site, turned, paint);
  // The finest chunks must show just what queries find.
  if (level === 0) site.covers = null;
  const rules = turned ? new Site(ground.built, region, scratch, true) : site;
  // Or an edit would move far trees all over its chunk.
  if (turned && level > 0 && level <= lastScatterLevel)
    paintCover({ ...maps, texels: texels.slice() }, ground, rules, null, null);
  const objects = level <= lastScatterLevel ? standObjects(ground, rules, site, looks) : [];
  const trees = farTreesOf(objects);
  const paintRow = treeRow + rowsFor(trees.length * TEXELS_A_TREE);
  const bitmap = blankBitmap(CHUNK_TEXTURE_WIDTH, paintRow + (paint ? rowsFor(PAINT_SIDE * PAINT_SIDE) : 0));
  bitmap.texels.set(maps.texels);
  if (paint) bitmap.texels.set(paint, 4 * CHUNK_TEXTURE_WIDTH * paintRow);
  paintGeology(bitmap, ground, site);
  paintRelief(bitmap, MAPS.relief, ground, region, scratch);
  paintSkyline(bitmap, ground, site);
  paintShade(bitmap, objects, site);
  packTrees(bitmap, treeRow, trees, site);
  return {
    bitmap,
    trees: trees.length,
    treeRow,
    treeReach: trees.reduce((most, { height, width }) => Math.max(most, height, width), 0),
    paintRow: paint ? paintRow : 0,
    hasGrass,
    hasMouths: paintMouths(bitmap, ground, site),
    objects: packObjects(bitmap, level <= LAST_MESH_LEVEL ? objects : [], site),
    water: water ? buildWaterMesh(ground, site) : null,
  };
}
