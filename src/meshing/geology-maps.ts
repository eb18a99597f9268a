import type { Site } from "../ecology/site.js";
import { sampleStrata } from "../geology/strata-raster.js";
import type { Ground } from "../ground/ground.js";
import { addressOf } from "../math/site-memory.js";
import { signAbove } from "../queries/underground.js";
import { FIRST_INTRUDED, weatheredBedsOf } from "./art/beds.js";
import { type Bitmap, putRgba, texelOf } from "./bitmap.js";
import { LAST_CAVE_LEVEL, LAST_STAINED_LEVEL, MAPS } from "./layout.js";
import { addressOfMap, mapKernels } from "./map-kernels.js";

const STAIN_STRENGTH = { stain: 0.85, "loose-stones": 0.3 };

/** Looks only at the texels that lie over a deposit. */
function paintStains(bitmap: Bitmap, ground: Ground, site: Site): void {
  const { tables, deposits } = ground.generator;
  // Checking whether ore was dug away generates the caves, which coarse chunks must not do.
  const dug = site.level <= LAST_CAVE_LEVEL ? ground : undefined;
  const { left, bottom, cell, cells } = site;
  const half = (cell * cells) / 2;
  const first = (metres: number): number => Math.max(Math.ceil(metres / (2 * cell)), 0);
  const last = (metres: number): number => Math.min(Math.floor(metres / (2 * cell)), cells / 2);
  for (const { x, z, radius } of deposits.near(left + half, bottom + half, Math.SQRT2 * half)) {
    for (let row = first(z - radius - bottom); row <= last(z + radius - bottom); row++) {
      for (let column = first(x - radius - left); column <= last(x + radius - left); column++) {
        const height = site.ground.height[site.index(2 * column, 2 * row)];
        const sign = signAbove(deposits, left + 2 * column * cell, height, bottom + 2 * row * cell, dug);
        if (!sign) continue;
        const strength = STAIN_STRENGTH[sign.kind];
        const [r, g, b] = tables.ores[sign.ore].color.map((byte) => (byte / 255) * strength);
        putRgba(bitmap, texelOf(bitmap, MAPS.stain, column, row), r, g, b, strength);
      }
    }
  }
}

/** Paints the maps of rock and ore. */
export function paintGeology(bitmap: Bitmap, ground: Ground, site: Site): void {
  const { side, left, bottom, cell, memory } = site;
  const rasters = { heights: site.ground.height, tops: memory.floats(side * side), units: memory.floats(side * side) };
  sampleStrata(ground.generator.strata, { side, x: left, z: bottom, spacing: cell, ...rasters }, true);
  const [heights, tops, units, beds] = [rasters.heights, rasters.tops, rasters.units, weatheredBedsOf(ground)].map(
    addressOf,
  );
  const kernels = mapKernels();
  kernels.paintStrata(tops, units, cell, addressOfMap(bitmap, MAPS.strata), addressOfMap(bitmap, MAPS.dip));
  kernels.paintDebris(tops, units, heights, cell, beds, FIRST_INTRUDED, addressOfMap(bitmap, MAPS.debris));
  if (site.level <= LAST_STAINED_LEVEL) paintStains(bitmap, ground, site);
}
