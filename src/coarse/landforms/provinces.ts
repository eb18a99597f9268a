import { ABYSS, COLLISION, CRATON, TECTONIC_CONTEXTS } from "../../geology/contexts.js";
import { blurred, fillGrid, type Grid, maximum, nearestIndex } from "../../math/grid.js";
import { scaleOf } from "../settings.js";
import type { CoarseWorld } from "../world.js";

/** Land that is, broadly, above this share of the highest is a fold belt. */
const RANGE_SHARE = 0.62;

/** Land that the plates did not raise still needs a continent's rock under it, and folds under its ranges. */
export function fitProvinces({ map }: CoarseWorld, foldRanges: boolean): void {
  const { elevation, context } = map.layers;
  const broad = blurred(elevation, map.resolution / 64);
  const rangeFoot = foldRanges ? RANGE_SHARE * maximum(broad) : Number.POSITIVE_INFINITY;
  for (let i = 0; i < context.length; i++) {
    if (context[i] === ABYSS && Math.max(elevation[i], broad[i]) > 0) context[i] = CRATON;
    if (context[i] === CRATON && broad[i] > rangeFoot) context[i] = COLLISION;
  }
}

/** A context that the game chose holds everywhere, whatever the landform made. */
export function applyChosenContext({ map, settings }: CoarseWorld): void {
  if (settings.geology.context) map.layers.context.fill(TECTONIC_CONTEXTS.indexOf(settings.geology.context));
}

/** 1 where a context holds, blurred by some metres. */
export function shareOf({ map, settings }: CoarseWorld, grid: Grid, context: number, metres: number): Float32Array {
  const holds = fillGrid(grid, (x, z) => Number(map.layers.context[nearestIndex(map, x, z)] === context));
  return blurred(holds, (metres * scaleOf(settings.size).horizontal) / grid.cellSize);
}
