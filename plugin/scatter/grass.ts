import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { hashUnit, TILE_CELLS } from "../../src/adapter.js";
import type { BackgroundWork } from "../common/background-work.js";
import type { Binder } from "../common/material.js";
import { placeMesh } from "../common/meshes.js";
import type { RenderChunk } from "../common/render-chunk.js";
import type { SceneContext } from "../common/scene-context.js";
import type { SharedTextures } from "../common/shared-textures.js";
import { QuadMeshes } from "./quads.js";
import { GRASS_SHADER } from "./shaders.js";

/** The side of the square that one mesh covers, in metres. */
const PATCH_SIZE = 16;
const PATCHES_ACROSS = TILE_CELLS / PATCH_SIZE;
const TUFTS = 5000;
/** The steps of the R2 low-discrepancy sequence. Any prefix of it covers a square evenly. */
const R2_STEPS = [0.7548776662, 0.569840291];
/** Tufts are jittered by up to this many metres, or the sequence would show as rows. */
const JITTER = 0.5;

/** The meshes of a chunk, by the number of their patch. */
type PatchMeshes = Map<number, Mesh>;

/**
 * The grass around the cameras. Nothing is generated for a place: the shader puts the same tufts on any nearby ground.
 */
export class Grass {
  triangles = 0;
  private readonly quads: QuadMeshes;
  /** The shown chunks that can carry grass. */
  private readonly patchesByChunk = new Map<RenderChunk, PatchMeshes>();
  private readonly chunks = new WeakMap<AbstractMesh, RenderChunk>();
  private readonly context: SceneContext;

  constructor(context: SceneContext, atlas: BaseTexture, shared: SharedTextures) {
    this.context = context;
    const bind: Binder = (effect, mesh) => {
      const chunk = this.chunks.get(mesh);
      if (!chunk) return;
      chunk.bind(effect);
      effect.setTexture("tAtlas", atlas);
      effect.setTexture("tNoise", shared.get("noise"));
      effect.setFloat4(
        "tPatch",
        mesh.position.x - chunk.left,
        mesh.position.z - chunk.bottom,
        context.limits.denseGrassRange,
        context.limits.grassRange,
      );
    };
    this.quads = new QuadMeshes(context, GRASS_SHADER, bind, TUFTS, (tuft) => {
      const [x, z] = R2_STEPS.map((step, k) => (tuft * step * PATCH_SIZE + JITTER * hashUnit(2, tuft, k)) % PATCH_SIZE);
      return [x, tuft / TUFTS, z];
    });
  }

  /** The grass around a camera appears all in one frame, so its meshes are created beforehand, in spare time. */
  reserveMeshes(background: BackgroundWork): void {
    this.quads.reserve(Math.PI * (this.context.limits.grassRange / PATCH_SIZE + 0.7) ** 2, background);
  }

  /** Call when a chunk is shown or hidden. */
  onChunkChanged(chunk: RenderChunk, isShown: boolean): void {
    const patches = this.patchesByChunk.get(chunk);
    if (isShown && !patches && chunk.level === 0 && chunk.hasGrass) this.patchesByChunk.set(chunk, new Map());
    if (isShown || !patches) return;
    for (const mesh of patches.values()) this.quads.release(mesh);
    this.patchesByChunk.delete(chunk);
  }

  update(cameraPositions: readonly Vector3[]): void {
    this.triangles = 0;
    for (const [chunk, patches] of this.patchesByChunk) {
      if (patches.size === 0 && chunk.distanceToNearest(cameraPositions) > this.context.limits.grassRange) continue;
      for (let patch = 0; patch < PATCHES_ACROSS * PATCHES_ACROSS; patch++)
        this.updatePatch(chunk, patches, patch, cameraPositions);
    }
  }

  private updatePatch(
    chunk: RenderChunk,
    patches: PatchMeshes,
    patch: number,
    cameraPositions: readonly Vector3[],
  ): void {
    const { grassRange, denseGrassRange } = this.context.limits;
    const left = chunk.left + (patch % PATCHES_ACROSS) * PATCH_SIZE;
    const bottom = chunk.bottom + Math.floor(patch / PATCHES_ACROSS) * PATCH_SIZE;
    const distance = chunk.distanceToNearest(cameraPositions, left, bottom, PATCH_SIZE);
    let mesh = patches.get(patch);
    if (distance > grassRange) {
      if (mesh) this.quads.release(mesh);
      patches.delete(patch);
      return;
    }
    if (!mesh) {
      mesh = this.quads.acquire();
      placeMesh(mesh, left, bottom, PATCH_SIZE, 1, chunk.minY, chunk.maxY + 1);
      patches.set(patch, mesh);
      this.chunks.set(mesh, chunk);
    }
    // The shader shrinks the tufts of higher rank to nothing by the same rule.
    const tufts = Math.ceil(TUFTS * Math.min((denseGrassRange / distance) ** 2, 1));
    this.quads.setCount(mesh, tufts);
    this.triangles += 2 * tufts;
  }
}
