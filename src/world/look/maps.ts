import type { Cover } from "../../detail/cover.js";
import type { Site } from "../../detail/cover-site.js";
import type { Region } from "../../detail/window.js";
import type { Allocator } from "../../math/arena.js";
import { clamp, lerp, smoothstep } from "../../math/portable.js";
import type { Ground } from "../ground.js";
import { signAt } from "../underground.js";
import { COLUMN_FLOOR, MAPS, type MapPlace, packHeight, put, putWhole, type Sheet, texelOf } from "./layout.js";

/** sRGB, from 0 to 255. */
const STRAW = [152, 136, 94];
const MEADOW = [98, 120, 60];
const MOOR = [122, 118, 76];
/** Coarser levels than this are too far off for a stain to be seen. */
const LAST_STAINED_LEVEL = 3;
const STAIN_STRENGTH = { stain: 0.85, "loose-stones": 0.3 };
/** Samples round the relief that its convexity reads. */
const RELIEF_MARGIN = 2;

function grassColor(cover: Cover, k: number): number {
  const byClimate = lerp(MOOR[k], lerp(STRAW[k], MEADOW[k], cover.lushness), smoothstep(-4, 4, cover.temperature));
  return lerp(byClimate, cover.biome.values[2 + k], 0.25 * (1 - cover.snow)) / 255;
}

/** Paints the maps of what covers the ground. Returns whether any of it is grass. */
export function paintCover(sheet: Sheet, ground: Ground, site: Site, cover: Cover): boolean {
  let hasGrass = false;
  const { cell, left, bottom, level } = site;
  const dug = site.memory.bytes(site.side * site.side);
  ground.edits.forEachIn(
    { level, column: left / cell - 1, row: bottom / cell - 1, side: site.side },
    (i, offset, deepest) => {
      dug[i] = 255 * smoothstep(0, 0.12, Math.max(offset, -deepest));
    },
  );
  for (let row = 0; row <= site.cells; row++) {
    for (let column = 0; column <= site.cells; column++) {
      const i = site.index(column, row);
      cover.sample(site, i, left + column * cell, bottom + row * cell);
      const soil = site.ground.soil[i];
      const kept = 1 - dug[i] / 255;
      const natural =
        0.62 - 0.2 * smoothstep(0, 0.6, soil) - 0.1 * cover.grass - 0.12 * cover.trees - 0.1 * cover.gravel;
      const bare = lerp(smoothstep(0.25, 0, soil), natural + 0.1 * (1 - cover.lushness), kept);
      put(sheet, texelOf(sheet, MAPS.mineral, column, row), bare, cover.gravel * kept, cover.sand, cover.snow * kept);
      const living = texelOf(sheet, MAPS.living, column, row);
      put(sheet, living, cover.trees * kept, cover.grass * kept, Math.max(cover.wet, 0.3 * (1 - kept)), cover.lushness);
      hasGrass ||= cover.grass > 0.05;
      if (level === 0) putWhole(sheet, texelOf(sheet, MAPS.height, column, row), packHeight(site.ground.height[i]), 0);
      if ((row | column) & 1) continue;
      put(
        sheet,
        texelOf(sheet, MAPS.tint, column / 2, row / 2),
        grassColor(cover, 0),
        grassColor(cover, 1),
        grassColor(cover, 2),
        cover.conifers,
      );
    }
  }
  return hasGrass;
}

/** Paints the maps of rock and ore. */
export function paintGeology(sheet: Sheet, ground: Ground, site: Site): void {
  const { strata, tables } = ground.generator;
  for (let row = 0; row <= site.cells; row++) {
    for (let column = 0; column <= site.cells; column++) {
      const x = site.left + column * site.cell;
      const z = site.bottom + row * site.cell;
      const y = site.ground.height[site.index(column, row)];
      const rock = strata.sample(x, y, z);
      const top = clamp(Math.round((strata.depth + y - COLUMN_FLOOR) * 64), 0, 0x1fffff);
      putWhole(
        sheet,
        texelOf(sheet, MAPS.strata, column, row),
        top * 8 + strata.context,
        strata.intruded ? rock + 1 : 0,
      );
      const sign = (row | column) & 1 || site.level > LAST_STAINED_LEVEL ? null : signAt(ground, x, y, z);
      if (!sign) continue;
      const strength = STAIN_STRENGTH[sign.kind];
      const [r, g, b] = tables.ores[sign.ore].color.map((byte) => (byte / 255) * strength);
      put(sheet, texelOf(sheet, MAPS.stain, column / 2, row / 2), r, g, b, strength);
    }
  }
}

/** Paints the relief of a region that has as many samples as `place`. */
export function paintRelief(
  sheet: Sheet,
  place: MapPlace,
  ground: Ground,
  corner: Omit<Region, "side">,
  memory: Allocator,
): void {
  const { level } = corner;
  const cell = 1 << level;
  const side = place.side + 2 * RELIEF_MARGIN;
  const region = { level, column: corner.column - RELIEF_MARGIN, row: corner.row - RELIEF_MARGIN, side };
  const { height, flow } = ground.window(region, ["height", "flow"], memory);
  const reach = RELIEF_MARGIN * side;
  for (let row = 0; row < place.side; row++) {
    for (let column = 0, i = (row + RELIEF_MARGIN) * side + RELIEF_MARGIN; column < place.side; column++, i++) {
      const west = (height[i - 1] - height[i + 1]) / (2 * cell);
      const south = (height[i - side] - height[i + side]) / (2 * cell);
      const up = 1 / Math.sqrt(west * west + south * south + 1);
      const around =
        (height[i - RELIEF_MARGIN] + height[i + RELIEF_MARGIN] + height[i - reach] + height[i + reach]) / 4;
      const convexity = ((height[i] - around) * up) / cell;
      const gully = smoothstep(2 * cell, 9 * cell, flow[i]);
      put(
        sheet,
        texelOf(sheet, place, column, row),
        0.5 + (west * up) / 2,
        0.5 + (south * up) / 2,
        0.5 + convexity,
        gully,
      );
    }
  }
}
