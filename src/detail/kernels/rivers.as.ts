// AssemblyScript. Finds the nearest river for each sample of a square, two samples at a time; river-index.ts binds it.
import { floored, maxOf, minOf, pairAt } from "../../math/kernels/scalars.as";
import { edge, levelSum, place, weightSum } from "./buffers.as";

/** The square's first column and row, in the raster that it is a part of. */
let firstColumn: f64 = 0;
let firstRow: f64 = 0;
let side = 0;
let spacing: f64 = 1;
let withLevels = false;

@inline function both(value: f64): v128 { return f64x2.splat(value); }
@inline function putPair(address: usize, pair: v128, mask: v128): void {
  v128.store64_lane(address, f32x4.demote_f64x2_zero(v128.bitselect(pair, pairAt(address), mask)), 0);
}

export function beginRivers(column: i32, row: i32, squareSide: i32, metres: f64, wantsLevels: bool): void {
  firstColumn = column;
  firstRow = row;
  side = squareSide;
  spacing = metres;
  withLevels = wantsLevels;
  for (let at: usize = 0; at < <usize>(4 * side * side); at += 16) v128.store(edge + at, f32x4.splat(Infinity));
  if (!withLevels) return;
  memory.fill(levelSum, 0, 4 * side * side);
  memory.fill(weightSum, 0, 4 * side * side);
}

/** Adds a water level to the sums of two samples. The nearer that it is, the more it counts. */
@inline function addLevel(i: usize, level: v128, outside: v128, limit: f64, mask: v128): void {
  const nearness = f64x2.div(f64x2.add(f64x2.sub(both(limit), outside), both(0.1)), f64x2.add(f64x2.pmax(outside, both(0)), both(4)));
  const weight = f64x2.mul(f64x2.mul(nearness, nearness), nearness);
  putPair(levelSum + 4 * i, f64x2.add(pairAt(levelSum + 4 * i), f64x2.mul(weight, level)), mask);
  putPair(weightSum + 4 * i, f64x2.add(pairAt(weightSum + 4 * i), weight), mask);
}

/**
 * Draws the stretch from `point` to the one `stride` further on, out to `limit` metres past its banks. It starts at
 * (`x`, `z`) from the raster's corner. Returns whether it is the nearest so far to any sample.
 */
export function drawStretch(
  point: f64, stride: f64, x: f64, z: f64, dx: f64, dz: f64, level: f64, fall: f64, halfWidth: f64, widening: f64, limit: f64,
): bool {
  const radius = limit + halfWidth + maxOf(widening, 0);
  const squared = dx * dx + dz * dz;
  const inverse = 1 / (squared === 0 ? 1 : squared);
  const west = maxOf(ceil((x + minOf(dx, 0) - radius) / spacing), firstColumn);
  const east = minOf(floor((x + maxOf(dx, 0) + radius) / spacing), firstColumn + <f64>(side - 1));
  const north = minOf(floor((z + maxOf(dz, 0) + radius) / spacing), firstRow + <f64>(side - 1));
  let found = both(0);
  for (let row = maxOf(ceil((z + minOf(dz, 0) - radius) / spacing), firstRow); row <= north; row++) {
    const pz = both(row * spacing - z);
    let i = <usize>(floored(row - firstRow) * side + floored(west - firstColumn));
    for (let column = west; column <= east; column += 2, i += 2) {
      const columns = f64x2.add(both(column), f64x2(0, 1));
      const px = f64x2.sub(f64x2.mul(columns, both(spacing)), both(x));
      const along = f64x2.mul(f64x2.add(f64x2.mul(px, both(dx)), f64x2.mul(pz, both(dz))), both(inverse));
      // Short of 1, so that the place still names this stretch.
      const t = f64x2.pmin(f64x2.pmax(along, both(0)), both(0.9999));
      const offX = f64x2.sub(px, f64x2.mul(t, both(dx)));
      const offZ = f64x2.sub(pz, f64x2.mul(t, both(dz)));
      const away = f64x2.sqrt(f64x2.add(f64x2.mul(offX, offX), f64x2.mul(offZ, offZ)));
      const exact = f64x2.sub(f64x2.sub(away, both(halfWidth)), f64x2.mul(t, both(widening)));
      const outside = f64x2.promote_low_f32x4(f32x4.demote_f64x2_zero(exact));
      const isWithin = v128.and(f64x2.le(outside, both(limit)), f64x2.le(columns, both(east)));
      if (withLevels) addLevel(i, f64x2.sub(both(level), f64x2.mul(t, both(fall))), outside, limit, isWithin);
      const isNearest = v128.and(isWithin, f64x2.lt(outside, pairAt(edge + 4 * i)));
      putPair(edge + 4 * i, outside, isNearest);
      v128.store(place + 8 * i, v128.bitselect(f64x2.add(both(point), f64x2.mul(t, both(stride))), v128.load(place + 8 * i), isNearest));
      found = v128.or(found, isNearest);
    }
  }
  return v128.any_true(found);
}
