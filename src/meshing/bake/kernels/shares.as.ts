// AssemblyScript. How much of each ground layer shows at four texels. `GroundLayers.at` answers queries by the same
// rules, without the noise.
import { all, at, blend, intAt, isAnyAbove, least, line, minus, plus, put, putInt, ramp, rest, scaled, sum, times } from "../../../math/kernels/lanes.as";
import { GRASS, NO_GRASS, PAINT_SIDE } from "../../constants";
import { alpha, blue, BROAD, cells, convexity, FINE, green, gully, HUGE, MIDDLE, MINERAL, normalX, normalZ, overlayWeight, red, VEGETATION } from "./inputs.as";

/** The other base layers follow grass in every world. */
export const DIRT = 1;
export const GRAVEL = 2;
export const SAND = 3;
export const SNOW = 4;
export const ROCK = 5;
/** A smaller share than this would not change a byte. */
const MIN_SHARE: f32 = 0.002;
const PAINT_CELLS = PAINT_SIDE - 1;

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

export let painted = f32x4(0, 0, 0, 0);
/** How much of a texel lies under trees. */
export let woods = f32x4(0, 0, 0, 0);
/** The sine of the slope. */
export let steepness = f32x4(0, 0, 0, 0);
/** Falls to 0 on a cliff, down which the noises would stretch. */
export let flatness = f32x4(0, 0, 0, 0);
/** The noise whose scale suits the edges between layers, from -0.5 to 0.5. */
export let edgeNoise = f32x4(0, 0, 0, 0);
let uncovered = f32x4(0, 0, 0, 0);

/** Turns a smooth weight into a ragged edge. It stays 0 at 0 and 1 at 1. */
@inline export function noisyEdge(weight: v128, noise: v128, softness: f32): v128 {
  return ramp(0.5 - softness, 0.5 + softness, plus(weight, times(scaled(noise, 4), times(weight, rest(weight)))));
}
@inline export function shareOf(layer: i32): v128 { return at(shares, 4 * layer); }

/** `space` has five words for each of `layers`, and holds zeros. */
export function setLayers(table: usize, layers: i32, overlayList: usize, overlaid: i32, space: usize, far: f32): void {
  layerTable = table;
  overlays = overlayList;
  overlayCount = overlaid;
  shares = space;
  showing = space + 16 * <usize>layers;
  count = 0;
  farness = far;
}

@inline function add(layer: i32, share: v128): void {
  if (!isAnyAbove(share, MIN_SHARE)) return;
  const drawn = intAt(layerTable, 4 * layer + 3);
  if (!v128.any_true(shareOf(drawn))) putInt(showing, count++, drawn);
  put(shares, 4 * drawn, plus(shareOf(drawn), share));
}

/** Lays a layer over a part of what those above it left uncovered. */
@inline function cover(layer: i32, weight: v128, noise: v128, softness: f32): void {
  const share = times(uncovered, noisyEdge(weight, noise, softness));
  uncovered = minus(uncovered, share);
  add(layer, share);
}

export function clearShares(): void {
  while (count > 0) put(shares, 4 * intAt(showing, --count), all(0));
  painted = all(0);
  steepness = f32x4.sqrt(plus(times(normalX(), normalX()), times(normalZ(), normalZ())));
  flatness = ramp(0.93, 0.65, steepness);
  const near = scaled(plus(alpha(FINE), alpha(MIDDLE)), 0.6);
  const far = sum(0.4, plus(alpha(MIDDLE), alpha(HUGE)), 0.8, alpha(BROAD));
  edgeNoise = times(blend(near, far, farness), line(0.35, 0.65, flatness));
}

/** Adds the mean of the paint over the texel at `column`. `lane` is 1 for that texel, and 0 for the other three. */
function addPaintOf(paint: usize, column: i32, row: i32, lane: v128): void {
  const step = PAINT_CELLS / cells;
  const reach = step >> 1;
  for (let dz = -reach; dz <= reach; dz++) {
    for (let dx = -reach; dx <= reach; dx++) {
      const x = max(min(column * step + dx, PAINT_CELLS), 0);
      const z = max(min(row * step + dz, PAINT_CELLS), 0);
      const texel = intAt(paint, z * PAINT_SIDE + x);
      if ((texel & 0x00ff00ff) === 0) continue;
      // The outermost paint is shared with the next texel.
      const weight = scaled(lane, reach === 0 ? 1 : <f32>((abs(dx) < reach ? 2 : 1) * (abs(dz) < reach ? 2 : 1)) / <f32>(step * step * 4));
      const top = all(<f32>(texel & 255) / 255);
      const under = scaled(rest(top), <f32>((texel >> 16) & 255) / 255);
      add((texel >> 8) & (NO_GRASS - 1), times(top, weight));
      add(texel >>> 24, times(under, weight));
      painted = plus(painted, times(plus(top, under), weight));
    }
  }
}

export function addPaint(paint: usize, column: i32, row: i32): void {
  for (let k = 0; k < 4; k++) addPaintOf(paint, column + k, row, v128.and(i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(k)), all(1)));
}

/** Adds the overlays and the base layers, from the top down, where there is no paint. */
export function addLand(): void {
  const noise = edgeNoise;
  const grass = green(VEGETATION);
  uncovered = rest(painted);
  woods = times(noisyEdge(red(VEGETATION), noise, 0.45), uncovered);
  // Alternate overlays invert the noise, so that their edges differ.
  for (let k = overlayCount - 1; k >= 0; k--)
    if (v128.any_true(overlayWeight(k))) cover(intAt(overlays, k), overlayWeight(k), scaled(noise, k & 1 ? -1 : 1), 0.45);
  cover(SNOW, times(alpha(MINERAL), ramp(0.86, 0.55, sum(1, steepness, 0.45, convexity()))), noise, 0.1);
  const exposure = plus(steepness, line(-0.72 - 0.75, 1.5, red(MINERAL)));
  cover(ROCK, ramp(-0.2, 0.2, sum(1, exposure, 0.3, convexity())), noise, 0.2);
  cover(GRASS, times(grass, line(1, -0.55 * (1 - farness), woods)), noise, 0.45);
  cover(SAND, blue(MINERAL), sum(0.5, noise, -1, convexity()), 0.5);
  const scree = times(sum(0.3, gully(), 0.35, ramp(0.3, 0.65, steepness)), rest(grass));
  cover(GRAVEL, least(plus(green(MINERAL), scree), all(1)), noise, 0.45);
  add(DIRT, uncovered);
}
