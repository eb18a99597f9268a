import type { Site } from "../../ecology/site.js";
import type { Bitmap, MapRect } from "../bitmap.js";
import type { StrataSamples } from "../geology-maps.js";
import { MAPS, NOISE_REPEATS, overlayMap } from "../layout.js";
import { isBlank, MapRows } from "./map-rows.js";
import { NoiseRows } from "./noise-rows.js";

/** What a chunk's ground is baked from. */
export interface BakeSources {
  site: Site;
  /** The maps that layout.ts describes. */
  maps: Bitmap;
  /** As `paintNormalMap` makes it, with at most the side that is baked. */
  relief: Bitmap;
  paint: Uint8Array | null;
  strata: StrataSamples;
}

/** A map holds the weights of this many overlay layers. */
export const OVERLAYS_A_MAP = 4;
const MAX_OVERLAY_MAPS = 8;

const READ_MAPS = ["mineral", "vegetation", "tint", "debris", "height"] as const;

/** The sources' values along the row that is being baked. Each array has four values a texel. */
export class BakeInputs {
  readonly mineral = new MapRows();
  readonly vegetation = new MapRows();
  readonly tint = new MapRows();
  readonly debris = new MapRows();
  readonly height = new MapRows();
  readonly stain = new MapRows();
  readonly relief = new MapRows();
  readonly overlays = Array.from({ length: MAX_OVERLAY_MAPS }, () => new MapRows());
  readonly fine = new NoiseRows(NOISE_REPEATS.fine);
  readonly middle = new NoiseRows(NOISE_REPEATS.middle);
  readonly broad = new NoiseRows(NOISE_REPEATS.broad);
  readonly huge = new NoiseRows(NOISE_REPEATS.huge);
  /** The maps to read. Most chunks have no ore and no overlay, and their rows stay 0. */
  private maps: [MapRows, MapRect][] = [];

  begin({ maps }: BakeSources, overlays: number): void {
    const optional: [MapRows, MapRect][] = [[this.stain, MAPS.stain]];
    for (let k = 0; k < overlays / OVERLAYS_A_MAP; k++) optional.push([this.overlays[k], overlayMap(k)]);
    for (const [rows] of optional) rows.values.fill(0);
    this.maps = optional.filter(([, map]) => !isBlank(maps, map));
    for (const name of READ_MAPS) this.maps.push([this[name], MAPS[name]]);
  }

  read({ site, maps, relief }: BakeSources, row: number, side: number): void {
    const spacing = (site.cell * site.cells) / (side - 1);
    for (const [rows, map] of this.maps) rows.read(maps, map, row, side);
    this.relief.read(relief, { x: 0, y: 0, side: relief.width }, row, side);
    for (const noise of [this.fine, this.middle, this.broad, this.huge])
      noise.read(site.left, site.bottom + row * spacing, spacing, side);
  }
}
