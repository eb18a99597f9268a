import { Material } from "@babylonjs/core/Materials/material.js";
import type { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import { type Binder, shadedMaterial } from "../common/material.js";
import type { SceneContext } from "../common/scene-context.js";
import type { SharedTextures } from "../common/shared-textures.js";
import type { CustomTextures } from "./custom-textures.js";
import type { Palette } from "./palette.js";
import { groundShader } from "./shader.js";
import { FULL, type GroundKind, NEAR, SIMPLE } from "./variants.js";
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
  private readonly kinds = new WeakMap<AbstractMesh, GroundKind>();

  /** `bindChunk` binds the textures of the chunk that is about to be drawn. */
  constructor(
    context: SceneContext,
    shared: SharedTextures,
    palette: Palette,
    customTextures: CustomTextures | null,
    bindChunk: Binder,
  ) {
    const hasCustomRock = palette.customSliceOf("rock") >= 0;
    this.customTextures = customTextures;
    this.context = context;
    this.palette = palette;
    this.bind = (effect, mesh) => {
      bindChunk(effect, mesh);
      if (palette.hasCustomLayers || this.hasVariant(NEAR, mesh)) effect.setArray4("tLayerTextures", palette.textures);
      effect.setTexture("tBeds", shared.get("beds"));
      effect.setTexture("tNoise", shared.get("noise"));
      effect.setTexture("tGrains", shared.grains);
      if (!hasCustomRock) effect.setTexture("tRock", shared.get("rock"));
      if (customTextures) effect.setTexture("tCustom", customTextures.array);
    };
  }

  get land(): PBRMaterial {
    const { context, palette } = this;
    return (this.cached.land ??= shadedMaterial(
      { ...groundShader(palette), hasVariant: (variant, mesh) => this.hasVariant(variant, mesh) },
      context,
      this.bind,
    ));
  }

  private hasVariant(variant: string, mesh: AbstractMesh): boolean {
    const { isNear = false, isFull = true } = this.kinds.get(mesh) ?? {};
    const { isSimplified } = this.context.limits;
    if (variant === SIMPLE) return isSimplified;
    if (variant === NEAR) return isNear;
    // The baked maps know nothing of a game's texture for rock.
    return variant === FULL && (this.palette.customSliceOf("rock") >= 0 || (isFull && (isNear || !isSimplified)));
  }

  /** Call after the limits have changed. A mesh keeps its shader until the next one has compiled. */
  updateVariants(): void {
    this.cached.land?.markAsDirty(Material.MiscDirtyFlag);
  }

  /** Picks the shader variant. Call it when a mesh is given a chunk. */
  selectVariant(mesh: AbstractMesh, kind: GroundKind): void {
    if (kind !== this.kinds.get(mesh)) mesh.resetDrawCache();
    this.kinds.set(mesh, kind);
  }

  /**
   * Double-sided, so that a fill that runs into a coarser chunk does not look hollow. Its depth offset puts it over the
   * land along the edge of an opening.
   */
  get walls(): PBRMaterial {
    const settings = { backFaceCulling: false, zOffsetUnits: -2 };
    return (this.cached.walls ??= Object.assign(
      shadedMaterial(wallShader(this.palette), this.context, this.bind),
      settings,
    ));
  }
}
