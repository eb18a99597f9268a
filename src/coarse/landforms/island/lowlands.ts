import { blurred, maximum } from "../../../math/grid.js";
import { lerp, smoothstep } from "../../../math/portable.js";
import { carveValleys } from "../../erosion/valleys.js";
import type { CoarseMap } from "../../map.js";

/** Metres over which soil creep rounds the lowlands. */
const CREEP_REACH = 24;
/** Of the ground's height, the most that its broad valleys take. */
const VALLEY_DEPTH = 0.7;
const VALLEY_ERODIBILITY = 0.1;
/** Metres. */
const LOWEST_LAND = 0.1;

/**
 * Streams cut the same pattern at any scale, which on a small island leaves a gully every few paces.
 * Real soil creeps into those, so the lowlands keep only broad valleys while the mountains keep their edges.
 */
export function roundLowlands(map: CoarseMap, key: number): void {
  const { elevation } = map.layers;
  const top = maximum(elevation);
  const land = elevation.map((height) => (height > 0 ? 1 : 0));
  // A mean over land alone, or the sea would drag every headland down to a beach.
  const creep = (heights: Float32Array, metres: number): Float32Array => {
    const [sums, shares] = [heights.map((height, i) => height * land[i]), land].map((values) =>
      blurred(values, metres / map.cellSize),
    );
    return elevation.map((height, i) => (land[i] ? Math.max(sums[i] / shares[i], LOWEST_LAND) : height));
  };
  const broad = creep(elevation, CREEP_REACH);
  const valleys = broad.slice();
  const floor = broad.map((height) => height * (1 - VALLEY_DEPTH));
  carveValleys(map, valleys, { floor, maxCut: top, erodibility: VALLEY_ERODIBILITY, key });
  const rounded = creep(valleys, CREEP_REACH / 4);
  for (let i = 0; i < elevation.length; i++) {
    if (elevation[i] > 0) elevation[i] = lerp(rounded[i], elevation[i], smoothstep(0.14, 0.5, broad[i] / top));
  }
}
