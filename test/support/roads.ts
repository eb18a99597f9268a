import type { Feature, Point, Route, Vector, World } from "terrane";

export const roadAlong = ({ points }: Route): Feature => ({
  area: { path: points, width: 5 },
  level: true,
  paint: "gravel",
  clear: true,
});

/** The gentlest dry place about 20 km from the spawn point, and 500 m higher or a little more. */
export function farAndHigh(world: World): { from: Point; to: Point } {
  const [x, y, z] = world.spawnPoint();
  const { resolution: side, cellSize, origin, layers } = world.map;
  const { elevation, lake } = layers;
  let best = { x, z, fault: Number.POSITIVE_INFINITY };
  for (let i = side; i < elevation.length - side; i++) {
    const place = { x: origin + (i % side) * cellSize, z: origin + Math.floor(i / side) * cellSize };
    const [away, above] = [Math.hypot(place.x - x, place.z - z), elevation[i] - y];
    if (away < 20_000 || above < 520 || lake[i]) continue;
    const slope =
      Math.hypot(elevation[i + 1] - elevation[i - 1], elevation[i + side] - elevation[i - side]) / (2 * cellSize);
    const fault = slope + (away - 20_000) / 10_000 + (above - 520) / 1500;
    if (fault < best.fault && !world.surfaceAt(place.x, place.z).water && world.heightAt(place.x, place.z) > y + 500)
      best = { ...place, fault };
  }
  return { from: { x, z }, to: { x: best.x, z: best.z } };
}

export const runBetween = (a: Point, b: Point): number => Math.hypot(b.x - a.x, b.z - a.z);
export const gradesOf = (points: Vector[]): number[] =>
  points.slice(1).map((point, k) => (point.y - points[k].y) / runBetween(points[k], point));
export const lengthOf = (points: Point[]): number =>
  points.slice(1).reduce((sum, point, k) => sum + runBetween(points[k], point), 0);

/** Of the circle through each point and its neighbours. */
export function radiiOf(points: Point[]): number[] {
  return points.slice(1, -1).map((b, k) => {
    const [a, c] = [points[k], points[k + 2]];
    const twiceArea = Math.abs((b.x - a.x) * (c.z - a.z) - (b.z - a.z) * (c.x - a.x));
    return (runBetween(a, b) * runBetween(b, c) * runBetween(a, c)) / (2 * twiceArea);
  });
}
