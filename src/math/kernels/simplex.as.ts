// AssemblyScript. Fractal simplex noise over a whole grid, with the same bits as `fbm` in noise.ts gives at each point.
import { Bytes, Doubles } from "./arrays.as";
import { floored, maxOf } from "./scalars.as";

const SKEW = 0.5 * (sqrt<f64>(3) - 1);
const UNSKEW = (3 - sqrt<f64>(3)) / 6;
/** The x and z of the twelve gradients. */
const GRADIENTS = memory.data<f64>([1, 1, -1, 1, 1, -1, -1, -1, 1, 0, -1, 0, 1, 0, -1, 0, 0, 1, 0, -1, 0, 1, 0, -1]);

/** What the lattice's corner (`column`, `row`) adds at the offset (`x`, `z`) from it. */
@inline function fromCorner(shuffled: Bytes, column: i32, row: i32, x: f64, z: f64): f64 {
  const gradient = GRADIENTS + 16 * <usize>(<u32>shuffled[column + shuffled[row]] % 12);
  const near = maxOf(0.5 - x * x - z * z, 0);
  return near * near * (near * near) * (load<f64>(gradient) * x + load<f64>(gradient, 8) * z);
}

/** Adds one octave to a row of `count` sums. Its samples lie at `origin + column * cellSize`, before they are scaled. */
export function addOctave(
  sums: Doubles, first: i32, count: i32, shuffled: Bytes, origin: f64, cellSize: f64, frequency: f64, shift: f64, z: f64, weight: f64,
): void {
  for (let k = 0; k < count; k++) {
    const x = (origin + <f64>k * cellSize) * frequency + shift;
    const skew = (x + z) * SKEW;
    const column = floor(x + skew);
    const row = floor(z + skew);
    const unskew = (column + row) * UNSKEW;
    const dx = x - (column - unskew);
    const dz = z - (row - unskew);
    const i = floored(column) & 255;
    const j = floored(row) & 255;
    const east = <i32>(dx > dz);
    const near = fromCorner(shuffled, i, j, dx, dz);
    const middle = fromCorner(shuffled, i + east, j + 1 - east, dx - <f64>east + UNSKEW, dz - <f64>(1 - east) + UNSKEW);
    const far = fromCorner(shuffled, i + 1, j + 1, dx - 1 + 2 * UNSKEW, dz - 1 + 2 * UNSKEW);
    sums[first + k] += weight * (70 * (near + middle + far));
  }
}

/** `values` starts as zeros. `shuffled` is the permutation table. */
export function fillFbm(
  values: Doubles, shuffled: Bytes, origin: f64, cellSize: f64, shift: f64, wavelength: f64, octaves: i32, persistence: f64,
): void {
  const side = values.side;
  let total = 0.0;
  for (let octave = 0, weight = 1.0, frequency = 1 / wavelength; octave < octaves; octave++) {
    for (let row = 0; row < side; row++) {
      const z = (origin + <f64>row * cellSize) * frequency + <f64>octave * 17.3;
      addOctave(values, row * side, side, shuffled, origin, cellSize, frequency, shift, z, weight);
    }
    total += weight;
    weight *= persistence;
    frequency *= 2;
  }
  for (let i = 0, count = values.length; i < count; i++) values[i] /= total;
}
