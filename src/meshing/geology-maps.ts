import type { Site } from "../ecology/site.js";
import { columnRow } from "../geology/bedding.js";
import { intrudedRockOf, INTRUSION_STEP, sampleStrata } from "../geology/strata-raster.js";
import type { Ground } from "../ground/ground.js";
import { clamp } from "../math/portable.js";
import { signAbove } from "../queries/underground.js";
import { MIN_COLUMN_TOP, LAST_CAVE_LEVEL, LAST_STAINED_LEVEL, MAPS } from "./layout.js";
import { type Bitmap, putRgba, putUint24, texelOf } from "./bitmap.js";

const STAIN_STRENGTH = { stain: 0.85, "loose-stones": 0.3 };
/** Debris comes from the beds this many metres above the ground. */
const DEBRIS_ABOVE = 8;
/** Those beds are sampled this many metres up and down from there. */
const DEBRIS_REACH = 15;
const DEBRIS_TAPS = 5;

function paintDebris({ texels }: Bitmap, at: number, ground: Ground, unit: number, depth: number, cell: number): void {
  const { strata, tables } = ground.generator;
  const { rockOfBed, bedOfRow } = strata.beddings[unit % INTRUSION_STEP];
  const reach = DEBRIS_REACH + cell / 2;
  let red = 0;
  let green = 0;
  let blue = 0;
  for (let tap = 0; tap < DEBRIS_TAPS; tap++) {
    const row = columnRow(depth - DEBRIS_ABOVE + reach * ((2 * tap) / (DEBRIS_TAPS - 1) - 1));
    const { color } =
      tables.rocks[tables.rockNames[unit < INTRUSION_STEP ? rockOfBed[bedOfRow[row]] : intrudedRockOf(unit)]];
    red += color[0];
    green += color[1];
    blue += color[2];
  }
  texels[at] = red / DEBRIS_TAPS;
  texels[at + 1] = green / DEBRIS_TAPS;
  texels[at + 2] = blue / DEBRIS_TAPS;
}

/** Paints the maps of rock and ore. */
export function paintGeology(bitmap: Bitmap, ground: Ground, site: Site): void {
  const { strata, tables, deposits } = ground.generator;
  // Checking whether ore was dug away generates the caves, which coarse chunks must not do.
  const dug = site.level <= LAST_CAVE_LEVEL ? ground : undefined;
  const { side, left, bottom, cell, memory } = site;
  const { height: heights } = site.ground;
  const tops = memory.floats(side * side);
  const units = memory.floats(side * side);
  sampleStrata(strata, { side, x: left, z: bottom, spacing: cell, heights, tops, units }, true);
  for (let row = 0; row <= site.cells; row++) {
    for (let column = 0; column <= site.cells; column++) {
      const i = site.index(column, row);
      const top = clamp(Math.round((tops[i] - MIN_COLUMN_TOP) * 64), 0, 0x1fffff);
      const unit = units[i] | 0;
      putUint24(
        bitmap,
        texelOf(bitmap, MAPS.strata, column, row),
        top * 8 + (unit % INTRUSION_STEP),
        intrudedRockOf(unit) + 1,
      );
      if ((row | column) & 1) continue;
      const at = texelOf(bitmap, MAPS.debris, column / 2, row / 2);
      paintDebris(bitmap, at, ground, unit, tops[i] - heights[i], cell);
      if (site.level > LAST_STAINED_LEVEL) continue;
      const sign = signAbove(deposits, left + column * cell, heights[i], bottom + row * cell, dug);
      if (!sign) continue;
      const strength = STAIN_STRENGTH[sign.kind];
      const [r, g, b] = tables.ores[sign.ore].color.map((byte) => (byte / 255) * strength);
      putRgba(bitmap, texelOf(bitmap, MAPS.stain, column / 2, row / 2), r, g, b, strength);
    }
  }
}
