import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import type { Color3 } from "@babylonjs/core/Maths/math.color.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { bitMask, flag, integerIn } from "../../src/adapter.js";
import type { Disposables } from "./disposables.js";
import { hasGpu } from "./gpu.js";
import type { QualityLimits } from "./quality.js";
import { ShaderReadiness } from "./shader-readiness.js";
import { SWAY_RATE } from "./shader.js";
import { type Occlusion, TerrainMesh } from "./terrain-mesh.js";
import type { Views } from "./views.js";
import * as v from "valibot";

/** How the terrain's meshes and materials take part in a scene. */
export interface MeshOptions {
  /**
   * The `layerMask` of all the terrain's meshes, as a 32-bit mask. No ground is loaded for a camera whose mask does not
   * match it. The default is `0x0fffffff`.
   */
  layerMask?: number;
  /** The `renderingGroupId` of all the terrain's meshes, from 0 to 3. The default is 0. */
  renderingGroupId?: number;
  /**
   * How many lights the terrain's own materials take at once, from 1 to 16. Most GPUs have room for 9 on WebGL2, and
   * for 8 on WebGPU. The default is 4.
   */
  maxLights?: number;
  /**
   * Whether the drawn ground takes part in Babylon's own collisions, which cameras and `moveWithCollisions` use. The
   * default is `false`.
   */
  checkCollisions?: boolean;
}

export const sceneEntries = {
  layerMask: v.optional(bitMask, 0x0fffffff),
  renderingGroupId: v.optional(integerIn(0, 3), 0),
  maxLights: v.optional(integerIn(1, 16), 4),
  checkCollisions: v.optional(flag, false),
};

/** A camera this many metres underground sees no fog in the dark. */
const FOGLESS_DEPTH = 6;

/** The water that a camera is under. */
export interface UnderwaterState {
  level: number;
  daylight: number;
  /** In linear space. */
  fogColor: Color3;
  /** The fraction of the view that a metre of water hides. */
  density: number;
  /** Whether the scene's fog does the hiding, instead of our shaders. */
  usesSceneFog: boolean;
}

/**
 * What all drawing code shares: the scene, its views and its clock. It creates every mesh, and disposes any that
 * remain.
 */
export class SceneContext {
  readonly scene: Scene;
  readonly views: Views;
  readonly options: Required<MeshOptions>;
  /** Everything that is disposed with the terrain. */
  readonly owned: Disposables;
  readonly shaders: ShaderReadiness;
  /** Tells the game of an error that the terrain can continue after. */
  readonly report: (error: unknown) => void;
  /** What the present quality allows. Read it when it is needed, since the quality may change. */
  limits: QualityLimits;
  occlusion: Occlusion | null = null;
  /** Seconds, for water and wind. */
  clock = 0;
  /** Set while a camera that is under water renders. */
  underwater: UnderwaterState | null = null;
  private readonly meshes = new Set<TerrainMesh>();
  /** The active meshes of a frozen scene, cached on first use. */
  private frozenList: Set<AbstractMesh> | null = null;
  private firstMaterial: Material | undefined;

  constructor(
    scene: Scene,
    views: Views,
    options: Required<MeshOptions>,
    limits: QualityLimits,
    owned: Disposables,
    report: SceneContext["report"],
  ) {
    this.scene = scene;
    this.views = views;
    this.options = options;
    this.limits = limits;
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

  /**
   * Takes ownership of a new material. A game cannot set logarithmic depth on one that is created late, so it copies
   * that setting from the first.
   */
  addMaterial<Made extends Material>(material: Made): Made {
    if (this.firstMaterial?.useLogarithmicDepth) material.useLogarithmicDepth = true;
    this.firstMaterial ??= material;
    return this.owned.add(material);
  }

  /**
   * Disposing any mesh makes a frozen scene rebuild its active list, which loses the game's meshes that are out of
   * view.
   */
  get mayDisposeMeshes(): boolean {
    return !this.scene._activeMeshesFrozen;
  }

  /** Creates a mesh that is not pickable or serialized, and whose bounds the caller sets. */
  createMesh(name: string, source?: Mesh): TerrainMesh {
    const mesh = new TerrainMesh(name, this, source);
    mesh.layerMask = this.options.layerMask;
    mesh.renderingGroupId = this.options.renderingGroupId;
    mesh.isPickable = false;
    mesh.checkCollisions = false;
    mesh.alwaysSelectAsActiveMesh = false;
    mesh.doNotSerialize = true;
    mesh.doNotSyncBoundingInfo = true;
    mesh.receiveShadows = true;
    // Cull by the bounding box. The default, a sphere, keeps many flat meshes that are out of view.
    mesh.cullingStrategy = TerrainMesh.CULLINGSTRATEGY_STANDARD;
    this.meshes.add(mesh);
    mesh.onDisposeObservable.add(() => this.meshes.delete(mesh));
    return mesh;
  }

  /**
   * Sets `tClock`, `tEye` (the camera's position relative to the mesh's corner) and the uniforms of `UNDERWATER_FOG`.
   */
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

  /**
   * Adds our new meshes to a frozen scene's active list, and leaves the game's alone. Ours skip drawing when hidden.
   */
  private joinFrozenList(): void {
    const active = this.scene.getActiveMeshes();
    // Babylon is about to rebuild an empty list.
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
