import type { Ground } from "../ground/ground.js";
import { TILE_CELLS, TILE_SIDE, tileRegion } from "../ground/tiles.js";
import { holesIn } from "../ground/markings.js";
import { addressOf, siteArena } from "../math/site-memory.js";
import {
  buildChunkContents,
  type ChunkAddress,
  type ChunkContents,
  type ChunkRequest,
  surveyChunk,
} from "./chunk-contents.js";
import { mapKernels } from "./map-kernels.js";
import { buildVolume, type ChunkVolume } from "./volumes/volume.js";

/** What the plugin needs to draw a chunk, edits included. Rasters have 65² samples, row-major, x fastest. */
export interface ChunkData extends ChunkAddress {
  /** In metres. At level 0 these are the samples of `heightAt`. */
  heights: Float32Array;
  /** The heights of the next coarser level's triangles at the same samples. A morph starts from these. */
  parentHeights: Float32Array;
  /** Four bytes a sample: x, y and z times 127, and padding. */
  normals: Int8Array;
  /** 1 for each sample whose cells a hole has removed, or null if there is no hole. */
  holes: Uint8Array | null;
  /** The chunk's caves and carvings. Only chunks at level 0 have any. */
  volume: ChunkVolume | null;
  /** The range of both `heights` and `parentHeights`. */
  minY: number;
  maxY: number;
  /** The root mean square difference from the next coarser level, in metres. */
  error: number;
  contents: ChunkContents;
}

export function buildChunk(ground: Ground, request: ChunkRequest): ChunkData {
  const { level, x, z } = request;
  const found = surveyChunk(ground, request);
  const contents = buildChunkContents(ground, request, found);
  const arena = siteArena();
  const half = TILE_CELLS / 2;
  const parent = ground.window(
    { level: level + 1, column: x * half, row: z * half, side: half + 2 },
    ["height"],
    arena,
  );
  const [heights, parentHeights] = [0, 1].map(() => arena.floats(TILE_SIDE * TILE_SIDE));
  const normals = arena.bytes(4 * TILE_SIDE * TILE_SIDE);
  const measures = arena.floats(3);
  // The site has one sample more on each side, so neighbours find the same normals along their shared edge.
  mapKernels().shapeMesh(
    addressOf(found.heights),
    addressOf(parent.height),
    1 << level,
    addressOf(heights),
    addressOf(parentHeights),
    addressOf(normals),
    addressOf(measures),
  );
  const [minY, maxY, error] = measures;
  return {
    level,
    x,
    z,
    heights: heights.slice(),
    parentHeights: parentHeights.slice(),
    normals: new Int8Array(normals.slice().buffer),
    minY,
    maxY,
    error,
    contents,
    holes: holesIn(ground.built.features, tileRegion(level, x, z)),
    volume: level === 0 ? buildVolume(ground, x, z) : null,
  };
}
