import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import { RawTexture2DArray } from "@babylonjs/core/Materials/Textures/rawTexture2DArray.js";
import { blankBitmap, type JobOutput, PRIORITY } from "../../src/adapter.js";
import type { BackgroundWork } from "./background-work.js";
import type { SceneContext } from "./scene-context.js";
import { tilingTexture, tilingArray } from "./textures.js";

type SharedTextureName = Exclude<keyof JobOutput<"groundTextures">, "grains">;

/** The textures that all chunks share. A flat grey is used until a worker has generated them. */
export class SharedTextures {
  grains: RawTexture2DArray | null;
  private readonly painted = new Map<string, RawTexture>();
  private readonly grey: RawTexture;

  constructor(context: SceneContext, background: BackgroundWork) {
    const { scene } = context;
    const grey = blankBitmap(1, 1);
    grey.texels.fill(128);
    this.grey = tilingTexture(grey, scene);
    this.grains = tilingArray(grey, scene);
    const onResult = ({ grains, ...bitmaps }: JobOutput<"groundTextures">): void => {
      background.enqueue(() => {
        this.grains?.dispose();
        this.grains = tilingArray(grains, scene, context.limits.anisotropy);
      });
      for (const [name, bitmap] of Object.entries(bitmaps))
        background.enqueue(() => this.painted.set(name, tilingTexture(bitmap, scene, context.limits.anisotropy)));
    };
    // Queued so that the first chunks are requested first. Otherwise the horizon would wait for these textures.
    background.enqueue(() => background.run("groundTextures", null, PRIORITY.groundTextures, onResult));
  }

  get(name: SharedTextureName): RawTexture {
    return this.painted.get(name) ?? this.grey;
  }

  setAnisotropy(level: number): void {
    for (const texture of [this.grains, ...this.painted.values()])
      if (texture) texture.anisotropicFilteringLevel = level;
  }

  dispose(): void {
    for (const texture of [this.grey, this.grains, ...this.painted.values()]) texture?.dispose();
  }
}
