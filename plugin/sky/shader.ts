import { HELPERS, type Shader } from "../common/shader.js";

/** How fast the horizon's colour gives way to the zenith's, by the sine of the elevation. */
export const HORIZON_FALL = 4.5;
/** The cosine of the angle within which the sun's disc lies. */
const DISC = 0.99993;

/** The clouds are a level sheet overhead. */
const READ_CLOUDS = `
vec3 dir = normalize(IN.tDirection.xyz);
vec2 sheet = .1 * dir.xz / (abs(dir.y) + .13) + U.tClock.x * vec2(.001, 0.);
vec4 billow = READ(tNoise, sheet);
vec4 wisp = READ(tNoise, sheet * 4. + U.tClock.x * vec2(0., .002));`;

/** `tSun` holds the direction to the sun, and the cloud cover. The others are colours, and `tCloud.a` is 1 at night. */
const SKY = `
float sunward = dot(dir, U.tSun.xyz);
float towardsSun = max(sunward, 0.);
vec3 color = mix(U.tZenith.rgb, U.tHorizon.rgb, exp(-${HORIZON_FALL} * max(dir.y, 0.)));
float above = ramp(0., .12, dir.y);
color += U.tCloud.rgb * vec3(.67, .55, .36) * above * (.25 * pow(towardsSun, 8.) + .6 * pow(towardsSun, 300.));
color += U.tCloud.rgb * ramp(0., .01, dir.y) * (2. * ramp(${DISC - 3e-5}, ${DISC}, sunward) + 5. * U.tCloud.a * ramp(${DISC - 1e-4}, ${DISC - 7e-5}, -sunward));

vec3 starCell = floor(dir * 190.);
float star = fract(437.585 * fract(dot(starCell, vec3(.7548777, .5698403, .3183099)) + dot(starCell, starCell.yzx) * .0141421));
color += U.tCloud.a * above * ramp(.985, 1., star) * ramp(.42, .1, length(dir * 190. - starCell - .5));

// A cloud is lit on its side towards the sun.
float density = billow.z + .22 * (wisp.z - .5) + .75 * U.tSun.w - .84;
float lit = 1. + 1.2 * dot(billow.xy - .5, U.tSun.xz) - .75 * ramp(.08, .4, density);
vec3 cloud = U.tCloud.rgb * mix(vec3(.6, .63, .7), vec3(.98), clamp(lit, 0., 1.));
color = mix(color, cloud, ramp(0., .26, density) * ramp(.015, .2, dir.y) * step(.001, U.tSun.w));
// The sun is brighter than white, so the conversion continues linearly above 1.
finalColor = vec4(srgbToLinear(color) + 2.2 * max(color - 1., vec3(0.)), 1.);`;

/** Puts the dome just inside the far plane, whatever its size, in each of Babylon's ways of measuring depth. */
const ON_FAR_PLANE = `
CLIP.z = CLIP.w * .9999998;
#ifdef USE_REVERSE_DEPTHBUFFER
#ifdef IS_NDC_HALF_ZRANGE
CLIP.z = CLIP.w * 1e-9;
#else
CLIP.z = -CLIP.z;
#endif
#endif
#ifdef LOGARITHMICDEPTH
OUT.vFragmentDepth = exp2(1.99999 / U.logarithmicDepthConstant);
#endif`;

export const SKY_SHADER: Shader = {
  name: "TerraneSky",
  uniforms: ["tSun", "tHorizon", "tZenith", "tCloud"],
  varyings: ["tDirection"],
  fragmentSamplers: ["tNoise"],
  vertex: {
    CUSTOM_VERTEX_UPDATE_POSITION: "OUT.tDirection = vec4(positionUpdated, 0.);",
    CUSTOM_VERTEX_MAIN_END: ON_FAR_PLANE,
  },
  fragment: {
    CUSTOM_FRAGMENT_DEFINITIONS: HELPERS,
    CUSTOM_FRAGMENT_MAIN_BEGIN: READ_CLOUDS,
    CUSTOM_FRAGMENT_BEFORE_FOG: SKY,
  },
};
