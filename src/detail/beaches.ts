import { hash2 } from "../math/hash.js";
import { lerp, smoothstep } from "../math/portable.js";
import type { PatchBuffers } from "./patch-buffers.js";
import type { PatchInputs } from "./sources.js";

/** Metres that land stays above the water that it holds in. */
const FREEBOARD = 0.25;
const BEACH_SAND = 2.5;
/** The levels of detail, 4 to 16 m, at which waves flatten the shore. */
const BEACH_LEVELS = [2, 3, 4];

/** Marks standing water, planes beaches along it, and keeps erosion from moving its shore or breaching its rim. */
export function shapeShores(patch: PatchBuffers, { shores, variation, coarse }: PatchInputs): void {
  const { side, cell, column, row, level, height, soil, slope, floor, wet, stillLevel } = patch;
  floor.fill(FREEBOARD);
  wet.fill(0);
  stillLevel.fill(Number.NEGATIVE_INFINITY);
  if (!shores.touches(column * cell, row * cell, side * cell)) return;
  const { cellSize } = coarse.map;
  const hasBeaches = BEACH_LEVELS.includes(level);
  for (let z = 0; z < side; z++) {
    if (!shores.touches(column * cell, (row + z) * cell, side * cell, 0)) continue;
    const { insides, levels } = shores.sampleRow(column * cell, (row + z) * cell, cell, side);
    for (let x = 0, i = z * side; x < side; x++, i++) {
      const inside = insides[x];
      if (inside <= -1) continue;
      const water = levels[x];
      let above = height[i] - water;
      if (Math.abs(above) < 12) {
        const nearShore = Math.min(inside + 1, 1);
        // Without this roughness, a low coast would follow the coarse grid.
        if (level > 3)
          above +=
            (hash2(patch.key + 3, column + x, row + z) / 2147483648) *
            0.02 *
            cell *
            smoothstep(12, 2, Math.abs(above)) *
            nearShore;
        if (hasBeaches) {
          variation.sample((column + x) * cell, (row + z) * cell);
          const top = (water > 0 ? 2 : 6) * (1.1 + 0.8 * variation.d);
          const planed = smoothstep(top, 0.15 * top, Math.abs(above)) * nearShore * smoothstep(0.7, 0.35, slope[i]);
          above *= 1 - 0.42 * planed * smoothstep(0.03, 0.12, slope[i]);
          soil[i] = lerp(soil[i], Math.max(soil[i], BEACH_SAND), planed);
        }
      }
      const rim = FREEBOARD - cellSize * Math.abs(inside) * (0.4 + 6 * Math.abs(inside));
      above = Math.max(above, rim);
      height[i] = water + above;
      if (inside <= 0) {
        floor[i] = Math.max(water + rim, FREEBOARD);
        continue;
      }
      stillLevel[i] = water;
      wet[i] = above < 0 ? 1 : 0;
      floor[i] = water + Math.max(Math.min(0.4 * above, FREEBOARD + 0.1 * above), rim, 0);
    }
  }
}
