import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { Sitter } from "../../src/adapter.js";
import type { SceneContext } from "../common/scene-context.js";
import { copyModel, type OwnPart, sittersOf } from "./own-meshes.js";
import { Wind } from "./wind.js";

export interface OwnLook {
  parts: OwnPart[];
  aspect: number;
  /** What a worker draws its far picture from. */
  sitters(): Promise<Sitter[]>;
}

/** Makes looks of a game's own models. */
export class OwnLooks {
  private readonly context: SceneContext;
  private readonly wind = new Wind();

  constructor(context: SceneContext) {
    this.context = context;
  }

  copy(root: TransformNode, sways: boolean): OwnLook {
    const { parts, aspect } = copyModel(this.context, root);
    for (const { mesh } of sways ? parts : []) mesh.material &&= this.wind.swaying(mesh.material, this.context);
    return { parts, aspect, sitters: () => sittersOf(parts, aspect) };
  }

  dispose(): void {
    this.wind.dispose();
  }
}
