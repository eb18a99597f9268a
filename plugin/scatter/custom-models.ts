import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { ImpostorSource } from "../../src/adapter.js";
import { TerraneError } from "../../src/index.js";
import { copyEffect, replaceEffects } from "../common/effects.js";
import { hasGpu } from "../common/gpu.js";
import type { SceneContext } from "../common/scene-context.js";
import type { TerrainMesh } from "../common/terrain-mesh.js";
import { copyModel, type ModelPart } from "./copy-model.js";
import { impostorSourceOf } from "./impostor-source.js";
import { Wind } from "./wind.js";

export interface CustomModel {
  parts: ModelPart[];
  aspect: number;
  /** The data from which a worker bakes its impostor. */
  impostorSources(): Promise<ImpostorSource[]>;
  /** A new mesh to draw the instances of a part with. */
  meshFor(part: Mesh): TerrainMesh;
}

/**
 * Most materials of @babylonjs/materials support instances but not thin ones, and would draw them all around the
 * origin.
 */
function withThinInstances(effect: Effect): Effect {
  const isLacking = /#define INSTANCES\b/.test(effect.defines) && !/#define THIN_INSTANCES\b/.test(effect.defines);
  return isLacking ? copyEffect(effect, { define: "THIN_INSTANCES" }) : effect;
}

/** Turns a game's own models into scatter models. */
export class CustomModels {
  private readonly context: SceneContext;
  private readonly wind: Wind;
  private readonly refused = new Set<Material>();

  constructor(context: SceneContext) {
    this.context = context;
    this.wind = new Wind(context);
  }

  copy(root: TransformNode, sways: boolean): CustomModel {
    const { context } = this;
    const { parts, aspect } = copyModel(context, root);
    for (const { mesh } of sways ? parts : []) mesh.material &&= this.wind.swaying(mesh.material);
    const nearest = parts.filter(({ from }) => from === 0);
    return {
      parts,
      aspect,
      impostorSources: () => Promise.all(nearest.map(({ mesh }) => impostorSourceOf(mesh, aspect, context))),
      meshFor: (part) => this.meshFor(part),
    };
  }

  private meshFor(part: Mesh): TerrainMesh {
    const mesh = this.context.createMesh(part.name, part);
    mesh.makeGeometryUnique().setEnabled(true);
    const [subMesh] = mesh.subMeshes;
    replaceEffects(subMesh, (effect) => (mesh.hasThinInstances ? withThinInstances(effect) : effect));
    if (hasGpu(this.context.scene))
      mesh.onBeforeBindObservable.addOnce(() => this.checkInstancing(mesh, subMesh.effect));
    return mesh;
  }

  /** Only the compiled shader tells whether a node or shader material supports instances. */
  private checkInstancing(mesh: Mesh, effect: Effect | null): void {
    const { material } = mesh;
    if (!material || !effect || effect.getAttributeLocationByName("world0") >= 0) return;
    mesh.setEnabled(false);
    if (this.refused.has(material)) return;
    this.refused.add(material);
    this.context.report(
      new TerraneError(
        "invalid-option",
        `The ${material.getClassName()} "${material.name}" in options.scatter.meshes cannot draw instances, so its meshes do not show. ` +
          "A node material needs an Instances block, and a shader material the includes instancesDeclaration and instancesVertex.",
      ),
    );
  }
}
