// The walls of caves and carvings: their beds, ore and dripstone, lit by the daylight that reaches them.
import { FRESH_CUT, INTRUSION_STEP, MAPS } from "../../src/adapter.js";
import { TECTONIC_CONTEXTS } from "../../src/index.js";
import { float } from "../common/dialect.js";
import {
  DIM_ENVIRONMENT,
  DIM_SKYLIGHT,
  fogFadingBy,
  GRASS_COLOR,
  HELPERS,
  NOISY_EDGE,
  readMap,
  readSkyline,
  roughnessFrom,
  scaleSpecular,
  SHADE_SUN,
  type Shader,
} from "../common/shader.js";
import type { Palette } from "./palette.js";
import { normalOffsets, rockFaces, rockFunctions, triplanar } from "./rock-shader.js";
import { FRESH, STRATA, WEATHERED } from "./strata-shader.js";

/** The repeats per metre of the two noises. A whole number of each fits into `UV_WRAP`. */
const FINE = "(1. / 8.)";
const BROAD = "(1. / 32.)";
/** Linear colours. */
const CALCITE = { pale: "vec3(.46, .39, .28)", rusty: "vec3(.3, .18, .085)" };
const SILT = "vec3(.2, .135, .08)";
const QUARTZ = "vec3(.42, .39, .33)";
/** Direct sunlight fades in between these two amounts of daylight. */
const SUNLIT = ".4, .9";

const FIND_POSITION = `
vec2 chunkUv = clamp(IN.tCoords.xy, vec2(0.), vec2(1.));
vec2 groundPos = IN.tCoords.xy * U.tChunk.x + U.tCorner.xy;
vec3 texPos = vec3(groundPos.x, IN.tCoords.z, groundPos.y);
vec3 texPosDx = dFdx(texPos);
vec3 texPosDy = dFdy(texPos);
float cameraDistance = length(U.tEye.xyz - vec3(IN.tCoords.x * U.tChunk.x, IN.tCoords.z, IN.tCoords.y * U.tChunk.x));
float depth = IN.tCoords.w;
float daylight = saturate(IN.tWallSurface.x);
float underSoil = IN.tWallSurface.y;
float calcite = saturate(IN.tWallSurface.w);
float gems = saturate(-IN.tWallSurface.w);
float rich = saturate(IN.tOre.a);
float unit = max(floor(IN.tWallSurface.z + .5), 0.);
float intrusion = floor(unit / ${float(INTRUSION_STEP)});
vec3 column = vec3(0., min(unit - ${float(INTRUSION_STEP)} * intrusion, ${float(TECTONIC_CONTEXTS.length - 1)}), min(intrusion, 255.));`;

const BEGIN_SURFACE = `
vec3 macroNormal = normalW;
${readSkyline("chunkUv")}`;

/** Rock away from daylight is not weathered, and keeps its own colour. Thin layers follow its dip. */
const COLOR_BEDS = `
vec4 fineNoise = wallNoise(texPos, texPosDx, texPosDy, sideWeights, ${FINE}, 0.);
vec4 broadNoise = wallNoise(texPos, texPosDx, texPosDy, sideWeights, ${BROAD}, 0.);
if (IN.tWallSurface.x > clamp(1.45 + 1.1 * (fineNoise.a - .5) + .5 * (small.w - .5), 1.05, 1.95)) { discard; }
vec4 scallops = wallBumps(texPos, texPosDx, texPosDy, sideWeights, ${BROAD} * 2., 0.);
float wavering = depth + .5 * (broadNoise.b - .5) + .12 * (fineNoise.b - .5);
vec4 bed = rockIn(column, wavering, .03, ${FRESH});
vec2 along = vec2((groundPos.x + groundPos.y) / 1024., wavering / 9.);
vec4 layers = (READ_LOD(tNoise, along, .5) - .5) * step(intrusion, .5);
vec4 bands = (READ_LOD(tNoise, along * vec2(1., .23) + .37, 1.) - .5) * step(intrusion, .5);
float upright = ramp(.97, .6, abs(macroNormal.y));
color *= mix(.62 * srgbToLinear(bed.rgb), srgbToLinear(rockIn(column, wavering, .03, ${WEATHERED}).rgb), .45 + .55 * daylight) * (.8 + .4 * broadNoise.a);
color *= (1. + upright * (.5 * layers.a + 1.1 * layers.y)) * (1. + bands.a * vec3(1.25, 1.1, .85));
color *= .7 + .6 * scallops.w;
vec3 normalOffset = rockBump * (.7 + .5 * bed.a) + 1.1 * scallops.xyz + vec3(0., 2.4 * layers.y * upright, 0.);
// The specular colour, and the roughness.
vec4 gloss = vec4(vec3(.25 * (1. - daylight)), .55);`;

const ADD_SILT = `
float silt = noisyEdge(ramp(.72, .97, macroNormal.y) * .8, .5 * fineNoise.a + .5 * broadNoise.a, .3) * (1. - .5 * rich);
color = mix(color, mix(${SILT} * (.3 + 1.4 * dot(srgbToLinear(bed.rgb), vec3(.33))), .4 * srgbToLinear(bed.rgb), .35) * (.55 + .9 * fineNoise.a) * (1. + .8 * (small.w - .5)), .85 * silt);
normalOffset *= 1. - .7 * silt;
gloss *= vec4(vec3(1. - silt), 1.);`;

/** Calcite runs down in curtains, so its noise is projected from above. */
const COAT_WITH_CALCITE = `
vec4 runnels = READ_GRAD(tNoise, groundPos / 8., texPosDx.xz / 8., texPosDy.xz / 8.);
float coated = noisyEdge(calcite, .6 * runnels.b + .4 * broadNoise.a, .2);
vec3 flowstone = mix(${CALCITE.pale}, ${CALCITE.rusty}, ramp(.4, .75, .6 * runnels.b + .4 * broadNoise.b)) * (.72 + .5 * runnels.a + .2 * (fineNoise.a - .5));
color = mix(color, flowstone, coated);
normalOffset = mix(normalOffset, 1.1 * vec3(runnels.x * 2. - 1., 0., runnels.y * 2. - 1.) + .2 * rockBump, coated);
gloss = mix(gloss, vec4(.8, .8, .8, .3), coated);`;

/**
 * Ore shows as two sets of sheets, one along the beds and one steeply across them. They are thicker where the ore is
 * rich. Gems are crystals with flat faces.
 */
const SHOW_ORE = `
if (rich > .02) {
  vec3 oreColor = srgbToLinear(IN.tOre.rgb / rich);
  float isGem = step(.01, gems);
  float within = noisyEdge(ramp(.05, .45, rich), fineNoise.a, .15) * (1. - .8 * silt);
  float across = dot(texPos, vec3(.75, .5, -.5)) + 2.2 * broadNoise.b + .25 * fineNoise.b;
  float steep = abs(fract(across * .5) - .5) * 2. + .5 * (.62 - scallops.w);
  float bedded = abs(fract(wavering * .8 + 1.3 * scallops.w) - .5) * 1.25 + .6 * (.55 - broadNoise.a);
  float offSheet = min(steep, bedded) + .13 * (small.w - .5) + .1 * (fineNoise.a - .5);
  float width = .06 + .17 * rich * rich;
  float gangue = ramp(width + .07, width + .04, offSheet) * within;
  vec3 grain = floor(texPos * mix(22., 8., isGem) + 3. * fineNoise.xyz + 1.5 * rockBump);
  vec3 tilt = fract(grain * .7548777 + grain.yzx * .5698403 + fract(grain.zxy * .618034) * fract(grain * .414214) * 7.) - .5;
  float metal = step(offSheet + (.1 + .25 * isGem) * tilt.y, width - .02) * within;
  color = mix(color * mix(vec3(1.), .5 + .8 * oreColor, .6 * within), ${QUARTZ} * (.5 + small.w), .55 * gangue);
  color = mix(color, oreColor * (.55 + tilt.x * mix(.45, .9, isGem)), metal);
  normalOffset = mix(normalOffset, .5 * normalOffset + tilt * mix(.8, 1.7, isGem), metal);
  gloss = mix(gloss, vec4(1. + 9. * oreColor, .32), metal);
}`;

/** Shows soil where the cut passes through it, and turf on the edges and floors of caves where daylight reaches. */
const SHOW_SOIL = `
float soil = ramp(.25, -.25, underSoil + .9 * (fineNoise.a - .5)) * step(.05, daylight);
color = mix(color, vec3(.15, .1, .058) * (.5 + fineNoise.a) * (.6 + .8 * small.w), .9 * soil);
vec4 vegetation = ${readMap(MAPS.vegetation, "chunkUv")};
float undisturbed = saturate(1. - abs(IN.tOre.a) * ${float(-1 / FRESH_CUT)});
float turf = noisyEdge(undisturbed * vegetation.y * ramp(.45, .85, macroNormal.y + .35 * soil) * ramp(.12, .7, daylight), .5 * fineNoise.a + .5 * small.w, .3);
color = mix(color, grassColor(${readMap(MAPS.tint, "chunkUv")}.rgb, broadNoise, fineNoise) * (.55 + .7 * small.w), turf);
normalOffset *= 1. - .5 * max(soil, turf);`;

const FINISH = `
surfaceAlbedo *= max(color, vec3(0.));
normalW = normalize(macroNormal + normalOffset - macroNormal * dot(macroNormal, normalOffset));
float skyVisibility = max(skyVisibilityOf(skyNorth, skySouth), .3) * daylight;`;

export function wallShader(palette: Palette): Shader {
  return {
    name: "TerraneWalls",
    specular: 1,
    uniforms: ["tChunk", "tCorner"],
    varyings: ["tCoords", "tWallSurface", "tOre"],
    attributes: ["tWallPlace", "tWallRock", "tWallOre"],
    fragmentSamplers: ["tMaps", "tBeds", "tNoise", ...(palette.customSliceOf("rock") < 0 ? ["tRock"] : [])],
    arraySamplers: palette.customSliceOf("rock") < 0 ? [] : ["tCustom"],
    vertex: {
      CUSTOM_VERTEX_UPDATE_POSITION: `
OUT.tCoords = vec4(ATTRIBUTE.tWallPlace.xy, positionUpdated.y, ATTRIBUTE.tWallRock.x);
OUT.tWallSurface = vec4(ATTRIBUTE.tWallPlace.zw, ATTRIBUTE.tWallRock.y, ATTRIBUTE.tWallRock.z - ATTRIBUTE.tWallRock.w);
OUT.tOre = ATTRIBUTE.tWallOre;`,
    },
    fragment: {
      CUSTOM_FRAGMENT_DEFINITIONS: [
        HELPERS,
        NOISY_EDGE,
        GRASS_COLOR,
        STRATA,
        rockFunctions(palette),
        triplanar("wallNoise", "READ_GRAD(tNoise, uv,", ["texel", "texel", "texel"]),
        triplanar("wallBumps", "READ_GRAD(tNoise, uv,", normalOffsets("z")),
      ].join("\n"),
      CUSTOM_FRAGMENT_MAIN_BEGIN: FIND_POSITION,
      CUSTOM_FRAGMENT_BEFORE_LIGHTS: [
        BEGIN_SURFACE,
        rockFaces(palette),
        COLOR_BEDS,
        ADD_SILT,
        COAT_WITH_CALCITE,
        SHOW_ORE,
        SHOW_SOIL,
        FINISH,
      ].join("\n"),
      ...roughnessFrom("gloss.a"),
      ...fogFadingBy("daylight"),
      // Dims a hemispheric light's ground colour. The pattern matches Babylon's code with and without uniform buffers.
      "!(light\\d+\\.vLightGround|vLightGround\\d+)\\);": "$1 * daylight);",
      CUSTOM_FRAGMENT_BEFORE_FINALCOLORCOMPOSITION: `${DIM_ENVIRONMENT.CUSTOM_FRAGMENT_BEFORE_FINALCOLORCOMPOSITION}${scaleSpecular("gloss.rgb")}`,
    },
    sunlight: `${SHADE_SUN}\ndiffuse@ *= ramp(${SUNLIT}, daylight);`,
    skylight: DIM_SKYLIGHT,
  };
}
