import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import { type Bitmap, blankBitmap } from "../../src/adapter.js";

/** Babylon's numbers for compressed formats are WebGL's, and lie far above its own. */
const FIRST_COMPRESSED_FORMAT = 0x8000;

async function texelsOf(texture: BaseTexture, least: number): Promise<[ArrayBufferView | null, number, number]> {
  const { width, height } = texture.getSize();
  if (texture.textureFormat >= FIRST_COMPRESSED_FORMAT) {
    const { GetTextureDataAsync } = await import("@babylonjs/core/Misc/textureTools.js");
    return [await GetTextureDataAsync(texture, width, height), width, height];
  }
  let level = 0;
  while (texture.getInternalTexture()?.generateMipMaps && Math.min(width, height) >> (level + 1) >= least) level++;
  const isWhole = (size: number): boolean => size % (1 << level) === 0;
  // Babylon rounds the size of a mipmap up, and the GPU down.
  while (!isWhole(width) || !isWhole(height)) level--;
  return [await texture.readPixels(0, level), width >> level, height >> level];
}

/** A game's texture, which must be ready, at `side` texels each way. Its first row is the one at v = 0. */
export async function readTexture(texture: BaseTexture, side: number): Promise<Bitmap> {
  const [read, width, rows] = await texelsOf(texture, side);
  if (!read) throw new Error(`The texture "${texture.name}" cannot be read.`);
  const values = read as Uint8Array | Float32Array;
  const channels = values.length / (width * rows);
  const scale = values instanceof Float32Array ? 255 : 1;
  const bitmap = blankBitmap(side, side);
  for (let y = 0, at = 0; y < side; y++) {
    const v = ((y + 0.5) * rows) / side - 0.5 + rows;
    const [south, north] = [(Math.floor(v) % rows) * width, ((Math.floor(v) + 1) % rows) * width];
    for (let x = 0; x < side; x++) {
      const u = ((x + 0.5) * width) / side - 0.5 + width;
      const west = Math.floor(u) % width;
      const east = (west + 1) % width;
      for (let k = 0; k < 4; k++, at++) {
        const c = Math.min(k, channels - 1);
        const below =
          values[(south + west) * channels + c] * (1 - (u % 1)) + values[(south + east) * channels + c] * (u % 1);
        const above =
          values[(north + west) * channels + c] * (1 - (u % 1)) + values[(north + east) * channels + c] * (u % 1);
        bitmap.texels[at] = k === 3 && channels < 4 ? 255 : scale * (below + (above - below) * (v % 1));
      }
    }
  }
  return bitmap;
}
