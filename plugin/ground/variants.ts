// The defines that select a variant of the ground's shader. A branch that no pixel takes still costs a small GPU its
// registers, so each kind of chunk gets only the code that it needs.

/** Adds the layers' own textures. */
export const NEAR = "TERRANE_NEAR";
/** Adds beds, the texture of rock, and projection from the side. */
export const CLIFFS = "TERRANE_CLIFFS";
/** Leaves out what a small screen would hardly show. */
export const SIMPLE = "TERRANE_SIMPLE";

/** The finest chunks are near, and all others are far. */
export const GROUND_KINDS = ["far", "near", "near cliffs"] as const;
export type GroundKind = (typeof GROUND_KINDS)[number];
