import { Constants } from "@babylonjs/core/Engines/constants.js";
import type { ThinEngine } from "@babylonjs/core/Engines/thinEngine.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { blankSheet, type JobOutput, type Sheet } from "../../src/streaming/index.js";
import type { Errands } from "./errands.js";

type GrainName = keyof JobOutput<"groundTextures">;

/** After the ground under the player, and before the rest of the view. */
export const TEXTURE_PRIORITY = 0.05;
const SPARE_SHEETS = 24;

/** With mipmaps; Babylon keeps its texels, and restores it after a lost context. */
export function tilingTexture({ texels, width, rows }: Sheet, scene: Scene, anisotropy = 1): RawTexture {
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

/** The textures that all chunks share. Until a worker has painted them, a flat grey stands in. */
export class SharedTextures {
  private readonly painted = new Map<string, RawTexture>();
  private readonly grey: RawTexture;

  constructor(scene: Scene, errands: Errands, anisotropy: number) {
    const grey = blankSheet(1, 1);
    grey.texels.fill(128);
    this.grey = tilingTexture(grey, scene);
    errands.run("groundTextures", null, TEXTURE_PRIORITY, (sheets) => {
      for (const [name, sheet] of Object.entries(sheets))
        errands.later(() => this.painted.set(name, tilingTexture(sheet, scene, anisotropy)));
    });
  }

  get(name: GrainName): RawTexture {
    return this.painted.get(name) ?? this.grey;
  }

  dispose(): void {
    for (const texture of [this.grey, ...this.painted.values()]) texture.dispose();
  }
}

/** Textures for chunks, reused by size. Their texels are kept only on the GPU: after a lost context, workers paint them again. */
export class SheetPool {
  private readonly spare: RawTexture[] = [];
  private readonly scene: Scene;

  constructor(scene: Scene) {
    this.scene = scene;
  }

  take({ width, rows, texels }: Sheet): RawTexture {
    const index = this.spare.findIndex((spare) => spare.getSize().width === width && spare.getSize().height === rows);
    const texture =
      index >= 0
        ? this.spare.splice(index, 1)[0]
        : RawTexture.CreateRGBATexture(
            null,
            width,
            rows,
            this.scene,
            false,
            false,
            Constants.TEXTURE_BILINEAR_SAMPLINGMODE,
          );
    texture.anisotropicFilteringLevel = 1;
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

  give(texture: RawTexture): void {
    this.spare.push(texture);
    if (this.spare.length > SPARE_SHEETS) this.spare.shift()?.dispose();
  }

  dispose(): void {
    for (const texture of this.spare.splice(0)) texture.dispose();
  }
}
