import { runKernel } from "../math/run-kernel.js";
import { type CoarseSettings, scaleOf } from "./settings.js";

/** Metres, in the default world, of a basin that holds a sea of its own. */
const INLAND_SEA_DEPTH = 45;

/** Returns 1 for each of `heights` that lies under the sea. */
export type SeaFinder = (settings: CoarseSettings, heights: Float32Array) => Uint8Array;

/** Landforms other than the tectonic one draw their own coasts, so for them all ground at or below zero is sea. */
function findSea({ landform }: CoarseSettings, heights: Float32Array, deep: number): Uint8Array {
  const sea = new Uint8Array(heights.length);
  if (landform.type === "tectonic") runKernel("markSea", [sea], heights, deep);
  else for (let i = 0; i < sea.length; i++) sea[i] = heights[i] > 0 ? 0 : 1;
  return sea;
}

export const findOpenSea: SeaFinder = (settings, heights) => findSea(settings, heights, Number.NEGATIVE_INFINITY);

/** Also counts deep basins inland, such as the Caspian. */
export const findAllSeas: SeaFinder = (settings, heights) =>
  findSea(settings, heights, -INLAND_SEA_DEPTH * scaleOf(settings.size).vertical);
