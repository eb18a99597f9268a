// Kernels import this file too, so it holds only numbers.

/** Metres of a column that its lookup tables cover; below, the last bed goes on. */
export const COLUMN_DEPTH = 4096;
/** Above the datum, the top this many metres of a column repeat. A power of two. */
export const COVER_DEPTH = 512;
/** A unit of rock is its context, plus this times one more than the id of an intruded rock. */
export const INTRUSION_STEP = 8;
