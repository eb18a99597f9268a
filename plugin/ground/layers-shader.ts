// The loose layers of the ground: which of them show at a pixel, and their textures.
import { MAPS, overlayMap } from "../../src/adapter.js";
import { float } from "../common/dialect.js";
import { BROAD_REPEATS, byDistance, FINE_REPEATS, MIDDLE_REPEATS, readMap } from "../common/shader.js";
import type { Palette } from "./palette.js";

/** A layer's number and its weight share one float, so that `max` ranks them. */
const LAYER_STRIDE = "32.";
const WEIGHT_STEPS = "1024.";
/** The second and third layers are not read where they weigh less than this. */
const MIN_WEIGHT = 0.06;
/** Metres beyond which the built-in textures are finer than a pixel, and a game's normal maps are. */
const GRAIN_RANGE = "450.";
/** The upward part of the normal below which a texture is laid from the side. */
const SIDE_PROJECTION_Y = 0.6;
/** Noise picks one of so many shifts of a texture for each patch of ground, which hides its repeats. */
const SHIFTS = "11.";

export const LAYER_FUNCTIONS = `
// Keeps the three heaviest.
vec3 ranked(vec3 top, float layer, float weight) {
  float key = floor(weight * ${WEIGHT_STEPS}) * ${LAYER_STRIDE} + layer;
  return vec3(max(top.x, key), max(top.y, min(top.x, key)), max(top.z, min(top.y, key)));
}
vec2 shiftOf(float number) {
  return fract(number * vec2(.7548777, .5698403));
}`;

/** What the climate and the rock make of the colours of the base layers. */
const BASE_COLORS: Record<string, string> = {
  grass: "green",
  gravel: "pebbles",
  sand: "sand",
  snow: "vec3(1.)",
  dirt: "earth",
};
const OTHER_COLOR = "(.88 + .24 * speck)";

/** Declares `pigment` for the layer whose number is in `layer`, and its `look`. */
const findLayerAlbedo = (palette: Palette): string => `
vec4 look = colorOf(layer);
vec3 pigment = look.rgb * ${OTHER_COLOR};
${Object.entries(BASE_COLORS)
  .map(([name, baseColor]) => `if (layer == ${palette.indexOf(name)}) { pigment = look.rgb * ${baseColor}; }`)
  .join("\n")}`;

/**
 * Lays a layer over what is still to come, on a `share` of what those above it have left. Rock is drawn apart.
 * Both `top` and the plain sum in `albedo` are kept, and the compiler drops the one that is not read.
 */
function addLayer(palette: Palette, name: string, share: string): string {
  const drawn = palette.drawnFor(name);
  const loose = `top = ranked(top, ${palette.indexOf(name)}, share);
albedo += share * ${palette.colorOf(drawn)}.rgb * ${Object.hasOwn(BASE_COLORS, drawn) ? BASE_COLORS[drawn] : OTHER_COLOR};`;
  return `share = open * ${share};\nopen -= share;\n${name === "rock" ? "rockShare += share;" : loose}`;
}

function addOverlays(palette: Palette): string {
  const steps = palette.overlays.map(({ name }, k) => {
    // Each takes its edge from a noise turned its own way.
    const noise = k & 1 ? "1. - speck" : "speck";
    return addLayer(palette, name, `ragged(overlays${k >> 2}.${"xyzw"[k & 3]}, ${noise}, .45)`);
  });
  const maps = Array.from(
    { length: Math.ceil(steps.length / 4) },
    (_, k) => `vec4 overlays${k} = ${readMap(overlayMap(k), "chunkUv")};`,
  );
  return [...maps, ...steps.reverse()].join("\n");
}

/** Declares `top`, the three loose layers that weigh most; `rockShare`; and `snowShare` and `woods`. */
export const rankLayers = (palette: Palette): string => `
float woods = ragged(living.x, speck, .45) * (1. - painted);
${MIX_BASE_COLORS}
vec2 isRock = step(abs(paints - ${palette.indexOf("rock")}), vec2(.5));
float rockShare = dot(coats, isRock);
vec3 top = ranked(ranked(vec3(0.), paints.x, coats.x * (1. - isRock.x)), paints.y, coats.y * (1. - isRock.y));
float open = 1. - painted;
float share = 0.;
${addOverlays(palette)}
${addLayer(palette, "snow", "ragged(mineral.w * ramp(.86, .55, steepness + .45 * convexity), speck, .1)")}
float snowShare = share;
${addLayer(palette, "rock", "ragged(ramp(-.2, .2, bareness(steepness, mineral) + .3 * convexity), speck, .2)")}
${addLayer(palette, "grass", "ragged(living.y * (1. - .55 * woods * (1. - isFar)), speck, .45)")}
${addLayer(palette, "sand", "ragged(mineral.z, .5 + .5 * (speck - .5) - convexity, .5)")}
${addLayer(palette, "gravel", "ragged(saturate(mineral.y + (.3 * relief.w + .35 * ramp(.3, .65, steepness)) * (1. - living.y)), speck, .45)")}
${addLayer(palette, "dirt", "1.")}`;

/** The colours that the climate and the rock give the base layers. */
const MIX_BASE_COLORS = `
vec3 debris = weathered(${readMap(MAPS.debris, "chunkUv")}.rgb);
vec3 earth = mix(vec3(.36, .245, .135), vec3(.15, .105, .062), max(living.w, woods));
earth = mix(earth, debris, .38 - .25 * living.w) * (.72 + .56 * speck);
vec3 pebbles = mix(debris, vec3(.23, .21, .18), .35) * (.75 + .5 * speck);
vec3 sand = mix(vec3(.56, .43, .26), debris, .16) * (.87 + .26 * speck);
vec3 green = grassColor(tint.rgb, broad, middle) * (.75 + .5 * mix(fine.a, vast.a, isFar));
green *= mix(vec3(1.), vec3(.72, .88, .7), saturate(.7 * relief.w - 1.2 * convexity));`;

/** Declares the axes along which textures are laid. */
export const CHOOSE_PROJECTION = `
float isSide = step(facing.y + .2 * (fine.b - .5), ${SIDE_PROJECTION_Y});
float facesEast = isSide * step(abs(facing.z) + .3 * (fine.a - .5), abs(facing.x));
vec3 alongU = vec3(1. - facesEast, 0., facesEast);
vec3 alongV = vec3(0., isSide, 1. - isSide);
vec2 planar = vec2(dot(rockAt, alongU), dot(rockAt, alongV));
vec2 planarDx = vec2(dot(rockDx, alongU), dot(rockDx, alongV));
vec2 planarDy = vec2(dot(rockDy, alongU), dot(rockDy, alongV));`;

/** Declares the two shifts that meet at the pixel. */
const CHOOSE_SHIFTS = `
float region = ${SHIFTS} * middle.b + 1.5 * fine.b;
vec2 firstShift = shiftOf(floor(region));
vec2 secondShift = shiftOf(floor(region) + 1.);
float swap = ramp(.37, .63, fract(region));`;

/** Reads a slice at one shift or both. Where they meet, the higher shows. */
const readShifted = (into: string, sampler: string, slice: string, heightChannel?: string): string => `
if (swap < 1.) { ${into} = READ_SLICE(${sampler}, firstUv, ${slice}, uvDx, uvDy); }
if (swap > 0.) {
  vec4 second = READ_SLICE(${sampler}, secondUv, ${slice}, uvDx, uvDy);
  ${heightChannel ? `handOver = ragged(swap, .5 + second.${heightChannel} - ${into}.${heightChannel}, .25);` : ""}
  ${into} = mix(${into}, second, handOver);
}`;

const readGrain = (palette: Palette): string => `
vec4 grain = vec4(.5);
if (away < ${GRAIN_RANGE}) { ${readShifted("grain", "tGrains", "slice", "z")} }
${findLayerAlbedo(palette)}
color = vec4(pigment * (1. + look.a * (grain.w - .5 + .35 * (grain.z - .5))), grain.z);
bumps = vec4(grain.xy, 1., 0.);`;

const READ_CUSTOM = `
${readShifted("color", "tOwn", "slice", "a")}
color = vec4(linearOf(color.rgb), color.a);
float nextSlice = slice + 1.;
if (away < ${GRAIN_RANGE}) { ${readShifted("bumps", "tOwn", "nextSlice")} }`;

/** Sets `albedo`, `push` and `gloss` from the layers of `top`. Where two meet, the higher texel shows. */
const blendTextures = (palette: Palette, isSimplified: boolean): string => `
  ${CHOOSE_SHIFTS}
  vec4 colors = vec4(0., 0., 0., 1e-12);
  vec4 finishes = vec4(0.);
  for (int rank = 0; rank < ${isSimplified ? 2 : 3}; rank++) {
    float weight = floor(top.x / ${LAYER_STRIDE});
    float layer = top.x - ${LAYER_STRIDE} * weight;
    weight /= ${WEIGHT_STEPS};
    if (rank > 0 && weight < ${float(MIN_WEIGHT)}) { break; }
    top = vec3(top.yz, 0.);
    vec4 laid = textureOf(layer);
    float slice = laid.x;
    vec2 firstUv = planar * laid.y + firstShift;
    vec2 secondUv = planar * laid.y + secondShift;
    vec2 uvDx = planarDx * laid.y;
    vec2 uvDy = planarDy * laid.y;
    float handOver = swap;
    vec4 color = vec4(.5);
    vec4 bumps = vec4(.5, .5, 1., 0.);
    ${palette.custom.length > 0 ? `if (laid.w > .5) { ${READ_CUSTOM} } else { ${readGrain(palette)} }` : readGrain(palette)}
    weight = pow((weight + 1e-3) * (.2 + color.a), mix(3., 1.2, ramp(20., 200., away)));
    colors += vec4(color.rgb, 1.) * weight;
    finishes += vec4((bumps.xy * 2. - 1.) * laid.z, bumps.zw) * weight;
  }
  albedo = colors.rgb / colors.a;
  finishes /= colors.a;
  gloss = finishes.zw;
  push = alongU * finishes.x + alongV * finishes.y;`;

/** Where our textures are finer than a pixel, the layers' colours are enough. */
const blendColors = (palette: Palette): string => `
for (int coat = 0; coat < 2 && painted > 0.; coat++) {
  float layer = mix(paints.x, paints.y, float(coat));
  ${findLayerAlbedo(palette)}
  albedo += pigment * mix(coats.x * (1. - isRock.x), coats.y * (1. - isRock.y), float(coat));
}
albedo /= max(1. - rockShare, .001);`;

/** The grain of the heaviest layer alone, over those colours. */
const ADD_ONE_GRAIN = `
if (away < ${GRAIN_RANGE}) {
  vec4 laid = textureOf(top.x - ${LAYER_STRIDE} * floor(top.x / ${LAYER_STRIDE}));
  float slice = laid.x;
  vec2 uv = planar * laid.y + shiftOf(floor(${SHIFTS} * middle.b + 1.5 * fine.b));
  vec4 grain = READ_SLICE(tGrains, uv, slice, planarDx * laid.y, planarDy * laid.y) - .5;
  albedo *= 1. + min(laid.z, 1.) * (grain.w + .35 * grain.z);
  push = (alongU * grain.x + alongV * grain.y) * 2. * laid.z;
}`;

export function blendLayers(palette: Palette, isSimplified: boolean): string {
  const textures = blendTextures(palette, isSimplified);
  const colors = blendColors(palette);
  const hasCustom = palette.custom.some(({ name }) => name !== "rock");
  return `
if (rockShare < 1.) {
  ${hasCustom ? textures : byDistance(colors, isSimplified ? colors + ADD_ONE_GRAIN : textures)}
  // Bumps larger than any layer's.
  vec2 swell = .3 * slopeOf(fine, ${FINE_REPEATS}) + (.2 + .2 * steepness) * slopeOf(middle, ${MIDDLE_REPEATS})
    + isFar * (.1 + .6 * steepness) * slopeOf(broad, ${BROAD_REPEATS});
  push += vec3(swell.x, 0., swell.y) * (1. - .7 * max(snowShare, painted));
}`;
}
