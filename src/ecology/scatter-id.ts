// Saves hold these ids, so their layout is part of the format.

const HALF_SPAN = 1048576;
const SPAN = 2 * HALF_SPAN;
/** Kinds of object that may share one square metre. */
const SLOTS = 16;
export const MOST_SCATTER_ID = SPAN * SPAN * SLOTS - 1;

/** The id of the object of one slot, from 0 to 15, in the square metre that holds (x, z). */
export function scatterId(x: number, z: number, slot: number): number {
  return ((Math.floor(x) + HALF_SPAN) * SPAN + Math.floor(z) + HALF_SPAN) * SLOTS + slot;
}

/** The south-west corner of an object's square metre. */
export function scatterCell(id: number): { x: number; z: number } {
  const cell = Math.floor(id / SLOTS);
  return { x: Math.floor(cell / SPAN) - HALF_SPAN, z: (cell % SPAN) - HALF_SPAN };
}
