import { blurred, maximum } from "../../../math/grid.js";
import { lerp, smoothstep } from "../../../math/portable.js";
import { carveValleys } from "../../erosion/valleys.js";
import type { WorldMap } from "../../map.js";

/** Metres over which soil creep rounds the lowlands. */
const CREEP_REACH = 24;
/** Of the ground's height, the most that its broad valleys take. */
const VALLEY_DEPTH = 0.7;
const VALLEY_ERODIBILITY = 0.1;

/**
 * Streams cut the same pattern at any scale, which on a small island leaves a gully every few paces.
 * Real soil creeps into those, so the lowlands keep only broad valleys while the mountains keep their edges.
 */
export function roundLowlands(map: WorldMap, key: number): void {
  const { elevation } = map.layers;
  const top = maximum(elevation);
  const creep = (heights: Float32Array, metres: number): Float32Array =>
    blurred(
      heights.map((height) => Math.max(height, 0)),
      metres / map.cellSize,
    ).map((height, i) => (elevation[i] > 0 ? height : elevation[i]));
  const broad = creep(elevation, CREEP_REACH);
  const valleys = broad.slice();
  const floor = broad.map((height) => height * (1 - VALLEY_DEPTH));
  carveValleys(map, valleys, { floor, mostCut: top, erodibility: VALLEY_ERODIBILITY, key });
  const rounded = creep(valleys, CREEP_REACH / 4);
  for (let i = 0; i < elevation.length; i++) {
    if (elevation[i] > 0) elevation[i] = lerp(rounded[i], elevation[i], smoothstep(0.14, 0.5, broad[i] / top));
  }
}
