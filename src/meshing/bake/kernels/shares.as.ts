// AssemblyScript. How much of each ground layer shows at a texel. `GroundLayers.at` answers queries by the same rules,
// without the noise.
import { floatAt, greater, intAt, lesser, putFloat, putInt } from "../../../math/kernels/lanes.as";
import { alpha, blue, broad, fine, green, gully, huge, middle, mineral, overlayWeight, red, relief, vegetation } from "./inputs.as";

/** The base layers come first in every world. */
export const GRASS = 0;
export const DIRT = 1;
export const GRAVEL = 2;
export const SAND = 3;
export const SNOW = 4;
export const ROCK = 5;
/** A smaller share than this would not change a byte. */
const MIN_SHARE: f32 = 0.002;
/** The paint map, as layout.ts describes it. */
const PAINT_CELLS = 256;
const NO_GRASS = 128;

/** By layer: its colour, and then the index of the layer that is drawn for it. */
export let layerTable: usize = 0;
let overlays: usize = 0;
let overlayCount = 0;
/** By layer. They add up to 1. */
let shares: usize = 0;
/** The first `count` of these are the layers that show. */
export let showing: usize = 0;
export let count = 0;
/** From 0 for a chunk that is seen from near by, to 1 for one that is seen only from afar. */
export let farness: f32 = 0;

export let painted: f32 = 0;
/** How much of the texel lies under trees. */
export let woods: f32 = 0;
/** The sine of the slope. */
export let steepness: f32 = 0;
/** Falls to 0 on a cliff, down which the noises would stretch. */
export let flatness: f32 = 0;
/** The noise whose scale suits the edges between layers, from -0.5 to 0.5. */
export let edgeNoise: f32 = 0;
let uncovered: f32 = 0;

@inline export function saturate(value: f32): f32 { return lesser(greater(value, 0), 1); }
@inline export function lerp(from: f32, to: f32, t: f32): f32 { return from + (to - from) * t; }
@inline export function smoothstep(from: f32, to: f32, value: f32): f32 {
  const t = saturate((value - from) * (1 / (to - from)));
  return t * t * (3 - 2 * t);
}
/** Turns a smooth weight into a ragged edge. It stays 0 at 0 and 1 at 1. */
@inline export function noisyEdge(weight: f32, noise: f32, softness: f32): f32 {
  return smoothstep(0.5 - softness, 0.5 + softness, weight + noise * 4 * weight * (1 - weight));
}
@inline export function shareOf(layer: i32): f32 { return floatAt(shares, layer); }

/** `space` has two words for each of `layers`, and holds zeros. */
export function setLayers(table: usize, layers: i32, overlayList: usize, overlaid: i32, space: usize, far: f32): void {
  layerTable = table;
  overlays = overlayList;
  overlayCount = overlaid;
  shares = space;
  showing = space + 4 * <usize>layers;
  count = 0;
  farness = far;
}

@inline function add(layer: i32, share: f32): void {
  if (share < MIN_SHARE) return;
  const drawn = <i32>floatAt(layerTable, 4 * layer + 3);
  if (shareOf(drawn) === 0) putInt(showing, count++, drawn);
  putFloat(shares, drawn, shareOf(drawn) + share);
}

/** Lays a layer over a part of what those above it left uncovered. */
@inline function cover(layer: i32, weight: f32, noise: f32, softness: f32): void {
  if (weight <= 0 || uncovered < MIN_SHARE) return;
  const share = uncovered * noisyEdge(weight, noise, softness);
  uncovered -= share;
  add(layer, share);
}

export function clearShares(): void {
  while (count > 0) putFloat(shares, intAt(showing, --count), 0);
  painted = 0;
  steepness = sqrt(red(relief) * red(relief) + green(relief) * green(relief));
  flatness = smoothstep(0.93, 0.65, steepness);
  const near: f32 = 0.6 * (alpha(fine) + alpha(middle));
  const far: f32 = 0.4 * (alpha(middle) + alpha(huge)) + 0.8 * alpha(broad);
  edgeNoise = lerp(near, far, farness) * (0.35 + 0.65 * flatness);
}

/** Adds the mean of the paint over a texel of maps that have `cells` a side. */
export function addPaint(paint: usize, column: i32, row: i32, cells: i32): void {
  const step = PAINT_CELLS / cells;
  const reach = step >> 1;
  for (let dz = -reach; dz <= reach; dz++) {
    for (let dx = -reach; dx <= reach; dx++) {
      const x = max(min(column * step + dx, PAINT_CELLS), 0);
      const z = max(min(row * step + dz, PAINT_CELLS), 0);
      const texel = intAt(paint, z * (PAINT_CELLS + 1) + x);
      if ((texel & 0x00ff00ff) === 0) continue;
      // The outermost paint is shared with the next texel.
      const weight: f32 = reach === 0 ? 1 : <f32>((abs(dx) < reach ? 2 : 1) * (abs(dz) < reach ? 2 : 1)) / <f32>(step * step * 4);
      const coverage = <f32>(texel & 255) / 255;
      // Where a texel is as fine as the paint, its edge can be sharper.
      const top = reach === 0 && farness === 0 ? smoothstep(0.2, 0.8, coverage) : coverage;
      const under: f32 = ((1 - top) * <f32>((texel >> 16) & 255)) / 255;
      add((texel >> 8) & (NO_GRASS - 1), top * weight);
      add(texel >>> 24, under * weight);
      painted += (top + under) * weight;
    }
  }
}

/** Adds the overlays and the base layers, from the top down, where there is no paint. */
export function addLand(): void {
  const noise = edgeNoise;
  const convexity = blue(relief);
  const grass = green(vegetation);
  uncovered = 1 - painted;
  woods = noisyEdge(red(vegetation), noise, 0.45) * uncovered;
  // Alternate overlays invert the noise, so that their edges differ.
  for (let k = overlayCount - 1; k >= 0; k--) cover(intAt(overlays, k), overlayWeight(k), k & 1 ? -noise : noise, 0.45);
  cover(SNOW, alpha(mineral) * smoothstep(0.86, 0.55, steepness + 0.45 * convexity), noise, 0.1);
  const exposure: f32 = steepness - 0.72 + 1.5 * (red(mineral) - 0.5);
  cover(ROCK, smoothstep(-0.2, 0.2, exposure + 0.3 * convexity), noise, 0.2);
  cover(GRASS, grass * (1 - 0.55 * woods * (1 - farness)), noise, 0.45);
  cover(SAND, blue(mineral), 0.5 * noise - convexity, 0.5);
  const scree: f32 = (0.3 * gully + 0.35 * smoothstep(0.3, 0.65, steepness)) * (1 - grass);
  cover(GRAVEL, lesser(green(mineral) + scree, 1), noise, 0.45);
  add(DIRT, uncovered);
}
