import { coverOf } from "../detail/cover.js";
import { Site } from "../detail/cover-site.js";
import { SCATTER_KINDS, TREE_KINDS } from "../detail/scatter-rules.js";
import { Arena } from "../math/arena.js";
import { type Ground, TILE_CELLS, tileRegion } from "./ground.js";
import { paintBeds } from "./look/beds.js";
import { paintFoliage } from "./look/foliage.js";
import { paintGrain } from "./look/grain.js";
import {
  blankSheet,
  LAST_MESH_LEVEL,
  MAPS,
  PICTURES,
  SHEET_WIDTH,
  type Sheet,
  TEXELS_A_TREE,
  TREE_ROW,
} from "./look/layout.js";
import { paintCover, paintGeology, paintRelief } from "./look/maps.js";
import { modelsOf } from "./look/models.js";
import { isTree, packObjects, packTrees, paintShade, standObjects } from "./look/objects.js";
import { paintPortrait } from "./look/portrait.js";
import { paintSkyline } from "./look/skyline.js";
import { buildWaterMesh, type WaterMesh } from "./look/water-mesh.js";

export interface ChunkLookOptions {
  /** Whether to make the mesh of its water. */
  water?: boolean;
  /** The coarsest level whose chunks carry scatter. Default: none do. */
  lastScatterLevel?: number;
}

export interface ChunkLookData {
  /** Laid out as look/layout.ts says. */
  sheet: Sheet;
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
const scratch = new Arena();

export function buildChunkLook(
  ground: Ground,
  level: number,
  x: number,
  z: number,
  options: ChunkLookOptions,
): ChunkLookData {
  const { water = false, lastScatterLevel = -1 } = options;
  const { generator } = ground;
  const cover = coverOf(generator.coarse);
  const region = tileRegion(level, x, z);
  const site = new Site(generator, ground, region, scratch.reset());
  const rules = ground.edits.blocks.size > 0 ? new Site(generator, generator, region, scratch) : site;
  const objects = level <= lastScatterLevel ? standObjects(ground, rules, site, cover) : [];
  const trees = objects.filter(isTree);
  const sheet = blankSheet(
    SHEET_WIDTH,
    TREE_ROW + ROW_STEP * Math.ceil((trees.length * TEXELS_A_TREE) / (SHEET_WIDTH * ROW_STEP)),
  );
  const hasGrass = paintCover(sheet, ground, site, cover);
  paintGeology(sheet, ground, site);
  paintRelief(sheet, MAPS.relief, ground, region, scratch);
  paintSkyline(sheet, ground, site);
  paintShade(sheet, objects, site);
  packTrees(sheet, trees, site);
  return {
    sheet,
    trees: trees.length,
    hasGrass,
    objects: packObjects(sheet, level <= LAST_MESH_LEVEL ? objects : [], site),
    water: water ? buildWaterMesh(ground, site) : null,
  };
}

/** Further worker jobs for drawing, as `(ground, input) => output`. */
export const LOOK_JOBS = {
  groundTextures: (ground: Ground, _input: null) => ({ ...paintGrain(), beds: paintBeds(ground) }),
  /** The models are in the order of `SCATTER_KINDS`. */
  flora(_ground: Ground, _input: null) {
    const atlas = paintFoliage();
    const models = SCATTER_KINDS.map(modelsOf);
    for (let kind = 0; kind < TREE_KINDS.length; kind++)
      paintPortrait(atlas, PICTURES.farTrees + kind, models[kind][0]);
    return { atlas, models };
  },
  /** A chunk's relief from `finer` levels below its own. */
  relief(ground: Ground, { level, x, z, finer }: { level: number; x: number; z: number; finer: number }): Sheet {
    const cells = TILE_CELLS << finer;
    const sheet = blankSheet(cells + 1, cells + 1);
    paintRelief(
      sheet,
      { x: 0, y: 0, side: cells + 1 },
      ground,
      {
        level: level - finer,
        column: x * cells,
        row: z * cells,
      },
      scratch.reset(),
    );
    return sheet;
  },
  /** A chunk's sheet over again, after the graphics context was lost. */
  sheet: (
    ground: Ground,
    { level, x, z, look }: { level: number; x: number; z: number; look: ChunkLookOptions },
  ): Sheet => buildChunkLook(ground, level, x, z, look).sheet,
};

export type LookJob = keyof typeof LOOK_JOBS;
