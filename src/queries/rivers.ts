import {
  POINT_STRIDE,
  POINT_WIDTH,
  POINT_X,
  POINT_Y,
  POINT_Z,
  type RiverMouth,
  type RiverNetwork,
} from "../coarse/world.js";

/** A point in the middle of a river. */
export interface RiverPoint {
  /** Metres east of the middle of the world. */
  readonly x: number;
  /** The height of the water's surface, in metres. */
  readonly y: number;
  /** Metres north of the middle of the world. */
  readonly z: number;
  /** The river's width there, in metres. */
  readonly width: number;
}

/** A river from its source to the water that it joins. */
export interface River {
  /** Its points, starting at the source. Their y never rises. */
  readonly points: readonly RiverPoint[];
  /** What it flows into: `"sea"`, `"lake"` or `"river"`. */
  readonly mouth: RiverMouth;
  /** The middle of each stretch that was made shallow enough to wade. Only an island's rivers have any. */
  readonly fords: readonly RiverPoint[];
}

export function listRivers({ points, courses }: RiverNetwork): River[] {
  return courses
    .filter(({ isOxbow }) => !isOxbow)
    .map(({ first, count, mouth, fords }) => {
      const line = Array.from({ length: count }, (_, index) => {
        const k = (first + index) * POINT_STRIDE;
        return {
          x: points[k + POINT_X],
          y: points[k + POINT_Y],
          z: points[k + POINT_Z],
          width: points[k + POINT_WIDTH],
        };
      });
      return { points: line, mouth, fords: fords.map((index) => line[index]) };
    });
}
