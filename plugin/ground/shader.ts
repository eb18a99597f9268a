import { LAST_STAINED_LEVEL, type MapRect, MAPS } from "../../src/adapter.js";
import {
  BROAD_REPEATS,
  byDistance,
  DIM_ENVIRONMENT,
  FINE_REPEATS,
  GRASS_COLOR,
  HELPERS,
  FIND_SHADOW,
  SWAY_PHASE,
  LIGHTS,
  MIDDLE_REPEATS,
  NOISY_EDGE,
  readMap,
  roughnessFrom,
  scaleSpecular,
  readSkyline,
  type Shader,
  UV_WRAP,
} from "../common/shader.js";
import { blendLayers, CHOOSE_PROJECTION, LAYER_FUNCTIONS, rankLayers } from "./layers-shader.js";
import { PAINT_FUNCTIONS, READ_PAINT } from "./paint-shader.js";
import type { Palette } from "./palette.js";
import { bareRock, rockFunctions } from "./rock-shader.js";
import { STRATA } from "./strata-shader.js";

/** The distances, in metres, between which near shading blends into far shading. */
const FAR = "150., 1500.";
/** Metres after which the largest noise repeats. */
const HUGE_NOISE_SIZE = "3700.";
const NOISE_TEXELS = "256.";
/** The linear colours of distant forest. */
const CANOPY = { dry: "vec3(.09, .1, .04)", lush: "vec3(.054, .088, .028)", conifer: "vec3(.03, .054, .026)" };
/** The linear colour of distant bushes. */
const BUSH = "vec3(.04, .06, .025)";
/** How much water darkens the ground. */
const WET_DARKENING = 0.45;
/** `tLand` holds the number of tectonic contexts, the range of impostors, and the range of tree meshes. */
const IMPOSTOR_RANGE = "U.tLand.y";
const MESH_RANGE = "U.tLand.z";

const FIND_POSITION = `
vec2 chunkUv = clamp(IN.tCoords.zw, vec2(0.), vec2(1.));
vec2 groundPos = IN.tCoords.xy;
vec2 groundPosDx = dFdx(groundPos);
vec2 groundPosDy = dFdy(groundPos);
vec3 texPos = vec3(groundPos.x, IN.tWorld.y, groundPos.y);
vec3 texPosDx = dFdx(texPos);
vec3 texPosDy = dFdy(texPos);
float cameraDistance = length(U.tEye.xyz - vec3(chunkUv.x * U.tChunk.x, IN.tWorld.y, chunkUv.y * U.tChunk.x));
float isFar = ramp(${FAR}, cameraDistance);`;

const fromParent = (name: string, map: MapRect): string =>
  `${name} = mix(${readMap(map, "parentUv", "tPrevious", "U.tChunk.z")}, ${name}, U.tFade.x);`;

const readMaps = (isSimplified: boolean): string => `
vec4 mineral = ${readMap(MAPS.mineral, "chunkUv")};
vec4 vegetation = ${readMap(MAPS.vegetation, "chunkUv")};
vec4 tint = ${readMap(MAPS.tint, "chunkUv")};
${readSkyline("chunkUv")}
if (U.tFade.x < 1.) {
  vec2 parentUv = chunkUv * .5 + U.tFade.zw;
  ${fromParent("mineral", MAPS.mineral)}
  ${fromParent("vegetation", MAPS.vegetation)}
  ${isSimplified ? "" : fromParent("skyNorth", MAPS.skylineNorth) + fromParent("skySouth", MAPS.skylineSouth)}
}`;

const READ_NORMAL_MAP = `
vec4 normalTexel = READ_LOD(tNormalMap, chunkUv * U.tNormalMapRect.xy + U.tNormalMapRect.zw, 0.);
if (U.tFade.y < 1.) { normalTexel = mix(READ_LOD(tPrevious, chunkUv * U.tPreviousRect.xy + U.tPreviousRect.zw, 0.), normalTexel, U.tFade.y); }
vec2 tilt = normalTexel.xy * 2. - 1.;
vec3 macroNormal = normalize(vec3(tilt.x, sqrt(max(1. - dot(tilt, tilt), .002)), tilt.y));
float steepness = length(tilt);
float convexity = normalTexel.z * 2. - 1.;`;

const readBlurred = (repeats: string): string =>
  `READ_LOD(tNoise, tiledUv(groundPos, ${repeats}), blur + log2(length(${repeats}) * ${NOISE_TEXELS} / ${UV_WRAP}.))`;

const READ_NOISES = `
// These noises are mostly wider than a pixel, so they skip anisotropic filtering. This is the mip level for 1 m texels.
float blur = .25 * log2(dot(groundPosDx, groundPosDx) * dot(groundPosDy, groundPosDy) + 1e-12) + .4;
${byDistance(
  `vec4 fineNoise = vec4(.5);
vec4 middleNoise = ${readBlurred(MIDDLE_REPEATS)};
vec4 hugeNoise = READ_LOD(tNoise, IN.tWorld.xz / ${HUGE_NOISE_SIZE}, blur + log2(${NOISE_TEXELS} / ${HUGE_NOISE_SIZE}));`,
  `vec4 fineNoise = READ(tNoise, tiledUv(groundPos, ${FINE_REPEATS}));
vec4 middleNoise = READ(tNoise, tiledUv(groundPos, ${MIDDLE_REPEATS}));
vec4 hugeNoise = vec4(.5);`,
)}
vec4 broadNoise = ${readBlurred(BROAD_REPEATS)};`;

/** Declares `edgeNoise`, whose scale suits the edges between layers at this distance. */
const MIX_EDGE_NOISE = `
float edgeNoise = .5 + mix(.6 * fineNoise.a + .6 * middleNoise.a - .6, .4 * middleNoise.a + .8 * broadNoise.a + .4 * hugeNoise.a - .8, isFar);
// The noises are projected from above, and would stretch down a cliff.
float flatness = ramp(.93, .65, steepness);
edgeNoise = mix(.5, edgeNoise, .35 + .65 * flatness);`;

/** `normalOffset` tilts the normal. `gloss` holds the roughness and the specular strength. */
const BEGIN_SURFACE = `
vec3 albedo = vec3(0.);
vec3 normalOffset = vec3(0.);
vec2 gloss = vec2(1., 0.);`;

const STAIN_WITH_ORE = `
vec4 stain = vec4(0.);
if (U.tChunk.w <= ${LAST_STAINED_LEVEL}.) { stain = ${readMap(MAPS.stain, "chunkUv")}; }
float stained = noisyEdge(stain.a * .75, edgeNoise + .6 * (fineNoise.a - .5), .35) * (1. - painted) * (1. - snowShare);
albedo = mix(albedo, srgbToLinear(stain.rgb / max(stain.a, .01)) * (.35 + .6 * fineNoise.a), .7 * stained);`;

/** Beyond the range of their meshes, bushes are dark flecks. */
const ADD_FAR_BUSHES = `
if (cameraDistance > ${MESH_RANGE}) {
  float bushes = ramp(.66, .8, 1. - middleNoise.a + .1 * normalTexel.w - .15 * convexity) * ramp(${MESH_RANGE}, 3. * ${MESH_RANGE}, cameraDistance) * ramp(0., .4, vegetation.y);
  albedo = mix(albedo, ${BUSH}, .55 * bushes * (1. - max(max(painted, snowShare), rockShare)));
}`;

/**
 * Far away, the ground takes the colour of its trees' crowns. `tConifers` and `tBroadleaves` are `context.canopies`.
 */
const ADD_FAR_CANOPY = `
float crowns = woods * (1. - .7 * rockShare) * (1. - snowShare) * ramp(.1 * ${IMPOSTOR_RANGE}, ${IMPOSTOR_RANGE}, cameraDistance);
vec3 canopy = mix(mix(${CANOPY.dry}, ${CANOPY.lush}, vegetation.w), ${CANOPY.conifer}, tint.a);
vec4 customCanopy = mix(U.tBroadleaves, U.tConifers, tint.a);
canopy = canopy * (1. - customCanopy.a) + customCanopy.rgb;
albedo = mix(albedo, canopy * (.3 + .9 * broadNoise.a + .5 * hugeNoise.a), crowns);
normalOffset += crowns * .9 * vec3(broadNoise.x * 2. - 1., 0., broadNoise.y * 2. - 1.);`;

const SHADE_UNDER_CROWNS = `
float shade = ramp(${IMPOSTOR_RANGE}, .3 * ${IMPOSTOR_RANGE}, cameraDistance);
if (shade > 0.) { shade *= ${readMap(MAPS.height, "chunkUv")}.a; }
albedo *= 1. - shade * mix(.12, .7, ramp(.5 * ${MESH_RANGE}, ${MESH_RANGE}, cameraDistance));`;

/** Caustics on the bed, for a camera that is under water. */
const ADD_CAUSTICS = `
if (U.tUnderwater.y > 0.) {
  float first = READ_LOD(tNoise, tiledUv(groundPos, vec2(150., 40.)) + U.tClock.x * vec2(.03, .017), 2.5).z;
  float second = READ_LOD(tNoise, tiledUv(groundPos, vec2(60., -170.)) - U.tClock.x * vec2(.022, .031), 2.5).z;
  float caustics = pow(1. - min(5. * abs(first - second), 1.), 4.);
  albedo *= mix(1., .8 + 1.9 * caustics, ramp(0., .5, U.tUnderwater.x - IN.tWorld.y) * ramp(40., 5., U.tUnderwater.x - IN.tWorld.y));
}`;

const FINISH_SURFACE = `
surfaceAlbedo *= max(albedo, vec3(0.)) * (1. - ${WET_DARKENING} * vegetation.z) * (1. + .3 * clamp(convexity, -.7, .4));
normalW = normalize(macroNormal + normalOffset - macroNormal * dot(macroNormal, normalOffset));
float skyVisibility = max(skyVisibilityOf(skyNorth, skySouth), .3) * (1. + .5 * min(convexity, 0.)) * (1. - .1 * woods);`;

/** A shadow map is too coarse for the gaps between leaves, so this adds flecks of sunlight to a forest's floor. */
const FIND_SUNFLECKS = `
float flecks = woods * ramp(.56, .66, .6 * fineNoise.b + .5 * middleNoise.a - .05 + .02 * sin(${SWAY_PHASE} + 9. * middleNoise.b));
vec3 sunshine = vec3(0.);`;
const GATHER_SUNSHINE = "sunshine += diffuse@.rgb * max(dot(normalW, -normalize(light@.vLightData.xyz)), 0.) * .25;";
const ADD_SUNFLECKS = `${DIM_ENVIRONMENT.CUSTOM_FRAGMENT_BEFORE_FINALCOLORCOMPOSITION}
#ifndef UNLIT${FIND_SHADOW}
finalDiffuse += surfaceAlbedo * sunshine * flecks * inShadow;
#endif`;

const GLOSS_HOOKS = {
  ...roughnessFrom("gloss.x"),
  CUSTOM_FRAGMENT_BEFORE_FINALCOLORCOMPOSITION: ADD_SUNFLECKS + scaleSpecular("gloss.y"),
};

/** `isSimplified` leaves out what a small screen would hardly show. */
export function groundShader(palette: Palette, isSimplified: boolean): Shader {
  const steps = [
    readMaps(isSimplified),
    READ_NORMAL_MAP,
    MIX_EDGE_NOISE,
    READ_PAINT,
    BEGIN_SURFACE,
    rankLayers(palette),
    CHOOSE_PROJECTION,
    blendLayers(palette, isSimplified),
    bareRock(palette, isSimplified),
    STAIN_WITH_ORE,
    isSimplified ? "" : ADD_FAR_BUSHES,
    ADD_FAR_CANOPY,
    SHADE_UNDER_CROWNS,
    isSimplified ? "" : byDistance("", ADD_CAUSTICS),
    FINISH_SURFACE,
    FIND_SUNFLECKS,
  ];
  return {
    name: "TerraneGround",
    uniforms: [
      "tChunk",
      "tCorner",
      "tFade",
      "tNormalMapRect",
      "tPreviousRect",
      "tLand",
      "tPaint",
      "tConifers",
      "tBroadleaves",
    ],
    varyings: ["tCoords", "tWorld"],
    fragmentSamplers: [
      "tMaps",
      "tPrevious",
      "tNormalMap",
      "tBeds",
      "tNoise",
      ...(palette.customSliceOf("rock") < 0 ? ["tRock"] : []),
    ],
    arraySamplers: palette.custom.length > 0 ? ["tGrains", "tCustom"] : ["tGrains"],
    vertex: {
      CUSTOM_VERTEX_UPDATE_POSITION: `
OUT.tCoords = vec4(positionUpdated.xz + U.tCorner.xy, positionUpdated.xz / U.tChunk.x);
OUT.tWorld = vec4(positionUpdated + vec3(U.tCorner.z, 0., U.tCorner.w), 0.);`,
    },
    fragment: {
      CUSTOM_FRAGMENT_DEFINITIONS: [
        HELPERS,
        NOISY_EDGE,
        GRASS_COLOR,
        STRATA,
        PAINT_FUNCTIONS,
        palette.functions,
        LAYER_FUNCTIONS,
        rockFunctions(palette),
      ].join("\n"),
      CUSTOM_FRAGMENT_MAIN_BEGIN: FIND_POSITION + READ_NOISES,
      CUSTOM_FRAGMENT_BEFORE_LIGHTS: steps.join("\n"),
      ...(palette.hasSpecular ? GLOSS_HOOKS : { CUSTOM_FRAGMENT_BEFORE_FINALCOLORCOMPOSITION: ADD_SUNFLECKS }),
    },
    ...LIGHTS,
    sunlight: `${LIGHTS.sunlight}\n${GATHER_SUNSHINE}`,
  };
}
