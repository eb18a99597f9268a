import type { Bitmap, MapRect } from "../bitmap.js";
import { MAX_BAKED_SIDE } from "../layout.js";

const blended = new Float32Array(4 * (MAX_BAKED_SIDE + 1));

/** One row of a map at a time, enlarged to the side that is being baked. */
export class MapRows {
  /** Four values a texel, each from 0 to 1. */
  readonly values = new Float32Array(4 * MAX_BAKED_SIDE);

  /** Enlarges one of the `side` rows. The map's side must be at most `side`. */
  read({ texels, width }: Bitmap, map: MapRect, row: number, side: number): void {
    const { values } = this;
    const scale = (side - 1) / (map.side - 1);
    const south = Math.min(Math.floor(row / scale), map.side - 2);
    const northShare = (row / scale - south) / 255;
    const southShare = 1 / 255 - northShare;
    const target = scale === 1 ? values : blended;
    for (let k = 0, at = 4 * ((map.y + south) * width + map.x); k < 4 * map.side; k++, at++)
      target[k] = texels[at] * southShare + texels[at + 4 * width] * northShare;
    for (let column = 0, at = 0; column < side && scale > 1; column++, at += 4) {
      const west = 4 * ((column / scale) | 0);
      const t = column / scale - west / 4;
      values[at] = blended[west] + (blended[west + 4] - blended[west]) * t;
      values[at + 1] = blended[west + 1] + (blended[west + 5] - blended[west + 1]) * t;
      values[at + 2] = blended[west + 2] + (blended[west + 6] - blended[west + 2]) * t;
      values[at + 3] = blended[west + 3] + (blended[west + 7] - blended[west + 3]) * t;
    }
  }
}

export function isBlank({ texels, width }: Bitmap, { x, y, side }: MapRect): boolean {
  for (let row = 0; row < side; row++)
    for (let k = 0, at = 4 * ((y + row) * width + x); k < 4 * side; k++) if (texels[at + k] > 0) return false;
  return true;
}
