import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import type { BakedMaps } from "../../src/adapter.js";
import type { TexturePool } from "./texture-pool.js";

/** A chunk's baked maps on the GPU. */
export class BakedTextures {
  readonly color: RawTexture;
  readonly normal: RawTexture;
  readonly layers: RawTexture | null;
  /** Texels a side. The outermost texels' middles lie on the chunk's edge. */
  readonly side: number;
  private readonly pool: TexturePool;

  constructor(pool: TexturePool, { color, normal, layers }: BakedMaps) {
    this.pool = pool;
    this.side = color.width;
    this.color = pool.acquire(color);
    this.normal = pool.acquire(normal);
    this.layers = layers && pool.acquire(layers, Constants.TEXTURE_NEAREST_SAMPLINGMODE);
  }

  get bytes(): number {
    return (this.layers ? 12 : 8) * this.side * this.side;
  }

  release(): void {
    for (const texture of [this.color, this.normal, this.layers]) if (texture) this.pool.release(texture);
  }
}
