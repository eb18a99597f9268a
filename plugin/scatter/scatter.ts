import { Material } from "@babylonjs/core/Materials/material.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { type JobOutput, PRIORITY, type WorldAccess } from "../../src/adapter.js";
import type { BackgroundWork } from "../common/background-work.js";
import type { BudgetedTask, FrameBudget } from "../common/frame-budget.js";
import type { QualityLimits, ScatterOptions } from "../common/look-options.js";
import { shadedMaterial } from "../common/material.js";
import type { RenderChunk } from "../common/render-chunk.js";
import type { SceneContext } from "../common/scene-context.js";
import { type SharedTextures, tilingTexture } from "../common/textures.js";
import type { View } from "../common/views.js";
import { canopiesOf } from "./canopies.js";
import { FarTrees } from "./far-trees.js";
import { Grass } from "./grass.js";
import { type BuiltInArt, type Level, Looks } from "./looks.js";
import { NearObjects } from "./near-objects.js";
import type { OwnLooks } from "./own-looks.js";
import { LEAF_CUTOFF, PLANT_SHADER, ROCK_SHADER } from "./shaders.js";

/** Draws all that stands on the ground, once a worker has made the plants. */
export class Scatter {
  /** The meshes of near objects. */
  readonly shadowCasters: Mesh[] = [];
  /** One for each view, and those left from views that have gone. */
  private readonly near: NearObjects[] = [];
  private readonly eyes: Vector3[] = [];
  readonly looks: Looks;
  private art: BuiltInArt | null = null;
  private farTrees: FarTrees | null = null;
  private grass: Grass | null = null;
  private readonly context: SceneContext;
  private readonly limits: QualityLimits;
  private readonly isPickable: boolean;
  private readonly listing: BudgetedTask;
  private readonly checkingFarTrees: BudgetedTask;
  private readonly shown: ReadonlySet<RenderChunk>;

  constructor(
    context: SceneContext,
    background: BackgroundWork,
    shared: SharedTextures,
    limits: QualityLimits,
    species: WorldAccess["scatter"]["species"],
    options: ScatterOptions,
    ownLooks: OwnLooks | undefined,
    shown: ReadonlySet<RenderChunk>,
    frames: FrameBudget,
  ) {
    const { grass = true, pickable = false } = options;
    const looks = new Looks(context, species, options, ownLooks);
    this.looks = looks;
    this.context = context;
    this.limits = limits;
    this.isPickable = pickable;
    this.checkingFarTrees = frames.task();
    this.listing = frames.task();
    this.shown = shown;
    const plants = shadedMaterial(PLANT_SHADER, context);
    plants.transparencyMode = Material.MATERIAL_ALPHATEST;
    plants.alphaCutOff = LEAF_CUTOFF;
    const rocks = shadedMaterial(ROCK_SHADER, context, (effect) => effect.setTexture("tRock", shared.get("rock")));
    // Drawn from both sides, so that neither handedness needs its own winding.
    for (const material of [plants, rocks]) material.backFaceCulling = false;
    const take = (flora: JobOutput<"flora">): void => {
      const atlas = context.owned.add(tilingTexture(flora.atlas, context.scene));
      atlas.hasAlpha = true;
      plants.albedoTexture = atlas;
      this.art = { models: flora.models, plants, stones: rocks };
      Object.assign(context.canopies, canopiesOf(species, looks.numbers, flora.portraits));
      const focusOf = (): Vector3 => this.near[Math.max(context.views.current, 0)]?.focus ?? Vector3.ZeroReadOnly;
      background.later(() => {
        this.farTrees = new FarTrees(context, background, flora.portraits, limits, focusOf);
      });
      if (grass)
        background.later(() => {
          this.grass = new Grass(context, atlas, shared, limits);
          this.grass.reserveMeshes(background);
          for (const chunk of shown) this.grass.touch(chunk, true);
        });
    };
    background.await(looks.requests(), (requests) =>
      background.run("flora", { looks: requests, trees: looks.trees }, PRIORITY.plantModels, take),
    );
  }

  get triangles(): number {
    const near = this.inUse().reduce((sum, { triangles }) => sum + triangles, 0);
    return near + (this.farTrees?.triangles ?? 0) + (this.grass?.triangles ?? 0);
  }

  get isBehind(): boolean {
    return this.inUse().some(({ isBehind }) => isBehind);
  }

  /** Where the object stands that an instance of a mesh draws, if the mesh is ours. */
  placeOf(mesh: AbstractMesh, instance: number): { x: number; z: number } | undefined {
    return this.near
      .flatMap(({ batches }) => batches)
      .find((batch) => batch.mesh === mesh)
      ?.placeOf(instance);
  }

  /** Call when a chunk is shown or hidden, or its objects must be sent to the GPU again. */
  touch(chunk: RenderChunk, isShown: boolean): void {
    for (const near of this.near) near.touch(chunk);
    this.farTrees?.touch(chunk, isShown);
    this.grass?.touch(chunk, isShown);
  }

  update(views: readonly View[]): void {
    const { art, near, eyes } = this;
    if (!art) return;
    while (near.length < views.length) this.addNear(art);
    // Those of a view that has gone must not cast shadows or stop rays.
    for (let k = 0; k < near.length && eyes.length !== views.length; k++)
      for (const { mesh } of near[k].batches) mesh.setEnabled(k < views.length);
    eyes.length = views.length;
    for (let k = 0; k < views.length; k++) eyes[k] = views[k].eye;
    this.farTrees?.update(this.shown, views, this.checkingFarTrees);
    this.grass?.update(eyes);
    for (let k = 0; k < views.length; k++) near[k].update(this.shown, eyes[k]);
  }

  private inUse(): NearObjects[] {
    return this.near.slice(0, this.eyes.length);
  }

  private addNear(art: BuiltInArt): void {
    const view = this.near.length;
    const makeLevels = (look: number): Level[] => {
      const levels = this.looks.levelsOf(look, art, this.limits);
      for (const { batch, from } of levels) {
        batch.mesh.isForCamera = () => Math.max(this.context.views.current, 0) === view;
        if (this.isPickable) batch.allowPicking();
        // The shadows of our small things are lost in the grass by the time that they take their plainer meshes.
        if (look < this.looks.trees || from === 0 || !batch.tinting) this.shadowCasters.push(batch.mesh);
      }
      return levels;
    };
    this.near.push(new NearObjects(makeLevels, this.limits, this.listing, this.context.shaders));
  }
}
