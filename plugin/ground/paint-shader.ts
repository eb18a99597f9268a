import { NO_GRASS, PAINT_SIDE } from "../../src/adapter.js";
import { float } from "../common/dialect.js";
import { PAINT_TEXEL } from "../common/shader.js";

/** Layers are told by their numbers, so the map is filtered by hand. */
export const PAINT_FUNCTIONS = `${PAINT_TEXEL}
// The cover and the layer of the top coat, and then of the one under it.
vec4 coatsAt(vec2 cell) {
  vec4 texel = paintTexel(cell);
  vec2 layers = floor(texel.yw * 255. + .5);
  return vec4(texel.x, layers.x - ${float(NO_GRASS)} * step(${NO_GRASS - 0.5}, layers.x), (1. - texel.x) * texel.z, layers.y);
}
// \`two\` holds a cover and its layer, and then a lesser cover and its. Adds a coat to its own layer, or else it may take the lesser's place.
vec4 withCoat(vec4 two, vec2 coat) {
  vec2 isOwn = step(abs(two.yw - coat.y), vec2(.5));
  vec2 first = vec2(two.x + coat.x * isOwn.x, two.y);
  vec2 second = mix(vec2(two.z + coat.x * isOwn.y, two.w), coat, step(two.z + 1e-4, coat.x) * (1. - isOwn.x - isOwn.y));
  return mix(vec4(first, second), vec4(second, first), step(first.x + 1e-4, second.x));
}`;

/** Declares `paints`, the two layers painted most at the pixel; `coats`, the share that each covers; and `painted`, their sum. */
export const READ_PAINT = `
vec4 thickest = vec4(0., -9., 0., -8.);
for (int corner = 0; corner < 4 && U.tPaint.x > 0.; corner++) {
  vec2 spot = clamp(chunkUv * ${float(PAINT_SIDE - 1)}, vec2(0.), vec2(${PAINT_SIDE - 1.001}));
  vec2 cell = floor(spot) + vec2(float(corner % 2), float(corner / 2));
  vec2 nearness = 1. - abs(spot - cell);
  vec4 found = coatsAt(cell) * vec4(nearness.x * nearness.y, 1., nearness.x * nearness.y, 1.);
  thickest = withCoat(withCoat(thickest, found.xy), found.zw);
}
float covered = thickest.x + thickest.z;
float painted = mix(ragged(saturate(covered), fine.a, .25), saturate(covered), isFar);
vec2 coats = thickest.xz * painted / (covered + 1e-4);
vec2 paints = max(thickest.yw, vec2(0.));`;
