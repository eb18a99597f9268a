/** Where a map lies in a bitmap: a square of samples that spans a chunk, edges included, from texel (`x`, `y`). */
export interface MapRect {
  x: number;
  y: number;
  side: number;
}

/** RGBA bytes, row by row. */
export interface Bitmap {
  width: number;
  rows: number;
  texels: Uint8ClampedArray;
}

export function blankBitmap(width: number, rows: number): Bitmap {
  return { width, rows, texels: new Uint8ClampedArray(4 * width * rows) };
}

export function texelOf({ width }: Bitmap, { x, y }: MapRect, column: number, row: number): number {
  return 4 * ((y + row) * width + x + column);
}

/** Writes one texel. Each value runs from 0 to 1. */
export function putRgba({ texels }: Bitmap, at: number, r: number, g: number, b: number, a: number): void {
  texels[at] = 255 * r;
  texels[at + 1] = 255 * g;
  texels[at + 2] = 255 * b;
  texels[at + 3] = 255 * a;
}

/** Writes one texel: a 24-bit integer, high byte first, and then `last`. */
export function putUint24({ texels }: Bitmap, at: number, value: number, last: number): void {
  texels[at] = value >> 16;
  texels[at + 1] = (value >> 8) & 255;
  texels[at + 2] = value & 255;
  texels[at + 3] = last;
}

export const copyOfBitmap = (bitmap: Bitmap): Bitmap => ({ ...bitmap, texels: bitmap.texels.slice() });
