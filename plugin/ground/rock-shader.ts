// Bare rock: its beds, and its faces.
import { float } from "../common/dialect.js";
import { byDistance } from "../common/shader.js";
import type { Palette } from "./palette.js";

/** A triplanar side that weighs less than this is not read. */
const MIN_SIDE_WEIGHT = 0.12;
/** The albedo of a grey texture that leaves a bed's colour as it is. */
const NEUTRAL_ROCK = 0.3;
const ROCK_TEXELS = "512.";

/**
 * Generates a triplanar sampling function, with `scale` repeats per metre. `east`, `top` and `north` are the
 * expressions that turn each side's `texel` into the result.
 */
export function triplanar(name: string, read: string, [east, top, north]: readonly string[]): string {
  const side = (axis: string, plane: string, result: string): string => `
  if (sideWeights.${axis} > 0.) {
    vec2 uv = at.${plane} * scale;
    vec4 texel = ${read} dx.${plane} * scale, dy.${plane} * scale);
    sum += ${result} * sideWeights.${axis};
  }`;
  return `
vec4 ${name}(vec3 at, vec3 dx, vec3 dy, vec3 sideWeights, float scale, float slice) {
  vec4 sum = vec4(0.);${side("x", "zy", east)}${side("y", "xz", top)}${side("z", "xy", north)}
  return sum;
}`;
}

/** Expressions for `triplanar` that give the normal's offset, and one more channel. */
export const normalOffsets = (channel: string): string[] =>
  ["0., texel.yx * 2. - 1.", "texel.x * 2. - 1., 0., texel.y * 2. - 1.", "texel.xy * 2. - 1., 0."].map(
    (offset) => `vec4(${offset}, texel.${channel})`,
  );

export const rockFunctions = (palette: Palette): string => `
// Weathering desaturates a rock a little, and lessens the contrast between pale and dark rocks.
vec3 weathered(vec3 fresh) {
  vec3 color = srgbToLinear(fresh);
  float light = dot(color, vec3(.3, .55, .15)) + .002;
  return mix(color, vec3(1.06, 1., .9) * light, .2) * .47 * pow(light, -.3);
}
${
  palette.customSliceOf("rock") < 0
    ? triplanar("rockFace", "READ_GRAD(tRock, uv,", normalOffsets("a"))
    : triplanar("rockFace", "READ_SLICE(tCustom, uv, slice,", normalOffsets("z")) +
      triplanar("rockColor", "READ_SLICE(tCustom, uv, slice,", ["texel", "texel", "texel"])
}`;

const COLOR_BED = `
vec3 column = columnUnder(chunkUv, mix(vec2(fineNoise.a, middleNoise.a), vec2(broadNoise.a, hugeNoise.a), isFar) * 1.6 - .8);
float depth = column.x - IN.tWorld.y;
float pixel = abs(texPosDx.y) + abs(texPosDy.y);
vec4 bed = rockIn(column, depth + .9 * (middleNoise.b - .5) + .3 * (fineNoise.b - .5) + 22. * isFar * (edgeNoise - .5), .4 * pixel + .03);
// Dust from above hides the beds in patches, and more of them where the slope is gentle.
float dusty = saturate(.1 + .3 * isFar + ramp(.85, .5, steepness) * .3 + 1.1 * (broadNoise.b - .5) * isFar * flatness);
vec3 stone = mix(weathered(bed.rgb), mix(debris, vec3(.2, .18, .155), .6 * isFar), dusty);`;

/** Rock looks alike at every scale, so only the two scales that suit the distance are read. */
const chooseScales = (repeats: number, slice: number): string => `
float octave = clamp(.5 * log2(cameraDistance / ${float(0.65 / repeats)} + 1e-6), ${slice < 0 ? "-.7" : "0."}, 3.99);
float scale = ${float(repeats)} * exp2(-2. * floor(octave));
float blendFactor = fract(octave);
vec2 weights = sqrt(vec2(1. - blendFactor, blendFactor));`;

const readFromAllSides = (slice: number): string => `
vec3 sideWeights = macroNormal * macroNormal;
sideWeights *= sideWeights;
sideWeights = max(sideWeights / dot(sideWeights, vec3(1.)) - ${MIN_SIDE_WEIGHT}, vec3(0.));
sideWeights /= dot(sideWeights, vec3(1.));
vec4 small = rockFace(texPos, texPosDx, texPosDy, sideWeights, scale, ${float(slice + 1)});
vec4 large = rockFace(texPos, texPosDx, texPosDy, sideWeights, scale * .25, ${float(slice + 1)});
vec3 rockBump = small.xyz * weights.x + large.xyz * weights.y;`;

/** The built-in rock texture, with the same single projection as the other layers. */
const READ_FROM_ONE_SIDE = `
float mip = .25 * log2(dot(planarDx, planarDx) * dot(planarDy, planarDy) + 1e-12) + log2(scale * ${ROCK_TEXELS}) + .3;
vec4 small = READ_LOD(tRock, planar * scale, mip);
vec4 large = READ_LOD(tRock, planar * scale * .25, mip - 2.);
vec2 slant = (small.xy * 2. - 1.) * weights.x + (large.xy * 2. - 1.) * weights.y;
vec3 rockBump = alongU * slant.x + alongV * slant.y;`;

const COLOR_BUILT_IN_FACES = `
vec3 color = stone * (1. + mix(1.1, .7, ramp(40., 400., cameraDistance)) * dot(vec2(small.w, large.w) - .5, weights));
vec2 rockGloss = vec2(1., 0.);`;

const colorCustomFaces = (slice: number): string => `
vec4 customColor = mix(rockColor(texPos, texPosDx, texPosDy, sideWeights, scale, ${float(slice)}), rockColor(texPos, texPosDx, texPosDy, sideWeights, scale * .25, ${float(slice)}), blendFactor);
vec3 color = srgbToLinear(customColor.rgb) * stone / ${NEUTRAL_ROCK};
float rough = mix(small.w, large.w, blendFactor);
vec2 rockGloss = vec2(rough, ramp(1., .95, rough));
rockShare = noisyEdge(rockShare, customColor.a, .3);`;

/** Thin layers within a bed follow its dip, and water streaks run down from each ledge. */
const WEATHER_FACES = `
vec2 along = vec2((groundPos.x + groundPos.y) / 1024., depth * scale * .25);
vec4 laminae = (READ_LOD(tNoise, along, 0.) - .5) * weights.x + (READ_LOD(tNoise, along * vec2(1., .25), 0.) - .5) * weights.y;
laminae *= step(column.z, .5) * ramp(.3, .8, steepness) * (.5 + middleNoise.b);
color *= (1. + .4 * laminae.a + 1.3 * laminae.y + .3 * rockBump.y) * (1. + .3 * (broadNoise.b - .5) * flatness);
color *= 1. - .25 * ramp(.5, .8, middleNoise.a) * (1. - flatness) * (1. - isFar);`;

/** From `stone`, declares `color`, `rockBump` (the normal's offset) and the triplanar `sideWeights`. */
export function rockFaces(palette: Palette, read = readFromAllSides): string {
  const slice = palette.customSliceOf("rock");
  const faces = slice < 0 ? read(slice) + COLOR_BUILT_IN_FACES : readFromAllSides(slice) + colorCustomFaces(slice);
  return chooseScales(palette.repeatsPerMetre("rock"), slice) + faces;
}

export function bareRock(palette: Palette, isSimplified: boolean): string {
  const read = (slice: number): string =>
    byDistance(READ_FROM_ONE_SIDE, isSimplified ? READ_FROM_ONE_SIDE : readFromAllSides(slice));
  return `
if (rockShare > 0.) {
  ${COLOR_BED}
  ${rockFaces(palette, read)}
  ${isSimplified ? "vec4 laminae = vec4(0.);" : WEATHER_FACES}
  albedo = mix(albedo, color * ${palette.colorOf("rock")}.rgb, rockShare);
  normalOffset = mix(normalOffset, rockBump * (.5 + .6 * bed.a) * (1. - .3 * ramp(40., 400., cameraDistance)) + vec3(0., 3. * laminae.y, 0.), rockShare);
  gloss = mix(gloss, rockGloss, rockShare);
}`;
}
