import { Constants } from "@babylonjs/core/Engines/constants.js";
import { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import { RawTexture2DArray } from "@babylonjs/core/Materials/Textures/rawTexture2DArray.js";
import { type Bitmap, blankBitmap, type JobOutput, PRIORITY } from "../../src/adapter.js";
import type { BackgroundWork } from "./background-work.js";
import type { SceneContext } from "./scene-context.js";
import { tilingTexture, tilingArray } from "./textures.js";

const ONE_MIPMAP = Constants.TEXTURE_LINEAR_LINEAR_MIPNEAREST;

type SharedTextureName = Exclude<keyof JobOutput<"groundTextures">, "grains"> | "beds";

/** The textures that all chunks share. A flat grey is used until a worker has generated them. */
export class SharedTextures {
  grains: RawTexture2DArray | null;
  private readonly painted = new Map<string, RawTexture>();
  private readonly grey: RawTexture;
  private readonly context: SceneContext;

  constructor(context: SceneContext, background: BackgroundWork) {
    const { scene } = context;
    this.context = context;
    const grey = blankBitmap(1, 1);
    grey.texels.fill(128);
    this.grey = tilingTexture(grey, scene);
    this.grains = tilingArray(grey, scene);
    const onResult = ({ grains, ...bitmaps }: JobOutput<"groundTextures">): void => {
      background.enqueue(() => {
        this.grains?.dispose();
        this.grains = tilingArray(grains, scene);
        this.applyLimits();
      });
      for (const [name, bitmap] of Object.entries(bitmaps)) background.enqueue(() => this.add(name, bitmap));
    };
    // Queued so that the first chunks are requested first. Otherwise the horizon might wait for these textures.
    background.enqueue(() => {
      background.run("groundTextures", null, PRIORITY.groundTextures, onResult);
      background.run("beds", null, PRIORITY.groundTextures, (beds) => this.add("beds", beds));
    });
  }

  private add(name: string, bitmap: Bitmap): void {
    this.painted.set(name, tilingTexture(bitmap, this.context.scene));
    this.applyLimits();
  }

  get(name: SharedTextureName): RawTexture {
    return this.painted.get(name) ?? this.grey;
  }

  /** Call after the limits have changed. */
  applyLimits(): void {
    const { anisotropy, blendsMipmaps } = this.context.limits;
    for (const texture of this.painted.values()) texture.anisotropicFilteringLevel = anisotropy;
    // These are read for most near pixels. They hardly shimmer, so the shader picks a sharper mipmap instead.
    if (this.grains) this.grains.anisotropicFilteringLevel = Math.ceil(anisotropy / 2);
    // Reading one mipmap in place of two halves the cost. The rock is read at a scale that hardly needs any.
    this.grains?.updateSamplingMode(blendsMipmaps ? Constants.TEXTURE_TRILINEAR_SAMPLINGMODE : ONE_MIPMAP);
    this.painted.get("rock")?.updateSamplingMode(ONE_MIPMAP);
  }

  dispose(): void {
    for (const texture of [this.grey, this.grains, ...this.painted.values()]) texture?.dispose();
  }
}
