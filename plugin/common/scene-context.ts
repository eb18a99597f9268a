import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Color3 } from "@babylonjs/core/Maths/math.color.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { bitMask, flag, integerIn } from "../../src/adapter.js";
import type { Disposables } from "./disposables.js";
import { hasGpu } from "./gpu.js";
import { ShaderReadiness } from "./shader-readiness.js";
import { SWAY_RATE } from "./shader.js";
import { TerrainMesh } from "./terrain-mesh.js";
import type { Views } from "./views.js";
import * as v from "valibot";

/** How the terrain's meshes and materials take part in a scene. */
export interface MeshOptions {
  /** That of all its meshes. Cameras that do not see it get no ground. Default `0x0fffffff`. */
  layerMask?: number;
  /** That of all its meshes, from 0 to 3. Default 0. */
  renderingGroupId?: number;
  /** How many lights its own materials take at once, from 1 to 16. Default 4. */
  maxLights?: number;
  /** Whether the drawn ground takes part in Babylon's own collisions, for cameras and `moveWithCollisions`. Default `false`. */
  checkCollisions?: boolean;
}

export const sceneEntries = {
  layerMask: v.optional(bitMask, 0x0fffffff),
  renderingGroupId: v.optional(integerIn(0, 3), 0),
  maxLights: v.optional(integerIn(1, 16), 4),
  checkCollisions: v.optional(flag, false),
};

/** Metres under the land from which an eye sees no fog in the dark. */
const FOGLESS_DEPTH = 6;

/** The water that an eye is under. */
export interface UnderwaterState {
  level: number;
  daylight: number;
  /** Linear. */
  fogColor: Color3;
  /** The share of a view that a metre hides; and whether the scene's fog does the hiding. */
  density: number;
  usesSceneFog: boolean;
}

/** The linear colour of the game's own crowns times their share of a wood, and that share. */
export type CanopyColor = [r: number, g: number, b: number, share: number];

/** What all that is drawn shares: the scene, its views and its clock. It makes their meshes, and disposes those that are left. */
export class SceneContext {
  readonly scene: Scene;
  readonly views: Views;
  readonly options: Required<MeshOptions>;
  /** What goes when the terrain does. */
  readonly owned: Disposables;
  readonly shaders: ShaderReadiness;
  /** Tells the game of a fault that the terrain can go on without. */
  readonly report: (error: unknown) => void;
  /** Seconds, for water and wind. */
  clock = 0;
  /** That of the camera that is being drawn. */
  underwater: UnderwaterState | null = null;
  readonly canopies: Record<"conifers" | "broadleaves", CanopyColor> = {
    conifers: [0, 0, 0, 0],
    broadleaves: [0, 0, 0, 0],
  };
  private readonly meshes = new Set<TerrainMesh>();
  /** The meshes on a frozen scene's list, once asked for. */
  private frozenList: Set<AbstractMesh> | null = null;
  private firstMaterial: Material | undefined;

  constructor(
    scene: Scene,
    views: Views,
    options: Required<MeshOptions>,
    owned: Disposables,
    report: SceneContext["report"],
  ) {
    this.scene = scene;
    this.views = views;
    this.options = options;
    this.owned = owned;
    this.report = report;
    this.shaders = new ShaderReadiness(hasGpu(scene) ? (name) => this.createMesh(name) : null);
    owned.observe(scene.onAfterActiveMeshesEvaluationObservable, () => (this.frozenList = null));
    owned.observe(
      scene.onBeforeRenderTargetsRenderObservable,
      () => scene._activeMeshesFrozen && this.joinFrozenList(),
    );
    owned.defer(() => {
      for (const mesh of this.meshes) mesh.dispose();
    });
  }

  /** Takes a new material. A game cannot set logarithmic depth on one that is made late, so it follows the first. */
  addMaterial<Made extends Material>(material: Made): Made {
    if (this.firstMaterial?.useLogarithmicDepth) material.useLogarithmicDepth = true;
    this.firstMaterial ??= material;
    return this.owned.add(material);
  }

  /** Disposing any mesh makes a frozen scene list them all anew, and so lose the game's that are out of view. */
  get mayDisposeMeshes(): boolean {
    return !this.scene._activeMeshesFrozen;
  }

  /** Not for picking or saving, and with bounds that we keep. */
  createMesh(name: string, source?: Mesh): TerrainMesh {
    const mesh = new TerrainMesh(name, this.scene, null, source, true, false);
    mesh.layerMask = this.options.layerMask;
    mesh.renderingGroupId = this.options.renderingGroupId;
    mesh.isPickable = false;
    mesh.checkCollisions = false;
    mesh.alwaysSelectAsActiveMesh = false;
    mesh.doNotSerialize = true;
    mesh.doNotSyncBoundingInfo = true;
    mesh.receiveShadows = true;
    // By its box: the default, a sphere, keeps many flat meshes that are out of view.
    mesh.cullingStrategy = TerrainMesh.CULLINGSTRATEGY_STANDARD;
    this.meshes.add(mesh);
    mesh.onDisposeObservable.add(() => this.meshes.delete(mesh));
    return mesh;
  }

  /** Sets `tClock`; `tEye`, which is from the mesh's corner; and what `SEEN_UNDER_WATER` reads. */
  bind(effect: Effect, { position }: AbstractMesh): void {
    const { views, scene, underwater } = this;
    const { x, y, z } = views.all[views.current]?.position ?? scene.activeCamera?.globalPosition ?? position;
    effect.setFloat4(
      "tEye",
      x - position.x,
      y,
      z - position.z,
      1 - Math.min((views.all[views.current]?.depth ?? 0) / FOGLESS_DEPTH, 1),
    );
    effect.setFloat4("tClock", this.clock, (this.clock * SWAY_RATE) % (2 * Math.PI), 0, 0);
    if (!underwater) return void effect.setFloat4("tUnderwater", 0, 0, 0, 0);
    const { level, daylight, fogColor, density, usesSceneFog } = underwater;
    effect.setFloat4("tUnderwater", level, 1, daylight, 0);
    effect.setFloat4("tWaterFog", fogColor.r, fogColor.g, fogColor.b, usesSceneFog ? 0 : density);
  }

  /** The game's list stays frozen. Ours are added to it as they appear, and skip their own drawing when they go. */
  private joinFrozenList(): void {
    const active = this.scene.getActiveMeshes();
    // An empty list is about to be made anew.
    if (active.length === 0) return;
    this.frozenList ??= new Set(active.data.slice(0, active.length));
    for (const mesh of this.meshes) {
      if (this.frozenList.has(mesh) || !mesh.isEnabled() || !mesh.isVisible || !mesh.subMeshes) continue;
      this.frozenList.add(mesh);
      active.push(mesh);
      for (const subMesh of mesh.subMeshes) this.scene.renderingManager.dispatch(subMesh, mesh);
    }
  }
}
