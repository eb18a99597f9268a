import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { PRIORITY } from "../../src/adapter.js";
import type { BackgroundWork } from "../common/background-work.js";
import type { BudgetedTask, FrameBudget } from "../common/frame-budget.js";
import type { LookOptions, QualityLimits } from "../common/look-options.js";
import type { RenderChunk } from "../common/render-chunk.js";
import { type SharedTextures, tilingTexture } from "../common/textures.js";
import { FarTrees } from "./far-trees.js";
import { Grass } from "./grass.js";
import { NearObjects } from "./near-objects.js";

/** Draws all that stands on the ground, once a worker has made the plants. */
export class Scatter {
  readonly near: NearObjects;
  private atlas: BaseTexture | null = null;
  private farTrees: FarTrees | null = null;
  private grass: Grass | null = null;
  private readonly checkingFarTrees: BudgetedTask;
  private readonly shown: ReadonlySet<RenderChunk>;

  constructor(
    scene: Scene,
    background: BackgroundWork,
    shared: SharedTextures,
    limits: QualityLimits,
    { grass = true, meshes = {} }: Exclude<LookOptions["scatter"], boolean | undefined>,
    bindClock: (effect: Effect) => void,
    shown: ReadonlySet<RenderChunk>,
    frames: FrameBudget,
  ) {
    this.checkingFarTrees = frames.task();
    this.shown = shown;
    this.near = new NearObjects(scene, shared, limits, meshes, bindClock, frames.task());
    background.run("flora", null, PRIORITY.plantModels, (flora) => {
      const atlas = tilingTexture(flora.atlas, scene);
      atlas.hasAlpha = true;
      this.atlas = atlas;
      this.near.shape(flora.models, atlas);
      background.later(() => (this.farTrees = new FarTrees(scene, background, atlas, limits, this.near.focus)));
      if (grass)
        background.later(() => {
          this.grass = new Grass(scene, atlas, shared, limits, bindClock);
          this.grass.reserveMeshes(background);
          for (const chunk of shown) this.grass.touch(chunk, true);
        });
    });
  }

  get triangles(): number {
    return this.near.triangles + (this.farTrees?.triangles ?? 0) + (this.grass?.triangles ?? 0);
  }

  /** Call when a chunk is shown or hidden, or its objects must be sent to the GPU again. */
  touch(chunk: RenderChunk, isShown: boolean): void {
    this.near.touch(chunk);
    this.farTrees?.touch(chunk, isShown);
    this.grass?.touch(chunk, isShown);
  }

  update(eye: Vector3): void {
    if (!this.atlas) return;
    this.farTrees?.update(this.shown, eye, this.checkingFarTrees);
    this.grass?.update(eye);
    this.near.update(this.shown, eye);
  }

  dispose(): void {
    for (const part of [this.near, this.farTrees, this.grass, this.atlas]) part?.dispose();
  }
}
