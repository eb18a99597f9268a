import { clamp } from "../../math/portable.js";
import type { Vector } from "../../math/vector.js";
import { type Field, samplesAround, type Shape } from "./shape.js";

/** A ball, given by its middle. With `to`, it is the capsule that the ball sweeps on its way there. */
export interface Capsule extends Vector {
  /** The x of the ball's middle, in metres. */
  x: number;
  /** The height of the ball's middle, from -20,000 to 30,000 m. */
  y: number;
  /** The z of the ball's middle, in metres. */
  z: number;
  /** The ball's radius, from 1 to 16 m. */
  radius: number;
  /** The middle of the ball at the other end, within 128 m of the first. By default the shape is a single ball. */
  to?: Vector;
}

/**
 * Samples are written out to this many metres outside a shape. That covers every edge of the lattice that its surface
 * crosses.
 */
const BAND = 1.25;
/**
 * Flat facets lie inside a curved surface. The gap is about this many metres divided by the radius, for each direction
 * in which the surface curves.
 */
const SAG = 0.1;

/**
 * Gives the signed distance function of a capsule. The capsule is grown a little, so that its facets enclose its true
 * volume.
 */
function distanceTo({ radius, to, ...from }: Capsule): Field {
  const [alongX, alongY, alongZ] = to ? [to.x - from.x, to.y - from.y, to.z - from.z] : [0, 0, 0];
  const square = alongX * alongX + alongY * alongY + alongZ * alongZ;
  const startX = from.x;
  const startY = from.y;
  const startZ = from.z;
  return (x, y, z) => {
    const t = square > 0 ? ((x - startX) * alongX + (y - startY) * alongY + (z - startZ) * alongZ) / square : 0;
    const share = clamp(t, 0, 1);
    const dx = x - startX - share * alongX;
    const dy = y - startY - share * alongY;
    const dz = z - startZ - share * alongZ;
    return Math.sqrt(dx * dx + dy * dy + dz * dz) - radius - ((t > 0 && t < 1 ? 1 : 2) * SAG) / radius;
  };
}

export function capsuleShape(capsule: Capsule): Shape {
  const { radius, to = capsule } = capsule;
  const reach = radius + (2 * SAG) / radius + BAND;
  const distanceAt = distanceTo(capsule);
  return {
    bounds: samplesAround(capsule, to, { x: reach, y: reach, z: reach }),
    distanceAt,
    isBox: false,
    valueAt(x, y, z) {
      const distance = distanceAt(x, y, z);
      return distance < BAND ? distance : Number.POSITIVE_INFINITY;
    },
  };
}
