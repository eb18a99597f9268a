// A road that is built near an earlier one bends to meet its surface. This finds where that would spoil a route's grade.
import { blankWindow } from "../detail/window.js";
import type { Point } from "../ground/area.js";
import { SHOULDER } from "../ground/banks.js";
import type { BuiltGround } from "../ground/built-ground.js";
import { Earthworks } from "../ground/earthworks.js";
import type { FeatureList } from "../ground/feature-list.js";
import { JOIN_DISTANCE, type PlacedFeature } from "../ground/feature.js";
import { boxOf, latticeOf } from "../ground/footprint.js";
import { onTriangles } from "../math/grid.js";
import { length2 } from "../math/portable.js";
import type { Vector } from "../math/vector.js";
import { nearestOnRoad, POINT_SPACING } from "./line.js";

/** Metres from a road's edge within which the surface of a later one is drawn to its own. */
export const JOIN_REACH = SHOULDER + JOIN_DISTANCE;
/** A route is tested as a road of this width, in metres. */
const DEFAULT_WIDTH = 5;

/** A path that only follows the ground was never held to a grade, so a junction with it is not either. */
export const isGradedRoad = (placed: PlacedFeature): boolean => placed.isRoad && !placed.followsGround;

/** The nearest point on the middle of a graded road that a road at this point would be joined to. */
export function joinedRoadAt(built: BuiltGround, point: Point): ReturnType<typeof nearestOnRoad> {
  const nearest = nearestOnRoad(built, point, Number.POSITIVE_INFINITY, isGradedRoad);
  return nearest && nearest.distance < nearest.radius + JOIN_REACH ? nearest : null;
}

/** The height of the roads' surface at a point on one. It does not depend on the ground, so level ground at y stands in for that. */
function surfaceOf(built: BuiltGround, features: FeatureList, { x, y, z }: Vector): number {
  const region = { level: 0, column: Math.floor(x), row: Math.floor(z), side: 2 };
  const window = blankWindow(region.side);
  window.height.fill(y);
  const roads = features.near(boxOf(latticeOf(region)), isGradedRoad);
  new Earthworks(built.generator, region, window, (road, point) => built.levelOf(road, point, 0)).build(roads);
  return onTriangles(window.height, 0, 2, x - region.column, z - region.row);
}

/** The steepest place at a route's junctions, once it is built: on it, or on a road that it would put a step in. Null if it has none. */
export function steepestJunction(built: BuiltGround, points: readonly Vector[]): (Point & { grade: number }) | null {
  const joined = points.map((point) => joinedRoadAt(built, point));
  if (joined.every((road) => road === null)) return null;
  const after = built.features.copy();
  after.add({ id: 0, area: { path: points, width: DEFAULT_WIDTH }, level: true });
  const heights = points.map((point, k) => (joined[k] ? surfaceOf(built, after, point) : point.y));
  let steepest = { x: 0, z: 0, grade: 0 };
  points.forEach(({ x, z }, k) => {
    const road = joined[k];
    if (!road) return;
    const gradeTo = (other: number): number =>
      points[other] ? Math.abs(heights[other] - heights[k]) / length2(points[other].x - x, points[other].z - z) : 0;
    const overlaps = road.distance < DEFAULT_WIDTH;
    const step = overlaps ? Math.abs(surfaceOf(built, after, road) - surfaceOf(built, built.features, road)) : 0;
    const grade = Math.max(gradeTo(k - 1), gradeTo(k + 1), (2 * step) / POINT_SPACING);
    if (grade > steepest.grade) steepest = { x, z, grade };
  });
  return steepest;
}
