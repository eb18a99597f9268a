import { COLUMN_DEPTH } from "../../geology/bedding.js";
import type { Ground } from "../../ground/ground.js";
import { BEDS_WIDTH } from "../layout.js";
import type { Bitmap } from "../bitmap.js";

/**
 * Paints the lookup texture of rock beds. In reading order, it holds for each tectonic context the rock's colour and
 * hardness at each metre of depth, and then one texel for each rock by id.
 */
export function paintBeds({ generator: { strata, tables } }: Ground): Bitmap {
  const columns = strata.beddings.length + 1;
  const texels = new Uint8ClampedArray(4 * COLUMN_DEPTH * columns);
  const rockTexels = tables.rockNames.map((name) => [...tables.rocks[name].color, 255 * tables.rocks[name].hardness]);
  strata.beddings.forEach(({ rockOfBed, bedOfRow }, context) => {
    for (let depth = 0; depth < COLUMN_DEPTH; depth++)
      texels.set(rockTexels[rockOfBed[bedOfRow[depth]]], 4 * (context * COLUMN_DEPTH + depth));
  });
  texels.set(rockTexels.flat(), 4 * COLUMN_DEPTH * (columns - 1));
  return { width: BEDS_WIDTH, rows: (COLUMN_DEPTH * columns) / BEDS_WIDTH, texels };
}
