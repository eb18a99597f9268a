import { lerp, smoothstep } from "../math/portable.js";
import type { Cover } from "./cover.js";
import { type Dice, type RockSize, type ScatterLayer, type Shape, TREE_KINDS } from "./scatter.js";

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
/** Metres of water under which no stones lie. */
const DEEPEST_STONE = 1;
/** The steepest that a rock rests on, as rise over run. */
const STEEPEST_REST = 0.95;

const isOnDryLand = (aboveWater: number, fromRiver: number): boolean => aboveWater >= DRY_FOOTING && fromRiver >= 1;

function plant(kind: keyof typeof PLANTS, vigour: number, dice: Dice): Shape {
  const { least, most, width, trunk } = PLANTS[kind];
  const height = lerp(least, most, dice(0)) * vigour;
  return { kind, height, width: height * width * lerp(0.85, 1.2, dice(1)), solidRadius: height * trunk };
}

function treeKind(cover: Cover, dice: Dice): (typeof TREE_KINDS)[number] {
  if (dice(2) < cover.conifers) return "conifer";
  return dice(3) < cover.dryland ? "dryland-tree" : dice(4) < cover.palms ? "palm" : "broadleaf";
}

export const TREES: ScatterLayer = {
  slot: 0,
  holdsTrees: true,
  spacing: 7,
  hasFooting: isOnDryLand,
  chance: (cover) => 0.82 * cover.trees,
  shape(cover, dice) {
    const vigour =
      lerp(0.45, 1, smoothstep(-1.5, 5, cover.temperature)) * (0.82 + 0.2 * cover.trees + 0.15 * cover.hue);
    return plant(treeKind(cover, dice), vigour, dice);
  },
};

export const BUSHES: ScatterLayer = {
  slot: 1,
  spacing: 4,
  hasFooting: isOnDryLand,
  chance: (cover) => cover.bushes,
  shape: (cover, dice) => plant("bush", 0.65 + 0.35 * cover.lushness, dice),
};

export const STONES: ScatterLayer = {
  slot: 2,
  spacing: 3,
  hasFooting: (aboveWater) => aboveWater >= -DEEPEST_STONE,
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
