import type { Cover } from "../../ecology/cover.js";
import type { Place } from "../../ecology/place.js";
import { isOnDryLand, type Placed, type Scatter } from "../../ecology/scatter.js";
import { type RockSize, SCATTER_KINDS, type TREE_KINDS } from "../../ecology/kinds.js";
import { LATTICE_IDS, scatterId } from "../../ecology/scatter-id.js";
import { BY_KIND } from "../../ecology/tables.js";
import { hash2, hashUnit } from "../../math/hash.js";
import { lerp, smoothstep } from "../../math/portable.js";

type Shape = Pick<Placed, "kind" | "height" | "width" | "solidRadius" | "size">;
/** A uniform number for each whole `k`, fixed for one candidate. */
type RandomAt = (k: number) => number;

/** Objects of one sort. Each square of its lattice holds one candidate, so no object depends on another. */
interface ScatterLayer {
  /** From 0 to 15, and its own: a part of each id. */
  slot: number;
  /** Trees are drawn from afar, and the rest only near by. */
  holdsTrees?: true;
  /** Whole metres, so that no two candidates share a square metre and with it an id. */
  spacing: number;
  /** By metres above the nearby water, and outside the nearest river's bank. It spares sampling the cover. */
  hasFooting(aboveWater: number, fromRiver: number): boolean;
  chance(cover: Cover): number;
  shape(cover: Cover, random: RandomAt): Shape;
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

/** Metres of water under which no stones lie. */
const DEEPEST_STONE = 1;
/** The steepest that a rock rests on, as rise over run. */
const STEEPEST_REST = 0.95;

function plant(kind: keyof typeof PLANTS, vigour: number, random: RandomAt): Shape {
  const { least, most, width, trunk } = PLANTS[kind];
  const height = lerp(least, most, random(0)) * vigour;
  return { kind, height, width: height * width * lerp(0.85, 1.2, random(1)), solidRadius: height * trunk };
}

function treeKind(cover: Cover, random: RandomAt): (typeof TREE_KINDS)[number] {
  if (random(2) < cover.conifers) return "conifer";
  return random(3) < cover.dryland ? "dryland-tree" : random(4) < cover.palms ? "palm" : "broadleaf";
}

const TREES: ScatterLayer = {
  slot: 0,
  holdsTrees: true,
  spacing: 7,
  hasFooting: isOnDryLand,
  chance: (cover) => 0.82 * cover.trees,
  shape(cover, random) {
    const vigour =
      lerp(0.45, 1, smoothstep(-1.5, 5, cover.temperature)) * (0.82 + 0.2 * cover.trees + 0.15 * cover.hue);
    return plant(treeKind(cover, random), vigour, random);
  },
};

const BUSHES: ScatterLayer = {
  slot: 1,
  spacing: 4,
  hasFooting: isOnDryLand,
  chance: (cover) => cover.bushes,
  shape: (cover, random) => plant("bush", 0.65 + 0.35 * cover.lushness, random),
};

const STONES: ScatterLayer = {
  slot: 2,
  spacing: 3,
  hasFooting: (aboveWater) => aboveWater >= -DEEPEST_STONE,
  chance: (cover) =>
    cover.slope > STEEPEST_REST
      ? 0
      : (0.015 + 0.75 * cover.stones * cover.stones + 0.3 * cover.gravel) *
        (1 - 0.95 * Math.max(cover.sand, cover.snow)),
  shape(cover, random) {
    // The rockier the ground, the larger its rocks.
    const rank = random(2) * lerp(1.5, 0.8, cover.stones);
    const { size, width: usual, isSolid } = ROCK_SIZES.find(({ share }) => rank < share) ?? ROCK_SIZES[4];
    const width = usual * lerp(0.75, 1.25, random(0));
    return {
      kind: "rock",
      size,
      width,
      height: width * lerp(0.4, 0.65, random(1)),
      solidRadius: isSolid ? 0.42 * width : 0,
    };
  },
};

function* placeLayer(layer: ScatterLayer, { site, cover }: Place, stride: number): Generator<Placed, void> {
  const { slot, spacing } = layer;
  const { left, bottom } = site;
  const size = site.cells * site.cell;
  const first = (edge: number): number => Math.floor(edge / (spacing * stride)) * stride;
  let bits = 0;
  const random: RandomAt = (k) => hashUnit(bits, k, 0);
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
      const { kind, height, width, solidRadius, size: rockSize } = layer.shape(cover, random);
      yield {
        id: scatterId(LATTICE_IDS, x, z, slot),
        kind,
        species: SCATTER_KINDS.indexOf(kind),
        age: random(0),
        x,
        z,
        turn: random(5),
        height,
        width,
        solidRadius,
        size: rockSize,
      };
    }
  }
}

/** One species of each kind. */
export const SCATTER_1: Scatter = {
  species: SCATTER_KINDS.map((kind) => ({ name: kind, kind, form: BY_KIND[kind].form })),
  scatterers: [TREES, BUSHES, STONES].map((layer) => ({
    holdsTrees: layer.holdsTrees === true,
    most: layer.holdsTrees ? { height: 32, width: 32 } : { height: 3, width: 4.5 },
    scatter: (place, stride) => placeLayer(layer, place, stride),
  })),
  tallest: 32,
};
