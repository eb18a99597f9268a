import type { Site } from "../ecology/site.js";
import type { Ground } from "../ground/ground.js";
import { bilinear } from "../math/grid.js";
import { MAPS } from "./layout.js";
import { type Bitmap, texelOf } from "./bitmap.js";

/** The eight directions, from east through north. */
const EAST = [1, 1, 0, -1, -1, -1, 0, 1];
const NORTH = [0, 1, 1, 1, 0, -1, -1, -1];
/** The distances, in samples, at which the skyline is searched for on the level above the chunk's. */
const NEAR_STEPS = Int32Array.of(1, 2, 3, 5, 7, 10, 14);
const INVERSE_STEPS = Float64Array.from(NEAR_STEPS, (step) => 1 / step);
/** The same, two levels above that. */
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
  const margin = NEAR_STEPS[NEAR_STEPS.length - 1];
  const side = NEAR_SIDE + 2 * margin;
  const heights = heightsAround(ground, site, site.level + 1, NEAR_SIDE, margin);
  const far = farSkyline(ground, site);
  for (let row = 0; row < NEAR_SIDE; row++) {
    for (let column = 0; column < NEAR_SIDE; column++) {
      const i = (row + margin) * side + column + margin;
      const baseHeight = Math.max(heights[i], site.water.level[site.index(2 * column, 2 * row)]);
      const farColumn = Math.min(column >> 2, FAR_SIDE - 2);
      const farRow = Math.min(row >> 2, FAR_SIDE - 2);
      const u = column / 4 - farColumn;
      const v = row / 4 - farRow;
      let hidden = 0;
      for (let direction = 0; direction < 8; direction++) {
        const south = 16 * (farRow * FAR_SIDE + farColumn) + 2 * direction;
        const north = south + 16 * FAR_SIDE;
        let rise =
          ((far[south] - baseHeight * far[south + 1]) * (1 - u) +
            (far[south + 16] - baseHeight * far[south + 17]) * u) *
            (1 - v) +
          ((far[north] - baseHeight * far[north + 1]) * (1 - u) +
            (far[north + 16] - baseHeight * far[north + 17]) * u) *
            v;
        const stride = NORTH[direction] * side + EAST[direction];
        const inverseDistance = 1 / (2 * site.cell * (direction & 1 ? Math.SQRT2 : 1));
        for (let n = 0; n < NEAR_STEPS.length; n++) {
          const near = (heights[i + stride * NEAR_STEPS[n]] - baseHeight) * inverseDistance * INVERSE_STEPS[n];
          if (near > rise) rise = near;
        }
        const at =
          texelOf(bitmap, direction < 4 ? MAPS.skylineNorth : MAPS.skylineSouth, column, row) + (direction & 3);
        const sine = rise > 0 ? rise / Math.sqrt(1 + rise * rise) : 0;
        bitmap.texels[at] = 255 * sine;
        hidden += 0.09 * sine * (sine + 0.5);
      }
      // The shaders' `skyVisibilityOf` gives the same.
      bitmap.texels[texelOf(bitmap, MAPS.debris, column, row) + 3] = 255 * Math.max(1 - hidden, 0.3);
    }
  }
}
