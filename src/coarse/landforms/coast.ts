import { length2, smoothstep } from "../../math/portable.js";
import type { CoarseMap } from "../map.js";
import { scaleOf } from "../settings.js";

/** Metres of water beyond the world's edge. */
export function openSeaDepth(size: number): number {
  return Math.round(20 + 700 * scaleOf(size).vertical);
}

/** 0 in the middle of the world and 1 at its edge, with rounded corners. */
export function edgeFraction(x: number, z: number, size: number): number {
  return (2 * Math.sqrt(length2(x * x, z * z))) / size;
}

/** Takes the outermost samples down to the open sea's floor, whatever a landform left there. */
export function sinkRim(map: CoarseMap, size: number, rimCells: number): void {
  const { elevation } = map.layers;
  const side = map.resolution;
  const floor = -openSeaDepth(size);
  for (let row = 0, i = 0; row < side; row++) {
    for (let column = 0; column < side; column++, i++) {
      const inward = Math.min(column, row, side - 1 - column, side - 1 - row);
      if (inward < rimCells) elevation[i] += (floor - elevation[i]) * smoothstep(rimCells, 1, inward);
    }
  }
}
