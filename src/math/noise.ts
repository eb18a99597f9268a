import { buildPermutationTable, createNoise2D } from "simplex-noise";
import type { Grid } from "./grid.js";
import { clamp } from "./portable.js";
import type { Random } from "./random.js";
import { runKernel } from "./run-kernel.js";

export type Noise = (x: number, z: number) => number;

/** Fractal noise in [-1, 1] whose largest features are `wavelength` across. */
export function fbm(random: Random, wavelength: number, octaves: number, persistence = 0.5, lacunarity = 2): Noise {
  const simplex = createNoise2D(() => random.float());
  // Simplex noise is zero at its origin, which would be the middle of every world.
  const shift = random.range(10, 200);
  return (x, z) => {
    let sum = 0;
    let total = 0;
    for (let octave = 0, weight = 1, frequency = 1 / wavelength; octave < octaves; octave++) {
      sum += weight * simplex(x * frequency + shift, z * frequency + octave * 17.3);
      total += weight;
      weight *= persistence;
      frequency *= lacunarity;
    }
    return sum / total;
  };
}

/** The same at every sample of a grid, in a fraction of the time. */
export function fbmOver(
  grid: Grid,
  random: Random,
  wavelength: number,
  octaves: number,
  persistence = 0.5,
): Float64Array {
  const shuffled = buildPermutationTable(() => random.float());
  const shift = random.range(10, 200);
  const values = new Float64Array(grid.resolution * grid.resolution);
  runKernel("fillFbm", [values], shuffled, grid.origin, grid.cellSize, shift, wavelength, octaves, persistence);
  return values;
}

/** Ridged multifractal noise in [0, 1]: sharp crests, with the detail gathered on them. */
export function ridged(random: Random, wavelength: number, octaves: number): Noise {
  const simplex = createNoise2D(() => random.float());
  const shift = random.range(10, 200);
  return (x, z) => {
    let sum = 0;
    let total = 0;
    for (let octave = 0, weight = 1, gate = 1, frequency = 1 / wavelength; octave < octaves; octave++) {
      const fold = 1 - Math.abs(simplex(x * frequency + shift, z * frequency + octave * 17.3));
      const crest = fold * fold * gate;
      gate = clamp(crest * 2, 0, 1);
      sum += weight * crest;
      total += weight;
      weight *= 0.5;
      frequency *= 2.2;
    }
    return sum / total;
  };
}
