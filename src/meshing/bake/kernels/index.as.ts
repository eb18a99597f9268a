// AssemblyScript. Bakes a chunk's ground; bake.ts binds it, and says what the maps hold.
import { all, intAt, least, line, minus, most, over, pick, plus, rest, saturate, scaled, times, within } from "../../../math/kernels/lanes.as";
import { MAX_SHADE } from "../../constants";
import { packed, putTexels } from "../../kernels/texels.as";
import { albedo, curve, findAlbedo, stained } from "./albedo.as";
import { alpha, blue, BROAD, cells, channel, convexity, DEBRIS, HEIGHT, MIDDLE, normalX, normalZ, readRow, readTexels, VEGETATION } from "./inputs.as";
import { addLand, addPaint, clearShares, count, farness, painted, ROCK, shareOf, showing, SNOW, steepness, woods } from "./shares.as";

export { setLook } from "./albedo.as";
export { setStrata } from "./beds.as";
export { setInputs } from "./inputs.as";
export { setLayers } from "./shares.as";

/** How much water darkens the ground. */
const WET_DARKENING: f32 = 0.45;
/** Less rock than this needs no texture of its own. */
const MIN_ROCK: f32 = 0.1;
/** The sine of a slope down which a texture from above would stretch. */
const STEEP: f32 = 0.8;

/** From 0 to 255. Two steps towards the inverse of the curve are within a fifth of a byte. */
@inline function toSrgb(linear: v128): v128 {
  const root = f32x4.sqrt(saturate(linear));
  return scaled(over(root, f32x4.sqrt(curve(over(root, f32x4.sqrt(curve(root)))))), 255);
}

@inline function colorTexels(shade: v128, damp: v128): v128 {
  // The beds that the shader adds would hide a stain, and would look dry.
  const rock = times(times(shareOf(ROCK), rest(stained)), line(0.5, 0.5, damp));
  const kind = line(127.5, 127.5, minus(rock, times(woods, rest(shareOf(ROCK)))));
  return packed(toSrgb(times(albedo(0), shade)), toSrgb(times(albedo(1), shade)), toSrgb(times(albedo(2), shade)), kind);
}

/** Bumps that are smaller than the land's own, and larger than those of any layer. `axis` is 0 for x and 1 for z. */
@inline function bumpsAlong(axis: i32): v128 {
  const bumps = plus(times(channel(MIDDLE, axis), line(0.4, 0.4, steepness)), times(channel(BROAD, axis), line(0.2 * farness, 1.2 * farness, steepness)));
  return times(bumps, times(line(1, -0.7, most(shareOf(SNOW), painted)), rest(shareOf(ROCK))));
}

@inline function normalTexels(): v128 {
  const x = plus(normalX(), bumpsAlong(0));
  const z = plus(normalZ(), bumpsAlong(1));
  const upSquared = most(rest(times(steepness, steepness)), all(0.002));
  const scale = over(all(127.5), f32x4.sqrt(plus(plus(times(x, x), times(z, z)), upSquared)));
  const sky = times(alpha(DEBRIS), times(line(1, 0.5, least(convexity(), all(0))), line(255, -25.5, woods)));
  return packed(line(127.5, 1, times(x, scale)), line(127.5, 1, times(f32x4.sqrt(upSquared), scale)), line(127.5, 1, times(z, scale)), sky);
}

@inline function layerTexels(shade: v128): v128 {
  let first = all(0);
  let second = all(0);
  let firstShare = all(0);
  let secondShare = all(0);
  for (let n = 0; n < count; n++) {
    const layer = all(<f32>intAt(showing, n));
    const share = shareOf(intAt(showing, n));
    const isFirst = f32x4.gt(share, firstShare);
    second = pick(isFirst, first, pick(f32x4.gt(share, secondShare), layer, second));
    secondShare = most(secondShare, least(share, firstShare));
    first = pick(isFirst, layer, first);
    firstShare = most(firstShare, share);
  }
  const share = over(scaled(secondShare, 255), plus(firstShare, secondShare));
  return packed(first, pick(f32x4.gt(secondShare, all(0.002)), second, first), share, scaled(shade, 255 / <f32>MAX_SHADE));
}

function bakeRow(row: i32, paint: usize, color: usize, normal: usize, layers: usize, crownShade: f32): i32 {
  let cliffs = 0;
  readRow(row);
  for (let column = 0, index = row * (cells + 1); column <= cells; column += 4, index += 4) {
    const isLast = column === cells;
    readTexels(column, row);
    clearShares();
    if (paint !== 0) addPaint(paint, column, row);
    addLand();
    findAlbedo(column, row);
    const isCliff = v128.or(f32x4.gt(shareOf(ROCK), all(MIN_ROCK)), f32x4.gt(steepness, all(STEEP)));
    cliffs += popcnt(i32x4.bitmask(isCliff) & (isLast ? 1 : 15));
    const damp = line(1, -WET_DARKENING, blue(VEGETATION));
    const shade = times(damp, times(line(1, 0.3, within(convexity(), -0.7, 0.4)), line(1, -crownShade, alpha(HEIGHT))));
    putTexels(color, index, colorTexels(shade, damp), isLast);
    putTexels(normal, index, normalTexels(), isLast);
    if (layers !== 0) putTexels(layers, index, layerTexels(shade), isLast);
  }
  return cliffs;
}

/** `paint` and `layers` may be 0. `crownShade` is how much a crown darkens the ground. Returns the number of texels of rock or of steep ground. */
export function bake(paint: usize, color: usize, normal: usize, layers: usize, crownShade: f32): i32 {
  let cliffs = 0;
  for (let row = 0; row <= cells; row++) cliffs += bakeRow(row, paint, color, normal, layers, crownShade);
  return cliffs;
}
