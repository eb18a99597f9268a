// AssemblyScript. Bakes a chunk's ground; bake.ts binds it, and says what the maps hold.
import { all, greater, intAt, lesser, line, over, plus, scaled, within } from "../../../math/kernels/lanes.as";
import { albedo, curve, stained } from "./albedo.as";
import { alpha, blue, broad, cells, crownShade, debris, green, middle, readRow, readTexel, red, relief, vegetation } from "./inputs.as";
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

/** Rounds four values from 0 to 255. */
@inline function putBytes(texels: usize, index: i32, values: v128): void {
  const words = i32x4.trunc_sat_f32x4_s(plus(values, all(0.5)));
  const halves = i16x8.narrow_i32x4_s(words, words);
  v128.store32_lane(texels + ((<usize>index) << 2), i8x16.narrow_i16x8_u(halves, halves), 0);
}

/** Two steps towards the inverse of the curve are within a fifth of a byte. */
@inline function toSrgb(linear: v128): v128 {
  const root = f32x4.sqrt(within(linear, 0, 1));
  return over(root, f32x4.sqrt(curve(over(root, f32x4.sqrt(curve(root))))));
}

@inline function putColor(texels: usize, index: i32, color: v128, damp: f32): void {
  // The beds that the shader adds would hide a stain, and would look dry.
  const rock: f32 = shareOf(ROCK) * (1 - stained) * (0.5 + 0.5 * damp);
  const kind: f32 = 0.5 * (1 + rock - woods * (1 - shareOf(ROCK)));
  putBytes(texels, index, scaled(f32x4.replace_lane(toSrgb(color), 3, kind), 255));
}

@inline function putNormal(texels: usize, index: i32): void {
  // Bumps that are smaller than the land's own, and larger than those of any layer.
  const bumps = plus(scaled(middle, 0.4 + 0.4 * steepness), scaled(broad, farness * (0.2 + 1.2 * steepness)));
  const tilt = plus(relief, scaled(bumps, (1 - 0.7 * greater(shareOf(SNOW), painted)) * (1 - shareOf(ROCK))));
  const upSquared = greater(1 - steepness * steepness, 0.002);
  const length = sqrt(red(tilt) * red(tilt) + upSquared + green(tilt) * green(tilt));
  const normal = line(127.5, 127.5 / length, f32x4(red(tilt), sqrt(upSquared), green(tilt), 0));
  const sky: f32 = alpha(debris) * (1 + 0.5 * lesser(blue(relief), 0)) * (1 - 0.1 * woods);
  putBytes(texels, index, f32x4.replace_lane(normal, 3, 255 * sky));
}

@inline function putLayers(texels: usize, index: i32, shade: f32): void {
  let first = intAt(showing, 0);
  let second = first;
  for (let k = 1; k < count; k++) {
    const layer = intAt(showing, k);
    if (shareOf(layer) > shareOf(first)) {
      second = first;
      first = layer;
    } else if (second === first || shareOf(layer) > shareOf(second)) second = layer;
  }
  const share: f32 = second === first ? 0 : shareOf(second) / (shareOf(first) + shareOf(second));
  putBytes(texels, index, f32x4(<f32>first, <f32>second, 255 * share, 255 * shade));
}

/** `paint` and `layers` may be 0. `shadeOfCrowns` is how much a crown darkens the ground. Returns the number of texels of rock or of steep ground. */
export function bake(paint: usize, color: usize, normal: usize, layers: usize, shadeOfCrowns: f32, maxShade: f32): i32 {
  let cliffs = 0;
  for (let row = 0, index = 0; row <= cells; row++) {
    readRow(row);
    for (let column = 0; column <= cells; column++, index++) {
      readTexel(column, row);
      clearShares();
      if (paint !== 0) addPaint(paint, column, row, cells);
      addLand();
      if (shareOf(ROCK) > MIN_ROCK || steepness > STEEP) cliffs++;
      const damp: f32 = 1 - WET_DARKENING * blue(vegetation);
      const shade: f32 = damp * (1 + 0.3 * lesser(greater(blue(relief), -0.7), 0.4)) * (1 - shadeOfCrowns * crownShade);
      putColor(color, index, scaled(albedo(column, row), shade), damp);
      putNormal(normal, index);
      if (layers !== 0) putLayers(layers, index, shade / maxShade);
    }
  }
  return cliffs;
}
