import type { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { TECTONIC_CONTEXTS } from "../../src/index.js";
import type { QualityLimits } from "../common/quality.js";
import { type Binder, shadedMaterial } from "../common/material.js";
import type { SceneContext } from "../common/scene-context.js";
import type { SharedTextures } from "../common/shared-textures.js";
import type { CustomTextures } from "./custom-textures.js";
import type { Palette } from "./palette.js";
import { groundShader } from "./shader.js";
import { wallShader } from "./wall-shader.js";

/**
 * The ground material and the cave wall material, each created when first needed, and the custom textures that they
 * read.
 */
export class GroundMaterials {
  readonly customTextures: CustomTextures | null;
  private readonly cached: { land?: PBRMaterial; walls?: PBRMaterial } = {};
  private readonly context: SceneContext;
  private readonly palette: Palette;
  private readonly bind: Binder;
  private readonly limits: QualityLimits;
  private readonly farMeshes = new WeakSet<AbstractMesh>();

  /** `bindChunk` binds the textures of the chunk that is about to be drawn. */
  constructor(
    context: SceneContext,
    shared: SharedTextures,
    palette: Palette,
    customTextures: CustomTextures | null,
    limits: QualityLimits,
    bindChunk: Binder,
  ) {
    const hasCustomRock = palette.customSliceOf("rock") >= 0;
    this.customTextures = customTextures;
    this.limits = limits;
    this.context = context;
    this.palette = palette;
    this.bind = (effect, mesh) => {
      bindChunk(effect, mesh);
      effect.setFloat4("tLand", TECTONIC_CONTEXTS.length, limits.impostorRange, limits.meshRange, 0);
      effect.setFloat4("tConifers", ...context.canopies.conifers);
      effect.setFloat4("tBroadleaves", ...context.canopies.broadleaves);
      effect.setTexture("tBeds", shared.get("beds"));
      effect.setTexture("tNoise", shared.get("noise"));
      effect.setTexture("tGrains", shared.grains);
      if (!hasCustomRock) effect.setTexture("tRock", shared.get("rock"));
      if (customTextures) effect.setTexture("tCustom", customTextures.array);
    };
  }

  get land(): PBRMaterial {
    const metallicF0Factor = Number(this.palette.hasSpecular);
    const isFar = (mesh: AbstractMesh): boolean => this.farMeshes.has(mesh);
    return (this.cached.land ??= Object.assign(
      shadedMaterial({ ...groundShader(this.palette, this.limits.isSimplified), isFar }, this.context, this.bind),
      { metallicF0Factor },
    ));
  }

  /** Picks the near or the far shader variant. Call it when a mesh is given a chunk. */
  selectVariant(mesh: AbstractMesh, level: number): void {
    const wasFar = this.farMeshes.delete(mesh);
    if (level >= this.limits.farLevel) this.farMeshes.add(mesh);
    if (wasFar !== this.farMeshes.has(mesh)) mesh.resetDrawCache();
  }

  /**
   * Double-sided, so that a fill that runs into a coarser chunk does not look hollow. Its depth offset puts it over the
   * land along the edge of an opening.
   */
  get walls(): PBRMaterial {
    const settings = { metallicF0Factor: 1, backFaceCulling: false, zOffsetUnits: -2 };
    return (this.cached.walls ??= Object.assign(
      shadedMaterial(wallShader(this.palette), this.context, this.bind),
      settings,
    ));
  }
}
