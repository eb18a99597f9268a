import type { Region } from "../detail/window.js";
import { CoverRaster } from "../ecology/cover-raster.js";
import { barenessOf, shareOfOverlay, turnedBy } from "../ecology/layers.js";
import type { Site } from "../ecology/site.js";
import { columnRow } from "../geology/bedding.js";
import { intrudedRockOf, INTRUSION_STEP, sampleStrata } from "../geology/strata-raster.js";
import type { Ground } from "../ground/ground.js";
import type { Allocator } from "../math/arena.js";
import { clamp, lerp, smoothstep } from "../math/portable.js";
import { placeOn } from "../queries/surface.js";
import { signAbove } from "../queries/underground.js";
import { biomeColors, paintGrassColor, wetnessOf } from "./cover-colors.js";
import {
  type Bitmap,
  MIN_COLUMN_TOP,
  LAST_CAVE_LEVEL,
  LAST_STAINED_LEVEL,
  type MapRect,
  MAPS,
  overlayMap,
  packHeight,
  putRgba,
  putUint24,
  texelOf,
} from "./layout.js";
import { paintedGrass } from "./paint.js";

const STAIN_STRENGTH = { stain: 0.85, "loose-stones": 0.3 };
/** The seabed cannot be seen through this many metres of water from afar, so its cover is not sampled. */
const HIDDEN_SEABED_DEPTH = 40;
/** That applies to chunks whose cells are wider than this, in metres. */
const HIDDEN_SEABED_CELL = 4;
/** Debris comes from the beds this many metres above the ground. */
const DEBRIS_ABOVE = 8;
/** Those beds are sampled this many metres up and down from there. */
const DEBRIS_REACH = 15;
const DEBRIS_TAPS = 5;
/** The extra samples that convexity needs on each side of a normal map. */
const NORMAL_MAP_MARGIN = 2;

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
      (sharp ??= memory.floats(wide * wide))[i] = turnedBy(Math.max(offset, -deepest));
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

/** Paints the normals, convexity and gullies of a region that has as many samples as `rect`. */
export function paintNormalMap(
  bitmap: Bitmap,
  rect: MapRect,
  ground: Ground,
  corner: Omit<Region, "side">,
  memory: Allocator,
): void {
  const { level } = corner;
  const cell = 1 << level;
  const side = rect.side + 2 * NORMAL_MAP_MARGIN;
  const region = { level, column: corner.column - NORMAL_MAP_MARGIN, row: corner.row - NORMAL_MAP_MARGIN, side };
  const { height, flow } = ground.window(region, ["height", "flow"], memory);
  const reach = NORMAL_MAP_MARGIN * side;
  for (let row = 0; row < rect.side; row++) {
    for (let column = 0, i = (row + NORMAL_MAP_MARGIN) * side + NORMAL_MAP_MARGIN; column < rect.side; column++, i++) {
      const west = (height[i - 1] - height[i + 1]) / (2 * cell);
      const south = (height[i - side] - height[i + side]) / (2 * cell);
      const up = 1 / Math.sqrt(west * west + south * south + 1);
      const around =
        (height[i - NORMAL_MAP_MARGIN] + height[i + NORMAL_MAP_MARGIN] + height[i - reach] + height[i + reach]) / 4;
      const convexity = ((height[i] - around) * up) / cell;
      const gully = smoothstep(2 * cell, 9 * cell, flow[i]);
      putRgba(
        bitmap,
        texelOf(bitmap, rect, column, row),
        0.5 + (west * up) / 2,
        0.5 + (south * up) / 2,
        0.5 + convexity,
        gully,
      );
    }
  }
}
