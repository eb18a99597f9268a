import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { ThinEngine } from "@babylonjs/core/Engines/thinEngine.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Bitmap } from "../../src/adapter.js";

const SPARE_TEXTURES = 64;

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
