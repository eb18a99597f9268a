import {
  PLANT_ATLAS,
  CHUNK_TEXTURE_WIDTH,
  MAPS,
  NO_GRASS,
  PAINT_SIDE,
  SPRITES,
  IMPOSTOR_SPAN,
  MAX_TREE_HEIGHT,
  TEXELS_PER_TREE,
  OUTLINE_TEXELS,
  IMPOSTOR_ATLAS,
  MAX_TREE_ASPECT,
} from "../../src/adapter.js";
import { float } from "../common/dialect.js";
import {
  BROAD_REPEATS,
  FIND_SHADOW,
  SWAY_PHASE,
  DIM_ENVIRONMENT,
  GRASS_COLOR,
  HELPERS,
  DIM_SKYLIGHT,
  MIDDLE_REPEATS,
  PAINT_TEXEL,
  readMap,
  readSkyline,
  type Shader,
} from "../common/shader.js";

/** The alpha-test threshold of foliage. It is under one half, so that leaves do not thin out in smaller mipmaps. */
export const LEAF_CUTOFF = 0.36;
const ATLAS_GRID = `vec2(${float(PLANT_ATLAS.columns)}, ${float(PLANT_ATLAS.rows)})`;

const UNPACK_INSTANCE_SKYLINE = `
vec4 skyNorth = floor((ATTRIBUTE.tSkyline + .5) / 256.) / 255.;
vec4 skySouth = fract((ATTRIBUTE.tSkyline + .5) / 256.);`;

/**
 * The skyline is the same all over an object, so its light is found for each vertex, and not for each of its many
 * fragments. `tSky` holds the visibility of the first three suns, which any others share with the third, and the sky's.
 */
const PASS_SKYLIGHT = "OUT.tSky = vec4(1., 1., 1., max(skyVisibilityOf(skyNorth, skySouth), .3));";
const RECEIVE_SKYLIGHT = `
vec3 sunlit = IN.tSky.xyz;
float skyVisibility = IN.tSky.w;`;
const LIGHTS = {
  vertexSunlight: "OUT.tSky = vec4(sunVisibility(skyNorth, skySouth, -light@.vLightData.xyz), OUT.tSky.xyw);",
  sunlight: "diffuse@ *= sunlit.x;\nsunlit = sunlit.yzz;",
  skylight: DIM_SKYLIGHT,
};
const PASS_INSTANCE_SKYLINE = UNPACK_INSTANCE_SKYLINE + PASS_SKYLIGHT;
const PASS_CHUNK_SKYLINE = readSkyline("chunkUv") + PASS_SKYLIGHT;

/** Each plant takes its phase from its own matrix, and each branch adds one from its position. */
const SWAY = `
float sway = sin(${SWAY_PHASE} + 9. * finalWorld[0].x + 5. * positionUpdated.x + 4. * positionUpdated.y);
worldPos += vec4(1., .3, .6, 0.) * sway * .012 * finalWorld[1].y * positionUpdated.y * length(positionUpdated.xz) * swayWeight;`;

/** For a game's own materials. */
export const SWAY_SHADER: Shader = {
  name: "TerraneSway",
  uniforms: [],
  varyings: [],
  fragmentSamplers: [],
  vertex: { CUSTOM_VERTEX_UPDATE_WORLDPOS: `float swayWeight = 1.5;${SWAY}` },
  fragment: {},
};

/** The v at which the atlas's row of wood starts. */
export const WOOD_V = Math.floor(SPRITES.bark / PLANT_ATLAS.columns) / PLANT_ATLAS.rows;
/** The uv at which its round sprays of leaves end. */
const SPRAYS_END = `vec2(${SPRITES.needles / PLANT_ATLAS.columns}, ${1 / PLANT_ATLAS.rows})`;
/** The tint that a leaf gives to light that passes through it. */
const THROUGH_LEAF = "vec3(1.25, 1.2, .45)";

/** Adds the sunlight that comes through leaves. The surface declares `isLeaf`, from 0 to 1, `backlight` and `sunward`. */
const TRANSLUCENT = {
  fragment: {
    CUSTOM_FRAGMENT_BEFORE_FINALCOLORCOMPOSITION: `${DIM_ENVIRONMENT.CUSTOM_FRAGMENT_BEFORE_FINALCOLORCOMPOSITION}
#ifndef UNLIT${FIND_SHADOW}
// A crown is never wholly dark within.
finalDiffuse += surfaceAlbedo * ${THROUGH_LEAF} * backlight * isLeaf * (1. - .45 * inShadow);
#endif`,
  },
  sunlight: `${LIGHTS.sunlight}
sunward = max(dot(viewDirectionW, normalize(light@.vLightData.xyz)), 0.);
backlight += diffuse@.rgb * (.025 + .06 * saturate(-3. * viewDirectionW.y) + .16 * sunward * sunward * sunward);`,
};

/**
 * A leaf card seen edge on would show as a line, so it fades out as it turns away. The angle is derived from how its
 * square sprite is squashed on screen, because far from the origin, positions have too few bits for derivatives.
 */
const FIND_EDGE_ON = `
#ifdef ALBEDO
vec2 spriteDx = dFdx(IN.vMainUV1) * ${ATLAS_GRID};
vec2 spriteDy = dFdy(IN.vMainUV1) * ${ATLAS_GRID};
float squareness = 2. * abs(spriteDx.x * spriteDy.y - spriteDx.y * spriteDy.x) / (dot(spriteDx, spriteDx) + dot(spriteDy, spriteDy) + 1e-20);
float edgeOn = ramp(.58, .16, squareness);
#endif`;

export const PLANT_SHADER: Shader = {
  name: "TerranePlant",
  uniforms: [],
  varyings: ["tSky"],
  attributes: ["tSkyline"],
  fragmentSamplers: [],
  vertex: {
    CUSTOM_VERTEX_DEFINITIONS: HELPERS,
    CUSTOM_VERTEX_UPDATE_WORLDPOS: `${PASS_INSTANCE_SKYLINE}
float swayWeight = 1.;
#ifdef UV1
swayWeight = step(uvUpdated.y, ${WOOD_V});
#endif${SWAY}`,
    CUSTOM_VERTEX_MAIN_END: `
#if defined(UV1) && defined(VERTEXCOLOR)
// The tint is for leaves, and not for bark.
OUT.vColor = mix(colorUpdated, OUT.vColor, swayWeight);
#endif`,
  },
  fragment: {
    CUSTOM_FRAGMENT_DEFINITIONS: HELPERS,
    CUSTOM_FRAGMENT_MAIN_BEGIN: FIND_EDGE_ON,
    CUSTOM_FRAGMENT_BEFORE_LIGHTS: `${RECEIVE_SKYLIGHT}
vec3 backlight = vec3(0.);
float sunward = 0.;
float isLeaf = 0.;
#ifdef ALBEDO
isLeaf = step(IN.vMainUV1.y, ${WOOD_V});
vec2 isSpray = step(IN.vMainUV1, ${SPRAYS_END});
if (edgeOn * isSpray.x * isSpray.y > 1.25 * albedoTexture.a - .4) { discard; }
#endif
// Light from the sky comes through the leaves too, and back from them onto the wood.
skyVisibility *= 1.3;`,
    ...TRANSLUCENT.fragment,
  },
  ...LIGHTS,
  sunlight: TRANSLUCENT.sunlight,
};

export const ROCK_SHADER: Shader = {
  name: "TerraneRock",
  uniforms: [],
  varyings: ["tSky", "tCoords"],
  attributes: ["tSkyline"],
  fragmentSamplers: ["tRock"],
  vertex: {
    CUSTOM_VERTEX_DEFINITIONS: HELPERS,
    CUSTOM_VERTEX_UPDATE_WORLDPOS: `${PASS_INSTANCE_SKYLINE}
OUT.tCoords = vec4((finalWorld * vec4(positionUpdated, 0.)).xyz * .22 + 7. * finalWorld[0].xzx, 0.);`,
  },
  fragment: {
    CUSTOM_FRAGMENT_DEFINITIONS: HELPERS,
    CUSTOM_FRAGMENT_MAIN_BEGIN: `
vec4 east = READ(tRock, IN.tCoords.zy) - .5;
vec4 top = READ(tRock, IN.tCoords.xz) - .5;
vec4 north = READ(tRock, IN.tCoords.xy) - .5;`,
    CUSTOM_FRAGMENT_BEFORE_LIGHTS: `${RECEIVE_SKYLIGHT}
vec3 sideWeights = normalW * normalW;
// Weathered like the ground's rock: desaturated, with less contrast between pale and dark rocks.
float grey = saturate(dot(surfaceAlbedo, vec3(.3, .55, .15))) + .002;
surfaceAlbedo = mix(surfaceAlbedo, vec3(1.06, 1., .9) * grey, .35) * .5 * pow(grey, -.4);
surfaceAlbedo *= 1. + 1.5 * dot(vec3(east.a, top.a, north.a), sideWeights);
normalW = normalize(normalW + 1.8 * (vec3(0., east.yx) * sideWeights.x + vec3(top.x, 0., top.y) * sideWeights.y + vec3(north.xy, 0.) * sideWeights.z));`,
    ...DIM_ENVIRONMENT,
  },
  ...LIGHTS,
};

const ALPHA_TEST = `
vec4 sprite = READ(tAtlas, IN.tSprite.xy);
if (sprite.a < ${LEAF_CUTOFF}) { discard; }`;

/**
 * Far trees are impostors that face the camera. A quad's position holds only the index of its tree in the chunk's
 * texture. `tImpostor` holds the width and height factors, the impostors' range, and the rows of their atlas.
 */
export const FAR_TREE_SHADER: Shader = {
  name: "TerraneFarTree",
  uniforms: ["tChunk", "tMeshRange", "tImpostor", "tPaint"],
  varyings: ["tSky", "tSprite", "tTint"],
  attributes: ["tQuad"],
  vertexSamplers: ["tMaps", "tAtlas"],
  fragmentSamplers: ["tAtlas"],
  vertex: {
    CUSTOM_VERTEX_DEFINITIONS: `${HELPERS}
vec4 treeTexel(float number) {
  float row = floor((number + .5) / ${float(CHUNK_TEXTURE_WIDTH)});
  return FETCH(tMaps, ivec2(vec2(number - row * ${float(CHUNK_TEXTURE_WIDTH)}, row + U.tPaint.y)), 0);
}`,
    CUSTOM_VERTEX_UPDATE_POSITION: `
float number = positionUpdated.x * ${float(TEXELS_PER_TREE)};
vec4 spot = treeTexel(number);
vec4 baseTexel = treeTexel(number + 1.);
vec4 tintTexel = treeTexel(number + 2.);
float east = floor(unpackUint24(spot) / 4096.);
vec2 chunkUv = vec2(east, unpackUint24(spot) - 4096. * east) / 4095.;
vec3 foot = vec3(chunkUv.x * U.tChunk.x, unpackHeight(baseTexel), chunkUv.y * U.tChunk.x);
float cell = 2. * floor(spot.a * 255. + .5);
float atlasRow = floor((cell + .5) / ${float(IMPOSTOR_ATLAS.columns)});
// Trees within the mesh range are drawn as meshes. One at the very edge is drawn twice, so that rounding cannot drop
// it.
float quadHeight = tintTexel.a * tintTexel.a * ${float(MAX_TREE_HEIGHT * IMPOSTOR_SPAN)} * step(U.tMeshRange.w - .05, length(foot - U.tMeshRange.xyz));
vec3 toEye = U.tEye.xyz - foot;
quadHeight *= U.tImpostor.y * ramp(U.tImpostor.z, .7 * U.tImpostor.z, length(toEye));
float quadWidth = quadHeight * baseTexel.a * baseTexel.a * ${float(MAX_TREE_ASPECT)} * U.tImpostor.x;
toEye = normalize(toEye + vec3(.01, 0., 0.));
vec3 right = normalize(vec3(toEye.z, 0., -toEye.x));
// Seen from above, the quad tilts back about its crown, and shortens to the crown's width.
float overhead = toEye.y * toEye.y;
vec2 atlasGrid = vec2(${float(IMPOSTOR_ATLAS.columns)}, U.tImpostor.w);
vec2 atlasCell = vec2(cell - atlasGrid.x * atlasRow, atlasRow);
vec4 outline = READ_LOD(tAtlas, (atlasCell + vec2(1., 0.) + ${OUTLINE_TEXELS / 2 / IMPOSTOR_ATLAS.cell}) / atlasGrid, 0.);
vec2 corner = ATTRIBUTE.tQuad.xy * vec2(mix(outline.x, outline.y, ATTRIBUTE.tQuad.y), outline.z);
vec3 lean = mix(vec3(0., quadHeight, 0.), cross(toEye, right) * mix(quadHeight, quadWidth * 1.3, overhead), ramp(.1, .6, toEye.y));
positionUpdated = foot + right * quadWidth * corner.x * .5 + vec3(0., .47 * quadHeight, 0.) + lean * (corner.y - .5);
float flip = sign(fract(east * .5 + .25) - .5);
OUT.tSprite = vec4((atlasCell + vec2(.5 + .49 * corner.x * flip, .01 + .98 * corner.y)) / atlasGrid, corner);
OUT.tTint = vec4(tintTexel.rgb * 2., flip);
${PASS_CHUNK_SKYLINE}`,
  },
  fragment: {
    CUSTOM_FRAGMENT_DEFINITIONS: HELPERS,
    CUSTOM_FRAGMENT_MAIN_BEGIN: `
vec3 impostorNormal = READ(tAtlas, IN.tSprite.xy + vec2(${1 / IMPOSTOR_ATLAS.columns}, 0.)).xyz * 2. - 1.;${ALPHA_TEST}`,
    CUSTOM_FRAGMENT_BEFORE_LIGHTS: `${RECEIVE_SKYLIGHT}
vec3 toEye = viewDirectionW + vec3(1e-4, 0., 0.);
vec3 right = normalize(vec3(toEye.z, 0., -toEye.x));
normalW = normalize(right * impostorNormal.x * IN.tTint.a + vec3(0., impostorNormal.y, 0.) - toEye * impostorNormal.z);
skyVisibility *= 1.2;
vec3 backlight = vec3(0.);
float sunward = 0.;
float isLeaf = .5;
// The foot of a crown is in the shade of its neighbours.
surfaceAlbedo *= srgbToLinear(sprite.rgb) * IN.tTint.rgb * mix(.45, .92, ramp(.1, .7, IN.tSprite.w));`,
    ...TRANSLUCENT.fragment,
  },
  ...LIGHTS,
  sunlight: TRANSLUCENT.sunlight,
};

const { height } = MAPS;

/** Tufts of grass read their ground height and colour from the chunk's texture. A quad's y is its rank, from 0 to 1. */
export const GRASS_SHADER: Shader = {
  name: "TerraneGrass",
  uniforms: ["tChunk", "tCorner", "tPatch", "tPaint"],
  varyings: ["tSky", "tSprite", "tTint"],
  attributes: ["tQuad"],
  vertexSamplers: ["tMaps", "tNoise"],
  fragmentSamplers: ["tAtlas"],
  vertex: {
    CUSTOM_VERTEX_DEFINITIONS: `${HELPERS}${GRASS_COLOR}${PAINT_TEXEL}
float groundAt(vec2 cell) {
  return unpackHeight(FETCH(tMaps, ivec2(cell + vec2(${float(height.x)}, ${float(height.y)})), 0));
}`,
    CUSTOM_VERTEX_UPDATE_POSITION: `
vec2 spot = positionUpdated.xz + U.tPatch.xy;
vec2 chunkUv = spot / U.tChunk.x;
vec2 cell = floor(spot);
vec2 t = spot - cell;
float isUpper = step(1., t.x + t.y);
float pivot = groundAt(cell + isUpper);
vec2 rise = vec2(groundAt(cell + vec2(1. - isUpper, isUpper)), groundAt(cell + vec2(isUpper, 1. - isUpper))) - pivot;
vec3 foot = vec3(positionUpdated.x, pivot + dot(rise, abs(t - isUpper)), positionUpdated.z);
rise *= 1. - 2. * isUpper;

vec2 groundPos = spot + U.tCorner.xy;
vec4 vegetation = ${readMap(MAPS.vegetation, "chunkUv")};
vec4 middleNoise = READ_LOD(tNoise, tiledUv(groundPos, ${MIDDLE_REPEATS}), 0.);
vec4 broadNoise = READ_LOD(tNoise, tiledUv(groundPos, ${BROAD_REPEATS}), 0.);
vec4 quad = ATTRIBUTE.tQuad;
float cameraDistance = length(U.tEye.xyz - foot);
float wanted = U.tPatch.z * U.tPatch.z / (cameraDistance * cameraDistance + .01);
float steepness = length(rise) / sqrt(1. + dot(rise, rise));
float share = vegetation.y * (1. - .6 * vegetation.x) * ramp(.02, -.12, rockExposure(steepness, ${readMap(MAPS.mineral, "chunkUv")}));
// A tuft would be stretched down a bank, as where grass is painted over a sheer edge.
share *= ramp(.8, .72, steepness);
if (U.tPaint.x > 0.) { share *= step(paintTexel(floor(chunkUv * ${float(PAINT_SIDE - 1)} + .5)).y * 255., ${NO_GRASS - 0.5}); }
float size = ramp(0., .1, share * (.5 + 1.3 * middleNoise.a) - fract(quad.z * 37.) - .02) * ramp(1., .6, positionUpdated.y / wanted) * ramp(U.tPatch.w, .6 * U.tPatch.w, cameraDistance);
float quadHeight = size * (.16 + .2 * quad.w + .42 * ramp(.3, .8, middleNoise.b) * (.4 + .6 * vegetation.w));
vec2 dir = vec2(cos(quad.z * 6.283), sin(quad.z * 6.283));
vec2 reach = dir * quad.x * size * (.3 + .012 * cameraDistance) * mix(.4, 1., ramp(.1, .6, share));
float gust = sin(${SWAY_PHASE} + 14. * broadNoise.b + 5. * middleNoise.b + quad.w);
vec2 bend = (vec2(dir.y, -dir.x) * .45 + vec2(.16, .1) * gust) * quadHeight * quad.y;
positionUpdated = foot + vec3(reach.x + bend.x, dot(reach, rise) + quadHeight * quad.y - .02, reach.y + bend.y);
float blooms = step(.94, quad.w) * step(.55, broadNoise.b + .5 * middleNoise.a - .25) * step(.5, vegetation.w) * step(vegetation.x, .4);
OUT.tSprite = vec4(vec2(${float(SPRITES.grass % PLANT_ATLAS.columns)} + blooms + .5 + .49 * quad.x, ${float(Math.floor(SPRITES.grass / PLANT_ATLAS.columns))} + .01 + .98 * quad.y) / ${ATLAS_GRID}, step(.5, middleNoise.b), quad.y);
OUT.tTint = vec4(grassColor(${readMap(MAPS.tint, "chunkUv")}.rgb, broadNoise, middleNoise) * (.85 + .3 * fract(quad.w * 17.)), vegetation.x);
${PASS_CHUNK_SKYLINE}`,
    CUSTOM_VERTEX_UPDATE_NORMAL: "normalUpdated = vec3(-rise.x, 1., -rise.y);",
  },
  fragment: {
    CUSTOM_FRAGMENT_DEFINITIONS: HELPERS,
    CUSTOM_FRAGMENT_MAIN_BEGIN: ALPHA_TEST,
    CUSTOM_FRAGMENT_BEFORE_LIGHTS: `${RECEIVE_SKYLIGHT}
vec3 blade = IN.tTint.rgb * sprite.g * sprite.g * mix(vec3(1.5), vec3(3.4, 3.1, 2.8), saturate(IN.tSprite.w));
surfaceAlbedo *= mix(blade, mix(vec3(.75, .55, .04), vec3(.7), IN.tSprite.z), ramp(.15, .4, sprite.g - sprite.b));
skyVisibility *= 1. - .15 * IN.tTint.a;`,
    ...DIM_ENVIRONMENT,
  },
  ...LIGHTS,
};
