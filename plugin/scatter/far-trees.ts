import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { LAST_FULL_LEVEL, LAST_MESH_LEVEL, MOST_TREES, TALLEST_TREE } from "../../src/adapter.js";
import type { BackgroundWork } from "../common/background-work.js";
import type { BudgetedTask } from "../common/frame-budget.js";
import type { QualityLimits } from "../common/look-options.js";
import { shadedMaterial } from "../common/material.js";
import { placeMesh } from "../common/meshes.js";
import type { RenderChunk } from "../common/render-chunk.js";
import { QuadMeshes } from "./quads.js";
import { FAR_TREE_SHADER } from "./shaders.js";

/** How much wider and taller trees are drawn for each level that keeps only a quarter of them. */
const THINNED_GROWTH = { wider: 1.45, taller: 1.15 };
/** Metres that the eye moves before the chunks in range are listed again. */
const STEP = 60;

/** Every tree of a chunk as a picture, in one draw call. */
export class FarTrees {
  triangles = 0;
  private readonly quads: QuadMeshes;
  private readonly meshes = new Map<RenderChunk, Mesh>();
  private readonly chunks = new WeakMap<AbstractMesh, RenderChunk>();
  private readonly background: BackgroundWork;
  private readonly limits: QualityLimits;
  private readonly checkedFrom = new Vector3(Number.POSITIVE_INFINITY, 0, 0);

  /** Trees within `limits.meshTrees` of `focus` are left out, as they are drawn as meshes. */
  constructor(scene: Scene, background: BackgroundWork, atlas: BaseTexture, limits: QualityLimits, focus: Vector3) {
    this.background = background;
    this.limits = limits;
    const material = shadedMaterial(FAR_TREE_SHADER, scene, (effect, mesh) => {
      const chunk = this.chunks.get(mesh);
      if (!chunk) return;
      const thinned = Math.max(chunk.level - LAST_FULL_LEVEL, 0);
      const radius = chunk.level <= LAST_MESH_LEVEL ? limits.meshTrees : 0;
      chunk.bind(effect);
      effect.setTexture("tAtlas", atlas);
      effect.setFloat4("tFocus", focus.x - chunk.left, focus.y, focus.z - chunk.bottom, radius);
      effect.setFloat4("tGrove", THINNED_GROWTH.wider ** thinned, THINNED_GROWTH.taller ** thinned, limits.farTrees, 0);
    });
    this.quads = new QuadMeshes(material, MOST_TREES, (tree) => [tree, 0, 0]);
  }

  /** Call when a chunk is shown or hidden. */
  touch(chunk: RenderChunk, isShown: boolean): void {
    const isWanted = isShown && chunk.trees > 0 && chunk.distanceTo(this.checkedFrom) < this.limits.farTrees + STEP;
    const drawn = this.meshes.get(chunk);
    if (isWanted === (drawn !== undefined)) return;
    this.triangles += (drawn ? -2 : 2) * chunk.trees;
    if (drawn) {
      this.quads.give(drawn);
      this.meshes.delete(chunk);
      return;
    }
    const mesh = this.quads.take();
    // Chunks are shown four at a time.
    this.quads.reserve(4, this.background);
    this.quads.setCount(mesh, chunk.trees);
    placeMesh(mesh, chunk.left, chunk.bottom, chunk.size, TALLEST_TREE / 2, chunk.minY, chunk.maxY + TALLEST_TREE);
    this.meshes.set(chunk, mesh);
    this.chunks.set(mesh, chunk);
  }

  update(shown: ReadonlySet<RenderChunk>, eye: Vector3, task: BudgetedTask): void {
    if (Vector3.Distance(eye, this.checkedFrom) < STEP || !task.start()) return;
    this.checkedFrom.copyFrom(eye);
    for (const chunk of shown) this.touch(chunk, true);
    task.finish();
  }

  dispose(): void {
    this.quads.dispose();
  }
}
