import type { BuiltInOre, Color, GemName, OreName } from "./ores.js";

export const ROCK_GROUPS = ["sedimentary", "igneous", "metamorphic", "volcanic-glass", "fantasy"] as const;
/** The family that a rock belongs to, by how it formed. */
export type RockGroup = (typeof ROCK_GROUPS)[number];

/** A type of rock, as {@link ROCKS} and `world.rocks` list them. */
export interface Rock {
  /** The family that it belongs to. The default for a new rock is `"sedimentary"`. */
  readonly group: RockGroup;
  /** How well it resists erosion, from 0 to 1. At 0 it wears to gentle slopes, and at 1 it stands as cliffs. */
  readonly hardness: number;
  /** The colour of the bare rock. */
  readonly color: Color;
  /** The ores that can form in it. A new rock has none by default. */
  readonly ores: readonly OreName[];
  /** The gems that its `"gemstone"` deposits hold. It needs at least one if its `ores` include `"gemstone"`. */
  readonly gems: readonly GemName[];
  /**
   * Whether water dissolves caves out of it. It needs generator 2, in which limestone, marble and chalk are soluble.
   * The default for other rocks is `false`.
   */
  readonly soluble?: boolean;
}

function rock(group: RockGroup, hardness: number, color: Color, ores: BuiltInOre[], gems: GemName[] = []): Rock {
  return { group, hardness, color, ores: gems.length > 0 ? [...ores, "gemstone"] : ores, gems };
}

// biome-ignore format: a table
const TABLE = {
  chalk:        rock("sedimentary", 0.15, [226, 220, 202], [], ["onyx"]),
  sandstone:    rock("sedimentary", 0.3,  [200, 142, 92],  ["coal", "iron", "lead", "copper"], ["amethyst"]),
  siltstone:    rock("sedimentary", 0.25, [176, 116, 84],  ["coal", "iron"]),
  mudstone:     rock("sedimentary", 0.18, [146, 90, 70],   ["coal", "iron"]),
  limestone:    rock("sedimentary", 0.55, [196, 184, 158], ["lead", "zinc", "iron", "copper", "tungsten", "tin"], ["onyx"]),
  shale:        rock("sedimentary", 0.2,  [104, 100, 96],  ["coal", "iron", "zinc"]),
  travertine:   rock("sedimentary", 0.4,  [216, 194, 154], ["zinc"], ["onyx"]),
  conglomerate: rock("sedimentary", 0.5,  [162, 128, 102], ["iron", "gold", "tin"], ["garnet"]),

  basalt:       rock("igneous", 0.65, [74, 72, 74],    ["iron", "copper", "zinc"], ["amethyst"]),
  andesite:     rock("igneous", 0.6,  [122, 116, 114], ["copper", "silver", "gold"], ["garnet"]),
  rhyolite:     rock("igneous", 0.62, [184, 150, 138], ["silver", "gold", "tin"], ["opal", "topaz"]),
  tuff:         rock("igneous", 0.25, [190, 174, 144], ["silver", "iron"], ["opal"]),
  pumice:       rock("igneous", 0.12, [208, 202, 190], []),
  granite:      rock("igneous", 0.8,  [178, 162, 152], ["gold", "silver", "tin", "tungsten", "copper"], ["topaz", "emerald"]),
  diorite:      rock("igneous", 0.76, [140, 142, 140], ["copper", "gold", "silver"]),
  gabbro:       rock("igneous", 0.78, [78, 86, 82],    ["chromium", "nickel", "platinum", "copper"], ["diamond"]),
  pegmatite:    rock("igneous", 0.72, [214, 188, 176], ["platinum", "bismuth", "tin"], ["diamond", "emerald", "ruby", "sapphire"]),

  slate:        rock("metamorphic", 0.42, [92, 98, 108],   ["gold", "iron", "lead"]),
  phyllite:     rock("metamorphic", 0.38, [120, 126, 118], ["gold", "silver"]),
  schist:       rock("metamorphic", 0.5,  [132, 122, 106], ["gold", "tungsten", "copper"], ["garnet", "sapphire", "emerald"]),
  marble:       rock("metamorphic", 0.58, [212, 208, 200], ["tungsten", "lead", "copper", "tin"], ["ruby", "lapis"]),
  quartzite:    rock("metamorphic", 0.85, [194, 180, 164], ["gold", "iron"]),
  gneiss:       rock("metamorphic", 0.75, [146, 136, 130], ["iron", "gold"], ["garnet", "sapphire"]),
  serpentinite: rock("metamorphic", 0.4,  [88, 112, 92],   ["chromium", "nickel", "platinum"], ["jade"]),
  soapstone:    rock("metamorphic", 0.16, [150, 160, 146], ["nickel"]),
  migmatite:    rock("metamorphic", 0.78, [160, 144, 136], ["tungsten"], ["garnet"]),

  obsidian:     rock("volcanic-glass", 0.9, [38, 36, 44], [], ["opal"]),

  deepslate:    rock("fantasy", 0.95, [54, 56, 66],    ["iron", "gold"], ["diamond"]),
  glowstone:    rock("fantasy", 0.35, [232, 204, 112], ["gold"], ["topaz"]),
  shadowrock:   rock("fantasy", 0.7,  [52, 44, 66],    ["silver"], ["onyx"]),
  crystalrock:  rock("fantasy", 0.68, [170, 206, 220], [], ["amethyst", "diamond"]),
  bloodstone:   rock("fantasy", 0.62, [128, 42, 44],   ["iron"], ["ruby"]),
  voidrock:     rock("fantasy", 1,    [22, 18, 34],    ["platinum"]),
  moonstone:    rock("fantasy", 0.55, [196, 202, 226], ["silver"], ["opal"]),
  sunrock:      rock("fantasy", 0.6,  [226, 152, 62],  ["gold"], ["topaz"]),
  dragonrock:   rock("fantasy", 0.92, [104, 54, 38],   ["gold", "platinum"], ["ruby"]),
  runestone:    rock("fantasy", 0.82, [86, 106, 142],  ["silver"], ["lapis"]),
  aetherstone:  rock("fantasy", 0.5,  [166, 146, 214], ["bismuth"], ["sapphire"]),
  livingrock:   rock("fantasy", 0.45, [92, 130, 84],   ["copper"], ["emerald", "jade"]),
};

/** The name of a built-in rock, which is a key of {@link ROCKS}. */
export type BuiltInRock = keyof typeof TABLE;
/** The name of a built-in rock, or of one that the game added. */
export type RockName = BuiltInRock | (string & {});

/** The 39 built-in rocks, by name. For a world's own table, with the game's changes, use `world.rocks`. */
export const ROCKS: Readonly<Record<BuiltInRock, Rock>> = TABLE;
