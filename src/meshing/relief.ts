import type { Region } from "../detail/window.js";
import type { Ground } from "../ground/ground.js";
import { addressOf, siteArena } from "../math/site-memory.js";
import type { Bitmap } from "./bitmap.js";
import { kernelBitmap, mapKernels } from "./map-kernels.js";

/** The extra samples that convexity needs on each side. */
const MARGIN = 2;

/** Paints the normal's x and z, the convexity and the gullies of a region. */
export function paintRelief(ground: Ground, { level, column, row, side }: Region): Bitmap {
  const padded = { level, column: column - MARGIN, row: row - MARGIN, side: side + 2 * MARGIN };
  const { height, flow } = ground.window(padded, ["height", "flow"], siteArena());
  const bitmap = kernelBitmap(side, side);
  mapKernels().paintRelief(addressOf(height), addressOf(flow), side, MARGIN, 1 << level, addressOf(bitmap.texels));
  return bitmap;
}
