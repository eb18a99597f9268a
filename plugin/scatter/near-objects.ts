import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { ANY_FRACTION, OBJECT, OBJECT_FLOATS, TALLEST_TREE } from "../../src/adapter.js";
import type { BudgetedTask } from "../common/frame-budget.js";
import type { QualityLimits } from "../common/look-options.js";
import type { RenderChunk } from "../common/render-chunk.js";
import type { ShaderReadiness } from "../common/shader-readiness.js";
import type { Batch, Placing } from "./batch.js";
import type { Level } from "./looks.js";

/** Metres that the eye moves before the instances are listed again. */
const STEP = 2;
/** In fast flight, the milliseconds between listings. */
const REST_MS = 100;
const LONGEST_LISTING_MS = 120;
/** The share of their range over which bushes and rocks shrink away. */
const SHRINK_SHARE = 0.25;
const place: Placing = { x: ANY_FRACTION, z: ANY_FRACTION, scale: ANY_FRACTION };

/** The trees, bushes and rocks round one eye, as thin instances at their levels of detail. */
export class NearObjects {
  /** Where the eye was when they were listed. */
  readonly focus = new Vector3(Number.POSITIVE_INFINITY, 0, 0);
  triangles = 0;
  readonly batches: Batch[] = [];
  /** By look. Each is made when it is first seen. */
  private readonly levels: (Level[] | undefined)[] = [];
  private readonly makeLevels: (look: number) => Level[];
  private readonly limits: QualityLimits;
  private readonly listing: BudgetedTask;
  private readonly shaders: ShaderReadiness;
  private listedAt = 0;
  private isStale = false;
  /** The chunks that the listing under way has still to read, and where the eye was when it began. */
  private unlisted: RenderChunk[] | null = null;
  private readonly nextFocus = new Vector3(Number.POSITIVE_INFINITY, 0, 0);

  constructor(
    makeLevels: (look: number) => Level[],
    limits: QualityLimits,
    listing: BudgetedTask,
    shaders: ShaderReadiness,
  ) {
    this.shaders = shaders;
    this.makeLevels = makeLevels;
    this.listing = listing;
    this.limits = limits;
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
    while (!this.isWaitingForShaders() && (this.listing.start() || isDue)) {
      this.step(shown, eye);
      this.listing.finish();
      if (!this.unlisted) return;
    }
  }

  /** A tree's far picture goes when the listing is finished, so its mesh must be able to take over. */
  private isWaitingForShaders(): boolean {
    if (this.unlisted?.length !== 0) return false;
    return this.batches.filter((batch) => !batch.canDraw(this.shaders)).length > 0;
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
    const { meshTrees } = this.limits;
    const east = left - focus.x;
    const north = bottom - focus.z;
    const eyeY = focus.y;
    for (let at = 0; at < objects.length; at += OBJECT_FLOATS) {
      const x = objects[at + OBJECT.x] + east;
      const y = objects[at + OBJECT.y] - eyeY;
      const z = objects[at + OBJECT.z] + north;
      const distance = Math.sqrt(x * x + y * y + z * z);
      const isTree = objects[at + OBJECT.reach] === 0;
      const reach = isTree ? 1 : objects[at + OBJECT.reach];
      if (distance >= meshTrees * reach) continue;
      place.x = x;
      place.z = z;
      place.scale = isTree ? 1 : Math.min((1 - distance / (meshTrees * reach)) / SHRINK_SHARE, 1);
      const look = objects[at + OBJECT.look];
      for (const { batch, from, to } of levels[look] ?? this.meet(look)) {
        // Our small things take their plainer meshes sooner. A game's own distances hold as they are.
        const seen = batch.tinting ? distance / reach : distance;
        if (seen >= from && seen < to) batch.add(objects, at, place);
      }
    }
  }

  private meet(look: number): Level[] {
    const levels = this.makeLevels(look);
    this.levels[look] = levels;
    this.batches.push(...levels.map(({ batch }) => batch));
    return levels;
  }
}
