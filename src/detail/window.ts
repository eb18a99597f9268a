/** A square of one level of the pyramid: row-major, x fastest. */
export interface GroundWindow {
  /** Metres. */
  height: Float32Array;
  /** Metres of soil, sand or gravel over the bedrock. */
  soil: Float32Array;
  /** The square root of the area that drains through the sample, in metres: large along valley floors and gullies. */
  flow: Float32Array;
  /** From 0 to 1: how much of the ground is debris from cliffs above. */
  scree: Float32Array;
}

export const GROUND_FIELDS = ["height", "soil", "flow", "scree"] as const;
export type GroundField = (typeof GROUND_FIELDS)[number];

/** `side` samples a side, 2^`level` metres apart, from the sample at x = `column` × 2^`level`, z = `row` × 2^`level`. */
export interface Region {
  level: number;
  column: number;
  row: number;
  side: number;
}

export function blankWindow(side: number): GroundWindow {
  const count = side * side;
  const all = new Float32Array(4 * count);
  const field = (k: number): Float32Array => all.subarray(k * count, (k + 1) * count);
  return { height: field(0), soil: field(1), flow: field(2), scree: field(3) };
}
