import { NO_BLADES, PAINT_SIDE } from "../../src/adapter.js";
import { float } from "../common/dialect.js";
import { PAINT_TEXEL } from "../common/shader.js";

/** Layers are told by their numbers, so the map is filtered by hand. */
export const PAINT_FUNCTIONS = `${PAINT_TEXEL}
// The cover and the layer of the top coat, and then of the one under it.
vec4 coatsAt(vec2 cell) {
  vec4 texel = paintTexel(cell);
  vec2 layers = floor(texel.yw * 255. + .5);
  return vec4(texel.x, layers.x - ${float(NO_BLADES)} * step(${NO_BLADES - 0.5}, layers.x), (1. - texel.x) * texel.z, layers.y);
}
// Whichever covers more: \`best\`, or a coat of any layer but \`other\`. Each is a cover and a layer.
vec2 thicker(vec2 best, vec2 coat, float other) {
  return mix(best, coat, step(best.x + 1e-4, coat.x) * step(.5, abs(coat.y - other)));
}
vec2 thickest(vec2 best, vec4 coats, float weight, float other) {
  return thicker(thicker(best, vec2(coats.x * weight, coats.y), other), vec2(coats.z * weight, coats.w), other);
}
vec2 sharesIn(vec4 coats, vec2 layers) {
  return coats.x * step(abs(layers - coats.y), vec2(.5)) + coats.z * step(abs(layers - coats.w), vec2(.5));
}`;

const CORNERS = ["southWest", "southEast", "northWest", "northEast"];
const thickestBut = (other: string): string =>
  CORNERS.reduce((best, corner, k) => `thickest(${best}, ${corner}, nearness.${"xyzw"[k]}, ${other})`, "vec2(0., -9.)");

/** Declares `paints`, the two layers painted most at the pixel; `coats`, the share that each covers; and `painted`, their sum. */
export const READ_PAINT = `
vec2 paints = vec2(0.);
vec2 coats = vec2(0.);
float painted = 0.;
if (U.tPaint.x > 0.) {
  vec2 spot = clamp(chunkUv * ${float(PAINT_SIDE - 1)}, vec2(0.), vec2(${PAINT_SIDE - 1.001}));
  vec2 cell = floor(spot);
  vec2 t = spot - cell;
  vec4 nearness = vec4((1. - t.x) * (1. - t.y), t.x * (1. - t.y), (1. - t.x) * t.y, t.x * t.y);
  ${CORNERS.map((corner, k) => `vec4 ${corner} = coatsAt(cell + vec2(${k & 1}., ${k >> 1}.));`).join("\n")}
  float most = ${thickestBut("-9.")}.y;
  paints = vec2(most, ${thickestBut("most")}.y);
  coats = ${CORNERS.map((corner, k) => `sharesIn(${corner}, paints) * nearness.${"xyzw"[k]}`).join(" + ")};
  float total = coats.x + coats.y;
  painted = mix(ragged(saturate(total), fine.a, .25), saturate(total), isFar);
  coats *= painted / (total + 1e-4);
  paints = max(paints, vec2(0.));
}`;
