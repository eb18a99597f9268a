import {
  type CoarseWorld,
  POINT_DEPTH,
  POINT_PLAIN,
  POINT_STRIDE,
  POINT_WIDTH,
  POINT_X,
  POINT_Y,
  POINT_Z,
} from "../coarse/world.js";
import type { GravelBar } from "../geology/placers.js";
import { length2 } from "../math/portable.js";
import type { Shores } from "./shores.js";

/** Metres of river between bars. */
const BAR_SPACING = 300;
/** Metres kept from a river's ends, where other water may have cut deeper than its own bed. */
const END_CLEARANCE = 200;

/** The slack stretches of each river, where it drops the heaviest of what it carries. */
export function riverGravels({ rivers: { points, courses } }: CoarseWorld, shores: Shores): GravelBar[] {
  const bars: GravelBar[] = [];
  for (const { first, count } of courses) {
    const along: GravelBar[] = [];
    let run = 0;
    let upstream: GravelBar | null = null;
    for (let point = first + 1; point < first + count; point++) {
      const k = point * POINT_STRIDE;
      const x = points[k + POINT_X];
      const z = points[k + POINT_Z];
      run += length2(x - points[k - POINT_STRIDE + POINT_X], z - points[k - POINT_STRIDE + POINT_Z]);
      if (run < BAR_SPACING) continue;
      run = 0;
      const bed = points[k + POINT_Y] - points[k + POINT_DEPTH];
      upstream = { point, x, z, bed, width: points[k + POINT_WIDTH], slack: points[k + POINT_PLAIN] > 6, upstream };
      along.push(upstream);
    }
    const mouth = (first + count - 1) * POINT_STRIDE;
    for (const bar of along) {
      // By a lake or the sea, the bed may be theirs, and deeper.
      if (shores.insideAt(bar.x, bar.z) > -1) continue;
      if (length2(bar.x - points[mouth + POINT_X], bar.z - points[mouth + POINT_Z]) > END_CLEARANCE) bars.push(bar);
    }
  }
  return bars;
}
