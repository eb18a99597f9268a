// AssemblyScript. The bed under a texel, found from the same maps and in the same way as in the ground's shader.
import { floatAt, intAt, lesser, plus, scaled } from "../../../math/kernels/lanes.as";
import { blue, bytesAt, cells, green, middle, red } from "./inputs.as";
import { edgeNoise, farness, lerp, steepness } from "./shares.as";

/** As in layout.ts and bedding.ts. */
const MESH_CELLS = 64;
const MAPS_STRIDE = 132;
const MAX_DIP: f32 = 4;
const MIN_PACKED_HEIGHT: f32 = -16384;
const COLUMN_DEPTH = 4096;
const COVER_DEPTH = 512;
/** The heights have one sample more all round. */
const HEIGHTS_STRIDE = MESH_CELLS + 3;

let tops: usize = 0;
let dips: usize = 0;
let heights: usize = 0;
let beds: usize = 0;
let firstIntruded = 0;
let cell: f32 = 0;

/** `weathered` is that half of the texture of beds. `spacing` is the metres between the mesh's samples. */
export function setStrata(strataMap: usize, dipMap: usize, meshHeights: usize, weathered: usize, contexts: i32, spacing: f32): void {
  tops = strataMap;
  dips = dipMap;
  heights = meshHeights;
  beds = weathered;
  firstIntruded = contexts * COLUMN_DEPTH;
  cell = spacing;
}

@inline function heightAt(u: f32, v: f32): f32 {
  const i = (<i32>v + 1) * HEIGHTS_STRIDE + <i32>u + 1;
  const south = lerp(floatAt(heights, i), floatAt(heights, i + 1), u - floor(u));
  const north = lerp(floatAt(heights, i + HEIGHTS_STRIDE), floatAt(heights, i + HEIGHTS_STRIDE + 1), u - floor(u));
  return lerp(south, north, v - floor(v));
}

@inline function bedAt(context: i32, depth: f32): v128 {
  const metre = <i32>floor(depth);
  return bytesAt(beds, context * COLUMN_DEPTH + max(min(metre, COLUMN_DEPTH - 1), metre & (COVER_DEPTH - 1)));
}

/** In sRGB, from 0 to 1. */
export function bedColor(column: i32, row: i32): v128 {
  const scale = <f32>MESH_CELLS / <f32>cells;
  const u = <f32>column * scale;
  const v = <f32>row * scale;
  const sample = <i32>nearest(v) * MAPS_STRIDE + <i32>nearest(u);
  const intruded = intAt(dips, sample) >>> 24;
  if (intruded > 0) return scaled(bytesAt(beds, firstIntruded + intruded - 1), 1.0 / 255);
  const dip = bytesAt(dips, sample);
  const rise = ((red(dip) - 128) * (u - nearest(u)) + (green(dip) - 128) * (v - nearest(v))) * cell * (MAX_DIP / 127);
  const packed = bytesAt(tops, sample);
  const top: f32 = 256 * red(packed) + MIN_PACKED_HEIGHT + green(packed) + blue(packed) / 256 + rise;
  const depth: f32 = top - heightAt(u, v) + 0.9 * blue(middle) + 22 * farness * edgeNoise;
  // A texel of a cliff spans many metres of height.
  const blur: f32 = (0.3 * cell * scale * steepness) / sqrt<f32>(1.01 - lesser(steepness * steepness, 1));
  return scaled(plus(bedAt(<i32>blue(dip), depth - blur), bedAt(<i32>blue(dip), depth + blur)), 0.5 / 255);
}
