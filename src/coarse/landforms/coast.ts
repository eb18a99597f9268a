import { length2 } from "../../math/portable.js";
import { runKernel } from "../../math/run-kernel.js";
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
  runKernel("sinkRim", [map.layers.elevation], -openSeaDepth(size), rimCells);
}
