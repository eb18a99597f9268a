import { COLUMN_DEPTH, COLUMN_FLOOR, COVER_DEPTH, MAPS } from "../../src/adapter.js";
import { float } from "../common/dialect.js";

const { x, y, side } = MAPS.strata;

/**
 * The rock at a pixel. The map holds the top of the rock column, which is smooth where beds are not, so a cliff
 * between two samples still shows every bed. It is filtered by hand, so as not to smear faults and contacts.
 */
export const STRATA = `
// The top of the column, its context, and one more than the id of an intruded rock.
vec3 columnAt(vec2 cell) {
  vec4 texel = FETCH(tMaps, ivec2(cell + vec2(${float(x)}, ${float(y)})), 0);
  float whole = wholeOf(texel);
  float top = floor(whole / 8.);
  return vec3(top / 64. + ${float(COLUMN_FLOOR)}, whole - 8. * top, floor(texel.a * 255. + .5));
}
vec2 weighed(vec3 corner, vec3 own, float weight) {
  float isAlike = step(abs(corner.x - own.x), 2. + U.tChunk.x / 40.) * step(abs(corner.y - own.y), .5);
  return vec2(corner.x, 1.) * (weight * isAlike + 1e-6);
}
vec3 columnUnder(vec2 uv, vec2 wander) {
  vec2 place = clamp(uv * ${float(side - 1)}, vec2(0.), vec2(${side - 1.001}));
  vec2 cell = floor(place);
  vec2 t = place - cell;
  vec3 own = columnAt(clamp(floor(place + .5 + wander), cell, cell + 1.));
  vec2 sum = weighed(columnAt(cell), own, (1. - t.x) * (1. - t.y)) + weighed(columnAt(cell + vec2(1., 0.)), own, t.x * (1. - t.y))
    + weighed(columnAt(cell + vec2(0., 1.)), own, (1. - t.x) * t.y) + weighed(columnAt(cell + 1.), own, t.x * t.y);
  return vec3(sum.x / sum.y, own.yz);
}
vec4 bedAt(float depth, float context) {
  float row = floor(depth);
  if (row < 0.) { row -= ${float(COVER_DEPTH)} * floor(row / ${float(COVER_DEPTH)}); }
  return FETCH(tBeds, ivec2(vec2(min(row, ${float(COLUMN_DEPTH - 1)}), context)), 0);
}
// Colour and hardness, averaged over \`blur\` metres of depth.
vec4 rockIn(vec3 column, float depth, float blur) {
  if (column.z > .5) { return FETCH(tBeds, ivec2(vec2(column.z - 1., U.tLand.x)), 0); }
  return (bedAt(depth - blur, column.y) + bedAt(depth, column.y) + bedAt(depth + blur, column.y)) / 3.;
}`;
