// The textures of the ground's layers, which are finer than its baked maps.
import { LAST_STAINED_LEVEL, MAPS, MAX_SHADE, UV_WRAP } from "../../src/adapter.js";
import { float } from "../common/dialect.js";
import { readMap } from "../common/shader.js";
import { NOISE_SLICE } from "./palette.js";
import { SIMPLE } from "./variants.js";

/** Beyond this many metres, the built-in textures are finer than a pixel. */
const GRAIN_RANGE = "170.";
/** The same for a game's normal maps. */
const NORMAL_MAP_RANGE = "450.";
/** A built-in texture is shifted in each ragged square of this many metres, which hides its tiling. */
const PATCH_SIZE = 4;
/** The mip level at which a texel of most of those textures is a metre wide. */
const TYPICAL_MIP = 6.9;
/** They are read as if a pixel were this much smaller, in place of more anisotropic filtering. Less would shimmer. */
const SHARPENING = 0.8;
/** Noise picks one of this many shifts of a game's texture. */
const SHIFTS = "11.";
/** A second layer is not read where it weighs less than this. */
const MIN_WEIGHT = 0.06;

/** The texture of one of the two layers that show most. Noise picks between them, in proportion to their shares. */
export const ADD_GRAIN = `
if (rockShare < .98) {
  vec4 layers = FETCH(tLayers, ivec2(raggedUv * U.tLook.y + .5), 0);
  vec4 layerTexture = U.tLayerTextures[int(mix(layers.x, layers.y, step(abs(.5 - 1.9 * noise.z), layers.z)) * 255. + .5)];
  vec2 square = floor(planar / ${float(PATCH_SIZE)} + noise.wz);
  vec2 uv = planar * layerTexture.y + fract(vec2(dot(square, vec2(97., 59.)), dot(square, vec2(41., 157.))) / ${float(UV_WRAP / PATCH_SIZE)});
  float slice = layerTexture.x;
#ifdef ${SIMPLE}
  vec4 grain = READ_SLICE_LOD(tGrains, uv, slice, blur + ${TYPICAL_MIP}) - .5;
#else
  float footprint = ${SHARPENING} * layerTexture.y;
  vec4 grain = READ_SLICE(tGrains, uv, slice, planarDx * footprint, planarDy * footprint) - .5;
#endif
  albedo *= 1. + layerTexture.w * (grain.w + .35 * grain.z);
  slant += 2. * layerTexture.z * grain.xy;
}`;

export const CUSTOM_LAYER_FUNCTIONS = `
// \`topTwo\` holds the two strongest pairs of weight and layer. Another is added to the pair with its layer. If there is
// none, it replaces the weaker pair if it is stronger.
vec4 addLayer(vec4 topTwo, vec2 added) {
  vec2 isSameLayer = step(abs(topTwo.yw - added.y), vec2(.5));
  vec2 first = vec2(topTwo.x + added.x * isSameLayer.x, topTwo.y);
  vec2 second = mix(vec2(topTwo.z + added.x * isSameLayer.y, topTwo.w), added, step(topTwo.z + 1e-4, added.x) * (1. - isSameLayer.x - isSameLayer.y));
  return mix(vec4(first, second), vec4(second, first), step(first.x + 1e-4, second.x));
}
vec2 shiftOf(float number) {
  return fract(number * vec2(.7548777, .5698403));
}`;

/** The map holds layer indices, which the GPU must not interpolate, so the shader does the filtering. */
const RANK_LAYERS = `
vec4 topLayers = vec4(0., -9., 0., -8.);
float shade = 0.;
vec2 layersPos = min(raggedUv * U.tLook.y, vec2(U.tLook.y - .001));
for (int corner = 0; corner < 4; corner++) {
  vec2 cell = floor(layersPos) + vec2(float(corner % 2), float(corner / 2));
  vec2 nearness = 1. - abs(layersPos - cell);
  vec4 layers = FETCH(tLayers, ivec2(cell), 0);
  vec2 shares = nearness.x * nearness.y * vec2(1. - layers.z, layers.z);
  vec2 indices = floor(layers.xy * 255. + .5);
  topLayers = addLayer(addLayer(topLayers, vec2(shares.x, indices.x)), vec2(shares.y, indices.y));
  shade += nearness.x * nearness.y * layers.a * ${MAX_SHADE};
}`;

/** Declares the two uv offsets that blend at the pixel. */
const CHOOSE_SHIFTS = `
vec2 regionUv = tiledUv(planar, vec2(19., 8.));
float region = ${SHIFTS} * READ_SLICE_LOD(tGrains, regionUv, ${NOISE_SLICE}, max(blur + 2.8, 0.)).z + 1.5 * noise.z;
vec2 firstShift = shiftOf(floor(region));
vec2 secondShift = shiftOf(floor(region) + 1.);
float shiftBlend = ramp(.37, .63, fract(region));`;

/** Reads a slice at one uv offset or at both. Where they blend, the higher texel shows. */
const readShifted = (into: string, sampler: string, slice: string, heightChannel?: string): string => `
if (shiftBlend < 1.) { ${into} = READ_SLICE(${sampler}, firstUv, ${slice}, uvDx, uvDy); }
if (shiftBlend > 0.) {
  vec4 second = READ_SLICE(${sampler}, secondUv, ${slice}, uvDx, uvDy);
  ${heightChannel ? `blendFactor = noisyEdge(shiftBlend, .5 + second.${heightChannel} - ${into}.${heightChannel}, .25);` : ""}
  ${into} = mix(${into}, second, blendFactor);
}`;

const READ_GRAIN = `
vec4 grain = vec4(.5);
if (cameraDistance < ${GRAIN_RANGE}) { ${readShifted("grain", "tGrains", "slice", "z")} }
color = vec4(albedo * (1. + layerTexture.w * (grain.w - .5 + .35 * (grain.z - .5))), grain.z);
bumps = vec4(grain.xy, 1., 0.);`;

const READ_CUSTOM = `
${readShifted("color", "tCustom", "slice", "a")}
color = vec4(mix(srgbToLinear(color.rgb) * shade, albedo, hidden), color.a);
float nextSlice = slice + 1.;
if (cameraDistance < ${NORMAL_MAP_RANGE}) { ${readShifted("bumps", "tCustom", "nextSlice")} }`;

/**
 * Puts a game's textures in the place of the baked colour, except where a stain or a far forest hides them. Where two
 * layers meet, the higher texel shows.
 */
export const BLEND_CUSTOM_LAYERS = `${RANK_LAYERS}${CHOOSE_SHIFTS}
float hidden = woods * U.tLook.x;
if (U.tChunk.w <= ${float(LAST_STAINED_LEVEL)}) { hidden = max(hidden, .7 * noisyEdge(.75 * ${readMap(MAPS.stain, "raggedUv")}.a, .5 + noise.w, .35)); }
vec4 colorSum = vec4(0., 0., 0., 1e-12);
vec4 detailSum = vec4(0.);
for (int rank = 0; rank < 2; rank++) {
  if (rank > 0 && topLayers.x < ${MIN_WEIGHT}) { break; }
  vec4 layerTexture = U.tLayerTextures[int(max(topLayers.y, 0.))];
  float slice = layerTexture.x;
  vec2 firstUv = planar * layerTexture.y + firstShift;
  vec2 secondUv = planar * layerTexture.y + secondShift;
  vec2 uvDx = planarDx * layerTexture.y;
  vec2 uvDy = planarDy * layerTexture.y;
  float blendFactor = shiftBlend;
  vec4 color = vec4(.5);
  vec4 bumps = vec4(.5, .5, 1., 0.);
  if (layerTexture.w < 0.) { ${READ_CUSTOM} } else { ${READ_GRAIN} }
  float weight = pow((topLayers.x + 1e-3) * (.2 + color.a), mix(3., 1.2, ramp(20., 200., cameraDistance)));
  colorSum += vec4(color.rgb, 1.) * weight;
  detailSum += vec4((bumps.xy * 2. - 1.) * layerTexture.z, bumps.zw) * weight;
  topLayers = topLayers.zwzw;
}
albedo = colorSum.rgb / colorSum.a;
slant += detailSum.xy / colorSum.a;
gloss = detailSum.zw / colorSum.a;`;
