import { CoverRaster } from "../ecology/cover-raster.js";
import { barenessOf, disturbedShare, shareOfOverlay } from "../ecology/layers.js";
import type { Site } from "../ecology/site.js";
import type { Ground } from "../ground/ground.js";
import { lerp, smoothstep } from "../math/portable.js";
import { placeOn } from "../queries/surface.js";
import { type Bitmap, putRgba, putUint24, texelOf } from "./bitmap.js";
import { biomeColors, paintGrassColor, wetnessOf } from "./cover-colors.js";
import { MAPS, overlayMap, packHeight } from "./layout.js";
import { paintedGrass } from "./paint.js";

/** The seabed cannot be seen through this many metres of water from afar, so its cover is not sampled. */
const HIDDEN_SEABED_DEPTH = 40;
/** That applies to chunks whose cells are wider than this, in metres. */
const HIDDEN_SEABED_CELL = 4;

/**
 * How much edits have disturbed the ground at each sample of a site, from 0 to 1, or null if there are no edits. The
 * result is blurred, or a pit's rim would show the grid.
 */
export function disturbanceOf(ground: Ground, { level, left, bottom, cell, side, memory }: Site): Float32Array | null {
  const wide = side + 2;
  let sharp: Float32Array | undefined;
  ground.edits.forEachIn(
    { level, column: left / cell - 2, row: bottom / cell - 2, side: wide },
    (i, offset, deepest) => {
      (sharp ??= memory.floats(wide * wide))[i] = disturbedShare(Math.max(offset, -deepest));
    },
  );
  if (!sharp) return null;
  const disturbed = memory.floats(side * side);
  for (let i = 0; i < disturbed.length; i++) {
    const at = (Math.floor(i / side) + 1) * wide + (i % side) + 1;
    const beside = sharp[at - 1] + sharp[at + 1] + sharp[at - wide] + sharp[at + wide];
    const across = sharp[at - wide - 1] + sharp[at - wide + 1] + sharp[at + wide - 1] + sharp[at + wide + 1];
    disturbed[i] = smoothstep(0.1, 0.9, (4 * sharp[at] + 2 * beside + across) / 16);
  }
  return disturbed;
}

/**
 * Paints the weights of the overlay layers. Returns how much of the grass they hide at each sample of the site, which
 * is negative where they add grass.
 */
function paintOverlays(bitmap: Bitmap, ground: Ground, site: Site, disturbed: Float32Array | null): Float32Array {
  const { cell, left, bottom, side, cells } = site;
  const hidden = site.memory.floats(side * side);
  const place = placeOn(ground, site);
  const overlays = ground.generator.layers.overlays
    .map((overlay, k) => ({ overlay, map: overlayMap(k >> 2), channel: k & 3 }))
    .filter(({ overlay }) => overlay.rules.some((rule) => rule.mayHold(...place.extremes)));
  for (let row = 0; row <= cells && overlays.length > 0; row += 2) {
    for (let column = 0; column <= cells; column += 2) {
      const i = site.index(column, row);
      place.moveTo(left + column * cell, bottom + row * cell);
      for (const { overlay, map, channel } of overlays) {
        const share = shareOfOverlay(overlay, place) * (disturbed ? 1 - disturbed[i] : 1);
        bitmap.texels[texelOf(bitmap, map, column / 2, row / 2) + channel] = 255 * share;
        hidden[i] = lerp(hidden[i], overlay.name === "grass" ? -1 : 1, smoothstep(0.1, 0.8, share));
      }
      // The samples between take the mean of their neighbours.
      if (column > 0) hidden[i - 1] = (hidden[i] + hidden[i - 2]) / 2;
      for (let at = column > 0 ? i - 1 : i; at <= i && row > 0; at++)
        hidden[at - side] = (hidden[at] + hidden[at - 2 * side]) / 2;
    }
  }
  return hidden;
}

/** Paints the ground cover maps, and caches the cover in the site. Returns whether there is any grass. */
export function paintCover(
  bitmap: Bitmap,
  ground: Ground,
  site: Site,
  disturbed: Float32Array | null,
  paint: Uint8Array | null,
): boolean {
  const covers = new CoverRaster(site.memory, site.side);
  for (let row = 0; row <= site.cells; row++) paintCoverRow(bitmap, ground, site, covers, disturbed, row);
  site.covers = covers;
  const overlaid = paintOverlays(bitmap, ground, site, disturbed);
  const { cover, layers } = ground.generator;
  const growsGrass = "grass" in layers.rows;
  let hasGrass = false;
  for (let row = 0; row <= site.cells; row++) {
    for (let column = 0, i = site.index(0, row); column <= site.cells; column++, i++) {
      covers.replay(i, cover);
      const kept = disturbed ? 1 - disturbed[i] : 1;
      const painted = paint ? paintedGrass(paint, site, column, row) : 0;
      const bare = barenessOf(cover, site.ground.soil[i], kept) * (1 - painted);
      const grass = growsGrass
        ? Math.max(cover.grass * kept * (1 - Math.max(overlaid[i], 0)), painted, -overlaid[i])
        : 0;
      putRgba(
        bitmap,
        texelOf(bitmap, MAPS.mineral, column, row),
        bare,
        cover.gravel * kept,
        cover.sand,
        cover.snow * kept,
      );
      bitmap.texels[texelOf(bitmap, MAPS.vegetation, column, row) + 1] = 255 * grass;
      hasGrass ||= grass > 0.05;
      if (site.level === 0)
        putUint24(bitmap, texelOf(bitmap, MAPS.height, column, row), packHeight(site.ground.height[i]), 0);
    }
  }
  return hasGrass;
}

/** Samples the cover along a row, and paints what neither paint nor an overlay changes. */
function paintCoverRow(
  bitmap: Bitmap,
  { generator: { cover, biomes } }: Ground,
  site: Site,
  covers: CoverRaster,
  disturbed: Float32Array | null,
  row: number,
): void {
  const colors = biomeColors(biomes);
  const { cell, left, bottom } = site;
  for (let column = 0, i = site.index(0, row); column <= site.cells; column++, i++) {
    const isHiddenSeabed =
      column > 0 &&
      cell > HIDDEN_SEABED_CELL &&
      Math.max(cover.aboveWater, site.ground.height[i]) < -HIDDEN_SEABED_DEPTH;
    if (!isHiddenSeabed) cover.sample(site, i, left + column * cell, bottom + row * cell);
    covers.record(i, cover);
    const kept = disturbed ? 1 - disturbed[i] : 1;
    const wetness = Math.max(wetnessOf(cover), 0.3 * (1 - kept));
    putRgba(bitmap, texelOf(bitmap, MAPS.vegetation, column, row), cover.trees * kept, 0, wetness, cover.lushness);
    if ((row | column) & 1) continue;
    const tint = texelOf(bitmap, MAPS.tint, column / 2, row / 2);
    paintGrassColor(bitmap, tint, cover, colors);
    bitmap.texels[tint + 3] = 255 * cover.conifers;
  }
}
