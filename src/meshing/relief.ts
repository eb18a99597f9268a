import type { Region } from "../detail/window.js";
import type { Ground } from "../ground/ground.js";
import type { Allocator } from "../math/arena.js";
import { smoothstep } from "../math/portable.js";
import { type Bitmap, blankBitmap, putRgba } from "./bitmap.js";

/** The extra samples that convexity needs on each side. */
const MARGIN = 2;

/** Paints the normal's x and z, the convexity and the gullies of a region. */
export function paintRelief(ground: Ground, region: Region, memory: Allocator): Bitmap {
  const { level } = region;
  const cell = 1 << level;
  const side = region.side + 2 * MARGIN;
  const padded = { level, column: region.column - MARGIN, row: region.row - MARGIN, side };
  const { height, flow } = ground.window(padded, ["height", "flow"], memory);
  const bitmap = blankBitmap(region.side, region.side);
  const reach = MARGIN * side;
  for (let row = 0; row < region.side; row++) {
    for (let column = 0, i = (row + MARGIN) * side + MARGIN; column < region.side; column++, i++) {
      const west = (height[i - 1] - height[i + 1]) / (2 * cell);
      const south = (height[i - side] - height[i + side]) / (2 * cell);
      const up = 1 / Math.sqrt(west * west + south * south + 1);
      const around = (height[i - MARGIN] + height[i + MARGIN] + height[i - reach] + height[i + reach]) / 4;
      const convexity = ((height[i] - around) * up) / cell;
      const gully = smoothstep(2 * cell, 9 * cell, flow[i]);
      putRgba(
        bitmap,
        4 * (row * region.side + column),
        0.5 + (west * up) / 2,
        0.5 + (south * up) / 2,
        0.5 + convexity,
        gully,
      );
    }
  }
  return bitmap;
}
