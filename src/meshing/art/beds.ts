import { COLUMN_DEPTH } from "../../geology/bedding.js";
import type { Ground } from "../../ground/ground.js";
import type { Bitmap } from "../layout.js";

/** A row for each context, with the colour and hardness of its rock at each metre of depth; then a row of rocks by id. */
export function paintBeds({ generator: { strata, tables } }: Ground): Bitmap {
  const rows = strata.beddings.length + 1;
  const texels = new Uint8ClampedArray(4 * COLUMN_DEPTH * rows);
  const looks = tables.rockNames.map((name) => [...tables.rocks[name].color, 255 * tables.rocks[name].hardness]);
  strata.beddings.forEach(({ rockOfBed, bedOfRow }, context) => {
    for (let depth = 0; depth < COLUMN_DEPTH; depth++)
      texels.set(looks[rockOfBed[bedOfRow[depth]]], 4 * (context * COLUMN_DEPTH + depth));
  });
  texels.set(looks.flat(), 4 * COLUMN_DEPTH * (rows - 1));
  return { width: COLUMN_DEPTH, rows, texels };
}
