import { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { PBRMaterial } from "@babylonjs/core/Materials/PBR/pbrMaterial.js";
import { Material } from "@babylonjs/core/Materials/material.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { WaterMesh } from "../../src/adapter.js";
import type { BackgroundWork } from "../common/background-work.js";
import { shadedMaterial } from "../common/material.js";
import type { RenderChunk } from "../common/render-chunk.js";
import type { SceneContext } from "../common/scene-context.js";
import type { SharedTextures } from "../common/shared-textures.js";
import { WATER_SHADER } from "./shader.js";
import { capacityFor, WaterSurface } from "./surface.js";

/** Water's depth bias against its bed: four steps of a 24-bit depth buffer. */
const DEPTH_BIAS = 4 / 2 ** 24;
/** From this many metres away, lines of sight are practically parallel, as those of an orthographic camera are. */
const PARALLEL_DISTANCE = 1e8;
/** The spares to keep, for each spare chunk. There are more, since they come in several sizes. */
const SPARES_A_CHUNK = 1.5;
/** The spares to keep of each capacity in use. Chunks arrive four at a time, but seldom with as much water each. */
const MIN_SPARES = 2;

/** Sets `tDepthBias`. In Babylon 8 without uniform buffers, the vertex shader lacks Babylon's own camera position. */
function bindDepthBias(effect: Effect, mesh: AbstractMesh): void {
  const scene = mesh.getScene();
  const camera = scene.activeCamera;
  if (!camera) return;
  const { x, y, z } = scene._mirroredCameraPosition ?? camera.globalPosition;
  const isParallel = camera.mode === Camera.ORTHOGRAPHIC_CAMERA;
  const back = isParallel ? (scene.useRightHandedSystem ? PARALLEL_DISTANCE : -PARALLEL_DISTANCE) : 0;
  const steps = isParallel ? (camera.maxZ - camera.minZ) / PARALLEL_DISTANCE ** 2 : 1 / (camera.minZ || 1);
  const { m } = scene.getViewMatrix();
  const { position } = mesh;
  effect.setFloat4(
    "tDepthBias",
    x + back * m[2] - position.x,
    y + back * m[6],
    z + back * m[10] - position.z,
    DEPTH_BIAS * steps,
  );
}

/** The sea, lakes and rivers: a mesh for each chunk that has any. */
export class Waters {
  private readonly material: PBRMaterial;
  private readonly chunks = new WeakMap<AbstractMesh, RenderChunk>();
  private readonly spare: WaterSurface[] = [];
  private readonly context: SceneContext;
  private readonly background: BackgroundWork;

  constructor(context: SceneContext, background: BackgroundWork, shared: SharedTextures) {
    this.context = context;
    this.background = background;
    this.material = shadedMaterial(WATER_SHADER, context, (effect, mesh) => {
      this.chunks.get(mesh)?.bind(effect);
      bindDepthBias(effect, mesh);
      effect.setTexture("tWaves", shared.get("waves"));
    });
    this.material.roughness = 0.16;
    this.material.transparencyMode = Material.MATERIAL_ALPHABLEND;
    this.material.backFaceCulling = false;
    context.shaders.require("water", (mesh) => (mesh.material = this.material));
  }

  get spareBytes(): number {
    return this.spare.reduce((sum, { bytes }) => sum + bytes, 0);
  }

  private get maxSpares(): number {
    return SPARES_A_CHUNK * this.context.limits.spareChunks;
  }

  /** Its mesh starts disabled. */
  surfaceFor(chunk: RenderChunk, water: WaterMesh): WaterSurface {
    const capacity = capacityFor(water);
    const index = this.spare.findIndex((spare) => spare.capacity === capacity);
    const surface =
      index >= 0 ? this.spare.splice(index, 1)[0] : new WaterSurface(this.context, this.material, capacity);
    // Creating a surface takes longer than all the rest of an upload, so the next one is created in a separate step.
    if (this.isShortOf(capacity)) this.background.enqueue(() => this.restock(capacity));
    surface.fill(chunk, water);
    this.chunks.set(surface.mesh, chunk);
    return surface;
  }

  private isShortOf(capacity: number): boolean {
    const spares = this.spare.filter((spare) => spare.capacity === capacity).length;
    return spares < MIN_SPARES && this.spare.length < this.maxSpares;
  }

  private restock(capacity: number): void {
    if (!this.isShortOf(capacity)) return;
    this.release(new WaterSurface(this.context, this.material, capacity));
    this.background.enqueue(() => this.restock(capacity));
  }

  release(surface: WaterSurface): void {
    surface.mesh.setEnabled(false);
    this.chunks.delete(surface.mesh);
    this.spare.push(surface);
    if (this.spare.length > this.maxSpares && this.context.mayDisposeMeshes) this.spare.shift()?.dispose();
  }

  dispose(): void {
    for (const surface of this.spare.splice(0)) surface.dispose();
  }
}
