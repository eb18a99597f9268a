import { blurred, distanceField, maximum } from "../../math/grid.js";
import { lerp, smoothstep } from "../../math/portable.js";
import { runKernel } from "../../math/run-kernel.js";
import type { CoarseMap } from "../map.js";
import { openSeaDepth } from "./coast.js";

/** An enclosed sea that covers less of the world than this silts up. */
const MIN_SEA_SHARE = 0.004;
const HALVINGS = 14;

/** Fills `sea`, and returns how many cells it covers. */
function markSeaBelow(sea: Uint8Array, field: Float32Array, level: number): number {
  return runKernel("markSeaBelow", [sea], field, level, MIN_SEA_SHARE * field.length);
}

/** The level of `field` at which the sea covers `ratio` of it. */
export function levelForSea(field: Float32Array, ratio: number): number {
  const sorted = field.slice().sort();
  const sea = new Uint8Array(field.length);
  let low = Math.floor(ratio * (sorted.length - 1));
  let high = sorted.length - 1;
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = (low + high) >> 1;
    if (markSeaBelow(sea, field, sorted[middle]) < ratio * field.length) low = middle;
    else high = middle;
  }
  return sorted[high];
}

/** `field` less `level`, with small enclosed seas turned into low land. */
export function aboveSea(field: Float32Array, level: number): Float32Array {
  const sea = new Uint8Array(field.length);
  markSeaBelow(sea, field, level);
  return field.map((value, i) => (sea[i] || value > level ? value - level : 0.002 + 0.2 * (level - value)));
}

/** Metres, from `offshore`, which is 0 at the coast and 1 in the deep: a shelf, and then a slope. */
export function seaFloor(offshore: number, size: number): number {
  return -openSeaDepth(size) * (0.3 * Math.min(offshore, 0.4) + 0.88 * smoothstep(0.22, 1, offshore));
}

/** Stretches the land so that its top stands at `peak` metres. */
export function raiseLandTo(heights: Float32Array, peak: number): void {
  const gain = peak / maximum(heights);
  for (let i = 0; i < heights.length; i++) if (heights[i] > 0) heights[i] *= gain;
}

/** Cells to the coast: positive on land, negative at sea, and smoothed so that the grid's steps do not show. */
export function coastDistance(side: number, isLand: (cell: number) => boolean, smoothing: number): Float32Array {
  const toLand = distanceField(side, isLand);
  const toSea = distanceField(side, (cell) => !isLand(cell));
  return blurred(
    toSea.map((inland, i) => (inland > 0 ? inland - 0.5 : 0.5 - toLand[i])),
    smoothing,
  );
}

/** Old in the heights and on the plains, with young tablelands between where `tableland` is near 1. */
export function ageLand({ layers }: CoarseMap, peak: number, tableland: (cell: number) => number): void {
  for (let i = 0; i < layers.maturity.length; i++)
    layers.maturity[i] = lerp(lerp(0.8, 0.2, tableland(i)), 1, smoothstep(0.15, 0.4, layers.elevation[i] / peak));
}
