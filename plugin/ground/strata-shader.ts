import {
  BEDS_WIDTH,
  COLUMN_DEPTH,
  COVER_DEPTH,
  MAPS,
  MAX_DIP,
  type MapRect,
  WEATHERED_BEDS,
} from "../../src/adapter.js";
import { TECTONIC_CONTEXTS } from "../../src/index.js";
import { float } from "../common/dialect.js";

/** Where `rockIn` finds each kind of rock in the texture of beds. */
export const FRESH = "0.";
export const WEATHERED = float(WEATHERED_BEDS);

const CELLS = MAPS.strata.side - 1;
const fetchNearest = ({ x, y }: MapRect): string => `FETCH(tMaps, ivec2(nearest + vec2(${float(x)}, ${float(y)})), 0)`;

/**
 * Finds the rock at a pixel. The maps hold the top of the rock column, which is smooth where beds are not, so a cliff
 * between two samples still shows every bed. They are not filtered, so that faults and contacts stay sharp.
 */
export const STRATA = `
// The top of the column, its context, and the id of an intruded rock plus 1.
vec3 columnUnder(vec2 uv, vec2 jitter) {
  vec2 samplePos = uv * ${float(CELLS)};
  vec2 nearest = clamp(floor(samplePos + .5 + jitter), vec2(0.), vec2(${float(CELLS)}));
  vec4 dip = floor(${fetchNearest(MAPS.dip)} * 255. + .5);
  float rise = dot(dip.xy - 128., samplePos - nearest) * U.tChunk.x * ${float(MAX_DIP / 127 / CELLS)};
  return vec3(unpackHeight(${fetchNearest(MAPS.strata)}) + rise, dip.zw);
}
vec4 bedAt(vec3 column, float depth, float kind) {
  int metre = int(floor(depth));
  // Above the top of the column, its uppermost beds repeat.
  float bedded = column.y * ${float(COLUMN_DEPTH)} + float(max(min(metre, ${COLUMN_DEPTH - 1}), metre & ${COVER_DEPTH - 1}));
  int texel = int(kind + .5 + mix(bedded, column.z + ${float(TECTONIC_CONTEXTS.length * COLUMN_DEPTH - 1)}, step(.5, column.z)));
  return FETCH(tBeds, ivec2(texel & ${BEDS_WIDTH - 1}, texel >> ${Math.log2(BEDS_WIDTH)}), 0);
}
// The sRGB colour and the hardness, averaged over \`blur\` metres of depth.
vec4 rockIn(vec3 column, float depth, float blur, float kind) {
  return .5 * (bedAt(column, depth - .7 * blur, kind) + bedAt(column, depth + .7 * blur, kind));
}`;
