// AssemblyScript. Smooth noise, four samples at a time, that neighbouring patches share.
import { all, at, counting, gathered, line, minus, mixed, plus, put, scaled, times, wholes } from "../../math/kernels/lanes.as";
import { column, row } from "./buffers.as";

/** Samples after which a table of noise repeats. Each row has four more, so that a read may run past its end. */
const PERIOD = 256;
const ROW = PERIOD + 4;
const TABLE_BYTES = 4 * PERIOD * ROW;

/** Tables whose lattices are 2.3, 4.5 and 20 samples apart. Reading one costs a tenth of working it out. */
export const FINE = memory.data(3 * TABLE_BYTES, 16);
export const MIDDLE = FINE + TABLE_BYTES;
export const BROAD = MIDDLE + TABLE_BYTES;

/** From -1 to 1. */
@inline function corner(bits: v128): v128 {
  return scaled(f32x4.convert_i32x4_s(mixed(bits)), <f32>(1.0 / 2147483648.0));
}

/** A lattice point is numbered `east` times its column plus `north` times its row, and the numbers repeat after `count`. */
function latticeNoise(key: i32, u: v128, v: v128, east: f32, north: f32, count: f32): v128 {
  const s = minus(u, f32x4.floor(u));
  const t = minus(v, f32x4.floor(v));
  const first = plus(scaled(f32x4.floor(u), east), scaled(f32x4.floor(v), north));
  let sum = all(0);
  for (let k = 0; k < 4; k++) {
    const number = plus(first, all(<f32>(k & 1) * east + <f32>(k >> 1) * north));
    const wrapped = minus(number, scaled(f32x4.floor(scaled(plus(number, all(0.5)), 1 / count)), count));
    const a = k & 1 ? s : minus(all(1), s);
    const b = k >> 1 ? t : minus(all(1), t);
    const weight = times(times(times(a, a), line(3, -2, a)), times(times(b, b), line(3, -2, b)));
    sum = plus(sum, times(weight, corner(i32x4.add(i32x4.mul(wholes(wrapped), i32x4.splat(0x27d4eb2f)), i32x4.splat(key)))));
  }
  return sum;
}

/** From -1 to 1, with one random value to the unit square. */
export function valueNoise(key: i32, u: v128, v: v128): v128 {
  return latticeNoise(key * 0x165667b1, u, v, 1, 257, 65536);
}

/** The lattice runs `p` points east and `q` north in one period, which turns it off the grid. They must share no factor. */
function fillRow(table: usize, z: i32, p: f32, q: f32): void {
  for (let x = 0; x < ROW; x += 4) {
    const east = scaled(f32x4.convert_i32x4_s(counting(x)), <f32>1 / <f32>PERIOD);
    const north = <f32>z / <f32>PERIOD;
    put(table, z * ROW + x, latticeNoise(<i32>p, line(q * north, p, east), line(p * north, -q, east), p, -q, p * p + q * q));
  }
}

let isFilled = false;

/** Call before any table is read. */
export function fillNoiseTables(): void {
  if (isFilled) return;
  isFilled = true;
  for (let z = 0; z < PERIOD; z++) {
    fillRow(FINE, z, 98, 53);
    fillRow(MIDDLE, z, 50, 27);
    fillRow(BROAD, z, 11, 6);
  }
}

@inline function indexOf(key: i32, x: i32, z: i32): i32 {
  const shift = key * 0x27d4eb2f;
  return ((z + (shift >> 16)) & (PERIOD - 1)) * ROW + ((x + (shift >>> 24)) & (PERIOD - 1));
}

/** For four samples of the patch from (x, z) on. Each key reads the table from another place. */
@inline export function noiseOver(table: usize, key: i32, x: i32, z: i32): v128 {
  return at(table, indexOf(key, column + x, row + z));
}

/** At four samples of a table. */
@inline export function noiseAt(table: usize, x: v128, z: v128): v128 {
  const columns = v128.and(i32x4.trunc_sat_f32x4_s(x), i32x4.splat(PERIOD - 1));
  const rows = v128.and(i32x4.trunc_sat_f32x4_s(z), i32x4.splat(PERIOD - 1));
  return gathered(table, i32x4.add(i32x4.mul(rows, i32x4.splat(ROW)), columns));
}

/** For four samples of the patch from (x, z) on: `a` times the global column, plus `b` times the global row. */
@inline export function along(x: i32, z: i32, a: f32, b: f32): v128 {
  return plus(scaled(f32x4.convert_i32x4_s(counting(column + x)), a), all(<f32>(row + z) * b));
}
