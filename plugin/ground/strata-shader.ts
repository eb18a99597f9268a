import { BEDS_WIDTH, COLUMN_DEPTH, MIN_COLUMN_TOP, COVER_DEPTH, MAPS } from "../../src/adapter.js";
import { float } from "../common/dialect.js";

const { x, y, side } = MAPS.strata;

/**
 * Finds the rock at a pixel. The map holds the top of the rock column, which is smooth where beds are not, so a cliff
 * between two samples still shows every bed. The shader does the filtering, so that faults and contacts stay sharp.
 */
export const STRATA = `
// The top of the column, its context, and the id of an intruded rock plus 1.
vec3 columnAt(vec2 cell) {
  vec4 texel = FETCH(tMaps, ivec2(cell + vec2(${float(x)}, ${float(y)})), 0);
  float bits = unpackUint24(texel);
  float top = floor(bits / 8.);
  return vec3(top / 64. + ${float(MIN_COLUMN_TOP)}, bits - 8. * top, floor(texel.a * 255. + .5));
}
// How much the top rises to a neighbouring sample, or 0 across a fault or a contact.
float riseTo(vec2 cell, vec3 nearColumn) {
  vec3 other = columnAt(cell);
  return (other.x - nearColumn.x) * step(abs(other.x - nearColumn.x), 2. + U.tChunk.x / 40.) * step(abs(other.y - nearColumn.y), .5);
}
vec3 columnUnder(vec2 uv, vec2 jitter) {
  vec2 samplePos = clamp(uv * ${float(side - 1)}, vec2(0.), vec2(${side - 1.001}));
  vec2 cell = floor(samplePos);
  vec2 nearest = clamp(floor(samplePos + .5 + jitter), cell, cell + 1.);
  vec2 opposite = 2. * cell + 1. - nearest;
  vec3 nearColumn = columnAt(nearest);
  vec2 rises = vec2(riseTo(vec2(opposite.x, nearest.y), nearColumn), riseTo(vec2(nearest.x, opposite.y), nearColumn));
  return vec3(nearColumn.x + dot(rises, abs(samplePos - nearest)), nearColumn.yz);
}
vec4 bedTexel(float number) {
  float row = floor((number + .5) / ${float(BEDS_WIDTH)});
  return FETCH(tBeds, ivec2(vec2(number - row * ${float(BEDS_WIDTH)}, row)), 0);
}
vec4 bedAt(float depth, float context) {
  float metre = floor(depth);
  metre -= ${float(COVER_DEPTH)} * min(floor(metre / ${float(COVER_DEPTH)}), 0.);
  return bedTexel(min(metre, ${float(COLUMN_DEPTH - 1)}) + context * ${float(COLUMN_DEPTH)});
}
// Colour and hardness, averaged over \`blur\` metres of depth.
vec4 rockIn(vec3 column, float depth, float blur) {
  if (column.z > .5) { return bedTexel(column.z - 1. + U.tLand.x * ${float(COLUMN_DEPTH)}); }
  return .5 * (bedAt(depth - .7 * blur, column.y) + bedAt(depth + .7 * blur, column.y));
}`;
