import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { type Bitmap, LAST_FULL_LEVEL, LAST_MESH_LEVEL, MAX_TREES, IMPOSTOR_ATLAS } from "../../src/adapter.js";
import type { BackgroundWork } from "../common/background-work.js";
import type { BudgetedTask } from "../common/frame-budget.js";
import type { QualityLimits } from "../common/quality.js";
import type { Binder } from "../common/material.js";
import { placeMesh } from "../common/meshes.js";
import type { RenderChunk } from "../common/render-chunk.js";
import type { SceneContext } from "../common/scene-context.js";
import { tilingTexture } from "../common/textures.js";
import { CameraPositions, type View } from "../common/views.js";
import { QuadMeshes } from "./quads.js";
import { FAR_TREE_SHADER } from "./shaders.js";

/** How much wider and taller trees are drawn for each level that keeps only a quarter of them. */
const THINNED_SCALE = { wider: 1.45, taller: 1.15 };
/** The chunks in range are checked again after the camera has moved this many metres. */
const REFRESH_DISTANCE = 60;

/** Draws the trees of each chunk as impostors (billboards), in one draw call a chunk. */
export class FarTrees {
  triangles = 0;
  private readonly quads: QuadMeshes;
  private readonly meshes = new Map<RenderChunk, Mesh>();
  private readonly chunks = new WeakMap<AbstractMesh, RenderChunk>();
  private readonly background: BackgroundWork;
  private readonly limits: QualityLimits;
  private readonly checkedFrom = new CameraPositions();

  /** Trees within `limits.meshRange` of the point that `focusOf` gives are left out, as they are drawn as meshes. */
  constructor(
    context: SceneContext,
    background: BackgroundWork,
    impostors: Bitmap,
    limits: QualityLimits,
    focusOf: () => Vector3,
  ) {
    this.background = background;
    this.limits = limits;
    const atlas = context.owned.add(tilingTexture(impostors, context.scene));
    const rows = impostors.rows / IMPOSTOR_ATLAS.cell;
    const bind: Binder = (effect, mesh) => {
      const chunk = this.chunks.get(mesh);
      if (!chunk) return;
      const thinned = Math.max(chunk.level - LAST_FULL_LEVEL, 0);
      const radius = chunk.level <= LAST_MESH_LEVEL ? limits.meshRange : 0;
      const focus = focusOf();
      chunk.bind(effect);
      effect.setTexture("tAtlas", atlas);
      effect.setFloat4("tMeshRange", focus.x - chunk.left, focus.y, focus.z - chunk.bottom, radius);
      effect.setFloat4(
        "tImpostor",
        THINNED_SCALE.wider ** thinned,
        THINNED_SCALE.taller ** thinned,
        limits.impostorRange,
        rows,
      );
    };
    this.quads = new QuadMeshes(context, FAR_TREE_SHADER, bind, MAX_TREES, (tree) => [tree, 0, 0]);
  }

  /** Call when a chunk is shown or hidden. */
  onChunkChanged(chunk: RenderChunk, isShown: boolean): void {
    const isWanted =
      isShown &&
      chunk.trees > 0 &&
      chunk.distanceToNearest(this.checkedFrom.positions) < this.limits.impostorRange + REFRESH_DISTANCE;
    const drawn = this.meshes.get(chunk);
    if (isWanted === (drawn !== undefined)) return;
    this.triangles += (drawn ? -2 : 2) * chunk.trees;
    if (drawn) {
      this.quads.release(drawn);
      this.meshes.delete(chunk);
      return;
    }
    const mesh = this.quads.acquire();
    // Chunks are shown four at a time.
    this.quads.reserve(4, this.background);
    this.quads.setCount(mesh, chunk.trees);
    placeMesh(
      mesh,
      chunk.left,
      chunk.bottom,
      chunk.size,
      chunk.treeReach,
      chunk.minY,
      chunk.maxY + 1.5 * chunk.treeReach,
    );
    this.meshes.set(chunk, mesh);
    this.chunks.set(mesh, chunk);
  }

  update(shown: ReadonlySet<RenderChunk>, views: readonly View[], task: BudgetedTask): void {
    if (this.checkedFrom.distanceMoved(views) < REFRESH_DISTANCE || !task.start()) return;
    this.checkedFrom.record(views);
    for (const chunk of shown) this.onChunkChanged(chunk, true);
    task.finish();
  }
}
