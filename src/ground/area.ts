import { clamp, length2, lerp } from "../math/portable.js";
import type { Vector } from "../math/vector.js";

/**
 * A place on the map. Any object with an `x` and a `z` will do, such as a Babylon `Vector3`. Wherever a function takes
 * a point, it also takes `[x, z]` and `[x, y, z]`: see {@link Input}.
 */
export interface Point {
  /** Metres east of the middle of the world. */
  x: number;
  /** Metres north of the middle of the world. */
  z: number;
}

/**
 * A disc of ground, given by its middle. A `y` is allowed and ignored, so `{ ...hit.point, radius }` works. A Babylon
 * `Vector3` or an array cannot be spread into a disc: write its `x` and `z` out.
 */
export interface Disc extends Point {
  /** The x of its middle, in metres. */
  x: number;
  /** The z of its middle, in metres. */
  z: number;
  /** Its radius in metres. Each method that takes a disc has its own limit. */
  radius: number;
}

/**
 * A piece of ground: a {@link Disc}, a `{ polygon }` or a `{ path, width }`. Each method that takes an area has its own
 * limits on its size.
 */
export type Area =
  | Disc
  | {
      /** The corners of a polygon, from 3 to 500. Its edges may not cross or touch each other. */
      polygon: readonly Point[];
    }
  | {
      /**
       * The points along the middle of a path, from 2 to 100,000. The path may cross itself. A point may have a y from
       * -20,000 to 30,000 m, which is the height that the path is levelled to there.
       */
      path: readonly (Point & { y?: number })[];
      /** The width of the path in metres, above 0. The area is all the ground within half of that from the path. */
      width: number;
    };

/** A rectangle on the map, in metres. */
export interface Box {
  /** Its western edge. */
  minX: number;
  /** Its southern edge. */
  minZ: number;
  /** Its eastern edge. */
  maxX: number;
  /** Its northern edge. */
  maxZ: number;
}

export const grown = ({ minX, minZ, maxX, maxZ }: Box, by: number): Box => ({
  minX: minX - by,
  minZ: minZ - by,
  maxX: maxX + by,
  maxZ: maxZ + by,
});

export const squareOf = ({ x, z }: Point, size: number): Box => ({ minX: x, minZ: z, maxX: x + size, maxZ: z + size });

export const overlap = (a: Box, b: Box, margin = 0): boolean =>
  a.minX <= b.maxX + margin && b.minX <= a.maxX + margin && a.minZ <= b.maxZ + margin && b.minZ <= a.maxZ + margin;

export function boxAround(points: readonly Point[]): Box {
  const box = { minX: points[0].x, minZ: points[0].z, maxX: points[0].x, maxZ: points[0].z };
  for (const { x, z } of points) {
    box.minX = Math.min(box.minX, x);
    box.minZ = Math.min(box.minZ, z);
    box.maxX = Math.max(box.maxX, x);
    box.maxZ = Math.max(box.maxZ, z);
  }
  return box;
}

/** A box around some boxes. With none, it is the origin alone. */
export function boxOfAll(boxes: readonly Box[]): Box {
  const corners = boxes.flatMap(({ minX, minZ, maxX, maxZ }) => [
    { x: minX, z: minZ },
    { x: maxX, z: maxZ },
  ]);
  return boxAround(corners.length > 0 ? corners : [{ x: 0, z: 0 }]);
}

/** A run of an outline's segments, with the box of the area that they make. Segment k runs from point k to the next. */
export interface Piece extends Box {
  first: number;
  end: number;
}

/** A path is cut into segments of at most this many metres. */
const LONGEST_SEGMENT = 16;
/** The segments in one piece of a path. Pieces are short so that their boxes fit a long path closely. */
const PIECE_SEGMENTS = 16;

/** Cuts a path into short segments. A new point's height is NaN if either end of its segment has none. */
function subdivided(path: readonly (Point & { y?: number })[]): Vector[] {
  const points = [{ x: path[0].x, y: path[0].y ?? Number.NaN, z: path[0].z }];
  for (const { x, y = Number.NaN, z } of path.slice(1)) {
    const from = points[points.length - 1];
    const steps = Math.ceil(length2(x - from.x, z - from.z) / LONGEST_SEGMENT);
    for (let k = 1; k < steps; k++)
      points.push({ x: lerp(from.x, x, k / steps), y: lerp(from.y, y, k / steps), z: lerp(from.z, z, k / steps) });
    if (steps > 0) points.push({ x, y, z });
  }
  return points;
}

/**
 * An area as a list of segments. It covers all within `radius` of them, and all that they enclose if it is a polygon. A
 * disc has one segment of no length.
 */
export class Outline {
  readonly kind: "disc" | "polygon" | "path";
  readonly points: readonly Vector[];
  readonly radius: number;
  readonly box: Box;
  readonly pieces: readonly Piece[];

  constructor(area: Area) {
    const flat = ({ x, z }: Point): Vector => ({ x, y: Number.NaN, z });
    this.kind = "path" in area ? "path" : "polygon" in area ? "polygon" : "disc";
    this.points =
      "path" in area
        ? subdivided(area.path)
        : ("polygon" in area ? [...area.polygon, area.polygon[0]] : [area, area]).map(flat);
    this.radius = "path" in area ? area.width / 2 : "polygon" in area ? 0 : area.radius;
    this.box = grown(boxAround(this.points), this.radius);
    const segments = this.points.length - 1;
    const run = this.kind === "path" ? PIECE_SEGMENTS : segments;
    this.pieces = Array.from({ length: Math.ceil(segments / run) }, (_, k) => {
      const first = k * run;
      const end = Math.min((k + 1) * run, segments);
      const { minX, minZ, maxX, maxZ } = grown(boxAround(this.points.slice(first, end + 1)), this.radius);
      return { minX, minZ, maxX, maxZ, first, end };
    });
  }

  /** Metres across it at its narrowest, roughly. */
  get thickness(): number {
    const { minX, minZ, maxX, maxZ } = this.box;
    return this.kind === "polygon" ? Math.min(maxX - minX, maxZ - minZ) : 2 * this.radius;
  }

  /** The signed distance in metres to the part of the area that `pieces` make. It is negative inside. */
  distanceTo(x: number, z: number, pieces = this.pieces): number {
    const { points } = this;
    let least = Number.POSITIVE_INFINITY;
    let isInside = false;
    for (const { first, end } of pieces) {
      for (let k = first; k < end; k++) {
        const from = points[k];
        const to = points[k + 1];
        least = Math.min(least, distanceToSegment(from, to, x, z));
        if (this.kind === "polygon" && x < crossingOf(from, to, z)) isInside = !isInside;
      }
    }
    return isInside ? -least : least - this.radius;
  }
}

/** Where a point lies along a segment's line: 0 at its start, and 1 at its end. */
export function shareAlong(from: Point, to: Point, x: number, z: number): number {
  const dx = to.x - from.x;
  const dz = to.z - from.z;
  return ((x - from.x) * dx + (z - from.z) * dz) / (dx * dx + dz * dz || 1);
}

export function distanceToSegment(from: Point, to: Point, x: number, z: number): number {
  const t = clamp(shareAlong(from, to, x, z), 0, 1);
  return length2(x - lerp(from.x, to.x, t), z - lerp(from.z, to.z, t));
}

/** The x at which a segment crosses a row; NaN if it does not. */
export function crossingOf(from: Point, to: Point, z: number): number {
  return from.z > z === to.z > z ? Number.NaN : from.x + ((z - from.z) * (to.x - from.x)) / (to.z - from.z);
}
