import { COVER_INPUT_DOUBLES, COVER_SAMPLE_DOUBLES } from "../ecology/cover.js";
import { disturbedShare, shareOfOverlay } from "../ecology/layers.js";
import type { Site } from "../ecology/site.js";
import type { Ground } from "../ground/ground.js";
import { lerp, smoothstep } from "../math/portable.js";
import { addressOf, siteArena } from "../math/site-memory.js";
import { placeOn } from "../queries/surface.js";
import { type Bitmap, texelOf } from "./bitmap.js";
import { MAPS, overlayMap } from "./layout.js";
import { addressOfMap, mapKernels } from "./map-kernels.js";

/**
 * How much edits have disturbed the ground at each sample of a site, from 0 to 1, or null if there are no edits. The
 * result is blurred, or a pit's rim would show the grid.
 */
export function disturbanceOf(ground: Ground, { level, left, bottom, cell, side, memory }: Site): Float32Array | null {
  const wide = side + 2;
  let sharp: Float32Array | undefined;
  ground.edits.forEachIn(
    { level, column: left / cell - 2, row: bottom / cell - 2, side: wide },
    (i, offset, deepest, isIntact) => {
      (sharp ??= memory.floats(wide * wide))[i] = isIntact ? 0 : disturbedShare(Math.max(offset, -deepest));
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
  const { cover, layers } = ground.generator;
  const kernels = mapKernels();
  const side = site.cells + 1;
  const inputs = addressOf(siteArena().doubles(COVER_INPUT_DOUBLES * side));
  const covers = addressOf(siteArena().doubles(COVER_SAMPLE_DOUBLES * side * side));
  const edits = addressOf(disturbed);
  const [vegetation, tint, mineral] = [MAPS.vegetation, MAPS.tint, MAPS.mineral].map((map) =>
    addressOfMap(bitmap, map),
  );
  for (let row = 0; row < side; row++) {
    cover.describeRow(site, row, inputs);
    kernels.paintCoverRow(inputs, covers, edits, vegetation, tint, row);
  }
  site.covers = covers;
  const overlaid = addressOf(paintOverlays(bitmap, ground, site, disturbed));
  const [soil, heights, painted] = [site.ground.soil, site.ground.height, paint].map(addressOf);
  const heightMap = site.level === 0 ? addressOfMap(bitmap, MAPS.height) : 0;
  const growsGrass = "grass" in layers.rows;
  return Boolean(
    kernels.paintMinerals(covers, soil, heights, overlaid, edits, painted, growsGrass, mineral, vegetation, heightMap),
  );
}
