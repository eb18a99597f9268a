import type { Form } from "../ecology/tables.js";
import type { Ground } from "../ground/ground.js";
import type { TileData } from "../ground/tile-store.js";
import { TILE_CELLS } from "../ground/tiles.js";
import { Arena } from "../math/arena.js";
import { paintBeds } from "./art/beds.js";
import { paintFoliage } from "./art/foliage.js";
import { modelsOf } from "./art/forms.js";
import { paintGrain } from "./art/grain.js";
import { paintPortraits, type Sitter } from "./art/portrait.js";
import { buildChunkContents, type ContentOptions } from "./chunk-contents.js";
import { buildChunk, type ChunkData, type ChunkRequest } from "./chunk.js";
import { type Bitmap, blankBitmap } from "./layout.js";
import { paintRelief } from "./maps.js";

/** One of our forms, or the parts of a game's own mesh. */
export type LookRequest = { form: Form; isYoung: boolean } | { parts: Sitter[] };

const scratch = new Arena();

/** What workers make for a renderer, as `(ground, input) => output`. */
export const MESHING_JOBS = {
  chunk: (ground: Ground, request: ChunkRequest): { chunk: ChunkData; tile: TileData } => ({
    chunk: buildChunk(ground, request),
    tile: ground.exportTile(request.level, request.x, request.z),
  }),
  groundTextures: (ground: Ground, _input: null) => ({ ...paintGrain(), beds: paintBeds(ground) }),
  /** The models of each built-in look, and the portraits of the first `trees` of all. */
  flora(_ground: Ground, { looks, trees }: { looks: LookRequest[]; trees: number }) {
    const atlas = paintFoliage();
    const models = looks.map((look) => ("form" in look ? modelsOf(look.form, look.isYoung) : []));
    const sitters = looks
      .slice(0, trees)
      .map((look, k) => ("parts" in look ? look.parts : [{ ...models[k][0], texture: atlas }]));
    return { atlas, models, portraits: paintPortraits(sitters) };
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
