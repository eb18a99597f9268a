/** The names of the tectonic contexts, in the order that `world.map.layers.context` indexes. */
export const TECTONIC_CONTEXTS = [
  "stable-continental",
  "continental-collision",
  "subduction-zone",
  "continental-rift",
  "oceanic-spread",
  "transform-fault",
  "stable-oceanic",
] as const;
/** The tectonic setting of a place. It decides which rocks lie there, and how they are folded and faulted. */
export type TectonicContext = (typeof TECTONIC_CONTEXTS)[number];

export const CRATON = 0;
export const COLLISION = 1;
export const SUBDUCTION = 2;
export const RIFT = 3;
export const SPREAD = 4;
export const TRANSFORM = 5;
export const ABYSS = 6;
