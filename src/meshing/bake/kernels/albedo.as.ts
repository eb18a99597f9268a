// AssemblyScript. The colour of the ground at four texels. Colours are linear, unless they are said to be sRGB.
// A function that takes `k` gives one channel: 0 for red, 1 for green and 2 for blue.
import { all, at, blend, floatAt, intAt, isAnyAbove, least, line, mix, most, over, plus, put, ramp, rest, saturate, scaled, sum, times } from "../../../math/kernels/lanes.as";
import { GRASS } from "../../constants";
import { bedColor, findBeds } from "./beds.as";
import { alpha, blue, BROAD, channel, convexity, DEBRIS, FINE, green, gully, HUGE, MIDDLE, STAIN, TINT, VEGETATION } from "./inputs.as";
import { count, DIRT, edgeNoise, farness, flatness, GRAVEL, layerTable, noisyEdge, painted, ROCK, SAND, shareOf, showing, SNOW, steepness, woods } from "./shares.as";

@inline function rgb(k: i32, red: f32, green: f32, blue: f32): v128 { return all(k === 0 ? red : k === 1 ? green : blue); }

/** The sRGB curve of colors.ts, divided by the square. */
@inline export function curve(encoded: v128): v128 { return plus(all(0.6), times(encoded, line(0.7, -0.3, encoded))); }
@inline function toLinear(encoded: v128): v128 { return times(times(encoded, encoded), curve(encoded)); }

/** What takes the place of the scatter that is too far away to be drawn, from 0 to 1. */
let bushes: f32 = 0;
let canopy: f32 = 0;
/** The `CanopyColor` of conifers, and that of broadleaves. */
let canopies: usize = 0;
/** How much of a texel an ore's stain covers. */
export let stained = f32x4(0, 0, 0, 0);
const colors = memory.data(3 * 16, 16);

export function setLook(bushShare: f32, canopyShare: f32, canopyColors: usize): void {
  bushes = bushShare;
  canopy = canopyShare;
  canopies = canopyColors;
}

/** The shader of the blades has the same colour, but for the mottle and the hollows. */
@inline function grassColor(k: i32): v128 {
  const dry = ramp(-0.14, 0.28, scaled(plus(alpha(BROAD), blue(MIDDLE)), 0.5));
  const hollow = saturate(sum(0.7, gully(), -1.2, convexity()));
  const hue = times(mix(rgb(k, 0.86, 0.92, 0.95), rgb(k, 1.5, 1.14, 1.35), dry), mix(all(1), rgb(k, 0.72, 0.88, 0.7), hollow));
  const mottle = times(line(1, 0.5, blend(alpha(FINE), alpha(HUGE), farness)), line(0.93, 0.5, alpha(MIDDLE)));
  return times(times(toLinear(channel(TINT, k)), hue), mottle);
}

@inline function debrisColor(k: i32): v128 { return toLinear(channel(DEBRIS, k)); }

@inline function dirtColor(k: i32): v128 {
  const lushness = alpha(VEGETATION);
  const earth = mix(rgb(k, 0.36, 0.245, 0.135), rgb(k, 0.15, 0.105, 0.062), most(lushness, woods));
  return times(mix(earth, debrisColor(k), line(0.38, -0.25, lushness)), line(1, 0.56, edgeNoise));
}

/** Dust hides the beds in patches, and water streaks a cliff. The beds have the layer's colour in them already. */
@inline function rockColor(k: i32): v128 {
  const dust = scaled(blend(debrisColor(k), rgb(k, 0.2, 0.18, 0.155), 0.6 * farness), floatAt(layerTable, 4 * ROCK + k));
  const dusty = saturate(plus(line(0.1 + 0.3 * farness, 1.1 * farness, blue(BROAD)), scaled(ramp(0.85, 0.5, steepness), 0.3)));
  const streaks = scaled(times(ramp(0, 0.3, alpha(MIDDLE)), rest(flatness)), 0.25 * (1 - farness));
  return times(mix(toLinear(bedColor(k)), dust, dusty), times(line(1, 0.3, times(blue(BROAD), flatness)), rest(streaks)));
}

/** The factor on the colour that a layer has in the table. The climate and the rock colour the base layers. */
@inline function looseColor(k: i32, layer: i32): v128 {
  if (layer === GRASS) return grassColor(k);
  if (layer === DIRT) return dirtColor(k);
  if (layer === GRAVEL) return times(blend(debrisColor(k), rgb(k, 0.23, 0.21, 0.18), 0.35), line(1, 0.5, edgeNoise));
  if (layer === SAND) return times(blend(rgb(k, 0.56, 0.43, 0.26), debrisColor(k), 0.16), line(1, 0.26, edgeNoise));
  return layer === SNOW ? all(1) : line(1, 0.24, edgeNoise);
}

@inline function layerColor(k: i32, layer: i32): v128 {
  return times(shareOf(layer), layer === ROCK ? rockColor(k) : scaled(looseColor(k, layer), floatAt(layerTable, 4 * layer + k)));
}

@inline function stainColor(k: i32): v128 {
  return times(toLinear(least(over(channel(STAIN, k), most(alpha(STAIN), all(0.01))), all(1))), line(0.65, 0.6, alpha(FINE)));
}

@inline function crownColor(k: i32): v128 {
  const conifers = alpha(TINT);
  const broadleaves = mix(rgb(k, 0.09, 0.1, 0.04), rgb(k, 0.054, 0.088, 0.028), alpha(VEGETATION));
  const builtIn = mix(broadleaves, rgb(k, 0.03, 0.054, 0.026), conifers);
  const custom = mix(all(floatAt(canopies, 4 + k)), all(floatAt(canopies, k)), conifers);
  const customShare = mix(all(floatAt(canopies, 7)), all(floatAt(canopies, 3)), conifers);
  return times(plus(times(builtIn, rest(customShare)), custom), plus(line(1, 0.9, alpha(BROAD)), scaled(alpha(HUGE), 0.5)));
}

@inline function layOver(red: v128, green: v128, blue: v128, share: v128): void {
  put(colors, 0, mix(at(colors, 0), red, share));
  put(colors, 4, mix(at(colors, 4), green, share));
  put(colors, 8, mix(at(colors, 8), blue, share));
}

@inline function addStain(): void {
  const edge = noisyEdge(scaled(alpha(STAIN), 0.75), sum(1, edgeNoise, 0.6, alpha(FINE)), 0.35);
  stained = times(scaled(edge, 0.7), times(rest(painted), rest(shareOf(SNOW))));
  layOver(stainColor(0), stainColor(1), stainColor(2), stained);
}

/** From afar, bushes are dark flecks. */
@inline function addBushes(): void {
  const thicket = ramp(0.16, 0.3, sum(1, sum(0.1, gully(), -0.15, convexity()), -1, alpha(MIDDLE)));
  const room = times(ramp(0, 0.4, green(VEGETATION)), rest(most(painted, most(shareOf(SNOW), shareOf(ROCK)))));
  layOver(all(0.04), all(0.06), all(0.025), scaled(times(thicket, room), 0.55 * bushes));
}

@inline function addCanopy(): void {
  const share = times(scaled(woods, canopy), times(line(1, -0.7, shareOf(ROCK)), rest(shareOf(SNOW))));
  layOver(crownColor(0), crownColor(1), crownColor(2), share);
}

/** Call once the texels' shares are known. */
export function findAlbedo(column: i32, row: i32): void {
  let red = all(0);
  let green = all(0);
  let blue = all(0);
  if (v128.any_true(shareOf(ROCK))) findBeds(column, row);
  for (let n = 0; n < count; n++) {
    const layer = intAt(showing, n);
    red = plus(red, layerColor(0, layer));
    green = plus(green, layerColor(1, layer));
    blue = plus(blue, layerColor(2, layer));
  }
  put(colors, 0, red);
  put(colors, 4, green);
  put(colors, 8, blue);
  stained = all(0);
  if (isAnyAbove(alpha(STAIN), 0)) addStain();
  if (bushes > 0) addBushes();
  if (canopy > 0) addCanopy();
}

/** What `findAlbedo` found. */
@inline export function albedo(k: i32): v128 { return at(colors, 4 * k); }
