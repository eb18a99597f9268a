// AssemblyScript. The bed under four texels, found from the same maps and in the same way as in the ground's shader.
import { COLUMN_DEPTH, COVER_DEPTH } from "../../../geology/constants";
import { all, at, blend, gathered, least, line, minus, mix, over, pick, plus, put, scaled, sum, times, wholes } from "../../../math/kernels/lanes.as";
import { CHUNK_TEXTURE_WIDTH, MAX_DIP, MIN_PACKED_HEIGHT } from "../../constants";
import { CELLS, channelOf, SITE_SIDE, siteIndex } from "../../kernels/texels.as";
import { blue, cells, MIDDLE } from "./inputs.as";
import { edgeNoise, farness, steepness } from "./shares.as";

let tops: usize = 0;
let dips: usize = 0;
let heights: usize = 0;
let beds: usize = 0;
let firstIntruded = 0;
let cell: f32 = 0;
const colors = memory.data(3 * 16, 16);

/** The last three are as `paintDebris` takes them. */
export function setStrata(strataMap: usize, dipMap: usize, siteHeights: usize, spacing: f32, weathered: usize, intruded: i32): void {
  tops = strataMap;
  dips = dipMap;
  heights = siteHeights;
  cell = spacing;
  beds = weathered;
  firstIntruded = intruded;
}

@inline function heightAt(u: v128, v: f32): v128 {
  const west = i32x4.add(wholes(f32x4.floor(u)), i32x4.splat(siteIndex(0, <i32>v)));
  const t = minus(u, f32x4.floor(u));
  const south = mix(gathered(heights, west), gathered(heights + 4, west), t);
  const north = mix(gathered(heights + 4 * SITE_SIDE, west), gathered(heights + 4 * SITE_SIDE + 4, west), t);
  return blend(south, north, v - floor(v));
}

/** `dip` holds four texels of that map. */
@inline function bedsAt(dip: v128, depth: v128): v128 {
  const metres = wholes(f32x4.floor(depth));
  const rows = i32x4.max_s(i32x4.min_s(metres, i32x4.splat(COLUMN_DEPTH - 1)), v128.and(metres, i32x4.splat(COVER_DEPTH - 1)));
  const bedded = i32x4.add(wholes(scaled(channelOf(dip, 2), <f32>COLUMN_DEPTH)), rows);
  const intruded = i32x4.shr_u(dip, 24);
  return gathered(beds, pick(i32x4.eq(intruded, i32x4.splat(0)), bedded, i32x4.add(intruded, i32x4.splat(firstIntruded - 1))));
}

export function findBeds(column: i32, row: i32): void {
  const scale = <f32>CELLS / <f32>cells;
  const u = least(line(<f32>column * scale, scale, f32x4(0, 1, 2, 3)), all(<f32>CELLS));
  const v = <f32>row * scale;
  const samples = wholes(plus(f32x4.nearest(u), all(nearest(v) * <f32>CHUNK_TEXTURE_WIDTH)));
  const dip = gathered(dips, samples);
  const riseEast = times(minus(channelOf(dip, 0), all(128)), minus(u, f32x4.nearest(u)));
  const rise = sum(1, riseEast, v - nearest(v), minus(channelOf(dip, 1), all(128)));
  const packed = gathered(tops, samples);
  const top = plus(line(<f32>MIN_PACKED_HEIGHT, 256, channelOf(packed, 0)), sum(1, channelOf(packed, 1), 1.0 / 256, channelOf(packed, 2)));
  const wavering = sum(0.9, blue(MIDDLE), 22 * farness, edgeNoise);
  const depth = plus(sum(1, minus(top, heightAt(u, v)), (cell * <f32>MAX_DIP) / 127, rise), wavering);
  // A texel of a cliff spans many metres of height.
  const blur = over(scaled(steepness, 0.3 * cell * scale), f32x4.sqrt(minus(all(1.01), least(times(steepness, steepness), all(1)))));
  const above = bedsAt(dip, minus(depth, blur));
  const below = bedsAt(dip, plus(depth, blur));
  for (let k = 0; k < 3; k++) put(colors, 4 * k, scaled(plus(channelOf(above, k), channelOf(below, k)), 0.5 / 255));
}

/** One channel of what `findBeds` found, in sRGB from 0 to 1. */
@inline export function bedColor(index: i32): v128 { return at(colors, 4 * index); }
