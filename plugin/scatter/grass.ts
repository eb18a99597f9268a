import type { BaseTexture } from "@babylonjs/core/Materials/Textures/baseTexture.js";
import type { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { hashUnit, TILE_CELLS } from "../../src/adapter.js";
import type { BackgroundWork } from "../common/background-work.js";
import type { QualityLimits } from "../common/look-options.js";
import type { Binder } from "../common/material.js";
import { placeMesh } from "../common/meshes.js";
import type { RenderChunk } from "../common/render-chunk.js";
import type { SceneContext } from "../common/scene-context.js";
import type { SharedTextures } from "../common/textures.js";
import { QuadMeshes } from "./quads.js";
import { GRASS_SHADER } from "./shaders.js";

/** Metres a side of the square that one mesh covers. */
const PATCH = 16;
const ACROSS = TILE_CELLS / PATCH;
const TUFTS = 5000;
/** Steps of the R2 sequence, any start of which covers a square evenly. */
const SPREAD = [0.7548776662, 0.569840291];
/** Metres by which tufts stray from that sequence, which would otherwise show as rows. */
const STRAY = 0.5;

/** The meshes of a chunk, by the number of their patch. */
type Meadow = Map<number, Mesh>;

/** Blades of grass round the eye. Nothing is made for a place: the same tufts stand on whichever ground is near. */
export class Grass {
  triangles = 0;
  private readonly quads: QuadMeshes;
  /** The shown chunks that can carry grass. */
  private readonly meadows = new Map<RenderChunk, Meadow>();
  private readonly chunks = new WeakMap<AbstractMesh, RenderChunk>();
  private readonly limits: QualityLimits;

  constructor(context: SceneContext, atlas: BaseTexture, shared: SharedTextures, limits: QualityLimits) {
    this.limits = limits;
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
        limits.thickGrass,
        limits.grass,
      );
    };
    this.quads = new QuadMeshes(context, GRASS_SHADER, bind, TUFTS, (tuft) => {
      const [x, z] = SPREAD.map((step, k) => (tuft * step * PATCH + STRAY * hashUnit(2, tuft, k)) % PATCH);
      return [x, tuft / TUFTS, z];
    });
  }

  /** The grass round the eye appears all in one frame, so its meshes are made beforehand, in spare time. */
  reserveMeshes(background: BackgroundWork): void {
    this.quads.reserve(Math.PI * (this.limits.grass / PATCH + 0.7) ** 2, background);
  }

  /** Call when a chunk is shown or hidden. */
  touch(chunk: RenderChunk, isShown: boolean): void {
    const meadow = this.meadows.get(chunk);
    if (isShown && !meadow && chunk.level === 0 && chunk.hasGrass) this.meadows.set(chunk, new Map());
    if (isShown || !meadow) return;
    for (const mesh of meadow.values()) this.quads.give(mesh);
    this.meadows.delete(chunk);
  }

  update(eyes: readonly Vector3[]): void {
    this.triangles = 0;
    for (const [chunk, meadow] of this.meadows) {
      if (meadow.size === 0 && chunk.distanceToNearest(eyes) > this.limits.grass) continue;
      for (let patch = 0; patch < ACROSS * ACROSS; patch++) this.tend(chunk, meadow, patch, eyes);
    }
  }

  private tend(chunk: RenderChunk, meadow: Meadow, patch: number, eyes: readonly Vector3[]): void {
    const { grass, thickGrass } = this.limits;
    const left = chunk.left + (patch % ACROSS) * PATCH;
    const bottom = chunk.bottom + Math.floor(patch / ACROSS) * PATCH;
    const distance = chunk.distanceToNearest(eyes, left, bottom, PATCH);
    let mesh = meadow.get(patch);
    if (distance > grass) {
      if (mesh) this.quads.give(mesh);
      meadow.delete(patch);
      return;
    }
    if (!mesh) {
      mesh = this.quads.take();
      placeMesh(mesh, left, bottom, PATCH, 1, chunk.minY, chunk.maxY + 1);
      meadow.set(patch, mesh);
      this.chunks.set(mesh, chunk);
    }
    // The shader shrinks the tufts of higher rank to nothing by the same rule.
    const tufts = Math.ceil(TUFTS * Math.min((thickGrass / distance) ** 2, 1));
    this.quads.setCount(mesh, tufts);
    this.triangles += 2 * tufts;
  }
}
