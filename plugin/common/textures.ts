import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { ThinEngine } from "@babylonjs/core/Engines/thinEngine.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import { RawTexture2DArray } from "@babylonjs/core/Materials/Textures/rawTexture2DArray.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { type Bitmap, blankBitmap, type JobOutput, PRIORITY } from "../../src/adapter.js";
import type { BackgroundWork } from "./background-work.js";
import { hasGpu } from "./gpu.js";

type SharedTextureName = Exclude<keyof JobOutput<"groundTextures">, "grains">;

const SPARE_TEXTURES = 64;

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
export function tilingTexture(bitmap: Bitmap, scene: Scene, anisotropy = 1): RawTexture {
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
  texture.anisotropicFilteringLevel = anisotropy;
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

/** The textures that all chunks share. A flat grey is used until a worker has generated them. */
export class SharedTextures {
  grains: RawTexture2DArray | null;
  private readonly painted = new Map<string, RawTexture>();
  private readonly grey: RawTexture;

  constructor(scene: Scene, background: BackgroundWork, anisotropy: number) {
    const grey = blankBitmap(1, 1);
    grey.texels.fill(128);
    this.grey = tilingTexture(grey, scene);
    this.grains = tilingArray(grey, scene);
    const onResult = ({ grains, ...bitmaps }: JobOutput<"groundTextures">): void => {
      background.enqueue(() => {
        this.grains?.dispose();
        this.grains = tilingArray(grains, scene, anisotropy);
      });
      for (const [name, bitmap] of Object.entries(bitmaps))
        background.enqueue(() => this.painted.set(name, tilingTexture(bitmap, scene, anisotropy)));
    };
    // Queued so that the first chunks are requested first. Otherwise the horizon would wait for these textures.
    background.enqueue(() => background.run("groundTextures", null, PRIORITY.groundTextures, onResult));
  }

  get(name: SharedTextureName): RawTexture {
    return this.painted.get(name) ?? this.grey;
  }

  dispose(): void {
    for (const texture of [this.grey, this.grains, ...this.painted.values()]) texture?.dispose();
  }
}

/**
 * A pool of chunk textures, reused by size. Their texels live only on the GPU, so workers rebuild them after a lost
 * context.
 */
export class TexturePool {
  /** Oldest first. */
  private readonly spare: { texture: RawTexture; width: number; rows: number }[] = [];
  private readonly scene: Scene;

  constructor(scene: Scene) {
    this.scene = scene;
  }

  get spareBytes(): number {
    return this.spare.reduce((sum, { width, rows }) => sum + 4 * width * rows, 0);
  }

  acquire({ width, rows, texels }: Bitmap): RawTexture {
    const index = this.spare.findLastIndex((spare) => spare.rows === rows && spare.width === width);
    const texture = index >= 0 ? this.spare.splice(index, 1)[0].texture : this.make(width, rows);
    const internal = texture.getInternalTexture();
    // WebGPU's engine has the same method, though their common base does not declare it.
    if (internal)
      (this.scene.getEngine() as ThinEngine).updateTextureData(
        internal,
        new Uint8Array(texels.buffer),
        0,
        0,
        width,
        rows,
      );
    return texture;
  }

  private make(width: number, rows: number): RawTexture {
    const sampling = Constants.TEXTURE_BILINEAR_SAMPLINGMODE;
    const texture = RawTexture.CreateRGBATexture(null, width, rows, this.scene, false, false, sampling);
    texture.anisotropicFilteringLevel = 1;
    return texture;
  }

  release(texture: RawTexture): void {
    const { width, height } = texture.getSize();
    this.spare.push({ texture, width, rows: height });
    if (this.spare.length > SPARE_TEXTURES) this.spare.shift()?.texture.dispose();
  }

  dispose(): void {
    for (const { texture } of this.spare.splice(0)) texture.dispose();
  }
}
