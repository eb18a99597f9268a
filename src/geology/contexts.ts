/** The tectonic contexts. The map's `context` layer holds indices into this list. */
export const TECTONIC_CONTEXTS = [
  "stable-continental",
  "continental-collision",
  "subduction-zone",
  "continental-rift",
  "oceanic-spread",
  "transform-fault",
  "stable-oceanic",
] as const;
/** The setting that decides which rocks lie at a place, and how they are bent and broken. */
export type TectonicContext = (typeof TECTONIC_CONTEXTS)[number];

export const CRATON = 0;
export const COLLISION = 1;
export const SUBDUCTION = 2;
export const RIFT = 3;
export const SPREAD = 4;
export const TRANSFORM = 5;
export const ABYSS = 6;
