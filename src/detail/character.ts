import { bilinear } from "../math/grid.js";
import { smoothstep } from "../math/portable.js";
import type { Canvas } from "./canvas.js";
import type { PatchSources } from "./sources.js";

/** Metres over which gullies, benches, soil and beaches change their character. */
export const CHARACTER_WAVELENGTH = 900;

/** Metres of soil that a climate gives level ground. */
export function restingSoil(rainfall: number): number {
  return 0.35 + 1.25 * smoothstep(150, 1300, rainfall);
}

/** Fills fields that vary slowly from their values on a sparse lattice, in the order that `valuesAt` gives them. */
export function spreadLattices(
  canvas: Canvas,
  fields: Float32Array[],
  valuesAt: (x: number, z: number) => number[],
): void {
  const { side, cell, column, row, level, kernels, sourceA: lattices } = canvas;
  const step = level < 3 ? 32 : level < 5 ? 8 : 4;
  const across = Math.ceil(side / step) + 1;
  const size = across * across;
  for (let p = 0; p < size; p++) {
    const values = valuesAt((column + (p % across) * step) * cell, (row + Math.floor(p / across) * step) * cell);
    for (let k = 0; k < values.length; k++) lattices[k * size + p] = values[k];
  }
  fields.forEach((field, k) => {
    kernels.spread(lattices.byteOffset + 4 * k * size, across, step, field.byteOffset);
  });
}

/** Fills the canvas's weathering, gullying and prominence. */
export function readCharacter(canvas: Canvas, { character, coarse: { map } }: PatchSources): void {
  spreadLattices(canvas, [canvas.weathering, canvas.gullying, canvas.prominence], (x, z) => {
    const rainfall = bilinear(map, map.layers.rainfall, x, z);
    const dryness = smoothstep(1000, 250, rainfall);
    character.sample(x, z);
    return [
      restingSoil(rainfall) * (1 + 0.4 * character.c),
      smoothstep(-0.35, 0.75, character.a + 0.25 * dryness - 0.1),
      0.5 + 0.6 * dryness + 0.45 * character.b,
    ];
  });
}
