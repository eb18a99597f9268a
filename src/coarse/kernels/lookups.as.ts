// AssemblyScript. The tables that every thread derives from a coarse map; bounds.ts, shores.ts and river-index.ts in
// detail/ bind them, and say what they hold.
import { Bytes, Doubles, Floats, floats, Ints, Items, Shorts } from "../../math/kernels/arrays.as";
import { at, least, most, put } from "../../math/kernels/lanes.as";
import { spreadDistances } from "../../math/kernels/raster.as";
import { neighbourOffset } from "../../math/kernels/routing.as";
import { clamp, floored, length2, maxOf, minOf } from "../../math/kernels/scalars.as";
import { POINT_DEPTH, POINT_STRIDE, POINT_WIDTH, POINT_X, POINT_Y, POINT_Z } from "../constants";
import { Grid } from "./grid.as";

type Ring = Items<i8, i32>;

/** Metres inland that the sea's shore may reach, where cells are smaller than that. */
const BEACH_REACH = 64.0;
/** Cells, so that a lake's ring and the sea's never share a square. */
const LAKE_CLEARANCE = 5.0;

/** Gives each sample the least, or the greatest, of itself and its neighbours `step` before and after. */
function spread(values: Floats, step: i32, isLeast: bool): void {
  const before = values.slice();
  const end = values.length - step;
  for (let i = step; i < end; i += 4) {
    const a = at(before.address, i - step);
    const b = at(before.address, i);
    const c = at(before.address, i + step);
    put(values.address, i, isLeast ? least(least(a, b), c) : most(most(a, b), c));
  }
  for (let i = end; i < values.length; i++) values[i] = before[i];
}

/** Stretches the range of the four samples around a point of a river to hold its bed and its water. */
export function includeRiver(lows: Floats, highs: Floats, points: Floats, k: i32, grid: Grid): void {
  const column = floored(clamp((points[k + POINT_X] - grid.origin) / grid.cellSize, 0, grid.resolution - 2));
  const row = floored(clamp((points[k + POINT_Z] - grid.origin) / grid.cellSize, 0, grid.resolution - 2));
  for (let corner = 0; corner < 4; corner++) {
    const i = (row + (corner >> 1)) * grid.side + column + (corner & 1);
    lows[i] = minOf(lows[i], points[k + POINT_Y] - points[k + POINT_DEPTH] + 2);
    highs[i] = maxOf(highs[i], points[k + POINT_Y]);
  }
}

/** `floors` and `ceilings` both start as the elevation. */
export function includeRivers(floors: Floats, ceilings: Floats, points: Floats, grid: Grid): void {
  for (let k = 0; k < points.length; k += POINT_STRIDE) includeRiver(floors, ceilings, points, k, grid);
}

export function spreadBound(values: Floats, side: i32, isFloor: bool): void {
  spread(values, 1, isFloor);
  spread(values, side, isFloor);
}

export function widenBounds(floors: Floats, ceilings: Floats, grid: Grid): void {
  // Room for what the finer levels cut and build.
  const below = 4.5 + 0.012 * grid.cellSize;
  const above = 8 + 0.06 * grid.cellSize;
  for (let i = 0, count = floors.length; i < count; i++) {
    const relief = ceilings[i] - floors[i];
    floors[i] -= below + 0.095 * relief;
    ceilings[i] += above + 0.2 * relief;
  }
}

/** -1 past the ends of the raster. */
@inline function neighbourOf(i: i32, k: i32, side: i32): i32 {
  const next = i + neighbourOffset(k, side);
  return next < side * side ? max(next, -1) : -1;
}

/** The sea's mask is one sample wider than the sea. It cannot leak, and finer levels need room to move its coast. */
export function markWaterRow(ring: Ring, elevation: Floats, lake: Shorts, first: i32, side: i32): void {
  for (let i = first; i < first + side; i++) {
    let isWater = lake[i] > 0 || elevation[i] < 0;
    for (let k = 0; k < 8 && !isWater; k++) isWater = neighbourOf(i, k, side) >= 0 && elevation[neighbourOf(i, k, side)] < 0;
    ring[i] = isWater ? 1 : -1;
  }
}

function markBeaches(ring: Ring, elevation: Floats, lake: Shorts, grid: Grid): void {
  const fromSea = floats(ring.length);
  const fromLake = floats(ring.length);
  for (let i = 0; i < ring.length; i++) {
    fromSea[i] = elevation[i] < 0 && lake[i] === 0 ? 0 : 2 * grid.resolution;
    fromLake[i] = lake[i] > 0 ? 0 : 2 * grid.resolution;
  }
  spreadDistances(fromSea);
  spreadDistances(fromLake);
  for (let i = 0; i < ring.length; i++) if (fromSea[i] * grid.cellSize <= BEACH_REACH && fromLake[i] > LAKE_CLEARANCE) ring[i] = 1;
}

export function markRingRow(ring: Ring, body: Shorts, first: i32, side: i32): void {
  for (let i = first; i < first + side; i++) {
    for (let k = 0; k < 8 && ring[i] < 0; k++) {
      const next = neighbourOf(i, k, side);
      if (next < 0 || ring[next] !== 1) continue;
      ring[i] = 0;
      body[i] = body[next];
    }
  }
}

/** `body` starts as the layer lake. */
export function findShores(ring: Ring, body: Shorts, elevation: Floats, grid: Grid): void {
  const side = grid.side;
  for (let row = 0; row < side; row++) markWaterRow(ring, elevation, body, row * side, side);
  if (grid.cellSize < BEACH_REACH) markBeaches(ring, elevation, body, grid);
  for (let row = 0; row < side; row++) markRingRow(ring, body, row * side, side);
}

export function bucketOf(points: Floats, point: i32, buckets: Grid): i32 {
  const column = clamp((points[point * POINT_STRIDE + POINT_X] - buckets.origin) / buckets.cellSize, 0, buckets.resolution - 1);
  const row = clamp((points[point * POINT_STRIDE + POINT_Z] - buckets.origin) / buckets.cellSize, 0, buckets.resolution - 1);
  return floored(row) * buckets.side + floored(column);
}

/** `courses` has the first point and the count of each. `measures` gets the slack, and the length of all stretches. */
export function indexRivers(starts: Ints, stretches: Ints, toMouth: Bytes, measures: Doubles, points: Floats, courses: Ints, buckets: Grid): void {
  for (let course = 0; course < courses.length; course += 2) {
    for (let point = courses[course], last = point + courses[course + 1] - 1; point < last; point++) {
      const k = point * POINT_STRIDE;
      const next = k + POINT_STRIDE;
      const length = length2(points[next + POINT_X] - points[k + POINT_X], points[next + POINT_Z] - points[k + POINT_Z]);
      toMouth[point] = last - point;
      starts[bucketOf(points, point, buckets) + 1] += 1;
      measures[0] = maxOf(measures[0], length + points[next + POINT_WIDTH] / 2);
      measures[1] += length;
    }
  }
  for (let k = 1; k < starts.length; k++) starts[k] += starts[k - 1];
  const free = starts.slice();
  for (let course = 0; course < courses.length; course += 2) {
    for (let point = courses[course], last = point + courses[course + 1] - 1; point < last; point++) {
      const bucket = bucketOf(points, point, buckets);
      stretches[free[bucket]] = point;
      free[bucket] += 1;
    }
  }
}
