import { nearestIndex, xOf, zOf } from "../../math/grid.js";
import { bell, length2, lerp, smoothstep } from "../../math/portable.js";
import type { CoarseMap } from "../map.js";

export interface Volcano {
  x: number;
  z: number;
  /** Metres, at the foot. */
  radius: number;
  /** Metres above the ground it stands on. */
  height: number;
}

/** Adds a concave cone with a crater, and gives it a maturity, which is low so that erosion only furrows it. */
export function raiseVolcano(map: CoarseMap, { x, z, radius, height }: Volcano, age: number): void {
  const { elevation, maturity } = map.layers;
  const side = map.resolution;
  const first = nearestIndex(map, x - radius, z - radius);
  const last = nearestIndex(map, x + radius, z + radius);
  for (let start = first; start <= last; start += side) {
    for (let i = start; i <= start + (last % side) - (first % side); i++) {
      const out = length2(xOf(map, i) - x, zOf(map, i) - z) / radius;
      if (out >= 1) continue;
      elevation[i] += height * ((1 - out) * (1 - out) * (1.1 - 0.1 * out) - 0.17 * bell(out / 0.085));
      maturity[i] = lerp(maturity[i], age, smoothstep(0.95, 0.55, out));
    }
  }
}
