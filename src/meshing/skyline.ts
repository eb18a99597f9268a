import type { Site } from "../ecology/site.js";
import type { Ground } from "../ground/ground.js";
import { bilinear } from "../math/grid.js";
import { addressOf } from "../math/site-memory.js";
import type { Bitmap } from "./bitmap.js";
import { MAPS } from "./layout.js";
import { addressOfMap, mapKernels } from "./map-kernels.js";

/** The eight directions, from east through north. */
const EAST = [1, 1, 0, -1, -1, -1, 0, 1];
const NORTH = [0, 1, 1, 1, 0, -1, -1, -1];
/** How many samples away the kernel searches for the near skyline, on the level above the chunk's. */
const NEAR_MARGIN = 14;
/** The distances, in samples, at which it is searched for two levels above that. */
const MIDDLE_STEPS = [5, 7, 9, 12, 16];
/** Beyond those steps, the coarse map is searched out to this many metres. */
const MAX_DISTANCE = 9000;
const NEAR_SIDE = MAPS.skylineNorth.side;
const FAR_SIDE = 9;

function heightsAround(ground: Ground, site: Site, level: number, side: number, margin: number): Float32Array {
  const column = site.left / (1 << level) - margin;
  const row = site.bottom / (1 << level) - margin;
  return ground.built.approximateHeights({ level, column, row, side: side + 2 * margin }, site.memory);
}

/**
 * Finds the highest far ground for each point of a sparse grid and each direction. It is stored as two floats: its
 * height divided by its distance, and 1 divided by that distance.
 */
function farSkyline(ground: Ground, site: Site): Float32Array {
  const { map } = ground.generator.coarse;
  const margin = MIDDLE_STEPS[MIDDLE_STEPS.length - 1];
  const side = FAR_SIDE + 2 * margin;
  const heights = heightsAround(ground, site, site.level + 3, FAR_SIDE, margin);
  const spacing = site.cell * 8;
  const found = site.memory.floats(FAR_SIDE * FAR_SIDE * 16);
  for (let k = 0; k < found.length / 2; k++) {
    const direction = k & 7;
    const column = (k >> 3) % FAR_SIDE;
    const row = Math.floor((k >> 3) / FAR_SIDE);
    const i = (row + margin) * side + column + margin;
    const baseHeight = Math.max(heights[i], site.water.level[site.index(8 * column, 8 * row)]);
    let steepest = Number.NEGATIVE_INFINITY;
    for (let n = 0, step = 0; n < MIDDLE_STEPS.length || step * spacing < MAX_DISTANCE; n++) {
      step = n < MIDDLE_STEPS.length ? MIDDLE_STEPS[n] : step * 1.3;
      const x = site.left + (column + EAST[direction] * step) * spacing;
      const z = site.bottom + (row + NORTH[direction] * step) * spacing;
      const height =
        n < MIDDLE_STEPS.length
          ? heights[i + (NORTH[direction] * side + EAST[direction]) * step]
          : bilinear(map, map.layers.elevation, x, z);
      const inverseDistance = 1 / (step * spacing * (direction & 1 ? Math.SQRT2 : 1));
      if ((height - baseHeight) * inverseDistance <= steepest) continue;
      steepest = (height - baseHeight) * inverseDistance;
      found[2 * k] = height * inverseDistance;
      found[2 * k + 1] = inverseDistance;
    }
  }
  return found;
}

/**
 * Paints a horizon map: how high the land rises in eight directions. The shaders use it for ambient occlusion in
 * valleys, and for hill shadows at any position of the sun.
 */
export function paintSkyline(bitmap: Bitmap, ground: Ground, site: Site): void {
  const near = heightsAround(ground, site, site.level + 1, NEAR_SIDE, NEAR_MARGIN);
  const [heights, far, levels] = [near, farSkyline(ground, site), site.water.level].map(addressOf);
  const [north, south, debris] = [MAPS.skylineNorth, MAPS.skylineSouth, MAPS.debris].map((map) =>
    addressOfMap(bitmap, map),
  );
  mapKernels().paintSkyline(heights, far, levels, 2 * site.cell, north, south, debris);
}
