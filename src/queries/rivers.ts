import {
  POINT_STRIDE,
  POINT_WIDTH,
  POINT_X,
  POINT_Y,
  POINT_Z,
  type RiverMouth,
  type RiverNetwork,
} from "../coarse/world.js";

/** A point in midstream, in metres. `y` is the water's surface. */
export interface RiverPoint {
  readonly x: number;
  readonly y: number;
  readonly z: number;
  readonly width: number;
}

/** A river from its source to the water that it joins. */
export interface River {
  /** Source first. `y` never rises. */
  readonly points: readonly RiverPoint[];
  readonly mouth: RiverMouth;
  /** The middles of stretches made shallow enough to wade. Only islands have them. */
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
