// Bare rock: its beds, and its faces.
import { FAR_DISTANCES } from "../../src/adapter.js";
import { float } from "../common/dialect.js";
import { ifDefined } from "../common/shader.js";
import type { Palette } from "./palette.js";
import { WEATHERED } from "./strata-shader.js";
import { NEAR, SIMPLE } from "./variants.js";

/** A triplanar side that weighs less than this is not read. */
const MIN_SIDE_WEIGHT = 0.12;
/** The albedo of a grey texture that leaves a bed's colour as it is. */
const NEUTRAL_ROCK = 0.3;
const ROCK_TEXELS = 512;
/** The y of the normal between which a slope becomes a cliff. */
const CLIFF_Y = ".87, .71";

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

export const rockFunctions = (palette: Palette): string =>
  palette.customSliceOf("rock") < 0
    ? triplanar("rockFace", "READ_GRAD(tRock, uv,", normalOffsets("a"))
    : triplanar("rockFace", "READ_SLICE(tCustom, uv, slice,", normalOffsets("z")) +
      triplanar("rockColor", "READ_SLICE(tCustom, uv, slice,", ["texel", "texel", "texel"]);

/** Rock looks alike at every scale, so only the two scales that suit the distance are read. */
const chooseScales = (repeats: number, slice: number): string => `
float octave = clamp(.5 * log2(cameraDistance / ${float(0.65 / repeats)} + 1e-6), ${slice < 0 ? "-.7" : "0."}, 3.99);
float octaves = ${float(Math.log2(repeats))} - 2. * floor(octave);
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

const SHADE_BUILT_IN_FACES = `
float faceShade = 1. + mix(1.15, .85, saturate(cameraDistance / 400.)) * dot(vec2(small.w, large.w) - .5, weights);`;

const colorCustomFaces = (slice: number): string => `
vec4 customColor = mix(rockColor(texPos, texPosDx, texPosDy, sideWeights, scale, ${float(slice)}), rockColor(texPos, texPosDx, texPosDy, sideWeights, scale * .25, ${float(slice)}), blendFactor);
vec3 color = srgbToLinear(customColor.rgb) / ${NEUTRAL_ROCK};
float rough = mix(small.w, large.w, blendFactor);`;

/** Declares `color` (a factor on the bed's), `rockBump` (the normal's offset) and the triplanar `sideWeights`. */
export function rockFaces(palette: Palette): string {
  const slice = palette.customSliceOf("rock");
  const color = slice < 0 ? `${SHADE_BUILT_IN_FACES}\nvec3 color = vec3(faceShade);` : colorCustomFaces(slice);
  return chooseScales(palette.repeatsPerMetre("rock"), slice) + readFromAllSides(slice) + color;
}

/**
 * The baked map blurs the beds of a cliff, so they are drawn over it. What is left of it is their dust, of which more
 * shows where the slope is gentle, and from afar. The sky's visibility stands in for the map's shade in hollows.
 */
const ADD_BEDS = `
float cliff = rockShare * ramp(${CLIFF_Y}, macroNormal.y);
float depth = 0.;
float bedded = 0.;
if (cliff > 0.) {
  float farness = saturate(cameraDistance / ${float(FAR_DISTANCES[1])});
  vec3 column = columnUnder(chunkUv, 1.6 * noise.zw);
  depth = column.x - texPos.y;
  bedded = cliff * step(column.z, .5);
  float wavering = depth + noise.z * (.4 + 12. * farness);
#if defined(${NEAR}) && !defined(${SIMPLE})
  vec4 bed = rockIn(column, wavering, .4 * (abs(texPosDx.y) + abs(texPosDy.y)) + .03, ${WEATHERED});
#else
  vec4 bed = bedAt(column, wavering, ${WEATHERED});
#endif
  float dusty = .2 + .35 * farness + .3 * saturate(3. * macroNormal.y - 1.6);
  albedo = mix(albedo, srgbToLinear(bed.rgb) * (.62 + .5 * skyVisibility), cliff * (1. - dusty));
}`;

/** The built-in rock texture has the same single projection as the other layers. */
const BUILT_IN_FACES = `
float mip = blur + octaves + ${float(Math.log2(ROCK_TEXELS))};
vec4 small = READ_LOD(tRock, planar * scale, mip);
vec4 large = READ_LOD(tRock, planar * scale * .25, mip - 2.);${SHADE_BUILT_IN_FACES}
vec2 faceSlant = (small.xy - .5) * weights.x + (large.xy - .5) * weights.y;
albedo *= mix(1., faceShade * (1. + .6 * faceSlant.y * isSide), faced);
slant = mix(slant, faceSlant * (1.75 - .5 * saturate(cameraDistance / 400.)), faced);`;

/** Thin layers within a bed follow its dip. Each has a ledge that catches the light. */
const ADD_LAMINAE = `
if (bedded > 0.) {
  vec2 along = vec2((texPos.x + texPos.z) / 1024., depth * scale * .11);
  float laminae = bedded * dot(vec2(READ_LOD(tRock, along, 0.).z, READ_LOD(tRock, along * vec2(1., .25), 0.).z) - .5, weights);
  albedo *= 1. + 1.5 * laminae;
  normalOffset.y += 2. * laminae;
}`;

const CUSTOM_FACES = `
faced = noisyEdge(faced, customColor.a, .3);
albedo *= mix(vec3(1.), color, faced);
slant *= 1. - faced;
normalOffset += rockBump * faced * .85;
gloss = mix(gloss, vec2(rough, ramp(1., .95, rough)), faced);`;

export function bareRock(palette: Palette): string {
  const faces =
    palette.customSliceOf("rock") < 0
      ? chooseScales(palette.repeatsPerMetre("rock"), -1) + BUILT_IN_FACES + ifDefined(SIMPLE, "", ADD_LAMINAE)
      : rockFaces(palette) + CUSTOM_FACES;
  return `${ADD_BEDS}
if (rockShare > 0.) {
  float faced = min(1.4 * rockShare, 1.);
  ${faces}
}`;
}
