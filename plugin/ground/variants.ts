// The defines that select a variant of the ground's shader. A branch that no pixel takes still costs a small GPU its
// registers, so each kind of chunk gets only the code that it needs.
import type { ChunkData } from "../../src/adapter.js";

/** Adds the layers' own textures. */
export const NEAR = "TERRANE_NEAR";
/** Adds beds, the texture of rock, projection from the side, and caustics. */
export const FULL = "TERRANE_FULL";
/** Leaves out what a small screen would hardly show. */
export const SIMPLE = "TERRANE_SIMPLE";

export interface GroundKind {
  isNear: boolean;
  isFull: boolean;
}

export const GROUND_KINDS: readonly GroundKind[] = [false, true].flatMap((isNear) =>
  [false, true].map((isFull) => ({ isNear, isFull })),
);

/** A far chunk with less rock than this draws it from its baked maps alone. */
const MIN_FAR_CLIFFS = 0.01;

/** Returns one of `GROUND_KINDS`. */
export function kindOf({ level, contents: { baked, water } }: ChunkData): GroundKind {
  const isFull = level === 0 ? baked.cliffShare > 0 || water !== null : baked.cliffShare > MIN_FAR_CLIFFS;
  return GROUND_KINDS[2 * Number(level === 0) + Number(isFull)];
}
