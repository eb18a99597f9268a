// What a road costs, in metres of road on level ground.
import { length2 } from "../math/portable.js";

/** The steps east of the sixteen moves between nodes, which run anticlockwise from east. */
export const MOVE_X = Int8Array.of(1, 2, 1, 1, 0, -1, -1, -2, -1, -2, -1, -1, 0, 1, 1, 2);
/** Their steps north. */
export const MOVE_Z = Int8Array.of(0, 1, 1, 2, 1, 2, 1, 1, 0, -1, -1, -2, -1, -2, -1, -1);
export const MOVES = MOVE_X.length;
export const MOVE_LENGTH = Float64Array.from(MOVE_X, (x, k) => length2(x, MOVE_Z[k]));

/** The cost of a metre along an existing road. */
export const ROAD_COST = 0.4;

/** The cost of a metre across a hillside. `gradeShare` is the road's grade as a share of the steepest allowed. */
export function hillsideCost(slope: number, gradeShare: number): number {
  return 1 + 5 * slope * slope + 0.5 * gradeShare * gradeShare;
}
