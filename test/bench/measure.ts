import { createNoise2D } from "simplex-noise";
import { forkRandom } from "../../src/math/random.js";
import { median } from "../support/land.js";

export const MAP_SIDE = 512;
export const MAP_SAMPLES = MAP_SIDE * MAP_SIDE;

const random = forkRandom("bench", "noise");
const simplex = createNoise2D(() => random.float());

/** The unit of cost: six octaves of simplex noise in a plain loop, as a game would write it. */
export function noiseMap(heights = new Float32Array(MAP_SAMPLES)): Float32Array {
  for (let z = 0; z < MAP_SIDE; z++) {
    for (let x = 0; x < MAP_SIDE; x++) {
      let sum = 0;
      for (let octave = 0, weight = 1, frequency = 1 / 200; octave < 6; octave++, weight /= 2, frequency *= 2)
        sum += weight * simplex(x * frequency, z * frequency);
      heights[z * MAP_SIDE + x] = sum;
    }
  }
  return heights;
}

export async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** The median of what `run` returns, after one run that is not counted. */
export async function medianOf(runs: number, run: (index: number) => number | Promise<number>): Promise<number> {
  const results: number[] = [];
  for (let index = 0; index <= runs; index++) results.push(await run(index));
  return median(results.slice(1));
}

/** The smallest of three medians, since a slow spell here would make every figure look better. */
export async function noiseMapMs(): Promise<number> {
  const medians: number[] = [];
  for (let round = 0; round < 3; round++) medians.push(await medianOf(7, () => timed(noiseMap)));
  return Math.min(...medians);
}

export interface Row {
  measure: string;
  value: number;
  unit: string;
  /** Absent for a figure that is only for comparison. */
  atMost?: number;
  atLeast?: number;
  /** The same in plain units. */
  detail?: string;
}

/** A group of measurements. It is given the milliseconds of a noise map, timed just before it in the same process. */
export type Suite = (mapMs: number) => Promise<Row[]>;

export const inMs = (ms: number): string => `${ms.toPrecision(ms < 100 ? 3 : 4)} ms`;

/** Bytes on the heap and in buffers, after a full collection. */
export function liveBytes(): number {
  globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}
