import { type MapPlace, MAPS } from "../../src/adapter.js";
import {
  BROAD_TURNS,
  DIM_ENVIRONMENT,
  GRASS_COLOR,
  HELPERS,
  LIGHTS,
  MIDDLE_TURNS,
  readMap,
  readSkyline,
  type Shader,
} from "../common/shader.js";
import { coatOf, PAINT_FUNCTIONS, READ_PAINT } from "./paint-shader.js";
import { STRATA } from "./strata-shader.js";

/** The ground's layers, each with its sampler and its repeats in 1,024 m. */
export const LAYERS = {
  grass: { sampler: "tGrass", turns: 560 },
  dirt: { sampler: "tDirt", turns: 470 },
  gravel: { sampler: "tGravel", turns: 330 },
  sand: { sampler: "tSand", turns: 350 },
  snow: { sampler: "tSnow", turns: 130 },
  rock: { sampler: "tRock", turns: 256 },
};
export type LayerName = keyof typeof LAYERS;

/** Declares `grain` (slope, height, brightness) and `color` for a layer. Two turned copies take over from each other, which hides the tiling. */
function readLayer(name: LayerName, own: readonly LayerName[], color: string): string {
  const { sampler, turns } = LAYERS[name];
  const ways = [`vec2(${turns}., 0.)`, `vec2(${Math.round(turns * 0.61)}., ${Math.round(turns * 0.37)}.)`];
  const [first, second] = ways.map(
    (way) => `READ_GRAD(${sampler}, tiled(place, ${way}), tiled(placeDx, ${way}), tiled(placeDy, ${way}))`,
  );
  return own.includes(name)
    ? `vec3 color = linearOf(mix(${first}, ${second}, swap).rgb);
       vec4 grain = vec4(0., 0., .5, .5);`
    : `vec4 second = ${second};
       vec4 first = ${first};
       vec4 grain = mix(vec4(first.xy * 2. - 1., first.zw), vec4(slopeOf(second, ${ways[1]}), second.zw), swap);
       vec3 color = ${color};`;
}

const fromParent = (name: string, map: MapPlace): string =>
  `${name} = mix(${readMap(map, "parentUv", "tBefore", "U.tChunk.z")}, ${name}, U.tFade.x);`;

const FUNCTIONS = `
// A share of cover as a ragged edge. It stays 0 at 0 and 1 at 1.
float ragged(float share, float noise, float softness) {
  return ramp(.5 - softness, .5 + softness, share + (noise - .5) * 4. * share * (1. - share));
}
// Weather greys a rock a little, and draws the palest and the darkest together.
vec3 weathered(vec3 fresh) {
  vec3 color = linearOf(fresh);
  float light = dot(color, vec3(.3, .55, .15)) + .002;
  return mix(color, vec3(1.06, 1., .9) * light, .2) * .47 * pow(light, -.3);
}
// Seen from three sides, \`scale\` repeats a metre. Gives the push on the normal, and the brightness.
vec4 rockFace(vec3 at, vec3 dx, vec3 dy, vec3 sides, float scale) {
  vec4 east = READ_GRAD(tRock, at.zy * scale, dx.zy * scale, dy.zy * scale);
  vec4 top = READ_GRAD(tRock, at.xz * scale, dx.xz * scale, dy.xz * scale);
  vec4 north = READ_GRAD(tRock, at.xy * scale + .37, dx.xy * scale, dy.xy * scale);
  ROCK_RESULT
}`;
const OWN_ROCK = "return east * sides.x + top * sides.y + north * sides.z;";
const BUILT_IN_ROCK = `vec3 push = vec3(0., east.y - .5, east.x - .5) * sides.x + vec3(top.x - .5, 0., top.y - .5) * sides.y + vec3(north.xy - .5, 0.) * sides.z;
  return vec4(2. * push, dot(vec3(east.a, top.a, north.a), sides));`;

const surface = (own: readonly LayerName[]): string => `
vec2 chunkUv = IN.tAt.zw;
vec2 place = IN.tAt.xy;
vec2 placeDx = dFdx(place);
vec2 placeDy = dFdy(place);
vec3 rockAt = vec3(place.x, IN.tWorld.y, place.y);
vec3 rockDx = dFdx(rockAt);
vec3 rockDy = dFdy(rockAt);
float away = length(U.tEye.xyz - vec3(chunkUv.x * U.tChunk.x, IN.tWorld.y, chunkUv.y * U.tChunk.x));

vec4 relief = READ_LOD(tRelief, chunkUv * U.tReliefAt.xy + U.tReliefAt.zw, 0.);
vec4 mineral = ${readMap(MAPS.mineral, "chunkUv")};
vec4 living = ${readMap(MAPS.living, "chunkUv")};
vec4 tint = ${readMap(MAPS.tint, "chunkUv")};
vec4 stain = ${readMap(MAPS.stain, "chunkUv")};
${readSkyline("chunkUv")}
if (U.tFade.x < 1.) {
  vec2 parentUv = chunkUv * .5 + U.tFade.zw;
  ${fromParent("mineral", MAPS.mineral)}
  ${fromParent("living", MAPS.living)}
  ${fromParent("skyNorth", MAPS.skylineNorth)}
  ${fromParent("skySouth", MAPS.skylineSouth)}
}
if (U.tFade.y < 1.) { relief = mix(READ_LOD(tBefore, chunkUv * U.tBeforeAt.xy + U.tBeforeAt.zw, 0.), relief, U.tFade.y); }
vec2 tilt = relief.xy * 2. - 1.;
vec3 facing = normalize(vec3(tilt.x, sqrt(max(1. - dot(tilt, tilt), .002)), tilt.y));
float steepness = length(tilt);
float convexity = relief.z * 2. - 1.;

vec4 fine = READ(tNoise, tiled(place, vec2(131., -58.)));
vec4 middle = READ(tNoise, tiled(place, ${MIDDLE_TURNS}));
vec4 broad = READ(tNoise, tiled(place, ${BROAD_TURNS}));
vec4 vast = READ(tNoise, IN.tWorld.xz / 3700.);
float isFar = ramp(150., 1500., away);
// Noise of about the size that reads as an edge from here.
float speck = .5 + mix(.6 * fine.a + .6 * middle.a - .6, .4 * middle.a + .8 * broad.a + .4 * vast.a - .8, isFar);
// The noises are laid from above, and would stretch down a cliff.
float lying = ramp(.93, .65, steepness);
speck = mix(.5, speck, .35 + .65 * lying);
float swap = ramp(.42, .58, fine.b);
${READ_PAINT}

vec3 column = columnUnder(chunkUv, mix(vec2(fine.a, middle.a), vec2(broad.a, vast.a), isFar) * 1.6 - .8);
float depth = column.x - IN.tWorld.y;
float pixel = abs(rockDx.y) + abs(rockDy.y);
vec4 bed = rockIn(column, depth + .9 * (middle.b - .5) + .3 * (fine.b - .5) + 22. * isFar * (speck - .5), .4 * pixel + .03);
// Loose ground is a mixture of the beds above it.
vec3 debris = weathered(rockIn(column, depth - 8. + 30. * (speck - .5), 13.).rgb);
// Dust from above hides the beds in patches, and more of them where the slope is gentle.
float dusty = saturate(.1 + .3 * isFar + ramp(.85, .5, steepness) * .3 + 1.1 * (broad.b - .5) * isFar * lying);
vec3 stone = mix(weathered(bed.rgb), mix(debris, vec3(.2, .18, .155), .6 * isFar), dusty);

float rockShare = ragged(ramp(-.2, .2, bareness(steepness, mineral) + .3 * convexity), speck, .2);
float snowShare = ragged(mineral.w * ramp(.86, .55, steepness + .45 * convexity), speck, .1);
rockShare = mix(rockShare, ${coatOf("rock")}, painted);
snowShare = mix(snowShare, ${coatOf("snow")}, painted);
float woods = ragged(living.x, speck, .45) * (1. - painted);
vec3 albedo = vec3(0.);
vec2 bump = vec2(0.);
if (rockShare < 1. && snowShare < 1.) {
  vec3 earth = mix(vec3(.36, .245, .135), vec3(.15, .105, .062), max(living.w, woods));
  earth = mix(earth, debris, .38 - .25 * living.w) * (.72 + .56 * speck);
  {
    ${readLayer("dirt", own, "earth * (.55 + .9 * grain.w)")}
    albedo = color;
    bump = grain.xy * .8;
  }
  float gravelShare = ragged(saturate(mineral.y + .3 * relief.w * (1. - living.y) + .35 * ramp(.3, .65, steepness) * (1. - living.y)), speck, .4);
  gravelShare = mix(gravelShare, ${coatOf("gravel")}, painted);
  if (gravelShare > 0.) {
    ${readLayer("gravel", own, "mix(debris, vec3(.23, .21, .18), .35) * (.2 + 1.2 * grain.w + .4 * grain.z) * (.75 + .5 * speck)")}
    float share = ragged(gravelShare, grain.z, .3);
    albedo = mix(albedo, color, share);
    bump = mix(bump, grain.xy * 1.2, share);
  }
  float sandShare = mix(mineral.z, ${coatOf("sand")}, painted);
  if (sandShare > .02) {
    ${readLayer("sand", own, "mix(vec3(.56, .43, .26), debris, .16) * (.72 + .3 * grain.w + .26 * speck)")}
    float share = ragged(sandShare, .5 + .5 * (speck - .5) - convexity, .45);
    albedo = mix(albedo, color, share);
    bump = mix(bump, grain.xy * 2.4 * middle.b, share);
  }
  float grassShare = mix(living.y * (1. - .55 * woods * (1. - isFar)), ${coatOf("grass")}, painted);
  if (grassShare > .02) {
    vec3 green = grassColor(tint.rgb, broad, middle) * (.75 + .5 * mix(fine.a, vast.a, isFar));
    green *= mix(vec3(1.), vec3(.72, .88, .7), saturate(.7 * relief.w - 1.2 * convexity));
    ${readLayer("grass", own, "green * (.4 + .8 * grain.w + .4 * grain.z)")}
    float share = ragged(grassShare, speck + .5 * (grain.z - .5), .3 + .2 * isFar);
    albedo = mix(albedo, color, share);
    bump = mix(bump, grain.xy * .5, share);
  }
  // Beyond the range of their meshes, bushes are dark flecks.
  float fleck = READ_GRAD(tNoise, tiled(place, vec2(11., 7.)), tiled(placeDx, vec2(11., 7.)), tiled(placeDy, vec2(11., 7.))).a;
  float bushes = ramp(.67, .75, fleck + .1 * relief.w - .15 * convexity) * ramp(U.tLand.z, 3. * U.tLand.z, away) * ramp(0., .4, living.y);
  albedo = mix(albedo, vec3(.04, .06, .025), .7 * bushes * (1. - painted));
  bump += .3 * slopeOf(fine, vec2(131., -58.)) + (.2 + .2 * steepness) * slopeOf(middle, ${MIDDLE_TURNS})
    + isFar * (.1 + .6 * steepness) * slopeOf(broad, ${BROAD_TURNS});
}
vec3 push = vec3(bump.x, 0., bump.y);

if (rockShare > 0. && snowShare < 1.) {
  vec3 sides = facing * facing;
  sides *= sides;
  sides /= dot(sides, vec3(1.));
  // Rock looks alike at every scale, so the two that suit the distance stand for all.
  float octave = clamp(.5 * log2(away / 2.6), -.7, 3.99);
  float scale = ${LAYERS.rock.turns / 1024} * exp2(-2. * floor(octave));
  float handOver = fract(octave);
  vec4 small = rockFace(rockAt, rockDx, rockDy, sides, scale);
  vec4 large = rockFace(rockAt, rockDx, rockDy, sides, scale * .25);
  vec2 weights = sqrt(vec2(1. - handOver, handOver));
  // Thin layers within a bed, which follow its dip.
  vec2 along = vec2((place.x + place.y) / 1024., depth * scale * .25);
  vec4 layers = (READ_LOD(tNoise, along, 0.) - .5) * weights.x + (READ_LOD(tNoise, along * vec2(1., .25), 0.) - .5) * weights.y;
  layers *= step(column.z, .5) * ramp(.3, .8, steepness) * (.5 + middle.b);
  ${
    own.includes("rock")
      ? "vec3 color = linearOf(mix(small.rgb, large.rgb, handOver)) * stone / .3;\nvec3 face = vec3(0.);"
      : "vec3 color = stone * (1. + mix(1.1, .7, ramp(40., 400., away)) * dot(vec2(small.w, large.w) - .5, weights));\nvec3 face = small.xyz * weights.x + large.xyz * weights.y;"
  }
  // Water streaks run down from each ledge.
  float streak = READ_GRAD(tNoise, place / 32., placeDx / 32., placeDy / 32.).a;
  color *= (1. + .4 * layers.a + 1.3 * layers.y + .3 * face.y) * (1. - .25 * ramp(.5, .8, streak) * (1. - lying) * (1. - isFar)) * (1. + .3 * (broad.b - .5) * lying);
  albedo = mix(albedo, color, rockShare);
  push = mix(push, face * (.5 + .6 * bed.a) * (1. - .3 * ramp(40., 400., away)) + vec3(0., 3. * layers.y, 0.), rockShare);
}

float stained = ragged(stain.a * .75, speck + .6 * (fine.a - .5), .35);
albedo = mix(albedo, linearOf(stain.rgb / max(stain.a, .01)) * (.35 + .6 * fine.a), .7 * stained * (1. - painted));

// Far off, the ground stands in for the crowns of its trees.
float crowns = woods * (1. - .7 * rockShare) * ramp(.1 * U.tLand.y, U.tLand.y, away);
vec3 canopy = mix(mix(vec3(.09, .1, .04), vec3(.054, .088, .028), living.w), vec3(.03, .054, .026), tint.a);
albedo = mix(albedo, canopy * (.3 + .9 * broad.a + .5 * vast.a), crowns);
push += crowns * .9 * vec3(broad.x * 2. - 1., 0., broad.y * 2. - 1.);

if (snowShare > 0.) {
  ${readLayer("snow", own, "vec3(.9, .93, .96)").replaceAll("tSnow", own.includes("snow") ? "tSnow" : "tNoise")}
  albedo = mix(albedo, color, snowShare);
  push = mix(push, vec3(grain.x + middle.x - .5, 0., grain.y + middle.y - .5) * .25, snowShare);
}

float shade = ${readMap(MAPS.height, "chunkUv")}.a * ramp(U.tLand.y, .3 * U.tLand.y, away);
albedo *= 1. - shade * mix(.12, .7, ramp(.5 * U.tLand.z, U.tLand.z, away));
surfaceAlbedo *= max(albedo, vec3(0.)) * (1. - .45 * living.z) * (1. + .3 * clamp(convexity, -.7, .4));
normalW = normalize(facing + push - facing * dot(facing, push));
float openness = max(opennessOf(skyNorth, skySouth), .3) * (1. + .5 * min(convexity, 0.)) * (1. - .15 * woods);`;

/** `own` lists the layers whose textures the game gave. */
export function groundShader(own: readonly LayerName[]): Shader {
  const layers = (Object.keys(LAYERS) as LayerName[]).filter((name) => name !== "snow" || own.includes(name));
  return {
    name: ["TerraneGround", ...own].join("_"),
    uniforms: ["tChunk", "tCorner", "tFade", "tReliefAt", "tBeforeAt", "tLand", "tPaint"],
    varyings: ["tAt", "tWorld"],
    fragmentSamplers: ["tMaps", "tBefore", "tRelief", "tBeds", "tNoise", ...layers.map((name) => LAYERS[name].sampler)],
    vertex: {
      CUSTOM_VERTEX_UPDATE_POSITION: `
OUT.tAt = vec4(positionUpdated.xz + U.tCorner.xy, positionUpdated.xz / U.tChunk.x);
OUT.tWorld = vec4(positionUpdated + vec3(U.tCorner.z, 0., U.tCorner.w), 0.);`,
    },
    fragment: {
      CUSTOM_FRAGMENT_DEFINITIONS:
        HELPERS +
        GRASS_COLOR +
        STRATA +
        FUNCTIONS.replace("ROCK_RESULT", own.includes("rock") ? OWN_ROCK : BUILT_IN_ROCK) +
        PAINT_FUNCTIONS,
      CUSTOM_FRAGMENT_BEFORE_LIGHTS: surface(own),
      ...DIM_ENVIRONMENT,
    },
    ...LIGHTS,
  };
}
