// From a search's nodes to a line that a vehicle can follow.
import { type Point, shareAlong } from "../ground/area.js";
import type { BuiltGround } from "../ground/built-ground.js";
import type { FeatureFilter } from "../ground/feature-list.js";
import type { PlacedFeature } from "../ground/feature.js";
import { clamp, length2, lerp, smoothstep } from "../math/portable.js";
import type { Vector } from "../math/vector.js";

/** The plots that hold an end of a route, each with the height of that end. */
export type EndPlots = ReadonlyMap<PlacedFeature, number>;

/** Metres between a route's points. */
export const POINT_SPACING = 4;
/**
 * Smoothing out the grid's wiggles may move the line by the first number of metres, and fades out by the second. A
 * hairpin would move more, so it is left alone.
 */
const STRAIGHTENING = [2, 5];
/** Metres from an existing road's middle within which a route that runs along it takes its line. */
const SNAP = 9;
/** A road 5 m wide leaves a plot unchanged if its middle is this many metres away. */
const PLOT_CLEARANCE = 6;

export const lengthOf = (line: readonly Point[]): number =>
  line.slice(1).reduce((sum, { x, z }, k) => sum + length2(x - line[k].x, z - line[k].z), 0);

/** Spaces a line's points evenly, and keeps its ends. */
export function resampled(line: readonly Vector[]): Vector[] {
  const lengths = line.slice(1).map(({ x, z }, k) => length2(x - line[k].x, z - line[k].z));
  const total = lengths.reduce((sum, length) => sum + length, 0);
  const count = Math.max(Math.round(total / POINT_SPACING), 1);
  const points = [line[0]];
  for (let k = 1, segment = 0, behind = 0; k < count; k++) {
    const along = (k * total) / count;
    while (behind + lengths[segment] < along) behind += lengths[segment++];
    const from = line[segment];
    const to = line[segment + 1];
    const t = (along - behind) / lengths[segment];
    points.push({ x: lerp(from.x, to.x, t), y: lerp(from.y, to.y, t), z: lerp(from.z, to.z, t) });
  }
  return [...points, line[line.length - 1]];
}

/**
 * Blurs values, and keeps the ends. One round has a standard deviation of 0.7 samples, and the variances of the rounds
 * add up.
 */
export function smoothed(values: ArrayLike<number>, rounds: number): Float64Array {
  const result = Float64Array.from(values);
  for (let round = 0; round < rounds; round++) {
    for (let k = 1, before = result[0]; k < result.length - 1; k++) {
      const own = result[k];
      result[k] = (before + 2 * own + result[k + 1]) / 4;
      before = own;
    }
  }
  return result;
}

function smoothedLine(line: readonly Vector[], rounds: number): Vector[] {
  const [xs, zs] = [line.map(({ x }) => x), line.map(({ z }) => z)].map((values) => smoothed(values, rounds));
  return line.map(({ y }, k) => ({ x: xs[k], y, z: zs[k] }));
}

function blended(line: readonly Vector[], towards: readonly Point[], shares: ArrayLike<number>): Vector[] {
  return line.map(({ x, y, z }, k) => ({
    x: lerp(x, towards[k].x, shares[k]),
    y,
    z: lerp(z, towards[k].z, shares[k]),
  }));
}

export function rounded(path: readonly Vector[]): Vector[] {
  const close = smoothedLine(resampled(path), 3);
  const wide = smoothedLine(close, 24);
  const shares = close.map(({ x, z }, k) =>
    smoothstep(STRAIGHTENING[1], STRAIGHTENING[0], length2(x - wide[k].x, z - wide[k].z)),
  );
  return resampled(smoothedLine(blended(close, wide, smoothed(shares, 6)), 1));
}

/** The search's nodes are too far apart to thread a gap between plots, so this eases a line away from those that it grazes. */
export function clearOfPlots({ features }: BuiltGround, endPlots: EndPlots, line: Vector[]): Vector[] {
  const penaltyAt = (x: number, z: number): number =>
    features.at(x, z).reduce((sum, { placed }) => {
      const within = placed.isPlot && !endPlots.has(placed) ? PLOT_CLEARANCE - placed.outline.distanceTo(x, z) : 0;
      return within > 0 ? sum + within * within : sum;
    }, 0);
  if (!line.some(({ x, z }) => penaltyAt(x, z))) return line;
  let shifts: Float64Array = new Float64Array(line.length);
  const shifted = (k: number, more = 0): Vector => {
    const { x, y, z } = line[k];
    const before = line[k - 1] ?? line[k];
    const after = line[k + 1] ?? line[k];
    const scale = (shifts[k] + more) / length2(after.x - before.x, after.z - before.z);
    return { x: x + scale * (after.z - before.z), y, z: z - scale * (after.x - before.x) };
  };
  for (let round = 0; round < 24; round++) {
    const pushed = shifts.map((shift, k) => {
      const [left, right] = [shifted(k, -0.25), shifted(k, 0.25)].map(({ x, z }) => penaltyAt(x, z));
      return k > 0 && k < line.length - 1 ? shift + clamp(left - right, -1, 1) : 0;
    });
    shifts = smoothed(pushed, 1);
  }
  return resampled(line.map((_, k) => shifted(k)));
}

/** The nearest point on the middle of an existing road, within `reach` metres. */
export function nearestOnRoad(
  built: BuiltGround,
  { x, z }: Point,
  reach = SNAP,
  filter: FeatureFilter = ({ isRoad }) => isRoad,
): (Vector & { distance: number; radius: number; east: number; north: number }) | null {
  let nearest = null;
  for (const { placed, pieces } of built.features.at(x, z)) {
    const { points, radius } = placed.outline;
    for (const { first, end } of filter(placed) ? pieces : []) {
      for (let k = first; k < end; k++) {
        const from = points[k];
        const to = points[k + 1];
        const t = clamp(shareAlong(from, to, x, z), 0, 1);
        const on = { x: lerp(from.x, to.x, t), z: lerp(from.z, to.z, t) };
        const distance = length2(on.x - x, on.z - z);
        if (distance >= (nearest?.distance ?? reach)) continue;
        const length = length2(to.x - from.x, to.z - from.z);
        const y = lerp(built.levelOf(placed, k, 0), built.levelOf(placed, k + 1, 0), t);
        nearest = { ...on, y, distance, radius, east: (to.x - from.x) / length, north: (to.z - from.z) / length };
      }
    }
  }
  return nearest;
}

/** Where a line runs along an existing road, it takes that road's own line, and leaves it in a curve. */
export function merged(built: BuiltGround, line: readonly Vector[]): Vector[] {
  const roads = line.map((point) => nearestOnRoad(built, point));
  const isAlong = roads.map((road, k) => {
    if (!road || k === 0 || k === line.length - 1 || Math.abs(road.y - line[k].y) > 3) return 0;
    const east = line[k + 1].x - line[k - 1].x;
    const north = line[k + 1].z - line[k - 1].z;
    return Math.abs(east * road.east + north * road.north) > 0.8 * length2(east, north) ? 1 : 0;
  });
  if (!isAlong.includes(1)) return [...line];
  const shares = smoothed(isAlong, 12).map((share) => smoothstep(0.45, 0.95, share));
  return resampled(
    smoothedLine(
      blended(
        line,
        roads.map((road, k) => road ?? line[k]),
        shares,
      ),
      1,
    ),
  );
}
