// AssemblyScript. What the ground at one texel is baked from. A vector here is one texel's four channels.
import { all, at, floatAt, intAt, minus, mix, plus, put, scaled, times } from "../../../math/kernels/lanes.as";

@inline export function red(texel: v128): f32 { return f32x4.extract_lane(texel, 0); }
@inline export function green(texel: v128): f32 { return f32x4.extract_lane(texel, 1); }
@inline export function blue(texel: v128): f32 { return f32x4.extract_lane(texel, 2); }
@inline export function alpha(texel: v128): f32 { return f32x4.extract_lane(texel, 3); }
@inline export function blend(from: v128, to: v128, t: f32): v128 { return mix(from, to, all(t)); }

/** From 0 to 255. */
@inline export function bytesAt(texels: usize, index: i32): v128 {
  const bytes = v128.load32_zero(texels + ((<usize>index) << 2));
  return f32x4.convert_i32x4_s(i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(bytes)));
}

/** The maps, in the order in which bake.ts lists them. Each has three words: its first texel, its stride and its side. */
const MINERAL = 0;
const VEGETATION = 1;
const HEIGHT = 2;
const TINT = 3;
const DEBRIS = 4;
const STAIN = 5;
const RELIEF = 6;
const OVERLAYS = 7;
/** The floats that a row of a map may take. */
const ROW_FLOATS = 4 * 260;

let maps: usize = 0;
let mapCount = 0;
let rows: usize = 0;
let noises: usize = 0;
/** Cells a side of the maps that are being baked. */
export let cells = 0;

/** The maps' values, from 0 to 1. */
export let mineral = f32x4(0, 0, 0, 0);
export let vegetation = f32x4(0, 0, 0, 0);
export let tint = f32x4(0, 0, 0, 0);
export let debris = f32x4(0, 0, 0, 0);
export let stain = f32x4(0, 0, 0, 0);
export let crownShade: f32 = 0;
export let gully: f32 = 0;
/** From -1 to 1: the normal's x and z, and the convexity. */
export let relief = f32x4(0, 0, 0, 0);
/** The noises, from -0.5 to 0.5: the slope along x and along z, the height, and the brightness. */
export let fine = f32x4(0, 0, 0, 0);
export let middle = f32x4(0, 0, 0, 0);
export let broad = f32x4(0, 0, 0, 0);
export let huge = f32x4(0, 0, 0, 0);
/** How far across the chunk the texel lies, from 0 to 1. */
let across: f32 = 0;

/** `rowSpace` has room for a row of each map. */
export function setInputs(mapList: usize, count: i32, rowSpace: usize, noiseList: usize, side: i32): void {
  maps = mapList;
  mapCount = count;
  rows = rowSpace;
  noises = noiseList;
  cells = side - 1;
}

/** Blends each map between its two rows beside a baked row. */
export function readRow(row: i32): void {
  for (let map = 0; map < mapCount; map++) {
    const texels = <usize>intAt(maps, 3 * map);
    const stride = intAt(maps, 3 * map + 1);
    const side = intAt(maps, 3 * map + 2);
    const place = <f32>(row * (side - 1)) / <f32>cells;
    const south = min(<i32>place, side - 2);
    for (let column = 0, i = south * stride; column < side; column++, i++) {
      const blended = blend(bytesAt(texels, i), bytesAt(texels, i + stride), place - <f32>south);
      put(rows, map * ROW_FLOATS + 4 * column, scaled(blended, 1.0 / 255));
    }
    // The last texel blends with none of this.
    put(rows, map * ROW_FLOATS + 4 * side, all(0));
  }
}

@inline function readMap(map: i32, place: f32): v128 {
  const west = <i32>place;
  return blend(at(rows, map * ROW_FLOATS + 4 * west), at(rows, map * ROW_FLOATS + 4 * west + 4), place - <f32>west);
}

@inline function placeIn(map: i32): f32 { return across * <f32>(intAt(maps, 3 * map + 2) - 1); }

/** The weight of one of the world's overlay layers. A map holds four. */
@inline export function overlayWeight(overlay: i32): f32 {
  const place = placeIn(OVERLAYS);
  const west = <i32>place;
  const i = (OVERLAYS + (overlay >> 2)) * ROW_FLOATS + 4 * west + (overlay & 3);
  return floatAt(rows, i) + (floatAt(rows, i + 4) - floatAt(rows, i)) * (place - <f32>west);
}

/** A noise has the eight words that noise.ts gives it. */
@inline function readNoise(noise: i32, column: f32, row: f32): v128 {
  const words = noises + 32 * <usize>noise;
  const side = <i32>floatAt(words, 1);
  if (side === 0) return all(0);
  const texels = <usize><i32>floatAt(words, 0);
  const u = floatAt(words, 2) + column * floatAt(words, 4) + row * floatAt(words, 5);
  const v = floatAt(words, 3) + row * floatAt(words, 4) - column * floatAt(words, 5);
  const west = <i32>u & (side - 1);
  const east = (west + 1) & (side - 1);
  const south = (<i32>v & (side - 1)) * side;
  const north = (south + side) & (side * side - 1);
  const t = u - floor(u);
  const below = blend(bytesAt(texels, south + west), bytesAt(texels, south + east), t);
  const above = blend(bytesAt(texels, north + west), bytesAt(texels, north + east), t);
  const texel = minus(scaled(blend(below, above, v - floor(v)), 1.0 / 255), all(0.5));
  // Turns the slope back to the world's axes.
  const cos = floatAt(words, 6);
  const sin = floatAt(words, 7);
  return plus(times(texel, f32x4(cos, cos, 1, 1)), times(v128.shuffle<f32>(texel, texel, 1, 0, 2, 3), f32x4(-sin, sin, 0, 0)));
}

export function readTexel(column: i32, row: i32): void {
  across = <f32>column / <f32>cells;
  const full = placeIn(MINERAL);
  const half = placeIn(TINT);
  mineral = readMap(MINERAL, full);
  vegetation = readMap(VEGETATION, full);
  crownShade = alpha(readMap(HEIGHT, full));
  tint = readMap(TINT, half);
  debris = readMap(DEBRIS, half);
  stain = readMap(STAIN, half);
  const shape = readMap(RELIEF, placeIn(RELIEF));
  gully = alpha(shape);
  relief = minus(plus(shape, shape), all(1));
  fine = readNoise(0, <f32>column, <f32>row);
  middle = readNoise(1, <f32>column, <f32>row);
  broad = readNoise(2, <f32>column, <f32>row);
  huge = readNoise(3, <f32>column, <f32>row);
}
