/** A point or a direction, in metres. A Babylon `Vector3` will do, and as an argument so will `[x, y, z]`. */
export interface Vector {
  x: number;
  y: number;
  z: number;
}

export function normalized(x: number, y: number, z: number): Vector {
  const length = Math.sqrt(x * x + y * y + z * z);
  return { x: x / length, y: y / length, z: z / length };
}
