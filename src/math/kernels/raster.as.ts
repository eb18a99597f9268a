// AssemblyScript. Filters and measures on a square raster; grid.ts binds them.
import { arraysEnd, Bytes, doubles, Floats, floats, freeFrom, Ints, ints } from "./arrays.as";
import { minOf, pairAt } from "./scalars.as";

export function blurRow(values: Floats, result: Floats, start: i32, side: i32, radius: i32): void {
  const share = 1 / <f64>(2 * radius + 1);
  const last = start + side - 1;
  let sum: f64 = 0;
  for (let k = -radius; k <= radius; k++) sum += values[max(min(start + k, last), start)];
  for (let i = start; i <= last; i++) {
    result[i] = sum * share;
    sum += values[min(i + radius + 1, last)] - values[max(i - radius, start)];
  }
}

/** All columns a row at a time, which the processor's cache can follow. The last pair may run into the next row. */
export function blurColumns(values: Floats, result: Floats, side: i32, radius: i32): void {
  const share = f64x2.splat(1 / <f64>(2 * radius + 1));
  const sums = doubles(side + 1);
  for (let k = -radius; k <= radius; k++)
    for (let column = 0, start = max(min(k, side - 1), 0) * side; column < side; column++) sums[column] += values[start + column];
  for (let row = 0; row < side; row++) {
    const ahead = values.address + 4 * <usize>(min(row + radius + 1, side - 1) * side);
    const behind = values.address + 4 * <usize>(max(row - radius, 0) * side);
    for (let offset: usize = 0, to = result.address + 4 * <usize>(row * side); offset < 4 * <usize>side; offset += 8) {
      const sum = v128.load(sums.address + 2 * offset);
      v128.store64_lane(to + offset, f32x4.demote_f64x2_zero(f64x2.mul(sum, share)), 0);
      v128.store(sums.address + 2 * offset, f64x2.add(sum, f64x2.sub(pairAt(ahead + offset), pairAt(behind + offset))));
    }
  }
}

/** Applies a tent filter, made of two boxes of `radius` samples, and returns the same raster. */
export function blur(values: Floats, radius: f64): Floats {
  const end = arraysEnd;
  const side = values.side;
  const reach = <i32>Math.round(radius);
  const scratch = floats(values.length);
  for (let box = 0; box < 2; box++) {
    for (let row = 0; row < side; row++) blurRow(values, scratch, row * side, side, reach);
    blurColumns(scratch, values, side, reach);
  }
  freeFrom(end);
  return values;
}

/** One row of a sweep, which goes forwards for a `step` of 1 and backwards for -1. */
export function sweepDistances(distance: Floats, first: i32, side: i32, step: i32, hasRowBehind: bool): void {
  for (let column = 0, i = first; column < side; column++, i += step) {
    let least = distance[i];
    if (least === 0) continue;
    if (hasRowBehind) {
      const behind = i - step * side;
      least = minOf(least, distance[behind] + 1);
      if (column > 0) least = minOf(least, distance[behind - step] + Math.SQRT2);
      if (column < side - 1) least = minOf(least, distance[behind + step] + Math.SQRT2);
    }
    distance[i] = column > 0 ? minOf(least, distance[i - step] + 1) : least;
  }
}

/** Takes 0 for a source and twice the side elsewhere, and gives the chamfer distance in cells to the nearest source. */
export function spreadDistances(distance: Floats): Floats {
  const side = distance.side;
  for (let row = 0; row < side; row++) sweepDistances(distance, row * side, side, 1, row > 0);
  for (let row = 0; row < side; row++) sweepDistances(distance, (side - row) * side - 1, side, -1, row > 0);
  return distance;
}

/** Rounds to a multiple of `step`, a power of two. */
export function quantize(values: Floats, step: f64): void {
  const inverse = f64x2.splat(1 / step);
  for (let at = values.address, end = at + 4 * <usize>values.length; at < end; at += 8) {
    const steps = f64x2.floor(f64x2.add(f64x2.mul(pairAt(at), inverse), f64x2.splat(0.5)));
    v128.store64_lane(at, f32x4.demote_f64x2_zero(f64x2.mul(steps, f64x2.splat(step))), 0);
  }
}

@inline function claim(labels: Ints, belongs: Bytes, cell: i32, label: i32, pending: Ints, count: i32): i32 {
  if (labels[cell] !== 0 || belongs[cell] === 0) return count;
  labels[cell] = label;
  pending[count] = cell;
  return count + 1;
}

/** Numbers from 1 the patches of cells that belong, joined along their edges, and counts their cells. Returns how many there are. */
export function labelRegions(labels: Ints, sizes: Ints, belongs: Bytes): i32 {
  const side = labels.side;
  const length = labels.length;
  const pending = ints(length);
  let label = 0;
  for (let start = 0; start < length; start++) {
    let count = claim(labels, belongs, start, label + 1, pending, 0);
    label += count;
    while (count > 0) {
      const cell = pending[--count];
      const column = cell % side;
      sizes[label]++;
      if (column > 0) count = claim(labels, belongs, cell - 1, label, pending, count);
      if (column < side - 1) count = claim(labels, belongs, cell + 1, label, pending, count);
      if (cell >= side) count = claim(labels, belongs, cell - side, label, pending, count);
      if (cell < length - side) count = claim(labels, belongs, cell + side, label, pending, count);
    }
  }
  return label;
}

/** Lists the cells whose value is above `limit`, and returns how many there are. */
export function listAbove(cells: Ints, values: Floats, limit: f64): i32 {
  let count = 0;
  for (let i = 0, length = values.length; i < length; i++) if (values[i] > limit) cells[count++] = i;
  return count;
}
