import { COLUMN_DEPTH } from "../../geology/constants.js";
import { TECTONIC_CONTEXTS } from "../../geology/contexts.js";
import type { Ground } from "../../ground/ground.js";
import { colorOfLayer, toSrgbByte, weathered } from "../bake/colors.js";
import type { Bitmap } from "../bitmap.js";
import { BEDS_WIDTH, WEATHERED_BEDS } from "../layout.js";

/** The texel in each half of the texture at which the rocks by id start. */
export const FIRST_INTRUDED = TECTONIC_CONTEXTS.length * COLUMN_DEPTH;

const painted = new WeakMap<Ground["generator"], Bitmap>();

/** Paints the lookup texture of rock beds, which layout.ts describes. */
function paintBeds({ generator: { strata, tables, layers } }: Ground): Bitmap {
  const texels = new Uint8ClampedArray(8 * WEATHERED_BEDS);
  const rocks = tables.rockNames.map((name) => tables.rocks[name]);
  const tint = colorOfLayer(layers, "rock");
  const inTheOpen = rocks.map(({ color }) => weathered(color).map((channel, k) => toSrgbByte(channel * tint[k])));
  [rocks.map(({ color }) => color), inTheOpen].forEach((colors, half) => {
    const words = new Uint32Array(texels.buffer, 4 * half * WEATHERED_BEDS);
    texels.set(
      colors.flatMap((color, id) => [...color, 255 * rocks[id].hardness]),
      4 * (half * WEATHERED_BEDS + FIRST_INTRUDED),
    );
    strata.beddings.forEach(({ rockOfBed, bedOfRow }, context) => {
      for (let row = 0; row < COLUMN_DEPTH; row++)
        words[context * COLUMN_DEPTH + row] = words[FIRST_INTRUDED + rockOfBed[bedOfRow[row]]];
    });
  });
  return { width: BEDS_WIDTH, rows: (2 * WEATHERED_BEDS) / BEDS_WIDTH, texels };
}

/** That texture, painted once for each world. */
export function bedsOf(ground: Ground): Bitmap {
  const beds = painted.get(ground.generator) ?? paintBeds(ground);
  painted.set(ground.generator, beds);
  return beds;
}

/** Its weathered half. */
export const weatheredBedsOf = (ground: Ground): Uint8ClampedArray =>
  bedsOf(ground).texels.subarray(4 * WEATHERED_BEDS);
