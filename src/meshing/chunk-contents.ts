import { Site } from "../ecology/site.js";
import type { Ground } from "../ground/ground.js";
import { tileRegion } from "../ground/tiles.js";
import { Arena } from "../math/arena.js";
import { CHUNK_TEXTURE_WIDTH, LAST_MESH_LEVEL, MAPS, PAINT_SIDE, TEXELS_PER_TREE, treeRowOf } from "./layout.js";
import { type Bitmap, blankBitmap } from "./bitmap.js";
import { paintCover, disturbanceOf } from "./cover-maps.js";
import { paintNormalMap } from "./normal-map.js";
import { paintGeology } from "./geology-maps.js";
import { farTreesOf, type ModelIndices, packObjects, packTrees, paintShade, placeObjects } from "./objects.js";
import { erasePaint, rasterizePaint } from "./paint.js";
import { paintSkyline } from "./skyline.js";
import { clearGrassAtOpenings, darkenOpenings } from "./volumes/openings.js";
import { buildWaterMesh, type WaterMesh } from "./water-mesh.js";

export interface ContentOptions {
  /** Whether to build the chunk's water mesh. */
  water?: boolean;
  /** The coarsest level whose chunks carry scatter. By default, none do. */
  lastScatterLevel?: number;
  /** Which model draws each species. */
  models?: ModelIndices;
}

export interface ChunkContents {
  /** The chunk's data texture. layout.ts describes its layout. */
  bitmap: Bitmap;
  /** The number of tree impostors in the bitmap. */
  trees: number;
  /** The row at which they start. */
  treeRow: number;
  /** The largest height or width of those trees, in metres. */
  treeReach: number;
  /** The row at which the paint map starts, or 0 if there is none. */
  paintRow: number;
  /** Whether any grass grows on it. */
  hasGrass: boolean;
  /** Whether a cave, a carving or a fill shows on it that its mesh is too coarse to draw. */
  hasOpenings: boolean;
  /** `OBJECT_FLOATS` for each object that may be drawn as a mesh. */
  objects: Float32Array;
  water: WaterMesh | null;
}

/** Bitmaps grow by this many rows at a time, so that the texture pool holds few different sizes. */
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
  const { water = false, lastScatterLevel = -1, models } = options;
  const { generator } = ground;
  const region = tileRegion(level, x, z);
  const site = new Site(ground, region, scratch.reset(), true);
  const treeRow = treeRowOf(generator.layers.overlays.length);
  const disturbed = disturbanceOf(ground, site);
  const paint = clearGrassAtOpenings(ground, site, rasterizePaint(ground, site));
  if (paint && disturbed) erasePaint(paint, site, disturbed);
  // The bitmap's size depends on the trees, and they on the cover.
  const bytes = scratch.bytes(4 * CHUNK_TEXTURE_WIDTH * treeRow);
  const texels = new Uint8ClampedArray(bytes.buffer, bytes.byteOffset, bytes.length);
  const maps = { width: CHUNK_TEXTURE_WIDTH, rows: treeRow, texels };
  const hasGrass = paintCover(maps, ground, site, disturbed, paint);
  // The finest chunks must show exactly the objects that queries find, so they do not use the cached cover.
  if (level === 0) site.covers = null;
  const uneditedSite = disturbed ? new Site(ground.built, region, scratch, true) : site;
  // Place objects by the unedited cover. Otherwise an edit would move far trees all over its chunk.
  if (disturbed && level > 0 && level <= lastScatterLevel)
    paintCover({ ...maps, texels: texels.slice() }, ground, uneditedSite, null, null);
  const objects = level <= lastScatterLevel ? placeObjects(ground, uneditedSite, site, models) : [];
  const trees = farTreesOf(objects);
  const paintRow = treeRow + rowsFor(trees.length * TEXELS_PER_TREE);
  const bitmap = blankBitmap(CHUNK_TEXTURE_WIDTH, paintRow + (paint ? rowsFor(PAINT_SIDE * PAINT_SIDE) : 0));
  bitmap.texels.set(maps.texels);
  if (paint) bitmap.texels.set(paint, 4 * CHUNK_TEXTURE_WIDTH * paintRow);
  paintGeology(bitmap, ground, site);
  paintNormalMap(bitmap, MAPS.normal, ground, region, scratch);
  paintSkyline(bitmap, ground, site);
  paintShade(bitmap, objects, site);
  packTrees(bitmap, treeRow, trees, site);
  return {
    bitmap,
    trees: trees.length,
    treeRow,
    treeReach: trees.reduce((max, { height, width }) => Math.max(max, height, width), 0),
    paintRow: paint ? paintRow : 0,
    hasGrass,
    hasOpenings: darkenOpenings(bitmap, ground, site),
    objects: packObjects(bitmap, level <= LAST_MESH_LEVEL ? objects : [], site),
    water: water ? buildWaterMesh(ground, site) : null,
  };
}
