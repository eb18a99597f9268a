// AssemblyScript. The colour of the ground at a texel. Colours are linear, unless they are said to be sRGB.
import { all, at, greater, intAt, least, line, over, plus, scaled, times } from "../../../math/kernels/lanes.as";
import { bedColor } from "./beds.as";
import { alpha, blend, blue, broad, debris, fine, green, gully, huge, middle, relief, stain, tint, vegetation } from "./inputs.as";
import { count, DIRT, edgeNoise, farness, flatness, GRASS, GRAVEL, layerTable, lerp, noisyEdge, painted, ROCK, SAND, saturate, shareOf, showing, smoothstep, SNOW, steepness, woods } from "./shares.as";

@inline function rgb(red: f32, green: f32, blue: f32): v128 { return f32x4(red, green, blue, 0); }

/** The sRGB curve of colors.ts, divided by the square. */
@inline export function curve(encoded: v128): v128 { return plus(all(0.6), times(encoded, line(0.7, -0.3, encoded))); }
@inline function toLinear(encoded: v128): v128 { return times(times(encoded, encoded), curve(encoded)); }

/** What takes the place of the scatter that is too far away to be drawn, from 0 to 1. */
let bushes: f32 = 0;
let canopy: f32 = 0;
/** The `CanopyColor` of conifers, and that of broadleaves. */
let canopies: usize = 0;
/** How much of the texel an ore's stain covers. */
export let stained: f32 = 0;

export function setLook(bushShare: f32, canopyShare: f32, canopyColors: usize): void {
  bushes = bushShare;
  canopy = canopyShare;
  canopies = canopyColors;
}

/** The shader of the blades has the same colour, but for the mottle and the hollows. */
@inline function grassColor(): v128 {
  const dry = smoothstep(-0.14, 0.28, 0.5 * (alpha(broad) + blue(middle)));
  const hollow = saturate(0.7 * gully - 1.2 * blue(relief));
  const hue = times(blend(rgb(0.86, 0.92, 0.95), rgb(1.5, 1.14, 1.35), dry), blend(all(1), rgb(0.72, 0.88, 0.7), hollow));
  const mottle: f32 = 1 + 0.5 * lerp(alpha(fine), alpha(huge), farness);
  return scaled(times(toLinear(tint), hue), (0.93 + 0.5 * alpha(middle)) * mottle);
}

@inline function dirtColor(): v128 {
  const lushness = alpha(vegetation);
  const earth = blend(rgb(0.36, 0.245, 0.135), rgb(0.15, 0.105, 0.062), greater(lushness, woods));
  return scaled(blend(earth, toLinear(debris), 0.38 - 0.25 * lushness), 1 + 0.56 * edgeNoise);
}

/** Dust hides the beds in patches, and water streaks a cliff. */
@inline function rockColor(column: i32, row: i32): v128 {
  const dust = times(blend(toLinear(debris), rgb(0.2, 0.18, 0.155), 0.6 * farness), at(layerTable, 4 * ROCK));
  const dusty = saturate(0.1 + farness * (0.3 + 1.1 * blue(broad)) + 0.3 * smoothstep(0.85, 0.5, steepness));
  const streaks: f32 = 0.25 * smoothstep(0, 0.3, alpha(middle)) * (1 - flatness) * (1 - farness);
  return scaled(blend(toLinear(bedColor(column, row)), dust, dusty), (1 + 0.3 * blue(broad) * flatness) * (1 - streaks));
}

/** The factor on the colour that a layer has in the table. The climate and the rock colour the base layers. */
@inline function looseColor(layer: i32): v128 {
  if (layer === GRASS) return grassColor();
  if (layer === DIRT) return dirtColor();
  if (layer === GRAVEL) return scaled(blend(toLinear(debris), rgb(0.23, 0.21, 0.18), 0.35), 1 + 0.5 * edgeNoise);
  if (layer === SAND) return scaled(blend(rgb(0.56, 0.43, 0.26), toLinear(debris), 0.16), 1 + 0.26 * edgeNoise);
  return all(layer === SNOW ? 1 : 1 + 0.24 * edgeNoise);
}

@inline function withStain(color: v128): v128 {
  stained = 0.7 * noisyEdge(0.75 * alpha(stain), edgeNoise + 0.6 * alpha(fine), 0.35) * (1 - painted) * (1 - shareOf(SNOW));
  const ore = toLinear(least(over(stain, all(greater(alpha(stain), 0.01))), all(1)));
  return blend(color, scaled(ore, 0.65 + 0.6 * alpha(fine)), stained);
}

/** From afar, bushes are dark flecks. */
@inline function withBushes(color: v128): v128 {
  const thicket = smoothstep(0.16, 0.3, 0.1 * gully - 0.15 * blue(relief) - alpha(middle));
  const room = smoothstep(0, 0.4, green(vegetation)) * (1 - greater(painted, greater(shareOf(SNOW), shareOf(ROCK))));
  return blend(color, rgb(0.04, 0.06, 0.025), 0.55 * bushes * thicket * room);
}

@inline function withCanopy(color: v128): v128 {
  const broadleaves = blend(rgb(0.09, 0.1, 0.04), rgb(0.054, 0.088, 0.028), alpha(vegetation));
  const builtIn = blend(broadleaves, rgb(0.03, 0.054, 0.026), alpha(tint));
  const custom = blend(at(canopies, 4), at(canopies, 0), alpha(tint));
  const crowns = scaled(plus(scaled(builtIn, 1 - alpha(custom)), custom), 1 + 0.9 * alpha(broad) + 0.5 * alpha(huge));
  return blend(color, crowns, canopy * woods * (1 - 0.7 * shareOf(ROCK)) * (1 - shareOf(SNOW)));
}

/** Call once the texel's shares are known. */
export function albedo(column: i32, row: i32): v128 {
  let color = all(0);
  for (let k = 0; k < count; k++) {
    const layer = intAt(showing, k);
    const own = layer === ROCK ? rockColor(column, row) : times(looseColor(layer), at(layerTable, 4 * layer));
    color = plus(color, scaled(own, shareOf(layer)));
  }
  stained = 0;
  if (alpha(stain) > 0) color = withStain(color);
  if (bushes > 0) color = withBushes(color);
  return canopy * woods > 0 ? withCanopy(color) : color;
}
