import { smoothstep } from "../math/portable.js";

/** A sheer edge takes in the samples up to this many metres outside it, so that rounding loses none that lie on it. */
export const ON_EDGE = 1e-3;

/** The share of an edit's full effect at a distance outside its area, which is negative inside it. */
export const effectAt = (distance: number, edge: number): number =>
  edge > 0 ? smoothstep(0, -edge, distance) : Number(distance <= ON_EDGE);
