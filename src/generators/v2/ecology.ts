import { BIOMES } from "../../ecology/biome-table.js";
import { BASE_LAYERS } from "../../ecology/layers.js";
import type { ScatterKind } from "../../ecology/kinds.js";
import type { Ecology, Form, Species } from "../../ecology/tables.js";
import { UNBOUNDED, type Range, type Where } from "../../ecology/where.js";

/** Fades in between two values, and goes on for ever; or has always been, and fades out. */
const from = (least: number, full: number): Range => [least, full, UNBOUNDED, UNBOUNDED];
const upTo = (full: number, most: number): Range => [-UNBOUNDED, -UNBOUNDED, full, most];

/** As thick as the wood is; thickest at its edges and in its glades; and only in its shade. */
const WOOD = from(0, 1);
const WOOD_EDGE: Range = [0, 0.3, 0.6, 1.3];
const SHADE = from(0.25, 0.9);

function species(
  kind: ScatterKind,
  form: Form,
  perHectare: number,
  height: [number, number],
  width: number,
  solidRadius: number,
  clumping: number,
  where: Where,
): Species {
  return { kind, form, perHectare, height, width, solidRadius, clumping, where };
}

// biome-ignore format: a table
const SPECIES: Ecology["species"] = {
  //                         kind            form        a ha  height       width solid clump
  "spruce":         species("conifer",      "spruce",   190,  [5, 28],     0.4,  0.36, 0.45, { trees: WOOD, temperature: upTo(5, 10.5), rainfall: from(200, 480) }),
  "pine":           species("conifer",      "pine",     75,   [8, 26],     0.48, 0.36, 0.8,  { trees: WOOD, temperature: [-1, 3, 11, 19], rainfall: [150, 300, 800, 2200] }),
  "birch":          species("broadleaf",    "birch",    70,   [5, 20],     0.52, 0.2,  0.85, { trees: WOOD_EDGE, temperature: [-2, 1, 10, 15], rainfall: from(250, 450) }),
  "oak":            species("broadleaf",    "oak",      85,   [7, 22],     0.95, 0.55, 0.55, { trees: WOOD, temperature: [5, 10, 19, 23], rainfall: [400, 620, 1000, 3500] }),
  "beech":          species("broadleaf",    "beech",    90,   [8, 28],     0.66, 0.45, 0.7,  { trees: from(0.3, 1), temperature: [5, 9, 17, 21], rainfall: from(650, 1000) }),
  "willow":         species("broadleaf",    "willow",   55,   [6, 14],     1.05, 0.42, 0.85, { waters: ["river", "lake"], aboveWater: [0.5, 0.8, 2, 3.5], temperature: [2, 6, 20, 24], grass: from(0.3, 0.7), slope: upTo(15, 30) }),
  "olive":          species("dryland-tree", "olive",    130,  [3, 8],      1.15, 0.28, 0.5,  { trees: WOOD, temperature: [7, 11, 18, 21], rainfall: upTo(420, 700) }),
  "acacia":         species("dryland-tree", "acacia",   120,  [4, 10],     1.4,  0.26, 0.5,  { trees: WOOD, temperature: from(16, 20), rainfall: upTo(800, 1250) }),
  "palm":           species("palm",         "palm",     40,   [5, 17],     0.62, 0.22, 0.85, { trees: WOOD, temperature: from(18, 22), rainfall: from(750, 1200) }),
  "shore-palm":     species("palm",         "palm",     45,   [7, 16],     0.66, 0.22, 0.95, { aboveWater: [1, 2.5, 5, 9], temperature: from(19, 22), grass: from(0.15, 0.5), slope: upTo(12, 25) }),
  "fig":            species("broadleaf",    "fig",      150,  [7, 25],     0.8,  0.45, 0.35, { trees: WOOD, temperature: from(17, 22), rainfall: from(800, 1300) }),
  "kapok":          species("broadleaf",    "giant",    14,   [30, 50],    0.75, 1.3,  0.2,  { trees: from(0.5, 1), temperature: from(17, 21), rainfall: from(1200, 1700), slope: upTo(25, 38) }),
  "mangrove":       species("broadleaf",    "mangrove", 260,  [3.5, 8],    1.15, 0.22, 0.7,  { waters: ["sea"], aboveWater: [-0.9, -0.4, 0.5, 1.2], temperature: from(19, 22), rainfall: from(700, 1200), slope: upTo(6, 14) }),
  "cactus":         species("dryland-tree", "cactus",   10,   [1.6, 7.5],  0.36, 0.3,  0.6,  { temperature: from(13, 18), rainfall: [40, 130, 330, 480], aboveWater: from(3, 5), soilDepth: from(0.01, 0.1), slope: upTo(20, 33) }),
  "snag":           species("broadleaf",    "snag",     3,    [6, 15],     0.45, 0.3,  0.5,  { trees: from(0.05, 0.6), temperature: upTo(18, 23) }),

  "shrub":          species("bush",         "shrub",    420,  [0.8, 3.2],  1.3,  0,    0.5,  { bushes: from(0, 1), lushness: from(0.25, 0.6) }),
  "sapling":        species("bush",         "beech",    70,   [1.5, 5],    0.65, 0,    0.9,  { trees: SHADE, temperature: from(6, 10), rainfall: from(550, 800) }),
  "seedling":       species("bush",         "spruce",   90,   [0.8, 3.5],  0.55, 0,    0.9,  { trees: from(0.05, 0.6), temperature: upTo(5, 9) }),
  "sage":           species("bush",         "sage",     650,  [0.35, 1.3], 1.6,  0,    0.5,  { bushes: from(0, 0.45), lushness: upTo(0.3, 0.65) }),
  "fern":           species("bush",         "fern",     1300, [0.45, 1.1], 2.1,  0,    0.7,  { trees: SHADE, temperature: from(1, 5), rainfall: from(450, 900) }),
  "taro":           species("bush",         "taro",     650,  [0.9, 2.6],  1.35, 0,    0.7,  { trees: SHADE, temperature: from(17, 21), rainfall: from(950, 1500) }),
  "heather":        species("bush",         "heather",  1700, [0.3, 0.65], 2.6,  0,    1,    { trees: upTo(0.3, 1.1), temperature: [-4, -1, 5, 8.5], rainfall: from(250, 450), grass: from(0.15, 0.45), slope: upTo(28, 40) }),
  "agave":          species("bush",         "agave",    45,   [0.5, 1.3],  1.5,  0,    0.85, { temperature: from(12, 17), rainfall: [60, 160, 420, 620], aboveWater: from(3, 5), slope: upTo(25, 38) }),
  "reeds":          species("bush",         "reeds",    2500, [1.2, 2.3],  0.95, 0,    1,    { waters: ["river", "lake"], aboveWater: [-0.5, -0.25, 0.2, 0.55], temperature: from(1, 5), slope: upTo(14, 28) }),
  "log":            species("bush",         "log",      18,   [0.35, 0.7], 10,   0,    0.5,  { trees: SHADE, slope: upTo(14, 24) }),
  "stump":          species("bush",         "stump",    16,   [0.4, 1],    1.3,  0.35, 0.5,  { trees: SHADE, slope: upTo(20, 32) }),

  "stone":          species("rock",         "stone",    700,  [0.08, 0.36], 1.9, 0,    0.6,  { stones: from(-0.02, 1), aboveWater: [-1, UNBOUNDED], slope: upTo(36, 44) }),
  "boulder":        species("rock",         "stone",    90,   [0.4, 2.2],  1.8,  1.66, 0.8,  { stones: from(0.08, 1.2), slope: upTo(30, 42) }),
  "scree":          species("rock",         "block",    1100, [0.3, 1.7],  1.5,  1.05, 0.6,  { scree: from(0.08, 0.55), stones: from(0.15, 0.5), grass: upTo(0.4, 1.4), slope: upTo(38, 45) }),
  "stream-boulder": species("rock",         "stone",    420,  [0.3, 1.5],  1.7,  1.05, 0.85, { waters: ["river"], aboveWater: [-1.3, -0.6, 0.1, 0.5], height: from(-60, 350) }),
};

// biome-ignore format: a table
const LAYERS: Ecology["layers"] = {
  ...BASE_LAYERS,
  moss:    { color: [104, 116, 62], grain: "dirt",    where: { temperature: [-6, -3, 2, 6], rainfall: from(250, 700), soilDepth: from(0.05, 0.4), grass: [0.1, 0.4, 0.5, 1.1], slope: upTo(22, 36) } },
  needles: { color: [120, 104, 80], grain: "needles", where: { trees: from(0.35, 1.2), temperature: upTo(6, 11), slope: upTo(36, 46) } },
  litter:  { color: [132, 112, 80], grain: "leaves",  where: { trees: from(0.35, 1.15), temperature: from(4, 8), slope: upTo(36, 46) } },
  mud:     { color: [92, 78, 58],   grain: "dirt",    where: { waters: ["river", "lake"], aboveWater: [-3, -1, 0.15, 0.5], height: upTo(200, 700), rainfall: from(400, 800), slope: upTo(6, 16) } },
};

export const ECOLOGY_2: Ecology = { species: SPECIES, biomes: BIOMES, layers: LAYERS };
