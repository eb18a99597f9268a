import { type CoarseSettings, scaleOf } from "./settings.js";

/** Metres, in the default world, of a basin that holds a sea of its own. */
const INLAND_SEA_DEPTH = 45;

/** Returns 1 for each of `heights` that lies under the sea. */
export type SeaFinder = (settings: CoarseSettings, heights: Float32Array) => Uint8Array;

/** 1 for ground below sea level that the open sea can reach. Hollows inland are not sea, unless they go below `deep`. */
function seaMask(heights: Float32Array, deep: number): Uint8Array {
  const side = Math.sqrt(heights.length);
  const sea = new Uint8Array(heights.length);
  const pending = new Int32Array(heights.length);
  let count = 0;
  const visit = (cell: number): void => {
    if (cell < 0 || cell >= sea.length || sea[cell] || heights[cell] > 0) return;
    sea[cell] = 1;
    pending[count++] = cell;
  };
  for (let k = 0, last = sea.length - 1; k < side; k++)
    for (const cell of [k, last - k, k * side, last - k * side]) visit(cell);
  for (let cell = 0; cell < sea.length; cell++) if (heights[cell] < deep) visit(cell);
  while (count > 0) {
    const cell = pending[--count];
    visit(cell - 1);
    visit(cell + 1);
    visit(cell - side);
    visit(cell + side);
  }
  return sea;
}

/** Landforms other than the tectonic one draw their own coasts, so for them all ground at or below zero is sea. */
function findSea({ landform }: CoarseSettings, heights: Float32Array, deep: number): Uint8Array {
  if (landform.type === "tectonic") return seaMask(heights, deep);
  return new Uint8Array(heights.map((height) => (height > 0 ? 0 : 1)));
}

export const findOpenSea: SeaFinder = (settings, heights) => findSea(settings, heights, Number.NEGATIVE_INFINITY);

/** Also counts deep basins inland, such as the Caspian. */
export const findAllSeas: SeaFinder = (settings, heights) =>
  findSea(settings, heights, -INLAND_SEA_DEPTH * scaleOf(settings.size).vertical);
