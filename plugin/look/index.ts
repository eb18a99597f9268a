import { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import * as v from "valibot";
import type { World } from "../../src/index.js";
import { type ChunkData, type ChunkLookOptions, flag } from "../../src/streaming/index.js";

export type Quality = "low" | "medium" | "high";

export const lookEntries = { water: v.optional(flag), scatter: v.optional(flag) };

export interface LookOptions {
  /** `false` draws no sea, lakes or rivers. Default `true`. */
  water?: boolean;
  /** `false` draws no trees, bushes, rocks or grass. Default `true`. */
  scatter?: boolean;
}

export interface ChunkLook {
  setVisible(visible: boolean): void;
  setMorph(t: number): void;
  readonly bytes: number;
  dispose(): void;
}

export class Look {
  readonly chunkOptions: ChunkLookOptions = {};
  readonly pending: number = 0;
  readonly triangles: number = 0;
  readonly shadowCasters: readonly AbstractMesh[] = [];
  private readonly material: PBRMaterial;

  constructor(scene: Scene, _world: World, _options: LookOptions, _quality: Quality) {
    this.material = new PBRMaterial("terrane-ground", scene);
    this.material.albedoColor.set(0.15, 0.2, 0.08);
    this.material.metallic = 0;
    this.material.roughness = 1;
  }

  dress(mesh: Mesh, _chunk: ChunkData): ChunkLook {
    mesh.material = this.material;
    return { setVisible() {}, setMorph() {}, bytes: 0, dispose() {} };
  }

  update(_eye: Vector3, _deadline: number): void {}

  dispose(): void {
    this.material.dispose();
  }
}
