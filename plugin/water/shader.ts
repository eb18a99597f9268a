import { MAPS, TILE_CELLS } from "../../src/adapter.js";
import { float } from "../common/dialect.js";
import { fogFadingBy, HELPERS, readMap, readSkyline, SHADE_SUN, type Shader } from "../common/shader.js";

/** The cosine of the widest angle from the vertical at which light leaves water. */
const SNELL_WINDOW = 0.66;

const READ_WAVES = `
vec2 groundPos = IN.tCoords.xy;
vec2 chunkUv = clamp(IN.tCoords.zw, vec2(0.), vec2(1.));
float depth = IN.tFlow.x;
vec2 current = IN.tFlow.yz;
float flowSpeed = length(current);
float time = U.tClock.x;
float cameraDistance = length(U.tEye.xyz - vec3(chunkUv.x * U.tChunk.x, IN.tWorld.y, chunkUv.y * U.tChunk.x));

// A flow map: two copies of the ripples drift downstream in turn, and each restarts while it is faded out.
float phase = fract(time * .5);
float turn = abs(2. * phase - 1.);
vec4 first = READ(tWaves, tiledUv(groundPos - current * (phase - .5) * 2., vec2(170., 0.)) + time * vec2(.03, .02));
vec4 second = READ(tWaves, tiledUv(groundPos - current * (fract(phase + .5) - .5) * 2., vec2(170., 0.)) + .4 - time * vec2(.02, .03));
vec4 ripple = mix(first, second, turn);
vec4 chop = READ(tWaves, tiledUv(groundPos, vec2(31., 14.)) + time * vec2(.012, .017));
vec4 swell = READ(tWaves, tiledUv(groundPos, vec2(5., -2.)) + time * vec2(.004, .005));
float gust = READ(tWaves, IN.tWorld.xz / 5300.).a;`;

const SURFACE = `${readSkyline("chunkUv")}
float isSea = step(abs(IN.tWorld.y), .01);
float daylight = saturate(1. + IN.tFlow.w);
float wind = (.25 + .75 * isSea) * (.3 + 1.4 * gust) * ramp(-.5, 3., depth) * daylight;
vec2 tilt = (ripple.xy * 2. - 1.) * (.02 + .04 * daylight + .16 * wind + .1 * flowSpeed) + wind * (.22 * slopeOf(chop, vec2(31., 14.)) + .16 * slopeOf(swell, vec2(5., -2.)));
normalW = normalize(vec3(tilt.x, 1., tilt.y));

// Waves run up the shore, and rapids break white.
float surge = fract(time * .11 + .9 * depth + 2. * swell.z);
float surf = isSea * ramp(1.7, .1, depth) * (surge * surge * surge * ramp(1., .93, surge) + .55 * ramp(.3, .05, depth));
float froth = max(.85 * surf, .62 * ramp(2., 4., flowSpeed) * (.5 + chop.a) * ramp(4000., 500., cameraDistance));
float foam = ramp(.0, .3, froth - 1. + .6 * ripple.a + .5 * chop.a) * ramp(0., .15, froth);

float rising = max(abs(viewDirectionW.y), .0);
float path = max(depth, 0.) * (1. + 1. / (.35 + rising));
float absorbed = 1. - exp(-path * mix(.3, .13, isSea));
vec3 shallow = mix(vec3(.035, .11, .085), vec3(.03, .27, .25), isSea);
vec3 deep = mix(vec3(.006, .032, .046), vec3(.004, .03, .075), isSea);
vec3 body = mix(deep, shallow, exp(-max(depth, 0.) * mix(.2, .11, isSea)));
float fresnel = .02 + .98 * pow(1. - saturate(abs(dot(normalW, viewDirectionW)) + .07 * wind * ramp(30., 1500., cameraDistance)), 4.);
float opacity = mix(absorbed, 1., foam);
surfaceAlbedo = mix(body * absorbed, vec3(.8), foam);
vec3 skylight = vec3(0.);`;

const COMPOSE = `
vec3 mirrored = reflect(-viewDirectionW, normalW);
mirrored.y = abs(mirrored.y);
vec3 lit = finalDiffuse + surfaceAlbedo * skylight;
#ifdef REFLECTION
vec3 sky = reflectionOut.environmentRadiance.rgb;
lit += finalIrradiance * daylight;
#else
vec3 haze = vec3(.6, .72, .85) * min(dot(skylight + .3 * diffuseBase, vec3(.33)), 1.);
#ifdef FOG
haze = U.vFogColor;
#endif
vec3 sky = haze * mix(vec3(1.), vec3(.3, .47, .78), ramp(-.1, .45, mirrored.y));
#endif
// Below the skyline, the water reflects the hills.
float skyline = skylineTowards(skyNorth, skySouth, mirrored);
float shore = READ_LOD(tWaves, mirrored.xz * (.7 + .3 * mirrored.y), 0.).a;
vec3 hills = srgbToLinear(${readMap(MAPS.tint, "chunkUv")}.rgb) * (skylight + diffuseBase) * (.1 + .7 * shore * shore + .2 * shore) + sky * .1;
sky = mix(sky, hills, ramp(skyline + .03, skyline - .05, mirrored.y) * ramp(.01, .06, skyline));
sky *= daylight;
float mirror = fresnel * (1. - foam);
vec3 shown = lit * (1. - mirror) + sky * mirror;
#ifdef SPECULARTERM
shown += min(finalSpecularScaled, vec3(3.));
#endif
float coverage = max(1. - (1. - opacity) * (1. - mirror), .02);
finalColor = vec4(shown / coverage, coverage * ramp(0., .1, depth));
if (U.tUnderwater.y > 0.) {
  // From below, the whole sky lies within a cone overhead. Outside it, the surface mirrors the depths.
  float upward = -dot(normalize(normalW * vec3(2.5, 1., 2.5)), viewDirectionW);
  vec3 depths = U.tWaterFog.rgb * (1.1 + 2.2 * ramp(.0, .66, upward) * ripple.z + 2. * dot(tilt, viewDirectionW.xz));
  vec3 overhead = vec3(.6, .85, 1.1) * U.tUnderwater.z * (.55 + .6 * ramp(.7, 1., upward) + .5 * foam);
  finalColor = vec4(mix(depths, overhead, ramp(${SNELL_WINDOW - 0.04}, ${SNELL_WINDOW + 0.08}, upward)), 1.);
}`;

/**
 * Far away, the depth buffer cannot tell water from its bed. So water is moved along the line of sight, which changes
 * its depth but not its place on screen. It moves by a few steps of the depth buffer. Where hills may hide it from the
 * camera, it moves at most one ground cell, or lakes would show through far ridges. A river's ribbon asks for more in
 * `tWater.w`.
 *
 * `tDepthBias.xyz` is the camera's position relative to the mesh's corner. `tDepthBias.w` times the squared distance
 * gives those steps in metres.
 */
const APPLY_DEPTH_BIAS = `
vec3 toEye = U.tDepthBias.xyz - positionUpdated + vec3(0., 1e-3, 0.);
float eyeDistance = length(toEye);
vec2 chunkUv = clamp(positionUpdated.xz / U.tChunk.x, vec2(0.), vec2(1.));
${readSkyline("chunkUv")}
float isInSight = ramp(.02, .1, toEye.y / eyeDistance - skylineTowards(skyNorth, skySouth, toEye));
float steps = U.tDepthBias.w * eyeDistance * eyeDistance;
float bias = mix(min(steps, U.tChunk.x / ${float(TILE_CELLS)}), steps, isInSight);
worldPos += vec4(toEye * min(max(ATTRIBUTE.tWater.w, bias) / eyeDistance, .1), 0.);`;

export const WATER_SHADER: Shader = {
  name: "TerraneWater",
  specular: 0.5,
  uniforms: ["tChunk", "tCorner", "tDepthBias"],
  varyings: ["tCoords", "tWorld", "tFlow"],
  attributes: ["tWater"],
  vertexSamplers: ["tMaps"],
  fragmentSamplers: ["tMaps", "tWaves"],
  vertex: {
    CUSTOM_VERTEX_DEFINITIONS: HELPERS,
    CUSTOM_VERTEX_UPDATE_WORLDPOS: `
OUT.tCoords = vec4(positionUpdated.xz + U.tCorner.xy, positionUpdated.xz / U.tChunk.x);
OUT.tWorld = vec4(positionUpdated + vec3(U.tCorner.z, 0., U.tCorner.w), 0.);
OUT.tFlow = ATTRIBUTE.tWater;${APPLY_DEPTH_BIAS}`,
  },
  fragment: {
    CUSTOM_FRAGMENT_DEFINITIONS: HELPERS,
    CUSTOM_FRAGMENT_MAIN_BEGIN: READ_WAVES,
    CUSTOM_FRAGMENT_BEFORE_LIGHTS: SURFACE,
    ...fogFadingBy("daylight"),
    CUSTOM_FRAGMENT_BEFORE_FOG: `#ifndef UNLIT${COMPOSE}\n#endif`,
  },
  sunlight: `${SHADE_SUN}\ndiffuse@ *= daylight;`,
  // A hemispheric light would glint like a lamp overhead, so it is taken out and added as an even light.
  skylight: "skylight += diffuse@.rgb * daylight;\ndiffuse@ *= 0.;",
};
