import { bilinear } from "../math/grid.js";
import type { CoarseMap } from "./map.js";
import { LAPSE_RATE } from "./constants.js";

/** °C at ground of some height, which is colder where it stands above the coarse map's. */
export function groundTemperature(map: CoarseMap, x: number, z: number, height: number): number {
  const climb = Math.max(height, 0) - Math.max(bilinear(map, map.layers.elevation, x, z), 0);
  return bilinear(map, map.layers.temperature, x, z) - LAPSE_RATE * climb;
}
