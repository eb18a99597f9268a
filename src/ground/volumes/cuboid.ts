// Marching cubes puts a surface between two samples by the ratio of their values. True distances would bend a box's
// floor near its walls, and leave ribs wherever two boxes meet. So the samples just inside it have one value in each
// layer, and those just outside are chosen to suit that.
import { cosTurns, sinTurns } from "../../math/portable.js";
import type { Vector } from "../../math/vector.js";
import { samplesAround, type Shape } from "./shape.js";

/** An upright box, given by its middle. Its floor and its top are level. */
export interface Cuboid extends Vector {
  /** The x of the box's middle, in metres. */
  x: number;
  /** The height of the box's middle, from -20,000 to 30,000 m. Its floor is half of `size.y` lower. */
  y: number;
  /** The z of the box's middle, in metres. */
  z: number;
  /** Its width, height and depth before it is turned, each from 1 to 64 m. */
  size: Vector;
  /** Its rotation about the y axis in radians, as a mesh's `rotation.y`. The default is 0. */
  yaw?: number;
}

/**
 * A box is grown by this many metres. A sample on one of its faces is then inside it, so boxes that touch leave no wall
 * between them, and that sample's value is still large enough to place the walls by.
 */
const SLACK = 0.004;

/** The value just inside a wall, unless the samples lie on the walls. */
const BESIDE_WALL = 0.5;

/** The value that puts a face a `share` of the way to it from a sample with the value `-inner`. It is never 0. */
const outerValue = (inner: number, share: number): number => Math.max((inner * (1 - share)) / share, 1e-6);

export function cuboidShape({ size, yaw = 0, ...middle }: Cuboid, isCarve: boolean): Shape {
  const sin = sinTurns(yaw / (2 * Math.PI));
  const cos = cosTurns(yaw / (2 * Math.PI));
  const [halfX, halfY, halfZ] = [size.x, size.y, size.z].map((metres) => metres / 2 + SLACK);
  const bottom = middle.y - halfY;
  const top = middle.y + halfY;
  // The lowest and the highest layer of samples inside it. Where they are one, it suits the face that is walked on.
  const low = Math.floor(bottom) + 1;
  const high = Math.ceil(top) - 1;
  const atLow = low < high || isCarve ? low - bottom : top - high;
  const atHigh = low < high ? top - high : atLow;
  const under = outerValue(atLow, low - bottom);
  const over = outerValue(atHigh, top - high);
  // How far a step along each axis goes towards a wall.
  const step = Math.max(Math.abs(sin), Math.abs(cos));
  const sideStep = Math.min(Math.abs(sin), Math.abs(cos));
  // A sample may have a neighbour inside along both axes, and then shares the error between them.
  const shareTo = (outside: number): number => 1 - outside / (outside < sideStep ? (step + sideStep) / 2 : step);
  const outsideWalls = (x: number, z: number): number =>
    Math.max(
      Math.abs((x - middle.x) * cos - (z - middle.z) * sin) - halfX,
      Math.abs((x - middle.x) * sin + (z - middle.z) * cos) - halfZ,
    );
  const reach = {
    x: halfX * Math.abs(cos) + halfZ * Math.abs(sin) + 2,
    y: halfY + 2,
    z: halfX * Math.abs(sin) + halfZ * Math.abs(cos) + 2,
  };
  const isOnSample = (metres: number): boolean => Math.abs(metres - Math.round(metres)) < 2 * SLACK;
  const isOnLattice =
    sideStep < 1e-4 &&
    [-1, 1].every((way) => isOnSample(middle.x + way * reach.x) && isOnSample(middle.z + way * reach.z));
  return {
    bounds: samplesAround(middle, middle, reach),
    distanceAt: (x, y, z) => Math.max(outsideWalls(x, z), Math.abs(y - middle.y) - halfY),
    isBox: true,
    valueAt(x, y, z) {
      const outside = outsideWalls(x, z);
      if (outside >= step || y < low - 1 || y > high + 1) return Number.POSITIVE_INFINITY;
      if (y < low || y > high) return outside >= 0 ? Number.POSITIVE_INFINITY : y < low ? under : over;
      const isBetween = y > low && y < high;
      if (isBetween && (isOnLattice || outside < -step)) return outside;
      const inner = isBetween ? BESIDE_WALL : y === low ? atLow : atHigh;
      return outside < 0 ? -inner : outerValue(inner, shareTo(outside));
    },
  };
}
