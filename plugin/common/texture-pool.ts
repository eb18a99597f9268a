import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { ThinEngine } from "@babylonjs/core/Engines/thinEngine.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import type { Bitmap } from "../../src/adapter.js";
import type { SceneContext } from "./scene-context.js";

/** About what the textures of one chunk take. */
const CHUNK_BYTES = 120e3;

/**
 * A pool of chunk textures, reused by size. Their texels live only on the GPU, so workers rebuild them after a lost
 * context.
 */
export class TexturePool {
  spareBytes = 0;
  /** Oldest first. */
  private readonly spare: { texture: RawTexture; width: number; rows: number }[] = [];
  private readonly context: SceneContext;

  constructor(context: SceneContext) {
    this.context = context;
  }

  acquire({ width, rows, texels }: Bitmap, sampling = Constants.TEXTURE_BILINEAR_SAMPLINGMODE): RawTexture {
    const index = this.spare.findLastIndex(
      (spare) => spare.rows === rows && spare.width === width && spare.texture.samplingMode === sampling,
    );
    const texture = index >= 0 ? this.take(index) : this.make(width, rows, sampling);
    const internal = texture.getInternalTexture();
    // WebGPU's engine has the same method, though their common base does not declare it.
    if (internal)
      (this.context.scene.getEngine() as ThinEngine).updateTextureData(
        internal,
        new Uint8Array(texels.buffer),
        0,
        0,
        width,
        rows,
      );
    return texture;
  }

  private make(width: number, rows: number, sampling: number): RawTexture {
    const texture = RawTexture.CreateRGBATexture(null, width, rows, this.context.scene, false, false, sampling);
    texture.anisotropicFilteringLevel = 1;
    return texture;
  }

  release(texture: RawTexture): void {
    const { width, height } = texture.getSize();
    this.spare.push({ texture, width, rows: height });
    this.spareBytes += 4 * width * height;
    while (this.spareBytes > CHUNK_BYTES * this.context.limits.spareChunks) this.take(0).dispose();
  }

  private take(index: number): RawTexture {
    const [{ texture, width, rows }] = this.spare.splice(index, 1);
    this.spareBytes -= 4 * width * rows;
    return texture;
  }

  dispose(): void {
    while (this.spare.length > 0) this.take(0).dispose();
  }
}
