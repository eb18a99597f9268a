// Marching cubes puts a surface between two samples by the ratio of their values. True distances would bend a box's
// floor near its walls, and wherever two boxes meet. So all the columns of a box share the values on either side of its
// floor and its top, and the samples outside its walls are chosen to suit those.
import { decodeDistance, encodeDistance } from "../../math/blocks.js";
import { cosTurns, sinTurns } from "../../math/portable.js";
import type { Vector } from "../../math/vector.js";
import { ON_EDGE } from "../fade.js";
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
 * The greatest value of a sample at a level face. The ground's own field caps a greater one wherever the land is near,
 * and the face would then be uneven by more than a centimetre.
 */
const MAX_FACE_VALUE = 1.75;

/** The nearest size of value that a sample can hold. */
const storable = (metres: number): number => decodeDistance(encodeDistance(Math.min(metres, MAX_FACE_VALUE)));

/** For the sample just inside a level face. The nearer of the two is rounded, and the farther makes up for that. */
const innerValue = (depth: number): number =>
  storable(depth <= 0.5 ? depth : (storable(1 - depth) * depth) / (1 - depth));

/** The size of value that puts a face `depth` inside one sample, and `gap` outside the next. */
const outerValue = (inner: number, depth: number, gap: number): number => (inner * gap) / depth;

export function cuboidShape({ size, yaw = 0, ...middle }: Cuboid, isCarve: boolean): Shape {
  const sin = sinTurns(yaw / (2 * Math.PI));
  const cos = cosTurns(yaw / (2 * Math.PI));
  const [halfX, halfY, halfZ] = [size.x, size.y, size.z].map((metres) => metres / 2 + ON_EDGE);
  const bottom = middle.y - halfY;
  const top = middle.y + halfY;
  // The lowest and the highest layer of samples inside it. Where they are one, it suits the face that is walked on.
  const low = Math.floor(bottom) + 1;
  const high = Math.ceil(top) - 1;
  const atLow = innerValue(low < high || isCarve ? low - bottom : top - high);
  const atHigh = low < high ? innerValue(top - high) : atLow;
  const under = storable(outerValue(atLow, low - bottom, bottom - low + 1));
  const over = storable(outerValue(atHigh, top - high, high + 1 - top));
  /** The most that a step between samples goes towards a wall. */
  const step = Math.max(Math.abs(sin), Math.abs(cos));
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
  return {
    bounds: samplesAround(middle, middle, reach),
    distanceAt: (x, y, z) => Math.max(outsideWalls(x, z), Math.abs(y - middle.y) - halfY),
    valueAt(x, y, z) {
      const outside = outsideWalls(x, z);
      if (outside >= step || y < low - 1 || y > high + 1) return Number.POSITIVE_INFINITY;
      if (y < low || y > high) return outside >= 0 ? Number.POSITIVE_INFINITY : y < low ? under : over;
      // Rounding must not take a sample that lies on a wall for one inside it.
      if (y > low && y < high) return outside === 0 ? ON_EDGE : outside;
      const inner = y === low ? atLow : atHigh;
      return outside < 0 ? -inner : outerValue(inner, step - outside, outside) + ON_EDGE;
    },
  };
}
