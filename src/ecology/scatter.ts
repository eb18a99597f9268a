import { hash2, hashUnit } from "../math/hash.js";
import type { Cover } from "./cover.js";
import { scatterId } from "./scatter-id.js";
import type { Site } from "./site.js";

export const TREE_KINDS = ["conifer", "broadleaf", "palm", "dryland-tree"] as const;
export const SCATTER_KINDS = [...TREE_KINDS, "bush", "rock"] as const;
/** What a scattered object is. */
export type ScatterKind = (typeof SCATTER_KINDS)[number];
/** The five sizes of rock, about 0.2, 0.45, 0.9, 1.8 and 3.6 m across. */
export type RockSize = "pebble" | "small" | "medium" | "large" | "boulder";

/** An object as the rules place it. Lengths are metres. */
export interface Placed {
  id: number;
  kind: ScatterKind;
  x: number;
  z: number;
  /** Its yaw, in whole turns. */
  turn: number;
  height: number;
  width: number;
  solidRadius: number;
  size?: RockSize;
}

export type Shape = Pick<Placed, "kind" | "height" | "width" | "solidRadius" | "size">;
/** A uniform number for each whole `k`, fixed for one candidate. */
export type Dice = (k: number) => number;

/** Objects of one sort. Each square of its lattice holds one candidate, so no object depends on another. */
export interface ScatterLayer {
  /** From 0 to 15, and its own: a part of each id. */
  slot: number;
  /** Trees are drawn from afar, and the rest only near by. */
  holdsTrees?: true;
  /** Whole metres, so that no two candidates share a square metre and with it an id. */
  spacing: number;
  /** By metres above the nearby water, and outside the nearest river's bank. It spares sampling the cover. */
  hasFooting(aboveWater: number, fromRiver: number): boolean;
  chance(cover: Cover): number;
  shape(cover: Cover, dice: Dice): Shape;
}

/** Yields a layer's objects in a site, with `cover` sampled at each. A `stride` above 1 skips rows and columns. */
export function* placeLayer(layer: ScatterLayer, site: Site, cover: Cover, stride: number): Generator<Placed, void> {
  const { slot, spacing } = layer;
  const { left, bottom } = site;
  const size = site.cells * site.cell;
  const first = (edge: number): number => Math.floor(edge / (spacing * stride)) * stride;
  let bits = 0;
  const dice: Dice = (k) => hashUnit(bits, k, 0);
  for (let row = first(bottom); row * spacing < bottom + size; row += stride) {
    for (let column = first(left); column * spacing < left + size; column += stride) {
      bits = hash2(cover.key + slot, column, row);
      // Thinned lattices would show their rows, so their candidates wander over the squares that were skipped.
      const x = (column + stride * (0.08 + (0.84 * (bits & 1023)) / 1024)) * spacing;
      const z = (row + stride * (0.08 + (0.84 * ((bits >> 10) & 1023)) / 1024)) * spacing;
      if (x < left || z < bottom || x >= left + size || z >= bottom + size) continue;
      const i = site.nearest(x, z);
      const above = site.heightAt(x, z) - site.water.level[i];
      if (!layer.hasFooting(above, site.water.riverEdge[i])) continue;
      cover.sample(site, i, x, z);
      if ((bits >>> 20) / 4096 >= layer.chance(cover)) continue;
      const { kind, height, width, solidRadius, size: rockSize } = layer.shape(cover, dice);
      yield { id: scatterId(x, z, slot), kind, x, z, turn: dice(5), height, width, solidRadius, size: rockSize };
    }
  }
}
