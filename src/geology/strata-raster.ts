import { INTRUSION_STEP } from "./constants.js";
import type { Strata } from "./strata.js";

/** -1 for a bed. */
export const intrudedRockOf = (unit: number): number => Math.floor(unit / INTRUSION_STEP) - 1;

/** The strata under a square of ground. Rasters have one sample more all round, which is left alone. */
export interface StrataRaster {
  /** Samples a side, that margin included. */
  side: number;
  /** The x and z of the first sample inside the margin, and the metres between samples. */
  x: number;
  z: number;
  spacing: number;
  heights: Float32Array;
  /** Results: the height of the top of the column, which is smooth where beds are not; and the unit. */
  tops: Float32Array;
  units: Float32Array;
}

function sampleAt(strata: Strata, raster: StrataRaster, column: number, row: number): void {
  const { side, x, z, spacing, heights, tops, units } = raster;
  const i = (row + 1) * side + column + 1;
  const rock = strata.sample(x + column * spacing, heights[i], z + row * spacing);
  units[i] = strata.context + (strata.intruded ? INTRUSION_STEP * (rock + 1) : 0);
  tops[i] = strata.depth + heights[i];
}

/** `side` must be odd. A sparse raster looks up every other sample, and those between only across a fault or a contact. */
export function sampleStrata(strata: Strata, raster: StrataRaster, isSparse: boolean): void {
  const { side, spacing, tops, units } = raster;
  // A row between two others comes after both.
  for (let turn = 0; turn < side - 2; turn++) {
    const row = turn === 0 ? 0 : turn + (turn & 1 ? 1 : -1);
    for (let step = 0; step < side - 2; step++) {
      const column = step === 0 ? 0 : step + (step & 1 ? 1 : -1);
      const i = (row + 1) * side + column + 1;
      const apart = !isSparse ? 0 : row & 1 ? side : column & 1;
      if (
        apart > 0 &&
        units[i - apart] === units[i + apart] &&
        Math.abs(tops[i - apart] - tops[i + apart]) < 3 * spacing
      ) {
        units[i] = units[i - apart];
        tops[i] = (tops[i - apart] + tops[i + apart]) / 2;
      } else sampleAt(strata, raster, column, row);
    }
  }
}
