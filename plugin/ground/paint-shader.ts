import { GROUND_LAYERS, NO_BLADES, PAINT_SIDE } from "../../src/adapter.js";
import { float } from "../common/dialect.js";
import { PAINT_TEXEL } from "../common/shader.js";

/** Layers are told by their numbers, so the map is filtered by hand. */
export const PAINT_FUNCTIONS = `${PAINT_TEXEL}
// The shares of three layers in a texel, from the one numbered \`first\`.
vec3 coatsOf(vec4 texel, float first) {
  vec2 layers = floor(texel.yw * 255. + .5);
  vec3 numbers = first + vec3(0., 1., 2.);
  float top = layers.x - ${float(NO_BLADES)} * step(${NO_BLADES - 0.5}, layers.x);
  return texel.x * step(abs(numbers - top), vec3(.5)) + (1. - texel.x) * texel.z * step(abs(numbers - layers.y), vec3(.5));
}`;

const blend = (first: string): string =>
  `mix(mix(coatsOf(southWest, ${first}), coatsOf(southEast, ${first}), t.x), mix(coatsOf(northWest, ${first}), coatsOf(northEast, ${first}), t.x), t.y)`;

/** The share of a layer in what is painted. */
export function coatOf(layer: (typeof GROUND_LAYERS)[number]): string {
  const number = GROUND_LAYERS.indexOf(layer);
  return `${number < 3 ? "firstCoats" : "lastCoats"}.${"xyz"[number % 3]}`;
}

/** Declares `painted`, the share of the pixel that is, and what `coatOf` reads. */
export const READ_PAINT = `
vec3 firstCoats = vec3(0.);
vec3 lastCoats = vec3(0.);
float painted = 0.;
if (U.tPaint.x > 0.) {
  vec2 spot = clamp(chunkUv * ${float(PAINT_SIDE - 1)}, vec2(0.), vec2(${PAINT_SIDE - 1.001}));
  vec2 cell = floor(spot);
  vec2 t = spot - cell;
  vec4 southWest = paintTexel(cell);
  vec4 southEast = paintTexel(cell + vec2(1., 0.));
  vec4 northWest = paintTexel(cell + vec2(0., 1.));
  vec4 northEast = paintTexel(cell + 1.);
  firstCoats = ${blend("0.")};
  lastCoats = ${blend("3.")};
  float total = dot(firstCoats + lastCoats, vec3(1.));
  firstCoats /= total + 1e-4;
  lastCoats /= total + 1e-4;
  painted = mix(ragged(saturate(total), fine.a, .25), saturate(total), isFar);
}`;
