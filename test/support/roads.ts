import type { Feature, Point, Route, Vector, World } from "terrane";
import { bilinear, nearestIndex, xOf, zOf } from "../../src/math/grid.js";
import { lerp } from "../../src/math/portable.js";

export const roadAlong = ({ points }: Route): Feature => ({
  area: { path: points, width: 5 },
  level: true,
  paint: "gravel",
  clear: true,
});

/** Gentle ground in the lowland, and more that is 20 km off and 500 m higher, with no sea between them. */
export function farAndHigh(world: World): { from: Point; to: Point } {
  const { map } = world;
  const { elevation, lake } = map.layers;
  const side = map.resolution;
  const slopeOf = (i: number): number =>
    Math.hypot(elevation[i + 1] - elevation[i - 1], elevation[i + side] - elevation[i - side]) / (2 * map.cellSize);
  const places = [...elevation.keys()]
    .filter((i) => i % 7 === 0 && elevation[i] > 10 && !lake[i] && slopeOf(i) < 0.2)
    .map((i) => ({ x: xOf(map, i), y: elevation[i], z: zOf(map, i), slope: slopeOf(i) }));
  const isRingedByCliffs = ({ x, z }: Point): boolean =>
    Array.from({ length: 49 }, (_, k) =>
      slopeOf(nearestIndex(map, x, z) + (k % 7) - 3 + (Math.floor(k / 7) - 3) * side),
    ).some((slope) => slope > 0.6);
  const lows = places.filter(({ y, slope }, k) => k % 9 === 0 && y < 80 && slope < 0.05);
  const pairs = places
    .filter((place) => place.y > 540 && place.y < 900 && !isRingedByCliffs(place))
    .flatMap((to) =>
      lows.flatMap((from) => {
        const away = runBetween(from, to);
        if (away < 20_000 || away > 23_000 || to.y < from.y + 530) return [];
        const way = Array.from({ length: 40 }, (_, k) =>
          bilinear(map, elevation, lerp(from.x, to.x, k / 40), lerp(from.z, to.z, k / 40)),
        );
        const upAndDown = way.slice(1).reduce((sum, y, k) => sum + Math.abs(y - way[k]), 0);
        return Math.min(...way) > 0 ? [{ from, to, fault: to.slope + upAndDown / 3000 }] : [];
      }),
    );
  const isSound = ({ from, to }: (typeof pairs)[number]): boolean =>
    [from, to].every(({ x, z }) => !world.surfaceAt(x, z).water) &&
    world.heightAt(to.x, to.z) > world.heightAt(from.x, from.z) + 500;
  const { from, to } = pairs.sort((a, b) => a.fault - b.fault).find(isSound)!;
  return { from: { x: from.x, z: from.z }, to: { x: to.x, z: to.z } };
}

export const runBetween = (a: Point, b: Point): number => Math.hypot(b.x - a.x, b.z - a.z);
export const gradesOf = (points: Vector[]): number[] =>
  points.slice(1).map((point, k) => (point.y - points[k].y) / runBetween(points[k], point));
export const lengthOf = (points: Point[]): number =>
  points.slice(1).reduce((sum, point, k) => sum + runBetween(points[k], point), 0);

/** Of the circle through each point and its neighbours. */
export function radiiOf(points: Point[]): number[] {
  return points.slice(1, -1).map((b, k) => {
    const a = points[k];
    const c = points[k + 2];
    const twiceArea = Math.abs((b.x - a.x) * (c.z - a.z) - (b.z - a.z) * (c.x - a.x));
    return (runBetween(a, b) * runBetween(b, c) * runBetween(a, c)) / (2 * twiceArea);
  });
}
