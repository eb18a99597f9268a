import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { LAST_FULL_LEVEL, LAST_MESH_LEVEL, MOST_TREES, TALLEST_TREE } from "../../src/streaming/index.js";
import type { Chore } from "../frame-budget.js";
import type { Errands } from "./errands.js";
import { shadedMaterial } from "./material.js";
import type { Budget } from "./options.js";
import { type Plot, placeMesh } from "./plot.js";
import { QuadMeshes } from "./quads.js";
import { FAR_TREE_SHADER } from "./shaders/scatter.js";

/** How much wider and taller trees are drawn for each level that keeps only a quarter of them. */
const THINNED_GROWTH = { wider: 1.45, taller: 1.15 };
/** Metres that the eye moves before the chunks in range are listed again. */
const STEP = 60;

/** Every tree of a chunk as a picture, in one draw call. */
export class FarTrees {
  triangles = 0;
  private readonly quads: QuadMeshes;
  private readonly meshes = new Map<Plot, Mesh>();
  private readonly plots = new WeakMap<AbstractMesh, Plot>();
  private readonly errands: Errands;
  private readonly budget: Budget;
  private readonly checkedFrom = new Vector3(Number.POSITIVE_INFINITY, 0, 0);

  /** Trees within `budget.meshTrees` of `focus` are left out, as they are drawn as meshes. */
  constructor(scene: Scene, errands: Errands, atlas: BaseTexture, budget: Budget, focus: Vector3) {
    this.errands = errands;
    this.budget = budget;
    const material = shadedMaterial(FAR_TREE_SHADER, scene, (effect, mesh) => {
      const plot = this.plots.get(mesh);
      if (!plot) return;
      const thinned = Math.max(plot.level - LAST_FULL_LEVEL, 0);
      const radius = plot.level <= LAST_MESH_LEVEL ? budget.meshTrees : 0;
      plot.bind(effect);
      effect.setTexture("tAtlas", atlas);
      effect.setFloat4("tFocus", focus.x - plot.left, focus.y, focus.z - plot.bottom, radius);
      effect.setFloat4("tGrove", THINNED_GROWTH.wider ** thinned, THINNED_GROWTH.taller ** thinned, budget.farTrees, 0);
    });
    this.quads = new QuadMeshes(material, MOST_TREES, (tree) => [tree, 0, 0]);
  }

  /** Call when a chunk is shown or hidden. */
  touch(plot: Plot, isShown: boolean): void {
    const isWanted = isShown && plot.trees > 0 && plot.distanceTo(this.checkedFrom) < this.budget.farTrees + STEP;
    const drawn = this.meshes.get(plot);
    if (isWanted === (drawn !== undefined)) return;
    this.triangles += (drawn ? -2 : 2) * plot.trees;
    if (drawn) {
      this.quads.give(drawn);
      this.meshes.delete(plot);
      return;
    }
    const mesh = this.quads.take();
    // Chunks are shown four at a time.
    this.quads.reserve(4, this.errands);
    this.quads.setCount(mesh, plot.trees);
    placeMesh(mesh, plot.left, plot.bottom, plot.size, TALLEST_TREE / 2, plot.minY, plot.maxY + TALLEST_TREE);
    this.meshes.set(plot, mesh);
    this.plots.set(mesh, plot);
  }

  update(shown: ReadonlySet<Plot>, eye: Vector3, chore: Chore): void {
    if (Vector3.Distance(eye, this.checkedFrom) < STEP || !chore.start()) return;
    this.checkedFrom.copyFrom(eye);
    for (const plot of shown) this.touch(plot, true);
    chore.finish();
  }

  dispose(): void {
    this.quads.dispose();
  }
}
