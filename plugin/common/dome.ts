import { CreateSphereVertexData } from "@babylonjs/core/Meshes/Builders/sphereBuilder.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import { type Binder, shadedMaterial } from "./material.js";
import type { SceneContext } from "./scene-context.js";
import type { Shader } from "./shader.js";
import type { TerrainMesh } from "./terrain-mesh.js";

export interface Dome {
  mesh: TerrainMesh;
  material: Material;
}

/** An unlit sphere of radius 1 around whichever camera is rendering. */
export function createDome(context: SceneContext, shader: Shader, bind?: Binder): Dome {
  const mesh = context.createMesh(shader.name);
  const material = Object.assign(shadedMaterial(shader, context, bind), {
    unlit: true,
    disableLighting: true,
    backFaceCulling: false,
  });
  CreateSphereVertexData({ diameter: 2, segments: 8 }).applyToMesh(mesh);
  Object.assign(mesh, {
    material,
    infiniteDistance: true,
    applyFog: false,
    receiveShadows: false,
    isAlwaysInFrustum: true,
  });
  return { mesh, material };
}
