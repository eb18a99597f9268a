import type { Form } from "../ecology/tables.js";
import type { Ground } from "../ground/ground.js";
import type { TileData } from "../ground/tile-store.js";
import { bedsOf } from "./art/beds.js";
import { paintFoliage } from "./art/foliage.js";
import { lodMeshesOf } from "./art/forms.js";
import { paintGroundTextures } from "./art/ground-textures.js";
import { bakeImpostors, type ImpostorSource } from "./art/impostors.js";
import { type Bitmap, copyOfBitmap } from "./bitmap.js";
import { bakeDetail, type ChunkRequest } from "./chunk-contents.js";
import { buildChunk, type ChunkData } from "./chunk.js";

/** One of the built-in forms, or the parts of a game's custom model. */
export type ModelRequest = { form: Form; isYoung: boolean } | { parts: ImpostorSource[] };

/** What workers make for a renderer, as `(ground, input) => output`. */
export const MESHING_JOBS = {
  chunk: (ground: Ground, request: ChunkRequest): { chunk: ChunkData; tile: TileData } => ({
    chunk: buildChunk(ground, request),
    tile: ground.exportTile(request.level, request.x, request.z),
  }),
  // A copy, since a job's arrays leave the worker and the bake still reads these.
  beds: (ground: Ground, _input: null): Bitmap => copyOfBitmap(bedsOf(ground)),
  detailMaps: bakeDetail,
};

/** What they make that is the same in every world, as `input => output`. */
export const ART_JOBS = {
  groundTextures: (_input: null) => paintGroundTextures(),
  /** Builds the meshes of each built-in model, and bakes the impostors of the first `trees` models. */
  scatterModels({ models, trees }: { models: ModelRequest[]; trees: number }) {
    const atlas = paintFoliage();
    const meshes = models.map((model) => ("form" in model ? lodMeshesOf(model.form, model.isYoung) : []));
    const sources = models
      .slice(0, trees)
      .map((model, k) => ("parts" in model ? model.parts : [{ ...meshes[k][0], texture: atlas }]));
    return { atlas, meshes, impostors: bakeImpostors(sources) };
  },
};
