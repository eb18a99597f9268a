import type { Site } from "../ecology/site.js";
import { grown } from "../ground/area.js";
import { boxOf, Footprint } from "../ground/footprint.js";
import type { Ground } from "../ground/ground.js";
import { UNPAINTED_BANK } from "../ground/markings.js";
import { blendCell } from "../math/grid.js";
import { hashUnit } from "../math/hash.js";
import { clamp, smoothstep } from "../math/portable.js";
import { forEachOnCutSoil } from "./cut-soil.js";
import { GRASS, NO_GRASS, PAINT_SIDE } from "./layout.js";
import { forEachPainted, type PaintMixture } from "./paint-mixture.js";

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

/** Draws the features' paint and clearings, or returns null if the lattice has none. */
function drawFeatures(ground: Ground, site: Site): Uint8Array | null {
  const { cell } = site;
  const { lattice } = footprint;
  const { spacing } = lattice;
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
      // Up close, an edge can be sharper than a texel.
      const width = (cell === 1 ? 0.75 : 1.5) * spacing;
      const cover = strength * clamp(0.5 - (intoRiver > distance ? intoRiver : distance) / width, 0, 1);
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
function erasePaint(paint: Uint8Array, site: Site, disturbed: Float32Array): void {
  for (let i = 0; i < PAINT_SIDE * PAINT_SIDE; i++) {
    if (paint[4 * i] === 0) continue;
    const kept = smoothstep(0.7, 0.3, atTexel(disturbed, site, i));
    paint[4 * i] *= kept;
    paint[4 * i + 2] *= kept;
  }
}

/** Lays a mixture over a texel. Blades of grass thin out as another layer covers them. */
function addMixture(texels: Uint8Array, i: number, { layer, share, otherLayer, otherShare }: PaintMixture): void {
  const at = 4 * i;
  const grass = (layer === GRASS ? share : 0) + (otherLayer === GRASS ? otherShare : 0);
  const chance = 0.1 + 0.6 * hashUnit(1, i, 0);
  const hasNoGrass = chance < share + otherShare - grass || (texels[at + 1] >= NO_GRASS && chance >= grass);
  if (otherShare > 0) addPaint(texels, at, otherLayer, (255 * otherShare) / (1 - share));
  // Over paint of its own layer it must add to that, and not only replace it.
  const under = texels[at + 1] % NO_GRASS === layer ? texels[at] : 0;
  addPaint(texels, at, layer, under + (255 - under) * share + 0.5);
  texels[at + 1] = layer + (hasNoGrass ? NO_GRASS : 0);
}

/**
 * Draws a chunk's paint map, as layout.ts describes it, or returns null if it has none. The next call overwrites it.
 * `disturbed` is as `disturbanceOf` gives it.
 */
export function rasterizePaint(ground: Ground, site: Site, disturbed: Float32Array | null): Uint8Array | null {
  const spacing = (site.cell * site.cells) / (PAINT_SIDE - 1);
  const lattice = Object.assign(footprint.lattice, { x: site.left, z: site.bottom, spacing });
  let texels = drawFeatures(ground, site);
  if (texels && disturbed) erasePaint(texels, site, disturbed);
  const add = (i: number, mixture: PaintMixture): void => addMixture((texels ??= scratchTexels.fill(0)), i, mixture);
  const dirt = ground.generator.layers.names.indexOf("dirt");
  if (disturbed && site.level === 0)
    forEachOnCutSoil(ground, site, (i, share) => add(i, { layer: dirt, share, otherLayer: 0, otherShare: 0 }));
  forEachPainted(ground.edits.paint, lattice, add);
  return texels;
}
