import type { Ground } from "../ground/ground.js";
import { TILE_CELLS, TILE_SIDE, tileRegion } from "../ground/tiles.js";
import { holesIn } from "../ground/markings.js";
import { Arena } from "../math/arena.js";
import { onTriangles } from "../math/grid.js";
import { buildChunkContents, type ChunkAddress, type ChunkContents, type ChunkRequest } from "./chunk-contents.js";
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

const scratch = new Arena();

export function buildChunk(ground: Ground, request: ChunkRequest): ChunkData {
  const { level, x, z } = request;
  // One extra sample on each side, so that neighbours compute the same normals along their shared edge.
  const side = TILE_SIDE + 2;
  const padded = ground.window(
    { level, column: x * TILE_CELLS - 1, row: z * TILE_CELLS - 1, side },
    ["height"],
    scratch.reset(),
  ).height;
  const half = TILE_CELLS / 2;
  const parent = ground.window(
    { level: level + 1, column: x * half, row: z * half, side: half + 2 },
    ["height"],
    scratch,
  ).height;
  const heights = new Float32Array(TILE_SIDE * TILE_SIDE);
  const parentHeights = new Float32Array(heights.length);
  const normals = new Int8Array(4 * heights.length);
  const up = 2 << level;
  let minY = Number.POSITIVE_INFINITY;
  let maxY = Number.NEGATIVE_INFINITY;
  let squares = 0;
  for (let row = 0, i = 0; row < TILE_SIDE; row++) {
    for (let column = 0, o = (row + 1) * side + 1; column < TILE_SIDE; column++, i++, o++) {
      heights[i] = padded[o];
      parentHeights[i] = onTriangles(
        parent,
        (row >> 1) * (half + 2) + (column >> 1),
        half + 2,
        (column & 1) / 2,
        (row & 1) / 2,
      );
      const west = padded[o - 1] - padded[o + 1];
      const south = padded[o - side] - padded[o + side];
      const scale = 127 / Math.sqrt(west * west + up * up + south * south);
      normals[4 * i] = Math.round(west * scale);
      normals[4 * i + 1] = Math.round(up * scale);
      normals[4 * i + 2] = Math.round(south * scale);
      minY = Math.min(minY, heights[i], parentHeights[i]);
      maxY = Math.max(maxY, heights[i], parentHeights[i]);
      squares += (heights[i] - parentHeights[i]) * (heights[i] - parentHeights[i]);
    }
  }
  const error = Math.sqrt(squares / heights.length);
  return {
    level,
    x,
    z,
    heights,
    parentHeights,
    normals,
    holes: holesIn(ground.built.features, tileRegion(level, x, z)),
    volume: level === 0 ? buildVolume(ground, x, z) : null,
    minY,
    maxY,
    error,
    contents: buildChunkContents(ground, request),
  };
}
