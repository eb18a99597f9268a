import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { type Bitmap, LAST_FULL_LEVEL, LAST_MESH_LEVEL, MAX_TREES, IMPOSTOR_ATLAS } from "../../src/adapter.js";
import type { BackgroundWork } from "../common/background-work.js";
import type { BudgetedTask } from "../common/frame-budget.js";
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
  private readonly context: SceneContext;
  private readonly checkedFrom = new CameraPositions();

  /** `nearOf` gives the sphere whose trees are left out, as they are drawn as meshes. */
  constructor(
    context: SceneContext,
    background: BackgroundWork,
    impostors: Bitmap,
    nearOf: () => { focus: Vector3; range: number } | undefined,
  ) {
    this.background = background;
    this.context = context;
    const atlas = context.owned.add(tilingTexture(impostors, context.scene));
    const rows = impostors.rows / IMPOSTOR_ATLAS.cell;
    const bind: Binder = (effect, mesh) => {
      const chunk = this.chunks.get(mesh);
      if (!chunk) return;
      const thinned = Math.max(chunk.level - LAST_FULL_LEVEL, 0);
      const near = nearOf();
      const focus = near?.range ? near.focus : Vector3.ZeroReadOnly;
      const radius = near && chunk.level <= LAST_MESH_LEVEL ? near.range : 0;
      chunk.bind(effect);
      effect.setTexture("tAtlas", atlas);
      effect.setFloat4("tMeshRange", focus.x - chunk.left, focus.y, focus.z - chunk.bottom, radius);
      effect.setFloat4(
        "tImpostor",
        THINNED_SCALE.wider ** thinned,
        THINNED_SCALE.taller ** thinned,
        context.limits.impostorRange,
        rows,
      );
    };
    this.quads = new QuadMeshes(context, FAR_TREE_SHADER, bind, MAX_TREES, (tree) => [tree, 0, 0]);
    for (const receiveShadows of [false, true]) this.quads.requireShader(receiveShadows);
  }

  /** Call when a chunk is shown or hidden. */
  onChunkChanged(chunk: RenderChunk, isShown: boolean): void {
    const isWanted =
      isShown &&
      chunk.trees > 0 &&
      chunk.distanceToNearest(this.checkedFrom.positions) < this.context.limits.impostorRange + REFRESH_DISTANCE;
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
    // Farther trees are beyond the reach of most shadow maps, and the skyline gives them the shadows of hills.
    mesh.receiveShadows = chunk.level <= LAST_MESH_LEVEL;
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

  /** Has the next update check every chunk. */
  invalidate(): void {
    this.checkedFrom.positions.length = 0;
  }

  update(shown: ReadonlySet<RenderChunk>, views: readonly View[], task: BudgetedTask): void {
    if (this.checkedFrom.distanceMoved(views) < REFRESH_DISTANCE || !task.start()) return;
    this.checkedFrom.record(views);
    for (const chunk of shown) this.onChunkChanged(chunk, true);
    task.finish();
  }
}
