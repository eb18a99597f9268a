import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { Scene } from "@babylonjs/core/scene.js";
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
  private hasChanged = true;
  private readonly reach: number;
  private atlas: BaseTexture | null = null;
  private readonly carpets: (FarTrees | Grass)[] = [];

  constructor(
    scene: Scene,
    errands: Errands,
    shared: SharedTextures,
    budget: Budget,
    { grass = true, meshes = {} }: Exclude<LookOptions["scatter"], boolean | undefined>,
    bindClock: (effect: Effect) => void,
  ) {
    this.reach = budget.meshTrees;
    this.near = new NearObjects(scene, shared, budget, meshes, bindClock);
    errands.run("flora", null, 2 * TEXTURE_PRIORITY, (flora) => {
      const atlas = tilingTexture(flora.atlas, scene);
      atlas.hasAlpha = true;
      this.atlas = atlas;
      this.near.shape(flora.models, atlas);
      errands.later(() => this.carpets.push(new FarTrees(scene, atlas, budget, this.near.focus)));
      if (grass) errands.later(() => this.carpets.push(new Grass(scene, atlas, shared, budget, bindClock)));
    });
  }

  get triangles(): number {
    return this.carpets.reduce((sum, { triangles }) => sum + triangles, this.near.triangles);
  }

  /** Call when a chunk is shown or hidden, or its objects must be sent to the GPU again. */
  touch(plot: Plot): void {
    this.hasChanged ||= plot.objects.length > 0 && plot.distanceTo(this.near.focus) < this.reach;
  }

  update(shown: ReadonlySet<Plot>, eye: Vector3): void {
    if (!this.atlas) return;
    this.near.update(shown, eye, this.hasChanged);
    this.hasChanged = false;
    for (const carpet of this.carpets) carpet.update(shown, eye);
  }

  dispose(): void {
    for (const part of [this.near, ...this.carpets, this.atlas]) part?.dispose();
  }
}
