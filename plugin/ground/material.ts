import type { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import { TECTONIC_CONTEXTS } from "../../src/index.js";
import type { BackgroundWork } from "../common/background-work.js";
import type { QualityLimits } from "../common/look-options.js";
import { type Binder, shadedMaterial } from "../common/material.js";
import type { SceneContext } from "../common/scene-context.js";
import type { SharedTextures } from "../common/textures.js";
import { OwnTextures } from "./own-textures.js";
import type { Palette } from "./palette.js";
import { groundShader } from "./shader.js";

/** The one material of all chunks, with the game's textures that it reads. */
export class GroundMaterial {
  readonly material: PBRMaterial;
  readonly own: OwnTextures | null;

  /** `bindChunk` gives it the textures of the chunk that is about to be drawn. */
  constructor(
    context: SceneContext,
    background: BackgroundWork,
    shared: SharedTextures,
    palette: Palette,
    limits: QualityLimits,
    bindChunk: Binder,
  ) {
    const own = palette.own.length > 0 ? new OwnTextures(context.scene, background, palette.own, limits) : null;
    const hasOwnRock = palette.ownSliceOf("rock") >= 0;
    this.own = own;
    this.material = shadedMaterial(groundShader(palette), context, (effect, mesh) => {
      bindChunk(effect, mesh);
      effect.setFloat4("tLand", TECTONIC_CONTEXTS.length, limits.farTrees, limits.meshTrees, 0);
      effect.setFloat4("tConifers", ...context.canopies.conifers);
      effect.setFloat4("tBroadleaves", ...context.canopies.broadleaves);
      effect.setTexture("tBeds", shared.get("beds"));
      effect.setTexture("tNoise", shared.get("noise"));
      effect.setTexture("tGrains", shared.grains);
      if (!hasOwnRock) effect.setTexture("tRock", shared.get("rock"));
      if (own) effect.setTexture("tOwn", own.array);
    });
    if (palette.hasSheen) this.material.metallicF0Factor = 1;
  }

  dispose(): void {
    this.material.dispose();
    this.own?.dispose();
  }
}
