import type { Material } from "@babylonjs/core/Materials/material.js";
import type { MultiMaterial } from "@babylonjs/core/Materials/multiMaterial.js";
import { addShader } from "../common/material.js";
import type { SceneContext } from "../common/scene-context.js";
import { SWAY_SHADER } from "./shaders.js";

/** Copies of a game's materials whose meshes sway. Its own are left as they are. */
export class Wind {
  private readonly copies = new Map<Material, Material>();

  /** A material that takes no plugins, such as a node material, stays still. */
  swaying(material: Material, context: SceneContext): Material {
    const parts = "subMaterials" in material ? (material as MultiMaterial).subMaterials : null;
    if (!parts && !/^(PBR|Standard)/.test(material.getClassName())) return material;
    const known = this.copies.get(material);
    const copy = known ?? material.clone(`terrane ${material.name}`) ?? material;
    if (known || copy === material) return copy;
    this.copies.set(material, copy);
    copy.doNotSerialize = true;
    if (parts) (copy as MultiMaterial).subMaterials = parts.map((part) => part && this.swaying(part, context));
    else addShader(copy, SWAY_SHADER, context);
    return copy;
  }

  dispose(): void {
    for (const [material, copy] of this.copies) {
      // Cloning a material clones most of its textures, and shares the rest.
      for (const texture of copy.getActiveTextures())
        if (!material.hasTexture(texture) && !("subMaterials" in copy)) texture.dispose();
      copy.dispose();
    }
  }
}
