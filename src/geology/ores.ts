import type { TectonicContext } from "./contexts.js";

/** Red, green and blue from 0 to 255, in sRGB. */
export type Color = readonly [number, number, number];

export const DEPOSIT_SHAPES = ["seam", "vein", "stock", "skarn", "lens", "pocket", "pipe", "placer"] as const;
/** The form of an ore body. */
export type DepositShape = (typeof DEPOSIT_SHAPES)[number];

/** One row of {@link ORES}. */
export interface Ore {
  /** Of the ore and of the stain it leaves. */
  readonly color: Color;
  /** The forms its bodies take. With `"placer"`, rivers carry it off from bodies of the other forms. */
  readonly shapes: readonly DepositShape[];
  /** The chance, from 0 to 1, that a fitting place in a host rock holds a body of it. */
  readonly frequency: number;
  /** The tectonic contexts in which it forms. Default: all. */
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

export type BuiltInOre = keyof typeof TABLE;
/** A built-in ore, or one that the game added. */
export type OreName = BuiltInOre | (string & {});

/** The built-in ores. `world.ores` holds those of one world. */
export const ORES: Readonly<Record<BuiltInOre, Ore>> = TABLE;

/** The varieties of the ore `"gemstone"`. The host rock decides which one a deposit holds. */
// biome-ignore format: a table
export const GEMS = [
  "diamond", "emerald", "ruby", "sapphire", "jade", "lapis", "amethyst", "garnet", "onyx", "opal", "topaz",
] as const;
/** A built-in gem, or one that the game named in a rock. */
export type GemName = (typeof GEMS)[number] | (string & {});
