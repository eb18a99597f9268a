// AssemblyScript. What the ground is baked from. A vector holds one value for each of four texels along a row.
import { all, at, blend, floatAt, gathered, intAt, line, minus, mix, put, putTransposed, scaled, sum, wholes } from "../../../math/kernels/lanes.as";
import { channelOf, texelAt } from "../../kernels/texels.as";

/**
 * The noises run from -0.5 to 0.5, and hold the slope along x and along z, the height, and the brightness. The maps
 * follow in the order in which bake.ts lists them, and run from 0 to 1.
 */
export const FINE = 0;
export const MIDDLE = 1;
export const BROAD = 2;
export const HUGE = 3;
const NOISES = 4;
export const MINERAL = 4;
export const VEGETATION = 5;
export const HEIGHT = 6;
export const TINT = 7;
export const DEBRIS = 8;
export const STAIN = 9;
export const RELIEF = 10;
const OVERLAYS = 11;
/** The floats that a row of a map may take. */
const ROW_FLOATS = 4 * 264;

/** Three words for each map: its first texel, its stride and its side. */
let maps: usize = 0;
let mapCount = 0;
let rows: usize = 0;
let noises: usize = 0;
/** Four vectors for each noise and map. */
let values: usize = 0;
/** Cells a side of the maps that are being baked. */
export let cells = 0;

@inline export function channel(input: i32, index: i32): v128 { return at(values, 16 * input + 4 * index); }
@inline export function red(input: i32): v128 { return channel(input, 0); }
@inline export function green(input: i32): v128 { return channel(input, 1); }
@inline export function blue(input: i32): v128 { return channel(input, 2); }
@inline export function alpha(input: i32): v128 { return channel(input, 3); }
/** The weight of one of the world's overlay layers. A map holds four. */
@inline export function overlayWeight(overlay: i32): v128 { return channel(OVERLAYS, overlay); }
/** From -1 to 1. */
@inline export function normalX(): v128 { return line(-1, 2, red(RELIEF)); }
@inline export function normalZ(): v128 { return line(-1, 2, green(RELIEF)); }
@inline export function convexity(): v128 { return line(-1, 2, blue(RELIEF)); }
@inline export function gully(): v128 { return alpha(RELIEF); }

/** `space` holds zeros, and has room for a row of each map and two rows more. */
export function setInputs(mapList: usize, count: i32, space: usize, noiseList: usize, side: i32): void {
  maps = mapList;
  mapCount = count;
  rows = space;
  values = space + 4 * <usize>(count * ROW_FLOATS);
  noises = noiseList;
  cells = side - 1;
}

/** How many times a map's cell is halved to make a baked one. */
@inline function doublingsOf(map: i32): i32 { return clz(intAt(maps, 3 * map + 2)) - clz(cells); }

/** Blends each map between its two rows beside a baked row. */
export function readRow(row: i32): void {
  for (let map = 0; map < mapCount; map++) {
    const texels = <usize>intAt(maps, 3 * map);
    const stride = intAt(maps, 3 * map + 1);
    const side = intAt(maps, 3 * map + 2);
    const south = min(row >> doublingsOf(map), side - 2);
    const t = <f32>row / <f32>(1 << doublingsOf(map)) - <f32>south;
    for (let column = 0, i = south * stride; column < side; column++, i++)
      put(rows, map * ROW_FLOATS + 4 * column, scaled(blend(texelAt(texels, i), texelAt(texels, i + stride), t), 1.0 / 255));
  }
}

@inline function readMap(map: i32, column: i32): void {
  const doublings = doublingsOf(map);
  const row = rows + 4 * <usize>(map * ROW_FLOATS + 4 * (column >> doublings));
  const to = 16 * (NOISES + map);
  if (doublings === 0) putTransposed(values, to, at(row, 0), at(row, 4), at(row, 8), at(row, 12));
  else if (doublings === 1) putTransposed(values, to, at(row, 0), blend(at(row, 0), at(row, 4), 0.5), at(row, 4), blend(at(row, 4), at(row, 8), 0.5));
  else {
    // All four texels lie in one cell.
    const t = scaled(f32x4.convert_i32x4_s(i32x4.add(i32x4.splat(column & ((1 << doublings) - 1)), i32x4(0, 1, 2, 3))), 1 / <f32>(1 << doublings));
    for (let k = 0; k < 4; k++) put(values, to + 4 * k, mix(all(floatAt(row, k)), all(floatAt(row, k + 4)), t));
  }
}

@inline function bilinear(southWest: v128, southEast: v128, northWest: v128, northEast: v128, index: i32, u: v128, v: v128): v128 {
  const south = mix(channelOf(southWest, index), channelOf(southEast, index), u);
  const north = mix(channelOf(northWest, index), channelOf(northEast, index), u);
  return line(-0.5, 1.0 / 255, mix(south, north, v));
}

/** A noise has the eight words that noise.ts gives it. */
function readNoise(noise: i32, columns: v128, row: f32): void {
  const words = noises + 32 * <usize>noise;
  const side = intAt(words, 1);
  if (side === 0) return;
  const texels = <usize>intAt(words, 0);
  const u = line(floatAt(words, 2) + row * floatAt(words, 5), floatAt(words, 4), columns);
  const v = line(floatAt(words, 3) + row * floatAt(words, 4), -floatAt(words, 5), columns);
  const west = v128.and(wholes(f32x4.floor(u)), i32x4.splat(side - 1));
  const east = v128.and(i32x4.add(west, i32x4.splat(1)), i32x4.splat(side - 1));
  const south = i32x4.shl(v128.and(wholes(f32x4.floor(v)), i32x4.splat(side - 1)), ctz(side));
  const north = v128.and(i32x4.add(south, i32x4.splat(side)), i32x4.splat(side * side - 1));
  const southWest = gathered(texels, v128.or(south, west));
  const southEast = gathered(texels, v128.or(south, east));
  const northWest = gathered(texels, v128.or(north, west));
  const northEast = gathered(texels, v128.or(north, east));
  const across = minus(u, f32x4.floor(u));
  const along = minus(v, f32x4.floor(v));
  put(values, 16 * noise + 12, bilinear(southWest, southEast, northWest, northEast, 3, across, along));
  // Only the brightness of these is used.
  if (noise === FINE || noise === HUGE) return;
  put(values, 16 * noise + 8, bilinear(southWest, southEast, northWest, northEast, 2, across, along));
  const slopeU = bilinear(southWest, southEast, northWest, northEast, 0, across, along);
  const slopeV = bilinear(southWest, southEast, northWest, northEast, 1, across, along);
  // Turns the slope back to the world's axes.
  const cos = floatAt(words, 6);
  const sin = floatAt(words, 7);
  put(values, 16 * noise, sum(cos, slopeU, -sin, slopeV));
  put(values, 16 * noise + 4, sum(sin, slopeU, cos, slopeV));
}

/** Reads the four texels from `column` on, of the row that was last read. */
export function readTexels(column: i32, row: i32): void {
  for (let map = 0; map < mapCount; map++) readMap(map, column);
  const columns = line(<f32>column, 1, f32x4(0, 1, 2, 3));
  for (let noise = 0; noise < NOISES; noise++) readNoise(noise, columns, <f32>row);
}
