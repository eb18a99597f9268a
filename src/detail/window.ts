import { type Allocator, HEAP } from "../math/arena.js";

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
  /** From 0 to 1: that of the rock which erosion met. */
  hardness: Float32Array;
}

export const GROUND_FIELDS = ["height", "soil", "flow", "scree", "hardness"] as const;
export type GroundField = (typeof GROUND_FIELDS)[number];

/** `side` samples a side, 2^`level` metres apart, from the sample at x = `column` × 2^`level`, z = `row` × 2^`level`. */
export interface Region {
  level: number;
  column: number;
  row: number;
  side: number;
}

/** Fields that are not listed are empty. */
export function blankWindow(
  side: number,
  fields: readonly GroundField[] = GROUND_FIELDS,
  memory: Allocator = HEAP,
): GroundWindow {
  return windowOver(memory.floats(fields.length * side * side), side, fields);
}

/** Lays the fields one after another from the start of `all`. */
export function windowOver(
  all: Float32Array,
  side: number,
  fields: readonly GroundField[] = GROUND_FIELDS,
): GroundWindow {
  const count = side * side;
  const field = (name: GroundField): Float32Array => {
    const k = fields.indexOf(name);
    return k < 0 ? all.subarray(0, 0) : all.subarray(k * count, (k + 1) * count);
  };
  return {
    height: field("height"),
    soil: field("soil"),
    flow: field("flow"),
    scree: field("scree"),
    hardness: field("hardness"),
  };
}
