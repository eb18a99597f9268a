import { NO_GRASS, PAINT_SIDE } from "../../src/adapter.js";
import { float } from "../common/dialect.js";
import { PAINT_TEXEL } from "../common/shader.js";

/** The map holds layer indices, which the GPU must not interpolate, so the shader does the filtering. */
export const PAINT_FUNCTIONS = `${PAINT_TEXEL}
// The coverage and layer of the top paint, and then those of the paint under it.
vec4 paintsAt(vec2 cell) {
  vec4 texel = paintTexel(cell);
  vec2 layers = floor(texel.yw * 255. + .5);
  return vec4(texel.x, layers.x - ${float(NO_GRASS)} * step(${NO_GRASS - 0.5}, layers.x), (1. - texel.x) * texel.z, layers.y);
}
// \`topTwo\` holds the two strongest pairs of coverage and layer. The paint is added to the pair with its layer. If
// there is none, it replaces the weaker pair if it is stronger.
vec4 addPaint(vec4 topTwo, vec2 paint) {
  vec2 isSameLayer = step(abs(topTwo.yw - paint.y), vec2(.5));
  vec2 first = vec2(topTwo.x + paint.x * isSameLayer.x, topTwo.y);
  vec2 second = mix(vec2(topTwo.z + paint.x * isSameLayer.y, topTwo.w), paint, step(topTwo.z + 1e-4, paint.x) * (1. - isSameLayer.x - isSameLayer.y));
  return mix(vec4(first, second), vec4(second, first), step(first.x + 1e-4, second.x));
}`;

/** Declares `paintLayers` (the two strongest paints at the pixel), their `paintCoverage`, and its sum, `painted`. */
export const READ_PAINT = `
vec4 topPaints = vec4(0., -9., 0., -8.);
for (int corner = 0; corner < 4 && U.tPaint.x > 0.; corner++) {
  vec2 paintPos = clamp(chunkUv * ${float(PAINT_SIDE - 1)}, vec2(0.), vec2(${PAINT_SIDE - 1.001}));
  vec2 cell = floor(paintPos) + vec2(float(corner % 2), float(corner / 2));
  vec2 cornerWeights = 1. - abs(paintPos - cell);
  vec4 found = paintsAt(cell) * vec4(cornerWeights.x * cornerWeights.y, 1., cornerWeights.x * cornerWeights.y, 1.);
  topPaints = addPaint(addPaint(topPaints, found.xy), found.zw);
}
float covered = topPaints.x + topPaints.z;
float painted = mix(noisyEdge(saturate(covered), fineNoise.a, .25), saturate(covered), isFar);
vec2 paintCoverage = topPaints.xz * painted / (covered + 1e-4);
vec2 paintLayers = max(topPaints.yw, vec2(0.));`;
