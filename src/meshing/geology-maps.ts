import type { Site } from "../ecology/site.js";
import { columnRow } from "../geology/bedding.js";
import { intrudedRockOf, INTRUSION_STEP, sampleStrata } from "../geology/strata-raster.js";
import type { Ground } from "../ground/ground.js";
import { clamp } from "../math/portable.js";
import { signAbove } from "../queries/underground.js";
import { bedsOf, weatheredBedTexel } from "./art/beds.js";
import { type Bitmap, putRgba, putUint24, texelOf } from "./bitmap.js";
import { LAST_CAVE_LEVEL, LAST_STAINED_LEVEL, MAPS, MAX_DIP, packHeight } from "./layout.js";

/** The rock column under each sample of a site. */
interface StrataSamples {
  /** The height of its top, which is smooth where beds are not. */
  tops: Float32Array;
  /** As in `StrataRaster`. */
  units: Float32Array;
  /** How many metres the top rises to the next sample, leaving out faults and contacts. */
  risesEast: Float32Array;
  risesNorth: Float32Array;
}

const STAIN_STRENGTH = { stain: 0.85, "loose-stones": 0.3 };
/** Debris comes from the beds this many metres above the ground. */
const DEBRIS_ABOVE = 8;
/** Those beds are sampled this many metres up and down from there. */
const DEBRIS_REACH = 15;
const DEBRIS_TAPS = 5;

function sampleSite(ground: Ground, site: Site): StrataSamples {
  const { side, left, bottom, cell, cells, memory } = site;
  const [tops, units, risesEast, risesNorth] = [0, 0, 0, 0].map(() => memory.floats(side * side));
  const raster = { side, x: left, z: bottom, spacing: cell, heights: site.ground.height, tops, units };
  sampleStrata(ground.generator.strata, raster, true);
  // A greater step than this is a fault.
  const maxRise = 2 + 1.6 * cell;
  const riseAt = (i: number, stride: number, place: number): number => {
    const before = tops[i] - tops[i - stride];
    const after = tops[i + stride] - tops[i];
    const hasBefore = place > 0 && Math.abs(before) < maxRise && units[i - stride] === units[i];
    const hasAfter = place < cells && Math.abs(after) < maxRise && units[i + stride] === units[i];
    return hasBefore && hasAfter ? (before + after) / 2 : hasBefore ? before : hasAfter ? after : 0;
  };
  for (let row = 0; row <= cells; row++) {
    for (let column = 0, i = site.index(0, row); column <= cells; column++, i++) {
      risesEast[i] = riseAt(i, 1, column);
      risesNorth[i] = riseAt(i, side, row);
    }
  }
  return { tops, units, risesEast, risesNorth };
}

function paintDebris({ texels }: Bitmap, at: number, beds: Bitmap, unit: number, depth: number, cell: number): void {
  const reach = DEBRIS_REACH + cell / 2;
  let red = 0;
  let green = 0;
  let blue = 0;
  for (let tap = 0; tap < DEBRIS_TAPS; tap++) {
    const bed = weatheredBedTexel(unit, columnRow(depth - DEBRIS_ABOVE + reach * ((2 * tap) / (DEBRIS_TAPS - 1) - 1)));
    red += beds.texels[bed];
    green += beds.texels[bed + 1];
    blue += beds.texels[bed + 2];
  }
  texels[at] = red / DEBRIS_TAPS;
  texels[at + 1] = green / DEBRIS_TAPS;
  texels[at + 2] = blue / DEBRIS_TAPS;
}

/** Paints the maps of rock and ore. */
export function paintGeology(bitmap: Bitmap, ground: Ground, site: Site): void {
  const { tables, deposits } = ground.generator;
  // Checking whether ore was dug away generates the caves, which coarse chunks must not do.
  const dug = site.level <= LAST_CAVE_LEVEL ? ground : undefined;
  const { left, bottom, cell } = site;
  const { height: heights } = site.ground;
  const { texels } = bitmap;
  const beds = bedsOf(ground);
  const { tops, units, risesEast, risesNorth } = sampleSite(ground, site);
  for (let row = 0; row <= site.cells; row++) {
    for (let column = 0; column <= site.cells; column++) {
      const i = site.index(column, row);
      const unit = units[i] | 0;
      const top = clamp(packHeight(tops[i]), 0, 0xffffff);
      putUint24(bitmap, texelOf(bitmap, MAPS.strata, column, row), top, 0);
      const dip = texelOf(bitmap, MAPS.dip, column, row);
      texels[dip] = 128 + (127 * risesEast[i]) / (MAX_DIP * cell);
      texels[dip + 1] = 128 + (127 * risesNorth[i]) / (MAX_DIP * cell);
      texels[dip + 2] = unit % INTRUSION_STEP;
      texels[dip + 3] = intrudedRockOf(unit) + 1;
      if ((row | column) & 1) continue;
      paintDebris(bitmap, texelOf(bitmap, MAPS.debris, column / 2, row / 2), beds, unit, tops[i] - heights[i], cell);
      if (site.level > LAST_STAINED_LEVEL) continue;
      const sign = signAbove(deposits, left + column * cell, heights[i], bottom + row * cell, dug);
      if (!sign) continue;
      const strength = STAIN_STRENGTH[sign.kind];
      const [r, g, b] = tables.ores[sign.ore].color.map((byte) => (byte / 255) * strength);
      putRgba(bitmap, texelOf(bitmap, MAPS.stain, column / 2, row / 2), r, g, b, strength);
    }
  }
}
