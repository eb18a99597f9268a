// AssemblyScript. Reading and writing the RGBA bytes of a chunk's maps.
import { all, plus, put, putInt, scaled, within } from "../../math/kernels/lanes.as";
import { clamp, rounded } from "../../math/kernels/scalars.as";
import { COLUMN_DEPTH, COVER_DEPTH } from "../../geology/constants";
import { CHUNK_TEXTURE_WIDTH, MIN_PACKED_HEIGHT } from "../constants";

/** Cells a side of a chunk. */
export const CELLS = 64;
/** The samples a side of a site's rasters, which have one more all round. */
export const SITE_SIDE = CELLS + 3;

@inline export function siteIndex(column: i32, row: i32): i32 { return (row + 1) * SITE_SIDE + column + 1; }
/** Of a texel in a map of the chunk's texture. */
@inline export function texelIndex(column: i32, row: i32): i32 { return row * CHUNK_TEXTURE_WIDTH + column; }

/** The row of a column's lookup tables for a whole number of metres below its top. */
@inline export function columnRow(metre: i32): i32 { return max(min(metre, COLUMN_DEPTH - 1), metre & (COVER_DEPTH - 1)); }

/** One texel's four channels, from 0 to 255. */
@inline export function texelAt(texels: usize, index: i32): v128 {
  const bytes = v128.load32_zero(texels + ((<usize>index) << 2));
  return f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(bytes)));
}

/** Each lane rounded to a whole number from 0 to 255. */
@inline function bytesOf(values: v128): v128 {
  return v128.and(plus(within(values, 0, 255), all(12582912)), i32x4.splat(255));
}

/** Writes one texel, whose channels run from 0 to 255. */
@inline export function putTexel(texels: usize, index: i32, channels: v128): void {
  const halves = i16x8.narrow_i32x4_u(bytesOf(channels), bytesOf(channels));
  v128.store32_lane(texels + ((<usize>index) << 2), i8x16.narrow_i16x8_u(halves, halves), 0);
}

/** The same from shares that run from 0 to 1. */
@inline export function putShares(texels: usize, index: i32, red: f64, green: f64, blue: f64, alpha: f64): void {
  putTexel(texels, index, scaled(f32x4(<f32>red, <f32>green, <f32>blue, <f32>alpha), 255));
}

/** Writes a height in 24 bits, high byte first. */
@inline export function putHeight(texels: usize, index: i32, height: f64): void {
  putInt(texels, index, bswap<i32>(rounded(clamp((height - <f64>MIN_PACKED_HEIGHT) * 256, 0, 0xffffff)) << 8));
}

/** Four texels, from one vector for each channel. */
@inline export function packed(red: v128, green: v128, blue: v128, alpha: v128): v128 {
  const low = v128.or(bytesOf(red), i32x4.shl(bytesOf(green), 8));
  return v128.or(low, v128.or(i32x4.shl(bytesOf(blue), 16), i32x4.shl(bytesOf(alpha), 24)));
}

/** One channel of four texels, from 0 to 255. */
@inline export function channelOf(texels: v128, channel: i32): v128 {
  return f32x4.convert_i32x4_s(v128.and(i32x4.shr_u(texels, 8 * channel), i32x4.splat(255)));
}

/** Writes four texels. Every map is one texel wider than a multiple of four, so the last of a row's writes is of one. */
@inline export function putTexels(texels: usize, index: i32, four: v128, isLast: bool): void {
  if (isLast) putInt(texels, index, i32x4.extract_lane(four, 0));
  else put(texels, index, four);
}
