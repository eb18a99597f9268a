import { SCATTER_KINDS, TREE_KINDS } from "../ecology/scatter.js";
import { type Ground, TILE_CELLS, type TileData } from "../ground/ground.js";
import { Arena } from "../math/arena.js";
import { paintBeds } from "./art/beds.js";
import { paintFoliage } from "./art/foliage.js";
import { paintGrain } from "./art/grain.js";
import { modelsOf } from "./art/models.js";
import { paintPortrait } from "./art/portrait.js";
import { buildChunkContents, type ContentOptions } from "./chunk-contents.js";
import { buildChunk, type ChunkData, type ChunkRequest } from "./chunk.js";
import { type Bitmap, blankBitmap, PICTURES } from "./layout.js";
import { paintRelief } from "./maps.js";

const scratch = new Arena();

/** What workers make for a renderer, as `(ground, input) => output`. */
export const MESHING_JOBS = {
  chunk: (ground: Ground, request: ChunkRequest): { chunk: ChunkData; tile: TileData } => ({
    chunk: buildChunk(ground, request),
    tile: ground.makeTile(request.level, request.x, request.z),
  }),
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
  relief(ground: Ground, { level, x, z, finer }: { level: number; x: number; z: number; finer: number }): Bitmap {
    const cells = TILE_CELLS << finer;
    const bitmap = blankBitmap(cells + 1, cells + 1);
    paintRelief(
      bitmap,
      { x: 0, y: 0, side: cells + 1 },
      ground,
      {
        level: level - finer,
        column: x * cells,
        row: z * cells,
      },
      scratch.reset(),
    );
    return bitmap;
  },
  /** A chunk's texture over again, after the graphics context was lost. */
  chunkTexture: (
    ground: Ground,
    { level, x, z, contents }: { level: number; x: number; z: number; contents: ContentOptions },
  ): Bitmap => buildChunkContents(ground, level, x, z, contents).bitmap,
};
