import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { OBJECT, OBJECT_FLOATS, MAX_TREE_HEIGHT } from "../../src/adapter.js";
import type { BudgetedTask } from "../common/frame-budget.js";
import type { QualityLimits } from "../common/quality.js";
import type { RenderChunk } from "../common/render-chunk.js";
import type { SceneContext } from "../common/scene-context.js";
import type { InstanceBatch, Placement } from "./instance-batch.js";
import type { LodLevel } from "./models.js";

/** The instances are rebuilt after the camera has moved this many metres. */
const REBUILD_DISTANCE = 2;
/** In fast flight, rebuilds start at least this many milliseconds apart. */
const MIN_REBUILD_INTERVAL_MS = 100;
/** A rebuild that has taken this many milliseconds finishes regardless of the frame budget. */
const MAX_REBUILD_MS = 120;
/** Bushes and rocks shrink to nothing over this last fraction of their range. */
const SHRINK_SHARE = 0.25;
const placement: Placement = { x: 0, z: 0, scale: 0 };

/** The trees, bushes and rocks around one camera, as thin instances at their levels of detail. */
export class NearObjects {
  /** Where the camera was when the drawn instances were built. */
  readonly focus = new Vector3(Number.POSITIVE_INFINITY, 0, 0);
  /** Trees within this many metres of there are drawn. */
  range = 0;
  triangles = 0;
  readonly batches: InstanceBatch[] = [];
  /** By model. Each model's levels are created when it is first seen. */
  private readonly levels: (LodLevel[] | undefined)[] = [];
  private readonly makeLevels: (model: number) => LodLevel[];
  private readonly context: SceneContext;
  private readonly rebuilding: BudgetedTask;
  private rebuildStartedAt = 0;
  private isStale = false;
  /** The chunks that the rebuild in progress must still read, or null if none is in progress. */
  private remaining: RenderChunk[] | null = null;
  /** Where the camera was when that rebuild began, and the limits of that time. */
  private readonly nextFocus = new Vector3(Number.POSITIVE_INFINITY, 0, 0);
  private nextLimits: QualityLimits;

  constructor(makeLevels: (model: number) => LodLevel[], context: SceneContext, rebuilding: BudgetedTask) {
    this.makeLevels = makeLevels;
    this.rebuilding = rebuilding;
    this.nextLimits = context.limits;
    this.context = context;
  }

  /** Whether a rebuild is due or in progress. The previous instances are drawn meanwhile. */
  get isBehind(): boolean {
    return this.isStale || this.remaining !== null;
  }

  /** Call when a chunk is shown or hidden. */
  onChunkChanged(chunk: RenderChunk): void {
    this.isStale ||= chunk.objects.length > 0 && chunk.distanceTo(this.nextFocus) < this.nextLimits.meshRange;
  }

  update(shown: ReadonlySet<RenderChunk>, cameraPosition: Vector3): void {
    const now = performance.now();
    this.isStale ||= this.nextLimits !== this.context.limits;
    const moved = Vector3.Distance(cameraPosition, this.nextFocus);
    // A still camera sees a change at once, and a moving one at its next rebuild.
    if (
      !this.remaining &&
      !(moved < REBUILD_DISTANCE ? this.isStale : now - this.rebuildStartedAt > MIN_REBUILD_INTERVAL_MS)
    )
      return;
    // An edit must show in the same frame, and a rebuild cannot wait forever.
    const isDue = this.remaining ? now - this.rebuildStartedAt > MAX_REBUILD_MS : moved < REBUILD_DISTANCE;
    while (!this.isWaitingForShaders() && (this.rebuilding.start() || isDue)) {
      this.step(shown, cameraPosition);
      this.rebuilding.finish();
      if (!this.remaining) return;
    }
  }

  /** A tree's impostor disappears when the rebuild finishes, so its mesh must be ready to draw. */
  private isWaitingForShaders(): boolean {
    if (this.remaining?.length !== 0) return false;
    return this.batches.filter((batch) => !batch.canDraw(this.context.shaders)).length > 0;
  }

  private step(shown: ReadonlySet<RenderChunk>, cameraPosition: Vector3): void {
    const chunk = this.remaining?.pop();
    // Start again if a chunk was disposed: its objects are gone, and the chunk that replaced it is not on the list.
    if (!this.remaining || chunk?.isDisposed) this.startRebuild(shown, cameraPosition);
    else if (chunk) this.addInstances(chunk);
    else this.finishRebuild();
  }

  private startRebuild(shown: ReadonlySet<RenderChunk>, cameraPosition: Vector3): void {
    this.isStale = false;
    this.rebuildStartedAt = performance.now();
    this.nextFocus.copyFrom(cameraPosition);
    this.nextLimits = this.context.limits;
    for (const batch of this.batches) batch.count = 0;
    this.remaining = [];
    for (const chunk of shown)
      if (chunk.objects.length > 0 && chunk.distanceTo(cameraPosition) < this.nextLimits.meshRange)
        this.remaining.push(chunk);
    // The last is read first, and what is drawn first hides the rest before it is shaded.
    this.remaining.sort((a, b) => b.distanceTo(cameraPosition) - a.distanceTo(cameraPosition));
  }

  private finishRebuild(): void {
    this.remaining = null;
    this.focus.copyFrom(this.nextFocus);
    this.range = this.nextLimits.meshRange;
    this.triangles = 0;
    for (const batch of this.batches) {
      batch.upload(this.focus, this.range + MAX_TREE_HEIGHT);
      this.triangles += (batch.count * batch.mesh.getTotalIndices()) / 3;
    }
  }

  private addInstances({ objects, left, bottom }: RenderChunk): void {
    const { nextFocus: focus, levels } = this;
    const { meshRange, fullMeshRange } = this.nextLimits;
    const east = left - focus.x;
    const north = bottom - focus.z;
    const cameraY = focus.y;
    for (let at = 0; at < objects.length; at += OBJECT_FLOATS) {
      const x = objects[at + OBJECT.x] + east;
      const y = objects[at + OBJECT.y] - cameraY;
      const z = objects[at + OBJECT.z] + north;
      const distance = Math.sqrt(x * x + y * y + z * z);
      const isTree = objects[at + OBJECT.range] === 0;
      const range = isTree ? 1 : objects[at + OBJECT.range];
      if (distance >= meshRange * range) continue;
      placement.x = x;
      placement.z = z;
      placement.scale = isTree ? 1 : Math.min((1 - distance / (meshRange * range)) / SHRINK_SHARE, 1);
      const model = objects[at + OBJECT.model];
      for (const { batch, from, to } of levels[model] ?? this.createLevels(model)) {
        // Small built-in objects switch to their simpler meshes sooner. A custom model's LOD distances are used as
        // given.
        const lodDistance = batch.tinting ? distance / (range * fullMeshRange) : distance;
        if (lodDistance >= from && lodDistance < to) batch.add(objects, at, placement);
      }
    }
  }

  private createLevels(model: number): LodLevel[] {
    const levels = this.makeLevels(model);
    this.levels[model] = levels;
    this.batches.push(...levels.map(({ batch }) => batch));
    return levels;
  }
}
