import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Chore, FrameBudget } from "../frame-budget.js";
import type { Errands } from "./errands.js";
import { FarTrees } from "./far-trees.js";
import { Grass } from "./grass.js";
import { NearObjects } from "./near-objects.js";
import type { Budget, LookOptions } from "./options.js";
import type { Plot } from "./plot.js";
import { type SharedTextures, TEXTURE_PRIORITY, tilingTexture } from "./textures.js";

/** Draws all that stands on the ground, once a worker has made the plants. */
export class Scatter {
  readonly near: NearObjects;
  private atlas: BaseTexture | null = null;
  private farTrees: FarTrees | null = null;
  private grass: Grass | null = null;
  private readonly checkingFarTrees: Chore;
  private readonly shown: ReadonlySet<Plot>;

  constructor(
    scene: Scene,
    errands: Errands,
    shared: SharedTextures,
    budget: Budget,
    { grass = true, meshes = {} }: Exclude<LookOptions["scatter"], boolean | undefined>,
    bindClock: (effect: Effect) => void,
    shown: ReadonlySet<Plot>,
    frames: FrameBudget,
  ) {
    this.checkingFarTrees = frames.chore();
    this.shown = shown;
    this.near = new NearObjects(scene, shared, budget, meshes, bindClock, frames.chore());
    errands.run("flora", null, 2 * TEXTURE_PRIORITY, (flora) => {
      const atlas = tilingTexture(flora.atlas, scene);
      atlas.hasAlpha = true;
      this.atlas = atlas;
      this.near.shape(flora.models, atlas);
      errands.later(() => (this.farTrees = new FarTrees(scene, errands, atlas, budget, this.near.focus)));
      if (grass)
        errands.later(() => {
          this.grass = new Grass(scene, atlas, shared, budget, bindClock);
          this.grass.reserveMeshes(errands);
          for (const plot of shown) this.grass.touch(plot, true);
        });
    });
  }

  get triangles(): number {
    return this.near.triangles + (this.farTrees?.triangles ?? 0) + (this.grass?.triangles ?? 0);
  }

  /** Call when a chunk is shown or hidden, or its objects must be sent to the GPU again. */
  touch(plot: Plot, isShown: boolean): void {
    this.near.touch(plot);
    this.farTrees?.touch(plot, isShown);
    this.grass?.touch(plot, isShown);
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
