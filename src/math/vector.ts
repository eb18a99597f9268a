/**
 * A point or a direction in space, in metres. Any object with an `x`, a `y` and a `z` will do, such as a Babylon
 * `Vector3`. Wherever a function takes a vector, it also takes `[x, y, z]`: see {@link Input}.
 */
export interface Vector {
  /** The component that points east. */
  x: number;
  /** The component that points up. For a point, it is the height above sea level. */
  y: number;
  /** The component that points north. */
  z: number;
}

export function normalized(x: number, y: number, z: number): Vector {
  const length = Math.sqrt(x * x + y * y + z * z);
  return { x: x / length, y: y / length, z: z / length };
}
