import type { Material } from "@babylonjs/core/Materials/material.js";
import { addShader } from "../common/material.js";
import type { SceneContext } from "../common/scene-context.js";
import { SWAY_SHADER } from "./shaders.js";

/** Makes swaying copies of a game's materials. The originals are left unchanged. */
export class Wind {
  private readonly copies = new Map<Material, Material>();
  private readonly context: SceneContext;

  constructor(context: SceneContext) {
    this.context = context;
  }

  /** A material that takes no plugins, such as a node material, stays still. */
  swaying(material: Material): Material {
    if (!/^(PBR|Standard)/.test(material.getClassName())) return material;
    const known = this.copies.get(material);
    const copy = known ?? material.clone(`terrane ${material.name}`) ?? material;
    if (known || copy === material) return copy;
    this.copies.set(material, this.context.owned.add(copy));
    // Cloning a material clones most of its textures, and shares the rest.
    for (const texture of copy.getActiveTextures()) if (!material.hasTexture(texture)) this.context.owned.add(texture);
    copy.doNotSerialize = true;
    addShader(copy, SWAY_SHADER, this.context);
    return copy;
  }
}
