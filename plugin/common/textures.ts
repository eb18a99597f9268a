import { Constants } from "@babylonjs/core/Engines/constants.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import { RawTexture2DArray } from "@babylonjs/core/Materials/Textures/rawTexture2DArray.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { type Bitmap, blankBitmap } from "../../src/adapter.js";
import { hasGpu } from "./gpu.js";

/** Halves a bitmap's height until it has at most `maxRows` rows. None of ours is wider than WebGL2 guarantees. */
function withRowsAtMost(bitmap: Bitmap, maxRows: number): Bitmap {
  if (bitmap.rows <= maxRows) return bitmap;
  const half = blankBitmap(bitmap.width, bitmap.rows >> 1);
  const rowBytes = 4 * bitmap.width;
  for (let i = 0; i < half.texels.length; i++) {
    const from = i + rowBytes * Math.floor(i / rowBytes);
    half.texels[i] = (bitmap.texels[from] + bitmap.texels[from + rowBytes]) / 2;
  }
  return withRowsAtMost(half, maxRows);
}

/**
 * Creates a repeating texture with mipmaps, within the device's size limit. Babylon keeps its texels, and restores it
 * after a lost context.
 */
export function tilingTexture(bitmap: Bitmap, scene: Scene): RawTexture {
  const maxRows = hasGpu(scene) ? scene.getEngine().getCaps().maxTextureSize : Number.POSITIVE_INFINITY;
  const { texels, width, rows } = withRowsAtMost(bitmap, maxRows);
  const bytes = new Uint8Array(texels.buffer);
  const texture = RawTexture.CreateRGBATexture(
    bytes,
    width,
    rows,
    scene,
    true,
    false,
    Constants.TEXTURE_TRILINEAR_SAMPLINGMODE,
  );
  texture.anisotropicFilteringLevel = 1;
  texture.wrapU = Constants.TEXTURE_WRAP_ADDRESSMODE;
  texture.wrapV = Constants.TEXTURE_WRAP_ADDRESSMODE;
  return texture;
}

/** On WebGPU, older releases of Babylon make mipmaps only for the first slice. Their helper also takes the format. */
function fillMipmaps(array: RawTexture2DArray, slices: number, levels: number): void {
  type Helper = { generateMipmaps(...given: unknown[]): void };
  const helper = (array.getScene()?.getEngine() as { _textureHelper?: Helper } | undefined)?._textureHelper;
  const texture = array.getInternalTexture()?._hardwareTexture;
  for (let slice = 1; helper && levels > 1 && slice < slices; slice++)
    helper.generateMipmaps(texture, ...(helper.generateMipmaps.length > 2 ? ["rgba8unorm"] : []), levels, slice);
}

/** Like `tilingTexture`, but creates a texture array from square slices that are stacked vertically. */
export function tilingArray({ texels, width, rows }: Bitmap, scene: Scene, anisotropy = 1): RawTexture2DArray | null {
  if (!hasGpu(scene)) return null;
  const array = RawTexture2DArray.CreateRGBATexture(new Uint8Array(texels.buffer), width, width, rows / width, scene);
  fillMipmaps(array, rows / width, Math.log2(width) + 1);
  array.anisotropicFilteringLevel = anisotropy;
  array.wrapU = Constants.TEXTURE_WRAP_ADDRESSMODE;
  array.wrapV = Constants.TEXTURE_WRAP_ADDRESSMODE;
  return array;
}
