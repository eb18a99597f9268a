import { Material } from "@babylonjs/core/Materials/material.js";
import type { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import { type Binder, shadedMaterial } from "../common/material.js";
import type { SceneContext } from "../common/scene-context.js";
import type { Shader } from "../common/shader.js";
import { LEAF_CUTOFF } from "./shaders.js";

/** A double-sided, alpha-tested material. Leaves hide the steps at a shadow's edge, so its shadows are rough. */
export function foliageMaterial(shader: Shader, context: SceneContext, bind?: Binder): PBRMaterial {
  const material = shadedMaterial({ ...shader, hasRoughShadows: true }, context, bind);
  material.transparencyMode = Material.MATERIAL_ALPHATEST;
  material.alphaCutOff = LEAF_CUTOFF;
  material.backFaceCulling = false;
  return material;
}
