import type { Form } from "../ecology/tables.js";
import type { Ground } from "../ground/ground.js";
import type { TileData } from "../ground/tile-store.js";
import { TILE_CELLS } from "../ground/tiles.js";
import { Arena } from "../math/arena.js";
import { paintBeds } from "./art/beds.js";
import { paintFoliage } from "./art/foliage.js";
import { lodMeshesOf } from "./art/forms.js";
import { paintGroundTextures } from "./art/ground-textures.js";
import { bakeImpostors, type ImpostorSource } from "./art/impostors.js";
import { buildChunkContents, type ContentOptions } from "./chunk-contents.js";
import { buildChunk, type ChunkData, type ChunkRequest } from "./chunk.js";
import { type Bitmap, blankBitmap } from "./bitmap.js";
import { paintNormalMap } from "./normal-map.js";

/** One of the built-in forms, or the parts of a game's custom model. */
export type ModelRequest = { form: Form; isYoung: boolean } | { parts: ImpostorSource[] };

const scratch = new Arena();

/** What workers make for a renderer, as `(ground, input) => output`. */
export const MESHING_JOBS = {
  chunk: (ground: Ground, request: ChunkRequest): { chunk: ChunkData; tile: TileData } => ({
    chunk: buildChunk(ground, request),
    tile: ground.exportTile(request.level, request.x, request.z),
  }),
  groundTextures: (ground: Ground, _input: null) => ({ ...paintGroundTextures(), beds: paintBeds(ground) }),
  /** Builds the meshes of each built-in model, and bakes the impostors of the first `trees` models. */
  scatterModels(_ground: Ground, { models, trees }: { models: ModelRequest[]; trees: number }) {
    const atlas = paintFoliage();
    const meshes = models.map((model) => ("form" in model ? lodMeshesOf(model.form, model.isYoung) : []));
    const sources = models
      .slice(0, trees)
      .map((model, k) => ("parts" in model ? model.parts : [{ ...meshes[k][0], texture: atlas }]));
    return { atlas, meshes, impostors: bakeImpostors(sources) };
  },
  /** A chunk's detail normal map, sampled `extraLevels` levels finer than its mesh. */
  normalMap(
    ground: Ground,
    { level, x, z, extraLevels }: { level: number; x: number; z: number; extraLevels: number },
  ): Bitmap {
    const cells = TILE_CELLS << extraLevels;
    const bitmap = blankBitmap(cells + 1, cells + 1);
    paintNormalMap(
      bitmap,
      { x: 0, y: 0, side: cells + 1 },
      ground,
      {
        level: level - extraLevels,
        column: x * cells,
        row: z * cells,
      },
      scratch.reset(),
    );
    return bitmap;
  },
  /** Rebuilds a chunk's data texture after the graphics context was lost. */
  chunkTexture: (
    ground: Ground,
    { level, x, z, contents }: { level: number; x: number; z: number; contents: ContentOptions },
  ): Bitmap => buildChunkContents(ground, level, x, z, contents).bitmap,
};
