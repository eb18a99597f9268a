import { Site } from "../ecology/site.js";
import type { Ground } from "../ground/ground.js";
import { TILE_CELLS, tileRegion } from "../ground/tiles.js";
import { siteArena } from "../math/site-memory.js";
import { bake, type BakedMaps, type BakeOptions, type Survey } from "./bake/bake.js";
import { type Bitmap, blankBitmap, copyOfBitmap } from "./bitmap.js";
import { disturbanceOf, paintCover } from "./cover-maps.js";
import { paintGeology } from "./geology-maps.js";
import {
  CHUNK_TEXTURE_WIDTH,
  LAST_FULL_LEVEL,
  LAST_MESH_LEVEL,
  PAINT_SIDE,
  rowsOfMaps,
  TEXELS_PER_TREE,
  treeRowAt,
} from "./layout.js";
import { kernelBitmap } from "./map-kernels.js";
import type { ChunkObject, ModelIndices } from "./object-look.js";
import { farTreesOf, packObjects, packTrees, paintPlantedWoods, paintShade, placeObjects } from "./objects.js";
import { rasterizePaint } from "./paint.js";
import { paintRelief } from "./relief.js";
import { paintSkyline } from "./skyline.js";
import { clearGrassAtOpenings, darkenOpenings } from "./volumes/openings.js";
import { buildWaterMesh, type WaterMesh } from "./water-mesh.js";

/**
 * A square of 64 × 64 cells, each 2^`level` metres wide. (`x`, `z`) times its size is its corner with the least x and
 * z.
 */
export interface ChunkAddress {
  level: number;
  x: number;
  z: number;
}

export interface ContentOptions extends BakeOptions {
  /** Whether to build the chunk's water mesh. */
  water?: boolean;
  /** The coarsest level whose chunks carry scatter. By default, none do. */
  lastScatterLevel?: number;
  /** Whether to hand back the survey, for finer maps that will soon be asked for. */
  withSurvey?: boolean;
  /** Which model draws each species. */
  models?: ModelIndices;
}

export interface ChunkRequest extends ChunkAddress {
  contents: ContentOptions;
}

export interface ChunkContents {
  /** The chunk's data texture. layout.ts describes its layout. */
  bitmap: Bitmap;
  /** Its ground, with all three maps. */
  baked: BakedMaps;
  /** What they were baked from, which spares `bakeDetail` a third of its work. The finest chunks have none. */
  survey: Survey | null;
  /** The number of tree impostors in the bitmap. */
  trees: number;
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

type Found = Survey & Pick<ChunkContents, "hasGrass" | "hasOpenings"> & { site: Site; objects: ChunkObject[] };

/** Finds all that lies on a chunk. The next call overwrites it. */
export function surveyChunk(ground: Ground, { level, x, z, contents }: ChunkRequest): Found {
  const { lastScatterLevel = -1, lastTreeLevel, models } = contents;
  const region = tileRegion(level, x, z);
  const site = new Site(ground, region, siteArena().reset(), true);
  const disturbed = disturbanceOf(ground, site);
  const paint = clearGrassAtOpenings(ground, site, rasterizePaint(ground, site, disturbed));
  const rows = rowsOfMaps(ground.generator.layers.overlays.length);
  const maps = kernelBitmap(CHUNK_TEXTURE_WIDTH, rows);
  const hasGrass = paintCover(maps, ground, site, disturbed, paint);
  // The finest chunks must show exactly the objects that queries find, so they do not use the cached cover.
  if (level === 0) site.covers = 0;
  const uneditedSite = disturbed ? new Site(ground.built, region, site.memory, true) : site;
  // Place objects by the unedited cover. Otherwise an edit would move far trees all over its chunk.
  if (disturbed && level > 0 && level <= lastScatterLevel)
    paintCover(kernelBitmap(CHUNK_TEXTURE_WIDTH, rows), ground, uneditedSite, null, null);
  const objects = level <= lastScatterLevel ? placeObjects(ground, uneditedSite, site, models) : [];
  if (level >= LAST_FULL_LEVEL) paintPlantedWoods(maps, ground, site);
  paintGeology(maps, ground, site);
  paintSkyline(maps, ground, site);
  // On the trees' last level, the canopy's colour hides their shade.
  if (level !== lastTreeLevel) paintShade(maps, objects, site);
  const hasOpenings = darkenOpenings(maps, ground, site);
  return { site, heights: site.ground.height, maps, paint, objects, hasGrass, hasOpenings };
}

export function buildChunkContents(
  ground: Ground,
  request: ChunkRequest,
  found = surveyChunk(ground, request),
): ChunkContents {
  const { level, x, z, contents } = request;
  const { site, heights, maps, paint, objects, hasGrass, hasOpenings } = found;
  const region = tileRegion(level, x, z);
  const sources = { heights, maps, paint, region, relief: paintRelief(ground, region) };
  const trees = farTreesOf(objects);
  const treeRow = treeRowAt(level);
  const paintRow = treeRow + rowsFor(trees.length * TEXELS_PER_TREE);
  // Only the blades of grass read the paint map.
  const keptPaint = level === 0 && hasGrass ? paint : null;
  const bitmap = blankBitmap(CHUNK_TEXTURE_WIDTH, paintRow + (keptPaint ? rowsFor(PAINT_SIDE * PAINT_SIDE) : 0));
  bitmap.texels.set(maps.texels.subarray(0, 4 * CHUNK_TEXTURE_WIDTH * treeRow));
  if (keptPaint) bitmap.texels.set(keptPaint, 4 * CHUNK_TEXTURE_WIDTH * paintRow);
  packTrees(bitmap, treeRow, trees, site);
  // The finest chunks get no finer maps later, so that an edit shows sharply at once. Paint has sharp edges too.
  const doublings = Number(level === 0) + Number(paint !== null);
  return {
    bitmap,
    baked: bake(ground, sources, (TILE_CELLS << doublings) + 1, contents, true),
    survey:
      level > 0 && contents.withSurvey
        ? { heights: heights.slice(), maps: copyOfBitmap(maps), paint: paint?.slice() ?? null }
        : null,
    trees: trees.length,
    treeReach: trees.reduce((max, { height, width }) => Math.max(max, height, width), 0),
    paintRow: keptPaint ? paintRow : 0,
    hasGrass,
    hasOpenings,
    objects: packObjects(bitmap, level <= LAST_MESH_LEVEL ? objects : [], site),
    water: contents.water ? buildWaterMesh(ground, site) : null,
  };
}

export interface DetailRequest extends ChunkRequest {
  /** How many levels finer than the mesh the maps are: 1 or 2. */
  extraLevels: number;
  withLayers: boolean;
  /** That of the chunk's contents, if it was kept. */
  survey?: Survey;
}

/** Bakes a chunk's ground more finely than its contents have it. */
export function bakeDetail(ground: Ground, request: DetailRequest): BakedMaps {
  const { level, x, z, extraLevels, contents, withLayers } = request;
  siteArena().reset();
  // Trees are placed only for their shade.
  const lastScatterLevel = level === contents.lastTreeLevel ? -1 : contents.lastScatterLevel;
  const survey = request.survey ?? surveyChunk(ground, { ...request, contents: { ...contents, lastScatterLevel } });
  const maps = kernelBitmap(survey.maps.width, survey.maps.rows);
  maps.texels.set(survey.maps.texels);
  const finer = Math.min(extraLevels, level);
  const cells = TILE_CELLS << finer;
  const relief = paintRelief(ground, { level: level - finer, column: x * cells, row: z * cells, side: cells + 1 });
  const sources = { heights: survey.heights, paint: survey.paint, maps, region: tileRegion(level, x, z), relief };
  return bake(ground, sources, (TILE_CELLS << extraLevels) + 1, contents, withLayers);
}
