// AssemblyScript. Four floats at a time, under names short enough to read as formulas.
// Only exactly rounded operations are used, so every engine gives the same bits.

@inline export function all(value: f32): v128 { return f32x4.splat(value); }
@inline export function plus(a: v128, b: v128): v128 { return f32x4.add(a, b); }
@inline export function minus(a: v128, b: v128): v128 { return f32x4.sub(a, b); }
@inline export function times(a: v128, b: v128): v128 { return f32x4.mul(a, b); }
@inline export function over(a: v128, b: v128): v128 { return f32x4.div(a, b); }
@inline export function scaled(a: v128, factor: f32): v128 { return f32x4.mul(a, all(factor)); }
@inline export function least(a: v128, b: v128): v128 { return f32x4.pmin(a, b); }
@inline export function most(a: v128, b: v128): v128 { return f32x4.pmax(a, b); }
@inline export function positive(a: v128): v128 { return most(a, all(0)); }
@inline export function within(a: v128, low: f32, high: f32): v128 { return least(most(a, all(low)), all(high)); }
/** `base + rate * a`. */
@inline export function line(base: f32, rate: f32, a: v128): v128 { return plus(all(base), scaled(a, rate)); }
@inline export function mix(from: v128, to: v128, t: v128): v128 { return plus(from, times(minus(to, from), t)); }
@inline export function pick(mask: v128, yes: v128, no: v128): v128 { return v128.bitselect(yes, no, mask); }

/** Reads or writes four words, from the one at `index` on. */
@inline export function at(array: usize, index: i32): v128 { return v128.load(array + ((<usize>index) << 2)); }
@inline export function put(array: usize, index: i32, value: v128): void { v128.store(array + ((<usize>index) << 2), value); }
@inline export function floatAt(array: usize, index: i32): f32 { return load<f32>(array + ((<usize>index) << 2)); }
@inline export function putFloat(array: usize, index: i32, value: f32): void { store<f32>(array + ((<usize>index) << 2), value); }
@inline export function intAt(array: usize, index: i32): i32 { return load<i32>(array + ((<usize>index) << 2)); }
@inline export function putInt(array: usize, index: i32, value: i32): void { store<i32>(array + ((<usize>index) << 2), value); }

/** One word in all four lanes. */
@inline export function allAt(array: usize, index: i32): v128 { return v128.load32_splat(array + ((<usize>index) << 2)); }

/** `first`, `first + 1` and so on. */
@inline export function counting(first: i32): v128 { return i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3)); }

/** All ones in the lanes whose byte, from the one at `index` on, is not zero. */
@inline export function flagsAt(bytes: usize, index: i32): v128 {
  return i32x4.ne(i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(v128.load32_zero(bytes + <usize>index))), i32x4.splat(0));
}

/** 0 at `from` and 1 at `to`, and straight between. */
@inline export function rise(from: f32, to: f32, value: v128): v128 {
  return within(scaled(minus(value, all(from)), 1 / (to - from)), 0, 1);
}

/** The same, eased at both ends. */
@inline export function ramp(from: f32, to: f32, value: v128): v128 {
  const t = rise(from, to, value);
  return times(times(t, t), line(3, -2, t));
}

/** `hash2` for four columns of a row. */
@inline export function hashes(key: i32, column: i32, row: i32): v128 {
  return mixed(v128.xor(i32x4.splat(key ^ (row * 0x165667b1)), i32x4.mul(counting(column), i32x4.splat(0x27d4eb2f))));
}

@inline export function mixed(bits: v128): v128 {
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 15)), i32x4.splat(<i32>0x85ebca6b));
  bits = i32x4.mul(v128.xor(bits, i32x4.shr_u(bits, 13)), i32x4.splat(<i32>0xc2b2ae35));
  return v128.xor(bits, i32x4.shr_u(bits, 16));
}

/** Whole floats within ±4 million as integers, by their bits: the instruction for it is slow on many processors. */
@inline export function wholes(floats: v128): v128 {
  return i32x4.sub(plus(floats, all(12582912)), all(12582912));
}

/** Unlike `min` and `max`, these spend no time on NaN. */
@inline export function lesser(a: f32, b: f32): f32 { return f32x4.extract_lane(least(all(a), all(b)), 0); }
@inline export function greater(a: f32, b: f32): f32 { return f32x4.extract_lane(most(all(a), all(b)), 0); }

@inline export function rest(a: v128): v128 { return minus(all(1), a); }
@inline export function saturate(a: v128): v128 { return within(a, 0, 1); }
/** `aRate * a + bRate * b`. */
@inline export function sum(aRate: f32, a: v128, bRate: f32, b: v128): v128 { return plus(scaled(a, aRate), scaled(b, bRate)); }
@inline export function blend(from: v128, to: v128, t: f32): v128 { return mix(from, to, all(t)); }
@inline export function isAnyAbove(a: v128, limit: f32): bool { return v128.any_true(f32x4.gt(a, all(limit))); }

/** The words at four indices. */
@inline export function gathered(array: usize, indices: v128): v128 {
  return i32x4(
    intAt(array, i32x4.extract_lane(indices, 0)),
    intAt(array, i32x4.extract_lane(indices, 1)),
    intAt(array, i32x4.extract_lane(indices, 2)),
    intAt(array, i32x4.extract_lane(indices, 3)),
  );
}

/** Stores the first lanes of four vectors, then their second lanes, and so on. */
@inline export function putTransposed(array: usize, index: i32, a: v128, b: v128, c: v128, d: v128): void {
  const lowAb = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const lowCd = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const highAb = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const highCd = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  put(array, index, v128.shuffle<f64>(lowAb, lowCd, 0, 2));
  put(array, index + 4, v128.shuffle<f64>(lowAb, lowCd, 1, 3));
  put(array, index + 8, v128.shuffle<f64>(highAb, highCd, 0, 2));
  put(array, index + 12, v128.shuffle<f64>(highAb, highCd, 1, 3));
}
