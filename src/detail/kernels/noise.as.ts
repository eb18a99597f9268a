// AssemblyScript. Smooth noise, four samples at a time, that neighbouring patches share.
import { all, counting, line, minus, mix, mixed, plus, scaled, times } from "../../math/kernels/lanes.as";
import { column, row } from "./canvas.as";

/** From -1 to 1. */
@inline function corner(bits: v128): v128 {
  return scaled(f32x4.convert_i32x4_s(mixed(bits)), <f32>(1.0 / 2147483648.0));
}

/** From -1 to 1, with one random value to the unit square. */
export function valueNoise(key: i32, u: v128, v: v128): v128 {
  const west = f32x4.floor(u);
  const south = f32x4.floor(v);
  const s = minus(u, west);
  const t = minus(v, south);
  const x0 = i32x4.mul(i32x4.trunc_sat_f32x4_s(west), i32x4.splat(0x27d4eb2f));
  const x1 = i32x4.add(x0, i32x4.splat(0x27d4eb2f));
  const z0 = i32x4.add(i32x4.mul(i32x4.trunc_sat_f32x4_s(south), i32x4.splat(0x165667b1)), i32x4.splat(key));
  const z1 = i32x4.add(z0, i32x4.splat(0x165667b1));
  const eastward = times(times(s, s), line(3, -2, s));
  const below = mix(corner(v128.xor(x0, z0)), corner(v128.xor(x1, z0)), eastward);
  const above = mix(corner(v128.xor(x0, z1)), corner(v128.xor(x1, z1)), eastward);
  return mix(below, above, times(times(t, t), line(3, -2, t)));
}

/** For four samples of the patch from (x, z) on: `a` times the global column, plus `b` times the global row. */
@inline export function along(x: i32, z: i32, a: f32, b: f32): v128 {
  return plus(scaled(f32x4.convert_i32x4_s(counting(column + x)), a), all(<f32>(row + z) * b));
}

/** Its lattice is `cells` apart, and turned so that it does not line up with the grid. */
export function noiseOver(key: i32, x: i32, z: i32, cells: f32): v128 {
  return valueNoise(key, along(x, z, 0.88 / cells, 0.47 / cells), along(x, z, -0.47 / cells, 0.88 / cells));
}
