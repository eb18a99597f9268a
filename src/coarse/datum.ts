import { CRATON } from "../geology/contexts.js";
import { blurred, quantile } from "../math/grid.js";
import { resample } from "../math/resample.js";
import { quantize } from "./map.js";
import type { CoarseWorld } from "./world.js";

const WORKING_RESOLUTION = 128;
const BLUR_METRES = 1000;

/** Lays down the surface that the strata follow, before erosion cuts into them. */
export function strataStage(world: CoarseWorld): void {
  const { resolution, cellSize, layers } = world.map;
  const side = Math.min(WORKING_RESOLUTION, resolution);
  const radius = Math.min(BLUR_METRES / ((cellSize * resolution) / side), side / 6);
  resample(blurred(resample(layers.elevation, side), radius), resolution, layers.datum);
  quantize(layers.datum, 1 / 8);
  quantize(layers.boundaryDistance, 1 / 2);
  quantize(layers.maturity, 1 / 128);
  const land: number[] = [];
  const craton: number[] = [];
  for (let i = 0; i < layers.elevation.length; i += 7) {
    if (layers.elevation[i] > 0) (layers.context[i] === CRATON ? craton : land).push(layers.elevation[i]);
  }
  // Near the top of the tablelands, so that their canyons cut through the youngest beds.
  const heights = craton.length > 0 ? craton : land;
  world.datumLevel = heights.length > 0 ? Math.round(quantile(heights, 0.9)) : 0;
}
