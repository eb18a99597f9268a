import { nearestIndex } from "../../math/grid.js";
import type { Random } from "../../math/random.js";
import { runKernel } from "../../math/run-kernel.js";
import type { LayersWith } from "../map.js";
import { gridIn } from "../settings.js";
import { type CoarseWorld, POINT_STRIDE, POINT_X, POINT_Z } from "../world.js";

/** Fills the layer dunes: sand gathers on hot, dry, gentle land, away from water. */
export function gatherSand(
  { map, rivers: { points }, settings }: CoarseWorld<LayersWith<"dunes">>,
  random: Random,
): void {
  if (settings.landform.type === "heightmap" || settings.erosion.type === "none") return;
  const { dunes, elevation, lake, rainfall, temperature } = map.layers;
  const wet = new Float32Array(dunes.length);
  for (let k = 0; k < points.length; k += POINT_STRIDE)
    wet[nearestIndex(map, points[k + POINT_X], points[k + POINT_Z])] = 1;
  runKernel("gatherSand", [dunes], wet, elevation, lake, rainfall, temperature, gridIn(settings, map), random.int32());
}
