// AssemblyScript. One double at a time, with the same bits as portable.ts and hash.ts give.
import { mixed } from "./lanes.as";

/** Unlike `min` and `max`, these have no branch for the processor to guess. */
@inline export function minOf(a: f64, b: f64): f64 { return f64x2.extract_lane(f64x2.pmin(f64x2.splat(a), f64x2.splat(b)), 0); }
@inline export function maxOf(a: f64, b: f64): f64 { return f64x2.extract_lane(f64x2.pmax(f64x2.splat(a), f64x2.splat(b)), 0); }
/** `low` must not be above `high`. */
@inline export function clamp(value: f64, low: f64, high: f64): f64 {
  return f64x2.extract_lane(f64x2.pmin(f64x2.pmax(f64x2.splat(value), f64x2.splat(low)), f64x2.splat(high)), 0);
}
@inline export function lerp(from: f64, to: f64, t: f64): f64 { return from + (to - from) * t; }
@inline export function smoothstep(from: f64, to: f64, value: f64): f64 {
  const t = clamp((value - from) / (to - from), 0, 1);
  return t * t * (3 - 2 * t);
}

/** Rounds to the nearest integer by its bits: the instruction for it is slow on many processors. */
@inline export function rounded(value: f64): i32 { return <i32>reinterpret<i64>(value + 6755399441055744.0); }
@inline export function floored(value: f64): i32 { return rounded(floor(value)); }

@inline export function hash2(key: i32, x: i32, z: i32): i32 {
  let bits = key ^ (x * 0x27d4eb2f) ^ (z * 0x165667b1);
  bits = (bits ^ (bits >>> 15)) * <i32>0x85ebca6b;
  bits = (bits ^ (bits >>> 13)) * <i32>0xc2b2ae35;
  return bits ^ (bits >>> 16);
}

@inline export function hashUnit(key: i32, x: i32, z: i32): f64 { return <f64>(hash2(key, x, z) >>> 8) / 16777216; }

/** The eased position within a unit square. */
@inline export function eased(place: f64): f64 {
  const t = place - floor(place);
  return t * t * (3 - 2 * t);
}

@inline export function valueNoise(key: i32, x: f64, z: f64): f64 {
  const columns = i32x4.add(i32x4.splat(floored(x) * 0x27d4eb2f), i32x4(0, 0, 0x27d4eb2f, 0x27d4eb2f));
  const rows = i32x4.add(i32x4.splat(floored(z) * 0x165667b1), i32x4(0, 0x165667b1, 0, 0x165667b1));
  // `hash2` at the two western corners, and then at the two eastern ones.
  const corners = mixed(v128.xor(v128.xor(columns, rows), i32x4.splat(key)));
  const u = eased(x);
  const west = f64x2.mul(f64x2.convert_low_i32x4_s(corners), f64x2.splat(1 - u));
  const sides = f64x2.add(west, f64x2.mul(f64x2.convert_low_i32x4_s(v128.shuffle<f64>(corners, corners, 1, 1)), f64x2.splat(u)));
  return lerp(f64x2.extract_lane(sides, 0), f64x2.extract_lane(sides, 1), eased(z)) / 2147483648;
}

/** Two floats as a pair of doubles. */
@inline export function pairAt(address: usize): v128 { return f64x2.promote_low_f32x4(v128.load64_zero(address)); }

/** A sample of a `Noise4`. */
@unmanaged export class NoiseSample {
  a: f64;
  b: f64;
  c: f64;
  d: f64;
}

/** `table` is that of the `Noise4`. */
export function sampleNoise(into: NoiseSample, table: usize, frequency: f64, x: f64, z: f64): void {
  const px = (x * 0.8 + z * 0.6) * frequency;
  const pz = (z * 0.8 - x * 0.6) * frequency;
  const west = <usize>(floored(px) & 63) << 4;
  const east = (west + 16) & 1023;
  const south = <usize>(floored(pz) & 63) << 10;
  const north = (south + 1024) & 65535;
  const u = eased(px);
  const v = eased(pz);
  const northEast = u * v;
  const northWest = v - northEast;
  for (let half: usize = 0; half < 2; half++) {
    const first = table + 8 * half;
    let sum = f64x2.mul(pairAt(first + south + west), f64x2.splat(1 - u - northWest));
    sum = f64x2.add(sum, f64x2.mul(pairAt(first + south + east), f64x2.splat(u - northEast)));
    sum = f64x2.add(sum, f64x2.mul(pairAt(first + north + west), f64x2.splat(northWest)));
    sum = f64x2.add(sum, f64x2.mul(pairAt(first + north + east), f64x2.splat(northEast)));
    v128.store(changetype<usize>(into) + 16 * half, sum);
  }
}

@inline export function length2(x: f64, z: f64): f64 { return sqrt(x * x + z * z); }

@inline function powerOfTwo(exponent: i32): f64 { return reinterpret<f64>(<i64>(max(min(exponent, 1023), -1022) + 1023) << 52); }

function log2(value: f64): f64 {
  const exponent = <i32>(reinterpret<u64>(value * Math.SQRT2) >> 52) - 1023;
  const mantissa = value * powerOfTwo(-exponent);
  const t = (mantissa - 1) / (mantissa + 1);
  const square = t * t;
  return <f64>exponent + (2 / Math.LN2) * t * (1 + square * (1.0 / 3 + square * (1.0 / 5 + square / 7)));
}

function exp2(value: f64): f64 {
  const whole = floor(value + 0.5);
  const x = (value - whole) * Math.LN2;
  return powerOfTwo(rounded(whole)) * (1 + x * (1 + (x / 2) * (1 + (x / 3) * (1 + (x / 4) * (1 + (x / 5) * (1 + x / 6))))));
}

export function pow(base: f64, exponent: f64): f64 { return base > 0 ? exp2(log2(base) * exponent) : 0; }

/** A cast would also round the numbers that are written inside it. */
@inline export function toFloat(value: f64): f32 { return <f32>value; }
