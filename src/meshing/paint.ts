import type { Site } from "../ecology/site.js";
import { grown } from "../ground/area.js";
import { boxOf, Footprint } from "../ground/footprint.js";
import type { Ground } from "../ground/ground.js";
import { UNPAINTED_BANK } from "../ground/markings.js";
import { blendCell } from "../math/grid.js";
import { clamp, smoothstep } from "../math/portable.js";
import { NO_GRASS, PAINT_SIDE } from "./layout.js";

/** Grass this many metres outside a clearing can lean into it. */
const GRASS_OVERHANG = 0.6;

const scratchTexels = new Uint8Array(4 * PAINT_SIDE * PAINT_SIDE);
const footprint = new Footprint({ x: 0, z: 0, spacing: 1, side: PAINT_SIDE });

/** Samples one of a site's rasters at texel `i` of the paint map. */
function atTexel(values: Float32Array, site: Site, i: number): number {
  const step = site.cells / (PAINT_SIDE - 1);
  const u = (i % PAINT_SIDE) * step;
  const v = Math.floor(i / PAINT_SIDE) * step;
  return blendCell(values, site.index(u | 0, v | 0), site.side, u % 1, v % 1);
}

/**
 * Draws a chunk's paint map, as layout.ts describes it, or returns null if it has none. The next call overwrites it.
 */
export function rasterizePaint(ground: Ground, site: Site): Uint8Array | null {
  const { left, bottom, cell, cells } = site;
  const spacing = (cell * cells) / (PAINT_SIDE - 1);
  const lattice = Object.assign(footprint.lattice, { x: left, z: bottom, spacing });
  let texels: Uint8Array | null = null;
  for (const { placed, pieces } of ground.built.features.near(grown(boxOf(lattice), spacing))) {
    const { paint, clear, hole } = placed.feature;
    const clearsGrass = hole || (clear && clear !== "scatter") || (paint && paint !== "grass");
    // Paint that is thinner than a texel is faded, or it would show a whole texel wide.
    const strength = paint ? 255 * Math.min((2 * placed.outline.thickness) / spacing, 1) : 0;
    if (strength < 24 && !(clearsGrass && cell === 1)) continue;
    const layer = paint ? ground.generator.layers.names.indexOf(paint) : 0;
    footprint.trace(placed.outline, pieces, Math.max(spacing, GRASS_OVERHANG));
    if (footprint.count > 0) texels ??= scratchTexels.fill(0);
    for (let k = 0; texels && k < footprint.count; k++) {
      const i = footprint.samples[k];
      const distance = footprint.distance[i];
      const at = 4 * i;
      // This is NaN far from any river.
      const intoRiver = placed.isRoad ? UNPAINTED_BANK - atTexel(site.water.riverEdge, site, i) : distance;
      const cover = strength * clamp(0.5 - (intoRiver > distance ? intoRiver : distance) / (1.5 * spacing), 0, 1);
      const hadNoGrass = texels[at + 1] >= NO_GRASS && !(paint === "grass" && distance < -GRASS_OVERHANG);
      if (cover > 0) addPaint(texels, at, layer, cover);
      texels[at + 1] =
        (texels[at + 1] % NO_GRASS) + (hadNoGrass || (clearsGrass && distance < GRASS_OVERHANG) ? NO_GRASS : 0);
    }
  }
  return texels;
}

function addPaint(texels: Uint8Array, at: number, layer: number, cover: number): void {
  const top = texels[at + 1] % NO_GRASS;
  if (top === layer) texels[at] = Math.max(texels[at], cover);
  else {
    if (texels[at] >= texels[at + 2] / 2) texels.set([texels[at], top], at + 2);
    texels.set([cover, layer], at);
  }
}

/** Erases the paint where edits have disturbed the ground. `disturbed` has a value from 0 to 1 for each site sample. */
export function erasePaint(paint: Uint8Array, site: Site, disturbed: Float32Array): void {
  for (let i = 0; i < PAINT_SIDE * PAINT_SIDE; i++) {
    if (paint[4 * i] === 0) continue;
    const kept = smoothstep(0.7, 0.3, atTexel(disturbed, site, i));
    paint[4 * i] *= kept;
    paint[4 * i + 2] *= kept;
  }
}
