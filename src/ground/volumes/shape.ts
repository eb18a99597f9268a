import type { SampleBox } from "../../math/blocks.js";
import type { Vector } from "../../math/vector.js";

/** A function of a place, in metres. It is negative inside a shape. */
export type Field = (x: number, y: number, z: number) => number;

/** What a carve takes out of the ground, or a fill puts in. */
export interface Shape {
  /** The samples that it may change, with a border of samples that stay as they are. */
  bounds: SampleBox;
  /** The signed distance from its surface. */
  distanceAt: Field;
  /** The value of a sample, such that marching cubes finds that surface. It is infinite for one that is left alone. */
  valueAt: Field;
  /** Whether its samples keep their fractions, which also gives its level faces square edges. */
  isBox: boolean;
}

/** The samples within `reach` metres, along each axis, of the box between two points. */
export function samplesAround(from: Vector, to: Vector, reach: Vector): SampleBox {
  const [[x, wide], [y, high], [z, long]] = (["x", "y", "z"] as const).map((axis) => {
    const least = Math.floor(Math.min(from[axis], to[axis]) - reach[axis]);
    return [least, Math.ceil(Math.max(from[axis], to[axis]) + reach[axis]) - least + 1];
  });
  return { x, y, z, wide, high, long };
}
