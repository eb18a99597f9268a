// Most pixels of the ground take three reads: its baked colour and normal, and a noise. Only cliffs and the ground near
// the camera take more.
import { CHUNK_TEXTURE_WIDTH, MAPS, UV_WRAP } from "../../src/adapter.js";
import { float } from "../common/dialect.js";
import {
  DIM_ENVIRONMENT,
  DIM_SKYLIGHT,
  FIND_SHADOW,
  HELPERS,
  ifDefined,
  NOISY_EDGE,
  roughnessFrom,
  scaleSpecular,
  type Shader,
  SWAY_PHASE,
} from "../common/shader.js";
import { ADD_GRAIN, BLEND_CUSTOM_LAYERS, CUSTOM_LAYER_FUNCTIONS } from "./layers-shader.js";
import { NOISE_SLICE, type Palette } from "./palette.js";
import { bareRock, rockFunctions } from "./rock-shader.js";
import { STRATA } from "./strata-shader.js";
import { FULL, NEAR, SIMPLE } from "./variants.js";

/** Where the normal's y is below this, textures are projected from the side. */
const SIDE_PROJECTION_Y = 0.6;
/** How often the noise repeats in `UV_WRAP` metres near the camera. Both stay whole numbers at the larger scales. */
const NOISE_REPEATS = [64, 128];
/** At each of these distances in metres, the noise fades out and returns eight times as large. */
const NOISE_STEPS = "vec2(110., 1000.)";
/** The noise moves the reading of the baked colour by up to this fraction of a chunk, which makes its edges ragged. */
const RAGGEDNESS = 0.012;
/** The same on the finest chunks, in texels. */
const NEAR_RAGGEDNESS = 2.2;

/** `blur` is the mip level of a texture with 1 m texels. Noises are mostly wider than a pixel, and need no anisotropy. */
const FIND_POSITION = `
vec2 chunkUv = clamp(IN.tCoords.xz / U.tChunk.x, vec2(0.), vec2(1.));
vec3 texPos = IN.tCoords.xyz + vec3(U.tCorner.x, 0., U.tCorner.y);
vec3 texPosDx = dFdx(IN.tCoords.xyz);
vec3 texPosDy = dFdy(IN.tCoords.xyz);
float cameraDistance = abs(IN.tCoords.w);
float blur = .25 * log2(dot(texPosDx, texPosDx) * dot(texPosDy, texPosDy) + 1e-12) + .3;`;

/** Each rectangle holds a scale and an offset. `tMapRect.w` is how far the maps have faded in. */
const readBaked = (name: string, map: string, uv: string): string => `
vec4 ${name} = READ_LOD(t${map}, ${uv} * U.tMapRect.x + U.tMapRect.yz, 0.);
if (U.tMapRect.w < 1.) { ${name} = mix(READ_LOD(tPrevious${map}, ${uv} * U.tPreviousRect.x + U.tPreviousRect.yz, 0.), ${name}, U.tMapRect.w); }`;

const project = (position: string): string =>
  `vec2(mix(${position}.x, ${position}.z, facesEast), mix(${position}.z, ${position}.y, isSide))`;

/** Declares `planar`, the position in the plane from which textures are projected. */
const CHOOSE_PROJECTION = `${readBaked("normalTexel", "Normal", "chunkUv")}
vec3 macroNormal = normalTexel.xyz * 2. - 1.;
float skyVisibility = normalTexel.a;
#ifdef ${FULL}
// From near by, a straight line between two projections would show. A zigzag passes for a crack.
#ifdef ${NEAR}
float zigzag = abs(fract(.4 * texPos.y + .7 * abs(fract(dot(texPos, vec3(.5, 1.1, .75))) - .5)) - .5) - .25;
#else
float zigzag = 0.;
#endif
float isSide = step(macroNormal.y + .3 * zigzag, ${SIDE_PROJECTION_Y});
float facesEast = isSide * step(abs(macroNormal.z) + .4 * zigzag, abs(macroNormal.x));
vec2 planar = ${project("texPos")};
vec2 planarDx = ${project("texPosDx")};
vec2 planarDy = ${project("texPosDy")};
#else
vec2 planar = texPos.xz;
vec2 planarDx = texPosDx.xz;
vec2 planarDy = texPosDy.xz;
#endif`;

/** Declares `noise`, whose channels run from -0.5 to 0.5. */
const READ_NOISE = `
#if defined(${NEAR}) && defined(${SIMPLE})
// The layers' textures have enough detail, so a zigzag will do for their edges.
vec4 noise = vec4(0., 0., abs(fract(planar.yx * .75 + abs(fract(planar * 1.875) - .5)) - .5) - .25);
float mottle = 0.;
#else
vec2 isPast = step(${NOISE_STEPS}, vec2(cameraDistance));
vec2 fromStep = abs(cameraDistance / ${NOISE_STEPS} - 1.);
vec2 noiseUv = tiledUv(planar, vec2(${NOISE_REPEATS.map(float).join(", ")})) * (1. - dot(isPast, vec2(7. / 8., 7. / 64.)));
float noiseMip = blur + ${float(Math.log2((256 * Math.hypot(...NOISE_REPEATS)) / UV_WRAP))} - 3. * (isPast.x + isPast.y);
vec4 noise = (READ_SLICE_LOD(tGrains, noiseUv, ${NOISE_SLICE}, noiseMip) - .5) * min(8. * min(fromStep.x, fromStep.y), 1.);
float mottle = noise.w;
#endif`;

/** `slant` and `normalOffset` tilt the normal, the first in the plane. `gloss` is the roughness and the specular strength. */
const BEGIN_SURFACE = `
#if defined(${NEAR}) && !defined(${SIMPLE})
// Steeper blending between texels keeps the edges of layers crisp at the player's feet.
vec2 texelPos = clamp(chunkUv * U.tLook.y + noise.zw * ${NEAR_RAGGEDNESS}, vec2(0.), vec2(U.tLook.y));
vec2 raggedUv = (floor(texelPos) + clamp(fract(texelPos) * 3. - 1., vec2(0.), vec2(1.))) / U.tLook.y;
#else
vec2 raggedUv = clamp(chunkUv + noise.zw * ${RAGGEDNESS}, vec2(0.), vec2(1.));
#endif
${readBaked("colorTexel", "Color", "raggedUv")}
float rockShare = saturate(2.1 * colorTexel.a - 1.08);
float woods = saturate(.98 - 2. * colorTexel.a);
vec3 albedo = srgbToLinear(colorTexel.rgb);
// The noise stands in for the crowns of far woods, and for the texture of rock where there is none.
#ifdef ${FULL}
float coarseness = woods * U.tLook.x;
#else
float coarseness = woods * U.tLook.x + 1.5 * rockShare;
#endif
// The brightest ground, which is snow and sand, is also the smoothest.
float unevenness = (.7 + coarseness) * (1. - albedo.g);
vec2 slant = noise.xy * unevenness;
vec3 normalOffset = vec3(0.);
vec2 gloss = vec2(1., 0.);
albedo *= 1. + .62 * mottle * unevenness;`;

/** Caustics on the bed, for a camera that is under water. */
const ADD_CAUSTICS = `
if (U.tUnderwater.y > 0.) {
  vec2 firstUv = tiledUv(texPos.xz, vec2(150., 40.)) + U.tClock.x * vec2(.03, .017);
  vec2 secondUv = tiledUv(texPos.xz, vec2(60., -170.)) - U.tClock.x * vec2(.022, .031);
  float caustics = max(1. - 5. * abs(READ_SLICE_LOD(tGrains, firstUv, ${NOISE_SLICE}, 2.5).z - READ_SLICE_LOD(tGrains, secondUv, ${NOISE_SLICE}, 2.5).z), 0.);
  caustics *= caustics;
  float submerged = U.tUnderwater.x - texPos.y;
  albedo *= 1. + (1.9 * caustics * caustics - .2) * saturate(min(2. * submerged, 1.15 - submerged / 35.));
}`;

const FINISH_SURFACE = `
surfaceAlbedo *= albedo;
#ifdef ${FULL}
normalOffset += vec3(slant.x * (1. - facesEast), slant.y * isSide, slant.x * facesEast + slant.y * (1. - isSide));
normalW = normalize(macroNormal * (1. - dot(macroNormal, normalOffset)) + normalOffset);
#else
normalW = normalize(macroNormal + vec3(slant.x, 0., slant.y));
#endif
vec3 sunshine = vec3(0.);`;

/** Reads only the skyline maps that lie towards the sun. While a chunk morphs, its parent's fade into its own. */
const SKYLINE_FUNCTIONS = `
vec4 readSkyline(vec2 corner, vec2 uv) {
  vec4 own = READ_LOD(tMaps, (corner + uv * ${float(MAPS.skylineNorth.side - 1)}) / vec2(${float(CHUNK_TEXTURE_WIDTH)}, U.tChunk.y), 0.);
#ifndef ${SIMPLE}
  if (U.tMorph.x < 1.) {
    vec2 parentPos = corner + (uv * .5 + U.tMorph.yz) * ${float(MAPS.skylineNorth.side - 1)};
    own = mix(READ_LOD(tParentMaps, parentPos / vec2(${float(CHUNK_TEXTURE_WIDTH)}, U.tChunk.z), 0.), own, U.tMorph.x);
  }
#endif
  return own;
}
float sunVisibilityAt(vec2 uv, vec3 dir) {
  vec4 along = alongSkyline(dir);
  vec4 north = vec4(0.);
  vec4 south = vec4(0.);
  if (max(max(along.x, along.y), max(along.z, along.w)) > .7) { north = readSkyline(vec2(${MAPS.skylineNorth.x}.5, ${MAPS.skylineNorth.y}.5), uv); }
  if (min(min(along.x, along.y), min(along.z, along.w)) < -.7) { south = readSkyline(vec2(${MAPS.skylineSouth.x}.5, ${MAPS.skylineSouth.y}.5), uv); }
  return sunVisibility(north, south, dir);
}`;

const SUNLIGHT = `
diffuse@ *= sunVisibilityAt(chunkUv, -light@.vLightData.xyz);
sunshine += diffuse@.rgb * max(dot(normalW, -normalize(light@.vLightData.xyz)), 0.) * .25;`;

/** A shadow map is too coarse for the gaps between leaves, so this adds flecks of sunlight to a forest's floor. */
const ADD_SUNFLECKS = `
#if defined(${NEAR}) && defined(SHADOWS) && !defined(UNLIT)${FIND_SHADOW}
float flecks = woods * ramp(.06, .16, .75 * noise.z + .25 * noise.w + .02 * sin(${SWAY_PHASE} + 9. * noise.w));
finalDiffuse += surfaceAlbedo * sunshine * flecks * inShadow;
#endif`;

export function groundShader(palette: Palette): Shader {
  const { hasCustomLayers, hasSpecular } = palette;
  const steps = [
    CHOOSE_PROJECTION,
    READ_NOISE,
    BEGIN_SURFACE,
    hasCustomLayers ? BLEND_CUSTOM_LAYERS : ifDefined(NEAR, ADD_GRAIN),
    ifDefined(FULL, bareRock(palette)),
    ifDefined(NEAR, ifDefined(SIMPLE, "", ifDefined(FULL, ADD_CAUSTICS))),
    FINISH_SURFACE,
  ];
  const compose = DIM_ENVIRONMENT.CUSTOM_FRAGMENT_BEFORE_FINALCOLORCOMPOSITION + ADD_SUNFLECKS;
  return {
    name: "TerraneGround",
    variants: [NEAR, FULL, SIMPLE],
    // `tLook` holds the share of the canopy's colour and the cells a side of `tLayers`.
    uniforms: ["tChunk", "tCorner", "tMorph", "tMapRect", "tPreviousRect", "tLook"],
    tables: { tLayerTextures: palette.textures.length / 4 },
    specular: Number(hasSpecular),
    varyings: ["tCoords"],
    fragmentSamplers: [
      "tColor",
      "tNormal",
      "tLayers",
      "tPreviousColor",
      "tPreviousNormal",
      "tMaps",
      "tParentMaps",
      "tBeds",
      ...(palette.customSliceOf("rock") < 0 ? ["tRock"] : []),
    ],
    arraySamplers: palette.custom.length > 0 ? ["tGrains", "tCustom"] : ["tGrains"],
    vertex: {
      CUSTOM_VERTEX_UPDATE_POSITION: "OUT.tCoords = vec4(positionUpdated, length(U.tEye.xyz - positionUpdated));",
    },
    fragment: {
      CUSTOM_FRAGMENT_DEFINITIONS: [
        HELPERS,
        NOISY_EDGE,
        STRATA,
        SKYLINE_FUNCTIONS,
        CUSTOM_LAYER_FUNCTIONS,
        rockFunctions(palette),
      ].join("\n"),
      CUSTOM_FRAGMENT_MAIN_BEGIN: FIND_POSITION,
      CUSTOM_FRAGMENT_BEFORE_LIGHTS: steps.join("\n"),
      ...(hasSpecular && roughnessFrom("gloss.x")),
      CUSTOM_FRAGMENT_BEFORE_FINALCOLORCOMPOSITION: compose + (hasSpecular ? scaleSpecular("gloss.y") : ""),
    },
    sunlight: SUNLIGHT,
    skylight: DIM_SKYLIGHT,
  };
}
