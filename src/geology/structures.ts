import type { RockName } from "./rocks.js";

/** How a context deforms its beds. Lengths are metres; folds and faults run along the plate boundary. */
export interface Structure {
  /** 0: beds lie level. 1: they rise and fall with the datum. */
  follow: number;
  foldHeight: number;
  foldLength: number;
  /** Of a fold's length and of its height, the share by which it varies along the strike. */
  foldWander: number;
  faultSpacing: number;
  /** Metres that a fault moves towards the plate boundary per metre down. */
  faultLean: number;
  /** The rise of each block over the next one out, for the innermost `STEPPED_BLOCKS`. */
  faultStep: number;
  /** The largest random rise or fall of a block. */
  faultThrow: number;
  plutonChance: number;
  plutons: RockName[];
  dykeChance: number;
  dykes: RockName[];
}

export const STEPPED_BLOCKS = 5;

/** In the order of `TECTONIC_CONTEXTS`. */
// biome-ignore format: a table
export const STRUCTURES: readonly Structure[] = [
  { follow: 0.04, foldHeight: 0,   foldLength: 5000, foldWander: 0.3, faultSpacing: 650,  faultLean: 0.2,  faultStep: 0,    faultThrow: 1.5, plutonChance: 0,    plutons: [],                                dykeChance: 0,    dykes: [] },
  { follow: 0.7,  foldHeight: 170, foldLength: 1500, foldWander: 0.3, faultSpacing: 1400, faultLean: 1.3,  faultStep: 130,  faultThrow: 30,  plutonChance: 0.3,  plutons: ["granite"],                       dykeChance: 0.12, dykes: ["pegmatite"] },
  { follow: 0.8,  foldHeight: 40,  foldLength: 2600, foldWander: 0.3, faultSpacing: 1000, faultLean: 0.35, faultStep: 0,    faultThrow: 45,  plutonChance: 0.85, plutons: ["granite", "diorite", "diorite"], dykeChance: 0.55, dykes: ["basalt", "rhyolite", "pegmatite"] },
  { follow: 0.1,  foldHeight: 0,   foldLength: 5000, foldWander: 0.3, faultSpacing: 800,  faultLean: 0.58, faultStep: -140, faultThrow: 20,  plutonChance: 0,    plutons: [],                                dykeChance: 0.15, dykes: ["basalt"] },
  { follow: 1,    foldHeight: 0,   foldLength: 5000, foldWander: 0.3, faultSpacing: 700,  faultLean: 0.5,  faultStep: -40,  faultThrow: 15,  plutonChance: 0.3,  plutons: ["gabbro"],                        dykeChance: 0.9,  dykes: ["basalt", "gabbro"] },
  { follow: 0.4,  foldHeight: 50,  foldLength: 2100, foldWander: 0.3, faultSpacing: 600,  faultLean: 0.05, faultStep: 0,    faultThrow: 150, plutonChance: 0,    plutons: [],                                dykeChance: 0,    dykes: [] },
  { follow: 1,    foldHeight: 0,   foldLength: 5000, foldWander: 0.3, faultSpacing: 1500, faultLean: 0.3,  faultStep: 0,    faultThrow: 6,   plutonChance: 0,    plutons: [],                                dykeChance: 0.1,  dykes: ["basalt"] },
];
