import { valueNoise } from "../../math/hash.js";
import { length2, lerp, pow, smoothstep } from "../../math/portable.js";
import type { Drainage } from "../erosion/stream-power.js";
import { scaleOf } from "../settings.js";
import type { CoarseWorld } from "../world.js";

/** The smallest catchment whose river planes a floor, in square kilometres of the default world. */
const MIN_CATCHMENT = 1.5;
/** The half-width of that river's floor, in metres. */
const MIN_FLOOR = 125;

/** Lowers the land to a bowl with a broad floor at `floor`, whose walls rise by `wall` within `radius` cells. */
export function carveBowl(
  heights: Float32Array,
  side: number,
  cell: number,
  floor: number,
  radius: number,
  wall: number,
): void {
  const reach = Math.floor(1.9 * radius);
  const column = cell % side;
  const row = Math.floor(cell / side);
  for (let z = Math.max(row - reach, 2); z <= Math.min(row + reach, side - 3); z++) {
    for (let x = Math.max(column - reach, 2); x <= Math.min(column + reach, side - 3); x++) {
      const out = (length2(x - column, z - row) / radius) * (1 + 0.2 * valueNoise(side, x / 2.3, z / 2.3));
      const bowl = floor + wall * (out < 1 ? out * out * out : 3 * out - 2);
      const i = z * side + x;
      if (bowl < heights[i]) heights[i] = lerp(heights[i], bowl, smoothstep(1.9, 1.1, out));
    }
  }
}

/** A river that swings for long enough planes a floor between bluffs, which sets the main valleys apart from the rest. */
export function planeFloors({ map, settings }: CoarseWorld, { receivers, area }: Drainage): void {
  const { elevation } = map.layers;
  const { horizontal, vertical } = scaleOf(settings.size);
  const metres = map.cellSize / horizontal;
  const before = elevation.slice();
  for (let cell = 0; cell < area.length; cell++) {
    const catchments = (area[cell] * metres * metres) / 1e6 / MIN_CATCHMENT;
    if (catchments < 1 || before[cell] <= 0) continue;
    const gradient = (before[cell] - Math.max(before[receivers[receivers[cell]]], 0)) / vertical / (2 * metres);
    const width = MIN_FLOOR * pow(catchments, 0.33) * lerp(0.5, 1, smoothstep(0.09, 0.02, gradient));
    carveBowl(elevation, map.resolution, cell, before[cell], width / metres, (0.07 + gradient) * width * vertical);
  }
}
