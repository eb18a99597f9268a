import type { TectonicContext } from "./contexts.js";

/** A colour as `[red, green, blue]`, each from 0 to 255, in sRGB. */
export type Color = readonly [number, number, number];

export const DEPOSIT_SHAPES = ["seam", "vein", "stock", "skarn", "lens", "pocket", "pipe", "placer"] as const;
/**
 * The shape of an ore deposit. A seam follows one bed, and a vein follows a fault. A stock lies inside a pluton, and a
 * skarn in the rock around one. A lens lies flat or on edge in its host rock, a pocket lies in pegmatite, and a pipe
 * stands upright. A placer lies under a river, downstream of another deposit.
 */
export type DepositShape = (typeof DEPOSIT_SHAPES)[number];

/** A type of ore, as {@link ORES} and `world.ores` list them. */
export interface Ore {
  /** The colour of the ore, and of the stain that it leaves on the ground. */
  readonly color: Color;
  /**
   * The shapes that its deposits take, of which there must be at least one. With `"placer"`, rivers carry it away from
   * deposits of the other shapes.
   */
  readonly shapes: readonly DepositShape[];
  /** The chance that a suitable place in a host rock holds a deposit of it, from 0 to 1. */
  readonly frequency: number;
  /** The tectonic contexts in which it forms. By default it forms in all of them. */
  readonly contexts?: readonly TectonicContext[];
}

const BELTS: TectonicContext[] = ["continental-collision", "subduction-zone", "transform-fault"];
const OCEAN_CRUST: TectonicContext[] = ["stable-oceanic", "oceanic-spread"];

// biome-ignore format: a table
const TABLE = {
  coal:     { color: [30, 28, 30],    shapes: ["seam"],                     frequency: 0.3,   contexts: ["stable-continental", "continental-rift", "transform-fault"] },
  iron:     { color: [150, 62, 38],   shapes: ["seam"],                     frequency: 0.2 },
  copper:   { color: [52, 160, 128],  shapes: ["stock", "skarn", "lens"],   frequency: 0.12,  contexts: [...BELTS, ...OCEAN_CRUST, "continental-rift"] },
  tin:      { color: [112, 92, 78],   shapes: ["stock", "skarn", "placer"], frequency: 0.2,   contexts: ["continental-collision", "subduction-zone"] },
  tungsten: { color: [196, 178, 128], shapes: ["skarn", "stock"],           frequency: 0.2,   contexts: ["continental-collision", "subduction-zone"] },
  lead:     { color: [104, 110, 128], shapes: ["vein"],                     frequency: 0.2,   contexts: ["stable-continental", "continental-rift", "continental-collision"] },
  zinc:     { color: [168, 132, 84],  shapes: ["vein"],                     frequency: 0.2,   contexts: ["stable-continental", "continental-rift", "oceanic-spread"] },
  silver:   { color: [206, 210, 220], shapes: ["vein"],                     frequency: 0.12,  contexts: [...BELTS, "continental-rift"] },
  gold:     { color: [232, 182, 44],  shapes: ["vein", "placer"],           frequency: 0.09,  contexts: BELTS },
  chromium: { color: [70, 58, 82],    shapes: ["lens"],                     frequency: 0.15,  contexts: [...BELTS, ...OCEAN_CRUST] },
  nickel:   { color: [138, 178, 96],  shapes: ["lens"],                     frequency: 0.15,  contexts: [...BELTS, ...OCEAN_CRUST, "continental-rift"] },
  platinum: { color: [222, 226, 214], shapes: ["pocket", "pipe", "placer"], frequency: 0.04,  contexts: [...BELTS, "oceanic-spread"] },
  bismuth:  { color: [196, 124, 178], shapes: ["pocket"],                   frequency: 0.2,   contexts: BELTS },
  gemstone: { color: [132, 84, 220],  shapes: ["pocket", "pipe"],           frequency: 0.01 },
} as const satisfies Record<string, Ore>;

/** The name of a built-in ore, which is a key of {@link ORES}. */
export type BuiltInOre = keyof typeof TABLE;
/** The name of a built-in ore, or of one that the game added. */
export type OreName = BuiltInOre | (string & {});

/** The built-in ores, by name. For a world's own table, with the game's changes, use `world.ores`. */
export const ORES: Readonly<Record<BuiltInOre, Ore>> = TABLE;

/**
 * The names of the built-in gems, which are the varieties of the ore `"gemstone"`. The host rock decides which one a
 * deposit holds.
 */
// biome-ignore format: a table
export const GEMS = [
  "diamond", "emerald", "ruby", "sapphire", "jade", "lapis", "amethyst", "garnet", "onyx", "opal", "topaz",
] as const;
/** The name of a built-in gem, or of one that the game listed in a rock's `gems`. */
export type GemName = (typeof GEMS)[number] | (string & {});
