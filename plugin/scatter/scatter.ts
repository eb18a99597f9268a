import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { type Canopies, type JobOutput, PRIORITY, type WorldAccess } from "../../src/adapter.js";
import type { BackgroundWork } from "../common/background-work.js";
import type { BudgetedTask, FrameBudget } from "../common/frame-budget.js";
import type { ScatterOptions } from "../common/look-options.js";
import { shadedMaterial } from "../common/material.js";
import type { RenderChunk } from "../common/render-chunk.js";
import type { SceneContext } from "../common/scene-context.js";
import { tilingTexture } from "../common/textures.js";
import type { SharedTextures } from "../common/shared-textures.js";
import type { View } from "../common/views.js";
import { canopiesOf } from "./canopies.js";
import { FarTrees } from "./far-trees.js";
import { foliageMaterial } from "./foliage-material.js";
import { Grass } from "./grass.js";
import { type BuiltInArt, type LodLevel, ScatterModels } from "./models.js";
import { NearObjects } from "./near-objects.js";
import { ObjectMeshes } from "./object-meshes.js";
import type { CustomModels } from "./custom-models.js";
import { PLANT_SHADER, ROCK_SHADER } from "./shaders.js";

/** Draws trees, bushes, rocks and grass, once a worker has made their models. */
export class Scatter {
  /** The meshes of near objects. */
  readonly shadowCasters: Mesh[] = [];
  /** One for each view, and those left from views that have gone. */
  private readonly near: NearObjects[] = [];
  private readonly cameraPositions: Vector3[] = [];
  readonly models: ScatterModels;
  readonly objectMeshes: ObjectMeshes;
  private art: BuiltInArt | null = null;
  private farTrees: FarTrees | null = null;
  private grass: Grass | null = null;
  private readonly context: SceneContext;
  private readonly isPickable: boolean;
  private readonly rebuilding: BudgetedTask;
  private readonly checkingFarTrees: BudgetedTask;
  private readonly shown: ReadonlySet<RenderChunk>;

  constructor(
    context: SceneContext,
    background: BackgroundWork,
    shared: SharedTextures,
    core: WorldAccess,
    options: ScatterOptions,
    customModels: CustomModels | undefined,
    shown: ReadonlySet<RenderChunk>,
    budget: FrameBudget,
    onCanopies: (canopies: Canopies) => void,
  ) {
    const { grass = true, pickable = false } = options;
    const { species } = core.scatter;
    const models = new ScatterModels(species, options, customModels);
    this.models = models;
    this.objectMeshes = new ObjectMeshes(context, core.world, models, shown);
    this.context = context;
    this.isPickable = pickable;
    this.checkingFarTrees = budget.task();
    this.rebuilding = budget.task();
    this.shown = shown;
    // Babylon draws materials in the order of their making, so the nearest foliage hides the rest before it is shaded.
    const [plants, oneSidedPlants] = [0, 1].map(() => foliageMaterial(PLANT_SHADER, context));
    oneSidedPlants.backFaceCulling = true;
    const rocks = shadedMaterial(ROCK_SHADER, context, (effect) => effect.setTexture("tRock", shared.get("rock")));
    rocks.backFaceCulling = false;
    const onResult = (output: JobOutput<"scatterModels">): void => {
      const atlas = context.owned.add(tilingTexture(output.atlas, context.scene));
      atlas.hasAlpha = true;
      for (const material of [plants, oneSidedPlants]) material.albedoTexture = atlas;
      this.art = { meshes: output.meshes, plants, oneSidedPlants, stones: rocks };
      this.objectMeshes.setArt(this.art);
      if (customModels) onCanopies(canopiesOf(species, models.indices, output.impostors));
      const nearOf = (): NearObjects | undefined => this.near[Math.max(context.views.current, 0)];
      background.enqueue(() => {
        this.farTrees = new FarTrees(context, background, output.impostors, nearOf);
      });
      if (grass)
        background.enqueue(() => {
          this.grass = new Grass(context, atlas, shared);
          this.grass.reserveMeshes(background);
          for (const chunk of shown) this.grass.onChunkChanged(chunk, true);
        });
    };
    background.await(models.request(), (request) =>
      background.run("scatterModels", request, PRIORITY.plantModels, onResult),
    );
  }

  get triangles(): number {
    const near = this.inUse().reduce((sum, { triangles }) => sum + triangles, 0);
    return near + (this.farTrees?.triangles ?? 0) + (this.grass?.triangles ?? 0);
  }

  get isBehind(): boolean {
    return this.inUse().some(({ isBehind }) => isBehind);
  }

  /** The position of the object that a thin instance draws, if the mesh is ours. */
  positionOf(mesh: AbstractMesh, instance: number): { x: number; z: number } | undefined {
    return this.near
      .flatMap(({ batches }) => batches)
      .find((batch) => batch.mesh === mesh)
      ?.positionOf(instance);
  }

  /** Call when a chunk is shown or hidden, or its objects must be sent to the GPU again. */
  onChunkChanged(chunk: RenderChunk, isShown: boolean): void {
    for (const near of this.near) near.onChunkChanged(chunk);
    this.farTrees?.onChunkChanged(chunk, isShown);
    this.grass?.onChunkChanged(chunk, isShown);
  }

  /** Call after the limits have changed. */
  applyLimits(): void {
    this.farTrees?.invalidate();
  }

  update(views: readonly View[]): void {
    const { art, near, cameraPositions } = this;
    if (!art) return;
    while (near.length < views.length) this.addNear(art);
    // The objects of a view that has gone must not cast shadows or be picked.
    for (let k = 0; k < near.length && cameraPositions.length !== views.length; k++)
      for (const { mesh } of near[k].batches) mesh.setEnabled(k < views.length);
    cameraPositions.length = views.length;
    for (let k = 0; k < views.length; k++) cameraPositions[k] = views[k].position;
    this.farTrees?.update(this.shown, views, this.checkingFarTrees);
    this.grass?.update(cameraPositions);
    for (let k = 0; k < views.length; k++) near[k].update(this.shown, cameraPositions[k]);
  }

  private inUse(): NearObjects[] {
    return this.near.slice(0, this.cameraPositions.length);
  }

  private addNear(art: BuiltInArt): void {
    const view = this.near.length;
    const makeLevels = (model: number): LodLevel[] => {
      const levels = this.models.levelsOf(model, art, this.context);
      for (const { batch, from } of levels) {
        batch.mesh.cameraFilter = () => Math.max(this.context.views.current, 0) === view;
        if (this.isPickable) batch.allowPicking();
        // Small built-in objects cast no shadows at their simpler level, where the grass would hide them anyway.
        if (model < this.models.treeCount || from === 0 || !batch.tinting) this.shadowCasters.push(batch.mesh);
      }
      return levels;
    };
    this.near.push(new NearObjects(makeLevels, this.context, this.rebuilding));
  }
}
