import { blurred, mapped, nearestIndex, xOf, zOf } from "../../math/grid.js";
import { Noise4 } from "../../math/hash.js";
import { length2, smoothstep } from "../../math/portable.js";
import type { Random } from "../../math/random.js";
import type { LayersWith } from "../map.js";
import { type CoarseWorld, POINT_STRIDE, POINT_X, POINT_Z } from "../world.js";

/** Metres, from trough to crest. The ground's bounds leave room for no more than this share of a cell. */
const HIGHEST_DUNE = 16;
const CELL_SHARE = 0.125;

/** Fills the layer dunes: sand gathers on hot, dry, gentle land, away from water. */
export function gatherSand(
  { map, rivers: { points }, settings }: CoarseWorld<LayersWith<"dunes">>,
  random: Random,
): void {
  if (settings.landform.type === "heightmap" || settings.erosion.type === "none") return;
  const {
    resolution: side,
    cellSize,
    layers: { elevation, rainfall, temperature, lake },
  } = map;
  const patches = new Noise4(random.int32(), 30 * cellSize);
  const wet = mapped(elevation, (height, i) => Number(height <= 0 || lake[i] > 0));
  for (let k = 0; k < points.length; k += POINT_STRIDE)
    wet[nearestIndex(map, points[k + POINT_X], points[k + POINT_Z])] = 1;
  const suited = mapped(elevation, (_, i) => {
    const humidity = rainfall[i] / (330 + 26 * temperature[i]);
    if (wet[i] || temperature[i] < 10 || humidity > 0.4) return 0;
    patches.sample(xOf(map, i), zOf(map, i));
    const slope =
      length2(elevation[i + 1] - elevation[i - 1], elevation[i + side] - elevation[i - side]) / (2 * cellSize);
    return smoothstep(0.36, 0.24, humidity + 0.1 * patches.a) * smoothstep(0.15, 0.07, slope);
  });
  const fields = blurred(suited, 2);
  const nearWater = blurred(wet, 1);
  const { dunes } = map.layers;
  const highest = Math.min(HIGHEST_DUNE, CELL_SHARE * cellSize);
  for (let i = 0; i < dunes.length; i++)
    dunes[i] = nearWater[i] > 0.001 ? 0 : Math.round(highest * smoothstep(0.4, 0.8, fields[i]));
}
