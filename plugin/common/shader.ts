import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import {
  CHUNK_TEXTURE_WIDTH,
  MIN_PACKED_HEIGHT,
  type MapRect,
  MAPS,
  NOISE_REPEATS,
  PAINT_SIDE,
  UV_WRAP,
} from "../../src/adapter.js";
import { float } from "./dialect.js";

/** Code for the hooks of Babylon's PBR shader, written as dialect.ts describes. */
export interface Shader {
  name: string;
  /** All are `vec4`. Every shader also has those that `SceneContext.bind` sets. */
  uniforms: string[];
  /** The length of each uniform that is an array of `vec4`. */
  tables?: Record<string, number>;
  /** WebGPU allows 15, and Babylon takes 12 with fog and cascaded shadows, and one each for colours and uvs. */
  varyings: string[];
  attributes?: string[];
  /** The samplers that each stage reads. */
  vertexSamplers?: string[];
  fragmentSamplers: string[];
  /** Texture arrays, for the fragment stage. */
  arraySamplers?: string[];
  /** The defines that select its variants. */
  variants?: string[];
  /** Whether a mesh gets one of those defines. After the answer changes, reset the mesh's draw cache. */
  hasVariant?: (variant: string, mesh: AbstractMesh) => boolean;
  /** The material's `metallicF0Factor`. The default is 0, since soil and leaves do not reflect as smooth solids do. */
  specular?: number;
  vertex: Record<string, string>;
  fragment: Record<string, string>;
  /** Code that runs for each directional light. `@` stands for the light's index. */
  sunlight?: string;
  /** The same for each hemispheric light. */
  skylight?: string;
  /** Code that runs for each directional light at the end of the vertex stage, from the last light to the first. */
  vertexSunlight?: string;
  /** Whether it reads one sample of a shadow map, and does not blend cascades. */
  hasRoughShadows?: boolean;
}

/** Code for one of a shader's variants, and for the others. */
export const ifDefined = (variant: string, code: string, otherwise = ""): string =>
  `\n#ifdef ${variant}\n${code}\n#else\n${otherwise}\n#endif\n`;

/** The clock wraps after this many seconds. Every animation repeats a whole number of times in that period. */
export const CLOCK_WRAP = 1000;
/** In radians a second. It gives a whole number of sways before the clock wraps. */
export const SWAY_RATE = (2 * Math.PI * 250) / CLOCK_WRAP;
/** The phase of the wind, from 0 to 2π. A GPU's sine is accurate only for small angles. */
export const SWAY_PHASE = "U.tClock.y";

export const HELPERS = `
float ramp(float low, float high, float value) {
  float t = clamp((value - low) / (high - low), 0., 1.);
  return t * t * (3. - 2. * t);
}
vec3 srgbToLinear(vec3 encoded) {
  // Within 0.004 of the power 2.2, and far cheaper. Above 1 the curve would turn down, and then go negative.
  vec3 color = clamp(encoded, vec3(0.), vec3(1.));
  return color * color * (.6 + color * (.7 - .3 * color));
}
float unpackUint24(vec4 texel) {
  return dot(floor(texel.rgb * 255. + .5), vec3(65536., 256., 1.));
}
float unpackHeight(vec4 texel) {
  return unpackUint24(texel) / 256. + ${float(MIN_PACKED_HEIGHT)};
}
// Rotates and scales a position into a uv. Whole numbers in \`repeats\` keep it seamless where coordinates wrap.
vec2 tiledUv(vec2 groundPos, vec2 repeats) {
  return vec2(dot(groundPos, repeats), groundPos.y * repeats.x - groundPos.x * repeats.y) / ${float(UV_WRAP)};
}
// The slope that is stored in a texel, rotated back to the world's axes.
vec2 slopeOf(vec4 texel, vec2 repeats) {
  vec2 dir = normalize(repeats);
  vec2 slope = texel.xy * 2. - 1.;
  return vec2(slope.x * dir.x - slope.y * dir.y, slope.x * dir.y + slope.y * dir.x);
}
// Above 0 where rock shows through. \`steepness\` is the sine of the slope.
float rockExposure(float steepness, vec4 mineral) {
  return steepness - .72 + 1.5 * (mineral.x - .5);
}
// The cosines between a direction's bearing and those of the northern skyline map.
vec4 alongSkyline(vec3 dir) {
  vec2 bearing = normalize(dir.xz + vec2(1e-5, 0.));
  return vec4(bearing.x, .7071 * (bearing.x + bearing.y), bearing.y, .7071 * (bearing.y - bearing.x));
}
// The sine of the skyline's elevation towards a direction.
float skylineTowards(vec4 north, vec4 south, vec3 dir) {
  vec4 along = alongSkyline(dir);
  vec4 northward = max(along - .7, vec4(0.));
  vec4 southward = max(-along - .7, vec4(0.));
  return (dot(north, northward) + dot(south, southward)) / dot(northward + southward, vec4(1.));
}
float sunVisibility(vec4 north, vec4 south, vec3 dir) {
  float skyline = skylineTowards(north, south, dir);
  return ramp(skyline - .07, skyline + .03, normalize(dir).y);
}
float skyVisibilityOf(vec4 north, vec4 south) {
  return 1. - dot(north * (north + .5) + south * (south + .5), vec4(.09));
}`;

export const NOISY_EDGE = `
// Turns a smooth weight into a noisy edge. It stays 0 at 0 and 1 at 1.
float noisyEdge(float share, float noise, float softness) {
  return ramp(.5 - softness, .5 + softness, share + (noise - .5) * 4. * share * (1. - share));
}`;

/** Sets the roughness. Babylon's own hook for it is inside a function, where our variables are out of scope. */
export const roughnessFrom = (value: string): Record<string, string> => ({
  "!(float|var) microSurface(: f32)?\\s*=\\s*reflectivityOut": `reflectivityOut.roughness = ${value};\nreflectivityOut.microSurface = 1. - ${value};\n$0`,
});

/** Scales highlights and reflections, just before the final colour is composed. */
export const scaleSpecular = (factor: string): string => `
#if defined(SPECULARTERM) && !defined(UNLIT)
finalSpecularScaled *= ${factor};
#endif
#if defined(REFLECTION) && !defined(UNLIT)
finalRadianceScaled *= ${factor};
#endif`;

/**
 * Daylight lights the fog, so fog fades where both the surface and the camera are in the dark. `tEye.w` is 1 for a
 * camera above ground.
 */
export const fogFadingBy = (daylight: string): Record<string, string> => ({
  "!fog(: f32)?\\s*=\\s*CalcFogFactor\\(\\);": `$0\nfog = mix(1., fog, max(${daylight}, U.tEye.w));`,
});

/**
 * Reads one of a chunk's maps. `tChunk` holds the chunk's size, its texture's rows, its parent's rows and its level.
 */
export function readMap({ x, y, side }: MapRect, uv: string): string {
  return `READ_LOD(tMaps, (vec2(${x}.5, ${y}.5) + ${uv} * ${float(side - 1)}) / vec2(${float(CHUNK_TEXTURE_WIDTH)}, U.tChunk.y), 0.)`;
}

/** Reads a texel of a chunk's paint map, which exists if `tPaint.x` is above 0. */
export const PAINT_TEXEL = `
vec4 paintTexel(vec2 cell) {
  float number = cell.y * ${float(PAINT_SIDE)} + cell.x;
  float row = floor((number + .5) / ${float(CHUNK_TEXTURE_WIDTH)});
  return FETCH(tMaps, ivec2(vec2(number - row * ${float(CHUNK_TEXTURE_WIDTH)}, row + U.tPaint.x)), 0);
}`;

/** Declares what `LIGHTS` needs, from the chunk's maps. */
export const readSkyline = (uv: string): string => `
vec4 skyNorth = ${readMap(MAPS.skylineNorth, uv)};
vec4 skySouth = ${readMap(MAPS.skylineSouth, uv)};`;

export const SHADE_SUN = "diffuse@ *= sunVisibility(skyNorth, skySouth, -light@.vLightData.xyz);";

/**
 * Declares `inShadow`, from 0 to 1, after the lights. Babylon keeps only the mean of all lights' shadows, so this
 * assumes that just one light casts them. With no light at all, that mean is 0 / 0.
 */
export const FIND_SHADOW = `
float inShadow = 0.;
#ifdef SHADOWS
inShadow = saturate((1. - aggShadow) * numLights);
#endif`;

/** `skyVisibility` dims the light of the sky. Lights that are neither sun nor sky are left alone. */
export const DIM_SKYLIGHT = "diffuse@ *= skyVisibility;";
export const DIM_ENVIRONMENT = {
  CUSTOM_FRAGMENT_BEFORE_FINALCOLORCOMPOSITION: `
#if defined(REFLECTION) && !defined(UNLIT)
finalIrradiance *= skyVisibility;
finalRadianceScaled *= skyVisibility;
#endif`,
};

/** The fractions of red, green and blue that a metre of water absorbs. */
export const ABSORPTION = [0.2, 0.05, 0.035];

/**
 * Under water, light loses its red on the way down and again on the way to the camera, and fog hides what is far.
 * `tUnderwater` holds the water level, 1 if the camera is under it, and the daylight. `tWaterFog` holds the fog's
 * colour and density.
 */
export const UNDERWATER_FOG = `
if (U.tUnderwater.y > 0.) {
  vec3 fromEye = IN.vPositionW - SCENE.vEyePosition.xyz;
  float waterPath = max(U.tUnderwater.x - U.tEye.y - fromEye.y, 0.) + length(fromEye);
  vec3 dimmed = finalColor.rgb * exp(-.6 * waterPath * vec3(${ABSORPTION.join(", ")}));
  finalColor = vec4(mix(U.tWaterFog.rgb, dimmed, exp(-U.tWaterFog.a * length(fromEye))), finalColor.a);
}`;

/** The colour of living grass, as the bake gives it to the ground. Noises are texels of `tNoise`. */
export const GRASS_COLOR = `
vec3 grassColor(vec3 tint, vec4 broadNoise, vec4 middleNoise) {
  float dry = ramp(.36, .78, .5 * broadNoise.a + .5 * middleNoise.b);
  return srgbToLinear(tint) * mix(vec3(.86, .92, .95), vec3(1.5, 1.14, 1.35), dry) * (.68 + .5 * middleNoise.a);
}`;
/** The scales of those two noises. */
export const MIDDLE_REPEATS = `vec2(${NOISE_REPEATS.middle.map(float).join(", ")})`;
export const BROAD_REPEATS = `vec2(${NOISE_REPEATS.broad.map(float).join(", ")})`;
