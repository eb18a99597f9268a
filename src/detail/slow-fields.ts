import { smoothstep } from "../math/portable.js";
import type { PatchBuffers } from "./patch-buffers.js";

/** The wavelength, in metres, of the noise that varies gullies, benches, soil and beaches. */
export const VARIATION_WAVELENGTH = 900;

/** Metres of soil that a climate gives level ground. */
export function restingSoil(rainfall: number): number {
  return 0.35 + 1.25 * smoothstep(150, 1300, rainfall);
}

function isZero(values: Float32Array, start: number, count: number): boolean {
  for (let i = start; i < start + count; i++) if (values[i] !== 0) return false;
  return true;
}

/** Fills fields that vary slowly from their values on a sparse lattice, in the order that `valuesAt` gives them. */
export function fillSlowFields(
  patch: PatchBuffers,
  fields: Float32Array[],
  valuesAt: (x: number, z: number) => number[],
): void {
  const { side, cell, column, row, level, kernels, sourceA: lattices } = patch;
  const step = level < 3 ? 32 : level < 5 ? 8 : 4;
  const across = Math.ceil(side / step) + 1;
  const size = across * across;
  for (let p = 0; p < size; p++) {
    const values = valuesAt((column + (p % across) * step) * cell, (row + Math.floor(p / across) * step) * cell);
    for (let k = 0; k < values.length; k++) lattices[k * size + p] = values[k];
  }
  fields.forEach((field, k) => {
    // Most patches have no ice, sand or cliff.
    if (isZero(lattices, k * size, size)) field.fill(0);
    else kernels.spread(lattices.byteOffset + 4 * k * size, across, step, field.byteOffset);
  });
}
