import { Material } from "@babylonjs/core/Materials/material.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { VertexData } from "@babylonjs/core/Meshes/mesh.vertexData.js";
import {
  ANY_FRACTION,
  type Model,
  OBJECT,
  OBJECT_FLOATS,
  SCATTER_KINDS,
  TALLEST_TREE,
  TREE_KINDS,
} from "../../src/adapter.js";
import type { ScatterKind } from "../../src/index.js";
import type { BudgetedTask } from "../common/frame-budget.js";
import type { QualityLimits } from "../common/look-options.js";
import type { RenderChunk } from "../common/render-chunk.js";
import type { SceneContext } from "../common/scene-context.js";
import { Batch, type Placing, type Tinting } from "./batch.js";

/** Metres that the eye moves before the instances are listed again. */
const STEP = 2;
/** In fast flight, the milliseconds between listings. */
const REST_MS = 100;
const LONGEST_LISTING_MS = 120;
/** Bushes and rocks of this width, in metres, are drawn as far as the trees' meshes; smaller ones less far. */
const FULL_RANGE_WIDTH = 1.3;
/** The share of their range over which they shrink away. */
const SHRINK_SHARE = 0.25;
const PLANT_TINTING: Tinting = { linear: 2, square: 0, cube: 0 };
/** From sRGB, nearly, and as bright as the ground's rock. */
const ROCK_TINTING: Tinting = { linear: 0, square: 0.54, cube: 0.18 };
const place: Placing = { x: ANY_FRACTION, z: ANY_FRACTION, scale: ANY_FRACTION };

/** What near objects are drawn with. */
export interface NearArt {
  /** In the order of `SCATTER_KINDS`: the near model and the middle one. */
  models: Model[][];
  plants: Material;
  rocks: Material;
  /** The game's own meshes, in place of those. */
  own: Partial<Record<ScatterKind, Mesh>>;
}

/** The trees, bushes and rocks round one eye, as thin instances at two levels of detail. */
export class NearObjects {
  /** Where the eye was when they were listed. */
  readonly focus = new Vector3(Number.POSITIVE_INFINITY, 0, 0);
  readonly meshes: Mesh[];
  triangles = 0;
  /** By kind: the near batch and the middle one. */
  private readonly levels: Batch[][];
  readonly batches: Batch[];
  private readonly limits: QualityLimits;
  private readonly listing: BudgetedTask;
  private listedAt = 0;
  private isStale = false;
  /** The chunks that the listing under way has still to read, and where the eye was when it began. */
  private unlisted: RenderChunk[] | null = null;
  private readonly nextFocus = new Vector3(Number.POSITIVE_INFINITY, 0, 0);

  /** `view` is the index of the view that they are for. */
  constructor(context: SceneContext, art: NearArt, limits: QualityLimits, listing: BudgetedTask, view: number) {
    this.listing = listing;
    this.limits = limits;
    this.levels = SCATTER_KINDS.map((kind, k) => {
      const given = art.own[kind];
      if (given) {
        const copy = new Batch(context.mesh(given.name, given), null);
        copy.mesh.makeGeometryUnique().setEnabled(true);
        return [copy, copy];
      }
      return ["near", "middle"].map((name, level) => {
        const mesh = context.mesh(`terrane ${kind} ${name}`);
        mesh.material = kind === "rock" ? art.rocks : art.plants;
        Object.assign(new VertexData(), art.models[k][level]).applyToMesh(mesh);
        return new Batch(mesh, kind === "rock" ? ROCK_TINTING : PLANT_TINTING);
      });
    });
    this.batches = [...new Set(this.levels.flat())];
    this.meshes = this.batches.map(({ mesh }) => mesh);
    for (const { mesh } of this.batches) mesh.isForCamera = () => Math.max(context.views.current, 0) === view;
  }

  /** Whether a listing is due or part done. The one before it is drawn meanwhile. */
  get isBehind(): boolean {
    return this.isStale || this.unlisted !== null;
  }

  /** Call when a chunk is shown or hidden. */
  touch(chunk: RenderChunk): void {
    this.isStale ||= chunk.objects.length > 0 && chunk.distanceTo(this.nextFocus) < this.limits.meshTrees;
  }

  update(shown: ReadonlySet<RenderChunk>, eye: Vector3): void {
    const now = performance.now();
    const moved = Vector3.Distance(eye, this.nextFocus);
    // A still eye sees a change at once; a moving one, at its next listing.
    if (!this.unlisted && !(moved < STEP ? this.isStale : now - this.listedAt > REST_MS)) return;
    // An edit must show in its own frame, and a listing cannot wait for ever.
    const isDue = this.unlisted ? now - this.listedAt > LONGEST_LISTING_MS : moved < STEP;
    while (this.listing.start() || isDue) {
      this.step(shown, eye);
      this.listing.finish();
      if (!this.unlisted) return;
    }
  }

  private step(shown: ReadonlySet<RenderChunk>, eye: Vector3): void {
    const chunk = this.unlisted?.pop();
    // A disposed chunk's objects went with it, and those of the chunk in its place are not on the list.
    if (!this.unlisted || chunk?.isDisposed) this.startListing(shown, eye);
    else if (chunk) this.list(chunk);
    else this.finishListing();
  }

  private startListing(shown: ReadonlySet<RenderChunk>, eye: Vector3): void {
    this.isStale = false;
    this.listedAt = performance.now();
    this.nextFocus.copyFrom(eye);
    for (const batch of this.batches) batch.count = 0;
    this.unlisted = [];
    for (const chunk of shown)
      if (chunk.objects.length > 0 && chunk.distanceTo(eye) < this.limits.meshTrees) this.unlisted.push(chunk);
  }

  private finishListing(): void {
    this.unlisted = null;
    this.focus.copyFrom(this.nextFocus);
    this.triangles = 0;
    for (const batch of this.batches) {
      batch.upload(this.focus, this.limits.meshTrees + TALLEST_TREE);
      this.triangles += (batch.count * batch.mesh.getTotalIndices()) / 3;
    }
  }

  private list({ objects, left, bottom }: RenderChunk): void {
    const { nextFocus: focus, levels } = this;
    const { nearTrees, meshTrees } = this.limits;
    const [east, north, eyeY] = [left - focus.x, bottom - focus.z, focus.y];
    for (let at = 0; at < objects.length; at += OBJECT_FLOATS) {
      const x = objects[at + OBJECT.x] + east;
      const y = objects[at + OBJECT.y] - eyeY;
      const z = objects[at + OBJECT.z] + north;
      const distance = Math.sqrt(x * x + y * y + z * z);
      const kind = objects[at + OBJECT.kind];
      const isTree = kind < TREE_KINDS.length;
      const reach = isTree ? 1 : Math.min(objects[at + OBJECT.width] / FULL_RANGE_WIDTH, 1);
      if (distance >= meshTrees * reach) continue;
      place.x = x;
      place.z = z;
      place.scale = isTree ? 1 : Math.min((1 - distance / (meshTrees * reach)) / SHRINK_SHARE, 1);
      levels[kind][distance < nearTrees * reach ? 0 : 1].add(objects, at, place);
    }
  }

  dispose(): void {
    for (const mesh of this.meshes) mesh.dispose();
  }
}
