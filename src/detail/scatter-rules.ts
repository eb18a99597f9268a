import { hash2, hashUnit } from "../math/hash.js";
import { lerp, smoothstep } from "../math/portable.js";
import type { Cover } from "./cover.js";
import type { Site } from "./cover-site.js";
import { scatterId } from "./scatter-id.js";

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

/** Heights in metres; the crown's width and the trunk's radius as shares of the height. */
// biome-ignore format: a table
const PLANTS = {
  "conifer":      { least: 11,  most: 24,  width: 0.46, trunk: 0.014 },
  "broadleaf":    { least: 8,   most: 20,  width: 0.82, trunk: 0.022 },
  "palm":         { least: 8,   most: 15,  width: 0.72, trunk: 0.015 },
  "dryland-tree": { least: 4.5, most: 9,   width: 1.3,  trunk: 0.026 },
  "bush":         { least: 0.7, most: 2.1, width: 1.5,  trunk: 0 },
};

/** Largest first, each with the share of rocks that are at least so large. */
// biome-ignore format: a table
const ROCK_SIZES: readonly { size: RockSize; share: number; width: number; isSolid: boolean }[] = [
  { size: "boulder", share: 0.02, width: 3.6,  isSolid: true },
  { size: "large",   share: 0.07, width: 1.8,  isSolid: true },
  { size: "medium",  share: 0.17, width: 0.9,  isSolid: true },
  { size: "small",   share: 0.37, width: 0.45, isSolid: false },
  { size: "pebble",  share: 2,    width: 0.2,  isSolid: false },
];

/** Metres by which the ground under a plant must clear the water. */
const DRY_FOOTING = 0.25;
/** The steepest that a rock rests on, as rise over run. */
const STEEPEST_REST = 0.95;

type Shape = Pick<Placed, "kind" | "height" | "width" | "solidRadius" | "size">;
/** A uniform number for each whole `k`, fixed for one candidate. */
type Dice = (k: number) => number;

/** Objects of one sort. Each square of its lattice holds one candidate, so no object depends on another. */
export interface Layer {
  slot: number;
  /** Whole metres, so that no two candidates share a square metre and with it an id. */
  spacing: number;
  chance(cover: Cover): number;
  shape(cover: Cover, dice: Dice): Shape;
}

function plant(kind: keyof typeof PLANTS, vigour: number, dice: Dice): Shape {
  const { least, most, width, trunk } = PLANTS[kind];
  const height = lerp(least, most, dice(0)) * vigour;
  return { kind, height, width: height * width * lerp(0.85, 1.2, dice(1)), solidRadius: height * trunk };
}

function treeKind(cover: Cover, dice: Dice): (typeof TREE_KINDS)[number] {
  if (dice(2) < cover.conifers) return "conifer";
  return dice(3) < cover.dryland ? "dryland-tree" : dice(4) < cover.palms ? "palm" : "broadleaf";
}

export const TREES: Layer = {
  slot: 0,
  spacing: 7,
  chance: (cover) => 0.82 * cover.trees,
  shape(cover, dice) {
    const vigour =
      lerp(0.45, 1, smoothstep(-1.5, 5, cover.temperature)) * (0.82 + 0.2 * cover.trees + 0.15 * cover.hue);
    return plant(treeKind(cover, dice), vigour, dice);
  },
};

export const BUSHES: Layer = {
  slot: 1,
  spacing: 4,
  chance: (cover) => cover.bushes,
  shape: (cover, dice) => plant("bush", 0.65 + 0.35 * cover.lushness, dice),
};

export const STONES: Layer = {
  slot: 2,
  spacing: 3,
  chance: (cover) =>
    cover.slope > STEEPEST_REST
      ? 0
      : (0.015 + 0.75 * cover.stones * cover.stones + 0.3 * cover.gravel) *
        (1 - 0.95 * Math.max(cover.sand, cover.snow)),
  shape(cover, dice) {
    // The rockier the ground, the larger its rocks.
    const rank = dice(2) * lerp(1.5, 0.8, cover.stones);
    const { size, width: usual, isSolid } = ROCK_SIZES.find(({ share }) => rank < share) ?? ROCK_SIZES[4];
    const width = usual * lerp(0.75, 1.25, dice(0));
    return {
      kind: "rock",
      size,
      width,
      height: width * lerp(0.4, 0.65, dice(1)),
      solidRadius: isSolid ? 0.42 * width : 0,
    };
  },
};

export const LAYERS = [TREES, BUSHES, STONES];

/** Yields a layer's objects in a site, with `cover` sampled at each. A `stride` above 1 skips rows and columns. */
export function* placeLayer(layer: Layer, site: Site, cover: Cover, stride: number): Generator<Placed, void> {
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
      if (layer === STONES ? above < -1 : above < DRY_FOOTING || site.water.riverEdge[i] < 1) continue;
      cover.sample(site, i, x, z);
      if ((bits >>> 20) / 4096 >= layer.chance(cover)) continue;
      const { kind, height, width, solidRadius, size: rockSize } = layer.shape(cover, dice);
      yield { id: scatterId(x, z, slot), kind, x, z, turn: dice(5), height, width, solidRadius, size: rockSize };
    }
  }
}
