import { bilinear } from "../../math/grid.js";
import { length2 } from "../../math/portable.js";
import { type CoarseWorld, POINT_PLAIN, POINT_STRIDE, POINT_WIDTH, POINT_X, POINT_Y, POINT_Z } from "../world.js";

/** Of a cell's width, the height above the water up to which ground may be planed into a floodplain. */
const PLANED_SHARE = 0.2;
const PROBES = 8;

/** Narrows each floodplain to the floor that its valley has, so that a gorge in a heightmap stays a gorge. */
export function confineFloodplains({ map, rivers: { points, courses } }: CoarseWorld): void {
  for (const { first, count } of courses) {
    const rooms = Array.from({ length: count }, (_, index) => {
      const [behind, k, ahead] = [Math.max(index - 1, 0), index, Math.min(index + 1, count - 1)].map(
        (i) => (first + i) * POINT_STRIDE,
      );
      const [dx, dz] = [POINT_X, POINT_Z].map((axis) => points[ahead + axis] - points[behind + axis]);
      const run = length2(dx, dz) || 1;
      const riseAt = (out: number): number =>
        bilinear(
          map,
          map.layers.elevation,
          points[k + POINT_X] - (dz * out) / run,
          points[k + POINT_Z] + (dx * out) / run,
        ) - points[k + POINT_Y];
      let probe = 0;
      for (; probe < PROBES; probe++) {
        const out = points[k + POINT_WIDTH] / 2 + (points[k + POINT_PLAIN] * (probe + 1)) / PROBES;
        if (Math.max(riseAt(out), riseAt(-out)) > PLANED_SHARE * map.cellSize) break;
      }
      return (points[k + POINT_PLAIN] * probe) / PROBES;
    });
    for (let index = 0; index < count; index++) {
      // A mean along the river, so that the plain's edge does not zigzag.
      const near = rooms.slice(Math.max(index - 4, 0), index + 5);
      points[(first + index) * POINT_STRIDE + POINT_PLAIN] = Math.floor(
        near.reduce((sum, room) => sum + room) / near.length,
      );
    }
  }
}
