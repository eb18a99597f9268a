import type { Ground } from "../../ground/ground.js";
import { TILE_CELLS, TILE_SIDE } from "../../ground/tiles.js";
import { BLOCK, blockOf } from "../../math/blocks.js";
import { BORDER_SAMPLES, SKIRT_DEPTH } from "../layout.js";

/** The geometry that closes the sides of a chunk where passages cross them. */
export interface ChunkBorder {
  /** For each of the `BORDER_SAMPLES`, the lowest that the skirt may hang without crossing a passage. */
  skirtFloors: Float32Array;
  /**
   * Triangle vertices for the south, east, north and west sides. They replace the rest of the skirt, and close the
   * passages on that side.
   */
  caps: Float32Array[];
}

/** Caps stand this many metres inside the chunk, so that they are in front of a neighbour's skirt. */
const INSET = 0.05;

/** The heights of the highest and the lowest underground air in a column. */
function voidsUnder({ volumes }: Ground, x: number, z: number, height: number): [number, number] {
  let highest = Number.NEGATIVE_INFINITY;
  let lowest = Number.POSITIVE_INFINITY;
  for (const level of volumes.touchedLevels(blockOf(x), blockOf(z))) {
    const box = { x, y: level * BLOCK, z, wide: 1, high: BLOCK, long: 1 };
    volumes.applyVoids(new Float64Array(BLOCK).fill(-1), box).forEach((value, k) => {
      if (value > 0 && box.y + k <= height)
        [highest, lowest] = [Math.max(highest, box.y + k), Math.min(lowest, box.y + k)];
    });
  }
  return [highest, lowest];
}

export function borderOf(ground: Ground, tileX: number, tileZ: number): ChunkBorder {
  const heights = ground.tileHeights(tileX, tileZ);
  const openings = ground.tileOpenings(tileX, tileZ);
  const voids = Array.from(BORDER_SAMPLES, (i) =>
    voidsUnder(
      ground,
      tileX * TILE_CELLS + (i % TILE_SIDE),
      tileZ * TILE_CELLS + Math.floor(i / TILE_SIDE),
      heights[i],
    ),
  );
  const after = (k: number, steps = 1): number => (k + steps + BORDER_SAMPLES.length) % BORDER_SAMPLES.length;
  const skirtFloors = Float32Array.from(BORDER_SAMPLES, (i, k) =>
    Math.min(Math.max(voids[after(k, -1)][0], voids[k][0], voids[after(k)][0]) + 1, heights[i]),
  );
  const caps = [0, 1, 2, 3].map((side) => {
    const corners: number[] = [];
    for (let k = side * TILE_CELLS; k < (side + 1) * TILE_CELLS; k++) {
      const isOpen = Boolean(openings?.[BORDER_SAMPLES[k]] || openings?.[BORDER_SAMPLES[after(k)]]);
      if (!isOpen && !Number.isFinite(skirtFloors[k]) && !Number.isFinite(skirtFloors[after(k)])) continue;
      const foot = Math.min(heights[BORDER_SAMPLES[k]] - SKIRT_DEPTH, voids[k][1] - 1, voids[after(k)][1] - 1);
      const corner = (end: number, isTop: boolean): number[] => [
        (BORDER_SAMPLES[end] % TILE_SIDE) + [0, -INSET, 0, INSET][side],
        isTop ? (isOpen ? heights[BORDER_SAMPLES[end]] : Math.max(skirtFloors[end], foot)) : foot,
        Math.floor(BORDER_SAMPLES[end] / TILE_SIDE) + [INSET, 0, -INSET, 0][side],
      ];
      const a = corner(k, true);
      const b = corner(after(k), true);
      const c = corner(k, false);
      const d = corner(after(k), false);
      corners.push(...a, ...b, ...c, ...b, ...d, ...c);
    }
    return new Float32Array(corners);
  });
  return { skirtFloors, caps };
}
