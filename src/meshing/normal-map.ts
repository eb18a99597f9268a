import type { Region } from "../detail/window.js";
import type { Ground } from "../ground/ground.js";
import type { Allocator } from "../math/arena.js";
import { smoothstep } from "../math/portable.js";
import { type Bitmap, type MapRect, putRgba, texelOf } from "./bitmap.js";

/** The extra samples that convexity needs on each side of a normal map. */
const NORMAL_MAP_MARGIN = 2;

/** Paints the normals, convexity and gullies of a region that has as many samples as `rect`. */
export function paintNormalMap(
  bitmap: Bitmap,
  rect: MapRect,
  ground: Ground,
  corner: Omit<Region, "side">,
  memory: Allocator,
): void {
  const { level } = corner;
  const cell = 1 << level;
  const side = rect.side + 2 * NORMAL_MAP_MARGIN;
  const region = { level, column: corner.column - NORMAL_MAP_MARGIN, row: corner.row - NORMAL_MAP_MARGIN, side };
  const { height, flow } = ground.window(region, ["height", "flow"], memory);
  const reach = NORMAL_MAP_MARGIN * side;
  for (let row = 0; row < rect.side; row++) {
    for (let column = 0, i = (row + NORMAL_MAP_MARGIN) * side + NORMAL_MAP_MARGIN; column < rect.side; column++, i++) {
      const west = (height[i - 1] - height[i + 1]) / (2 * cell);
      const south = (height[i - side] - height[i + side]) / (2 * cell);
      const up = 1 / Math.sqrt(west * west + south * south + 1);
      const around =
        (height[i - NORMAL_MAP_MARGIN] + height[i + NORMAL_MAP_MARGIN] + height[i - reach] + height[i + reach]) / 4;
      const convexity = ((height[i] - around) * up) / cell;
      const gully = smoothstep(2 * cell, 9 * cell, flow[i]);
      putRgba(
        bitmap,
        texelOf(bitmap, rect, column, row),
        0.5 + (west * up) / 2,
        0.5 + (south * up) / 2,
        0.5 + convexity,
        gully,
      );
    }
  }
}
