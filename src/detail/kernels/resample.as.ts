// AssemblyScript. Into and out of a patch. A parent window has side / 2 + 3 samples a side, and the patch starts on its second.
import { all, at, counting, floatAt, minus, mix, most, plus, put, scaled, times } from "../../math/kernels/lanes.as";
import { side, workD } from "./buffers.as";

@inline function putInterleaved(array: usize, index: i32, even: v128, odd: v128): void {
  put(array, index, v128.shuffle<f32>(even, odd, 0, 4, 1, 5));
  put(array, index + 4, v128.shuffle<f32>(even, odd, 2, 6, 3, 7));
}

/** The cubic's value half-way between `b` and `c`, in a form that leaves a level surface exactly level. */
@inline function halfway(a: v128, b: v128, c: v128, d: v128): v128 {
  const inner = plus(b, c);
  return plus(scaled(inner, 0.5), scaled(minus(inner, plus(a, d)), 0.0625));
}

// Each doubles the rows into scratch first. A row may run on into the next, which is written after it.

export function upsampleCubic(parent: usize, result: usize): void {
  const from = side / 2 + 3;
  for (let z = 0; z < from; z++) {
    for (let x = 0, p = z * from + 1; x < side; x += 8, p += 4) {
      putInterleaved(workD, z * side + x, at(parent, p), halfway(at(parent, p - 1), at(parent, p), at(parent, p + 1), at(parent, p + 2)));
    }
  }
  for (let z = 0; z < side; z += 2) {
    for (let x = 0, p = (z / 2 + 1) * side; x < side; x += 4, p += 4) {
      put(result, z * side + x, at(workD, p));
      put(result, (z + 1) * side + x, halfway(at(workD, p - side), at(workD, p), at(workD, p + side), at(workD, p + 2 * side)));
    }
  }
}

@inline function between(a: v128, b: v128, greatest: bool): v128 {
  return greatest ? most(a, b) : scaled(plus(a, b), 0.5);
}

/** Between samples it takes the mean, or else the greatest, which keeps a thin line such as a stream whole. */
export function upsample(parent: usize, result: usize, greatest: bool): void {
  const from = side / 2 + 3;
  for (let z = 1; z < from - 1; z++) {
    for (let x = 0, p = z * from + 1; x < side; x += 8, p += 4) {
      putInterleaved(workD, z * side + x, at(parent, p), between(at(parent, p), at(parent, p + 1), greatest));
    }
  }
  for (let z = 0; z < side; z += 2) {
    for (let x = 0, p = (z / 2 + 1) * side; x < side; x += 4, p += 4) {
      put(result, z * side + x, at(workD, p));
      put(result, (z + 1) * side + x, between(at(workD, p), at(workD, p + side), greatest));
    }
  }
}

/** Fills a patch from a lattice of `across`² values that lie `step` samples apart, a multiple of four. */
export function spread(lattice: usize, across: i32, step: i32, result: usize): void {
  const perStep = <f32>1 / <f32>step;
  for (let z = 0; z < across; z++) {
    for (let x = 0; x < side; x += 4) {
      const p = z * across + x / step;
      const t = scaled(plus(all(<f32>(x % step)), f32x4(0, 1, 2, 3)), perStep);
      put(workD, z * side + x, mix(all(floatAt(lattice, p)), all(floatAt(lattice, p + 1)), t));
    }
  }
  for (let z = 0; z < side; z++) {
    const t = all(<f32>(z % step) * perStep);
    for (let x = 0, p = (z / step) * side; x < side; x += 4, p += 4) put(result, z * side + x, mix(at(workD, p), at(workD, p + side), t));
  }
}

/** Copies a field without its rim, times the weights of its column and its row. */
export function cropWeighted(field: usize, rim: i32, weights: usize, result: usize): void {
  const span = side - 2 * rim;
  for (let z = 0; z < span; z++) {
    const weight = floatAt(weights, z);
    for (let x = 0, i = (z + rim) * side + rim; x < span; x += 4, i += 4) put(result, z * span + x, times(at(field, i), scaled(at(weights, x), weight)));
  }
}

/** Adds `rows` rows of `columns` floats to those of a window. Both arrays go by their own strides. */
export function addRows(from: usize, fromStride: i32, to: usize, toStride: i32, columns: i32, rows: i32): void {
  for (let z = 0; z < rows; z++) {
    for (let x = 0, i = z * toStride; x < columns; x += 4, i += 4) {
      const isWanted = i32x4.lt_s(counting(x), i32x4.splat(columns));
      put(to, i, plus(at(to, i), v128.and(at(from, z * fromStride + x), isWanted)));
    }
  }
}
