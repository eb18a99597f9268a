// The ground's layers other than rock: which of them show at a pixel, and their textures.
import { MAPS, overlayMap } from "../../src/adapter.js";
import { float } from "../common/dialect.js";
import { BROAD_REPEATS, byDistance, FINE_REPEATS, MIDDLE_REPEATS, readMap } from "../common/shader.js";
import type { Palette } from "./palette.js";

/** A layer's index and its weight are packed into one float, so that `max` sorts layers by weight. */
const LAYER_STRIDE = "32.";
const WEIGHT_STEPS = "1024.";
/** The second and third layers are not read where they weigh less than this. */
const MIN_WEIGHT = 0.06;
/** Beyond this many metres, the built-in textures and a game's normal maps are finer than a pixel, and are not read. */
const GRAIN_RANGE = "450.";
/** Where the normal's y is below this, a texture is projected from the side. */
const SIDE_PROJECTION_Y = 0.6;
/** Noise picks one of this many uv offsets for each patch of ground, which hides a texture's tiling. */
const SHIFTS = "11.";

export const LAYER_FUNCTIONS = `
// Inserts a layer into the three with the greatest weights.
vec3 insertRanked(vec3 topLayers, float layer, float weight) {
  float key = floor(weight * ${WEIGHT_STEPS}) * ${LAYER_STRIDE} + layer;
  return vec3(max(topLayers.x, key), max(topLayers.y, min(topLayers.x, key)), max(topLayers.z, min(topLayers.y, key)));
}
vec2 shiftOf(float number) {
  return fract(number * vec2(.7548777, .5698403));
}`;

/** The shader expression that colours each base layer, from the climate and the rock. */
const BASE_COLORS: Record<string, string> = {
  grass: "green",
  gravel: "pebbles",
  sand: "sand",
  snow: "vec3(1.)",
  dirt: "earth",
};
const OTHER_COLOR = "(.88 + .24 * edgeNoise)";

/** Declares `layerAlbedo` and `layerColor` for the layer whose index is in `layer`. */
const findLayerAlbedo = (palette: Palette): string => `
vec4 layerColor = colorOf(layer);
vec3 layerAlbedo = layerColor.rgb * ${OTHER_COLOR};
${Object.entries(BASE_COLORS)
  .map(([name, baseColor]) => `if (layer == ${palette.indexOf(name)}) { layerAlbedo = layerColor.rgb * ${baseColor}; }`)
  .join("\n")}`;

/**
 * Adds a layer, from the top down: it covers a `share` of what the layers above it left uncovered. Rock is handled
 * separately. This updates both `topLayers` and the plain sum in `albedo`, and the compiler drops the one not used.
 */
function addLayer(palette: Palette, name: string, share: string): string {
  const drawn = palette.drawnFor(name);
  const loose = `topLayers = insertRanked(topLayers, ${palette.indexOf(name)}, share);
albedo += share * ${palette.colorOf(drawn)}.rgb * ${Object.hasOwn(BASE_COLORS, drawn) ? BASE_COLORS[drawn] : OTHER_COLOR};`;
  return `share = uncovered * ${share};\nuncovered -= share;\n${name === "rock" ? "rockShare += share;" : loose}`;
}

function addOverlays(palette: Palette): string {
  const steps = palette.overlays.map(({ name }, k) => {
    // Alternate overlays invert the noise, so that their edges differ.
    const noise = k & 1 ? "1. - edgeNoise" : "edgeNoise";
    return addLayer(palette, name, `noisyEdge(overlays${k >> 2}.${"xyzw"[k & 3]}, ${noise}, .45)`);
  });
  const maps = Array.from(
    { length: Math.ceil(steps.length / 4) },
    (_, k) => `vec4 overlays${k} = ${readMap(overlayMap(k), "chunkUv")};`,
  );
  return [...maps, ...steps.reverse()].join("\n");
}

/**
 * Declares `topLayers` (the three layers with the greatest weights, rock aside), `rockShare`, `snowShare` and `woods`.
 */
export const rankLayers = (palette: Palette): string => `
float woods = noisyEdge(vegetation.x, edgeNoise, .45) * (1. - painted);
${MIX_BASE_COLORS}
vec2 isRock = step(abs(paintLayers - ${palette.indexOf("rock")}), vec2(.5));
float rockShare = dot(paintCoverage, isRock);
vec3 topLayers = insertRanked(insertRanked(vec3(0.), paintLayers.x, paintCoverage.x * (1. - isRock.x)), paintLayers.y, paintCoverage.y * (1. - isRock.y));
float uncovered = 1. - painted;
float share = 0.;
${addOverlays(palette)}
${addLayer(palette, "snow", "noisyEdge(mineral.w * ramp(.86, .55, steepness + .45 * convexity), edgeNoise, .1)")}
float snowShare = share;
${addLayer(palette, "rock", "noisyEdge(ramp(-.2, .2, rockExposure(steepness, mineral) + .3 * convexity), edgeNoise, .2)")}
${addLayer(palette, "grass", "noisyEdge(vegetation.y * (1. - .55 * woods * (1. - isFar)), edgeNoise, .45)")}
${addLayer(palette, "sand", "noisyEdge(mineral.z, .5 + .5 * (edgeNoise - .5) - convexity, .5)")}
${addLayer(palette, "gravel", "noisyEdge(saturate(mineral.y + (.3 * normalTexel.w + .35 * ramp(.3, .65, steepness)) * (1. - vegetation.y)), edgeNoise, .45)")}
${addLayer(palette, "dirt", "1.")}`;

/** The colours that the climate and the rock give the base layers. */
const MIX_BASE_COLORS = `
vec3 debris = weathered(${readMap(MAPS.debris, "chunkUv")}.rgb);
vec3 earth = mix(vec3(.36, .245, .135), vec3(.15, .105, .062), max(vegetation.w, woods));
earth = mix(earth, debris, .38 - .25 * vegetation.w) * (.72 + .56 * edgeNoise);
vec3 pebbles = mix(debris, vec3(.23, .21, .18), .35) * (.75 + .5 * edgeNoise);
vec3 sand = mix(vec3(.56, .43, .26), debris, .16) * (.87 + .26 * edgeNoise);
vec3 green = grassColor(tint.rgb, broadNoise, middleNoise) * (.75 + .5 * mix(fineNoise.a, hugeNoise.a, isFar));
green *= mix(vec3(1.), vec3(.72, .88, .7), saturate(.7 * normalTexel.w - 1.2 * convexity));`;

/** Declares the axes along which textures are projected. */
export const CHOOSE_PROJECTION = `
float isSide = step(macroNormal.y + .2 * (fineNoise.b - .5), ${SIDE_PROJECTION_Y});
float facesEast = isSide * step(abs(macroNormal.z) + .3 * (fineNoise.a - .5), abs(macroNormal.x));
vec3 alongU = vec3(1. - facesEast, 0., facesEast);
vec3 alongV = vec3(0., isSide, 1. - isSide);
vec2 planar = vec2(dot(texPos, alongU), dot(texPos, alongV));
vec2 planarDx = vec2(dot(texPosDx, alongU), dot(texPosDx, alongV));
vec2 planarDy = vec2(dot(texPosDy, alongU), dot(texPosDy, alongV));`;

/** Declares the two uv offsets that blend at the pixel. */
const CHOOSE_SHIFTS = `
float region = ${SHIFTS} * middleNoise.b + 1.5 * fineNoise.b;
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

const readGrain = (palette: Palette): string => `
vec4 grain = vec4(.5);
if (cameraDistance < ${GRAIN_RANGE}) { ${readShifted("grain", "tGrains", "slice", "z")} }
${findLayerAlbedo(palette)}
color = vec4(layerAlbedo * (1. + layerColor.a * (grain.w - .5 + .35 * (grain.z - .5))), grain.z);
bumps = vec4(grain.xy, 1., 0.);`;

const READ_CUSTOM = `
${readShifted("color", "tCustom", "slice", "a")}
color = vec4(srgbToLinear(color.rgb), color.a);
float nextSlice = slice + 1.;
if (cameraDistance < ${GRAIN_RANGE}) { ${readShifted("bumps", "tCustom", "nextSlice")} }`;

/** Sets `albedo`, `normalOffset` and `gloss` from `topLayers`. Where two layers meet, the higher texel shows. */
const blendTextures = (palette: Palette, isSimplified: boolean): string => `
  ${CHOOSE_SHIFTS}
  vec4 colorSum = vec4(0., 0., 0., 1e-12);
  vec4 detailSum = vec4(0.);
  for (int rank = 0; rank < ${isSimplified ? 2 : 3}; rank++) {
    float weight = floor(topLayers.x / ${LAYER_STRIDE});
    float layer = topLayers.x - ${LAYER_STRIDE} * weight;
    weight /= ${WEIGHT_STEPS};
    if (rank > 0 && weight < ${float(MIN_WEIGHT)}) { break; }
    topLayers = vec3(topLayers.yz, 0.);
    vec4 layerTexture = textureOf(layer);
    float slice = layerTexture.x;
    vec2 firstUv = planar * layerTexture.y + firstShift;
    vec2 secondUv = planar * layerTexture.y + secondShift;
    vec2 uvDx = planarDx * layerTexture.y;
    vec2 uvDy = planarDy * layerTexture.y;
    float blendFactor = shiftBlend;
    vec4 color = vec4(.5);
    vec4 bumps = vec4(.5, .5, 1., 0.);
    ${palette.custom.length > 0 ? `if (layerTexture.w > .5) { ${READ_CUSTOM} } else { ${readGrain(palette)} }` : readGrain(palette)}
    weight = pow((weight + 1e-3) * (.2 + color.a), mix(3., 1.2, ramp(20., 200., cameraDistance)));
    colorSum += vec4(color.rgb, 1.) * weight;
    detailSum += vec4((bumps.xy * 2. - 1.) * layerTexture.z, bumps.zw) * weight;
  }
  albedo = colorSum.rgb / colorSum.a;
  detailSum /= colorSum.a;
  gloss = detailSum.zw;
  normalOffset = alongU * detailSum.x + alongV * detailSum.y;`;

/** Where our textures are finer than a pixel, the layers' colours are enough. */
const blendColors = (palette: Palette): string => `
for (int paintIndex = 0; paintIndex < 2 && painted > 0.; paintIndex++) {
  float layer = mix(paintLayers.x, paintLayers.y, float(paintIndex));
  ${findLayerAlbedo(palette)}
  albedo += layerAlbedo * mix(paintCoverage.x * (1. - isRock.x), paintCoverage.y * (1. - isRock.y), float(paintIndex));
}
albedo /= max(1. - rockShare, .001);`;

/** Adds the texture of only the strongest layer to those colours. */
const ADD_ONE_GRAIN = `
if (cameraDistance < ${GRAIN_RANGE}) {
  vec4 layerTexture = textureOf(topLayers.x - ${LAYER_STRIDE} * floor(topLayers.x / ${LAYER_STRIDE}));
  float slice = layerTexture.x;
  vec2 uv = planar * layerTexture.y + shiftOf(floor(${SHIFTS} * middleNoise.b + 1.5 * fineNoise.b));
  vec4 grain = READ_SLICE(tGrains, uv, slice, planarDx * layerTexture.y, planarDy * layerTexture.y) - .5;
  albedo *= 1. + min(layerTexture.z, 1.) * (grain.w + .35 * grain.z);
  normalOffset = (alongU * grain.x + alongV * grain.y) * 2. * layerTexture.z;
}`;

export function blendLayers(palette: Palette, isSimplified: boolean): string {
  const textures = blendTextures(palette, isSimplified);
  const colors = blendColors(palette);
  const hasCustom = palette.custom.some(({ name }) => name !== "rock");
  return `
if (rockShare < 1.) {
  ${hasCustom ? textures : byDistance(colors, isSimplified ? colors + ADD_ONE_GRAIN : textures)}
  // Bumps larger than any layer's.
  vec2 largeBumps = .3 * slopeOf(fineNoise, ${FINE_REPEATS}) + (.2 + .2 * steepness) * slopeOf(middleNoise, ${MIDDLE_REPEATS})
    + isFar * (.1 + .6 * steepness) * slopeOf(broadNoise, ${BROAD_REPEATS});
  normalOffset += vec3(largeBumps.x, 0., largeBumps.y) * (1. - .7 * max(snowShare, painted));
}`;
}
