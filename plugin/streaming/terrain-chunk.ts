import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { InternalTexture } from "@babylonjs/core/Materials/Textures/internalTexture.js";
import { Texture } from "@babylonjs/core/Materials/Textures/texture.js";
import type { Matrix } from "@babylonjs/core/Maths/math.vector.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { ChunkNode } from "./node.js";

/**
 * A chunk's ground with its layers blended, for a game's own shader. Each texture spans the chunk's uv, and follows
 * edits and finer detail by itself. The terrain disposes them when the chunk unloads.
 */
export interface ChunkMaps {
  /** The colour of the ground in sRGB, without light. The beds of a cliff are blurred. Ignore its alpha. */
  readonly color: Texture;
  /**
   * The normal in world space, as x, y and z in red, green and blue, where 0.5 means 0. Alpha is how much of the sky's
   * light arrives, from 0 to 1.
   */
  readonly normal: Texture;
  /**
   * Red times 255 is the index of the layer that shows most, and green that of the next. Blue is the second's share of
   * the two, from 0 to 0.5. Grass, dirt, gravel, sand, snow and rock are 0 to 5, and the other layers follow in the order
   * of `world.ecology.layers`. It is not filtered. Ignore its alpha.
   */
  readonly layers: Texture;
}

/** One square of ground that has its own mesh. It covers `x` to `x + size`, and `z` to `z + size`. */
export interface TerrainChunk {
  /**
   * The chunk's mesh, which is enabled only while the chunk is drawn. The terrain reuses it after the chunk unloads, so
   * do not keep it past that.
   */
  readonly mesh: Mesh;
  /** The level of detail, from 0 (the finest) to 10. The chunk's samples are 2^`level` metres apart. */
  readonly level: number;
  /** The x of the chunk's south-west corner, in metres. This is its least x, not its middle. */
  readonly x: number;
  /** The z of the chunk's south-west corner, in metres. This is its least z, not its middle. */
  readonly z: number;
  /** The length of each side, in metres, which is 64 × 2^`level`. */
  readonly size: number;
  /** The colour, the normals and the layers of the chunk's ground, as textures. */
  readonly maps: ChunkMaps;
}

/** Stands for whichever pooled texture holds one of a chunk's maps at the moment. */
class ChunkMap extends Texture {
  private readonly source: () => Texture | undefined;

  constructor(name: string, mesh: Mesh, source: ChunkMap["source"]) {
    super(null, mesh.getScene(), true, false, source()?.samplingMode);
    this.source = source;
    this.name = `${mesh.name} ${name}`;
    this.gammaSpace = name === "color";
    this.wrapU = Constants.TEXTURE_CLAMP_ADDRESSMODE;
    this.wrapV = Constants.TEXTURE_CLAMP_ADDRESSMODE;
    this.anisotropicFilteringLevel = 1;
  }

  override getInternalTexture(): InternalTexture | null {
    return this.source()?.getInternalTexture() ?? null;
  }

  override isReady(): boolean {
    return this.source()?.isReady() ?? false;
  }

  override getSize(): { width: number; height: number } {
    return this.source()?.getSize() ?? super.getSize();
  }

  override readPixels(...options: Parameters<Texture["readPixels"]>): ReturnType<Texture["readPixels"]> {
    return this.source()?.readPixels(...options) ?? null;
  }

  /** Puts the chunk's edge on the middles of the outermost texels, where its neighbour has the same values. */
  override getTextureMatrix(uBase?: number): Matrix {
    const texel = 1 / (this.getSize().width || 1);
    this.uScale = 1 - texel;
    this.vScale = 1 - texel;
    this.uOffset = texel / 2;
    this.vOffset = texel / 2;
    return super.getTextureMatrix(uBase);
  }
}

export class LoadedChunk implements TerrainChunk {
  readonly mesh: Mesh;
  readonly level: number;
  readonly x: number;
  readonly z: number;
  readonly size: number;
  readonly #node: ChunkNode;
  #maps: ChunkMaps | undefined;

  constructor(node: ChunkNode, mesh: Mesh) {
    this.mesh = mesh;
    this.level = node.level;
    this.x = node.left;
    this.z = node.bottom;
    this.size = node.size;
    this.#node = node;
  }

  /** Made on first use, since few games read them. */
  get maps(): ChunkMaps {
    const mapOf = (name: keyof ChunkMaps): Texture => {
      const map = new ChunkMap(name, this.mesh, () => this.#node.loaded?.contents.mapOf(name));
      if (!this.#node.loaded) map.dispose();
      return map;
    };
    return (this.#maps ??= { color: mapOf("color"), normal: mapOf("normal"), layers: mapOf("layers") });
  }

  dispose(): void {
    for (const map of Object.values(this.#maps ?? {}) as Texture[]) map.dispose();
  }
}
