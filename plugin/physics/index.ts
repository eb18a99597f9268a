import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import type { PhysicsEngine } from "@babylonjs/core/Physics/v2/physicsEngine.js";
import type { IDisposable, Scene } from "@babylonjs/core/scene.js";
import { type Change, TILE_CELLS, type WorldAccess } from "../../src/adapter.js";
import type { ScatterObject, Vector } from "../../src/index.js";
import type { BudgetedTask, FrameBudget } from "../common/frame-budget.js";
import type { Views } from "../common/views.js";
import type { ColliderEvents } from "./cell-jobs.js";
import { Colliders, type ColliderSettings, FAST_SPEED } from "./colliders.js";
import { touchRadius, TRACKED_RADIUS, TrackedNode } from "./tracked-node.js";
// Without it, `scene.enablePhysics` silently does nothing in a game that uses deep imports.
import "@babylonjs/core/Physics/joinedPhysicsEngineComponent.js";
import "@babylonjs/core/Physics/v2/physicsEngineComponent.js";

/** A camera within this many metres of the ground may belong to a walking character. */
const WALKING_HEIGHT = 12;
/** Levels whose heights are within a few metres of the finest. */
const CLOSE_LEVELS = [0, 1, 2, 3];
/** With more tracked nodes than this, generating each one's ground on the main thread would stall the game. */
const MAX_SYNCHRONOUS_NODES = 8;
/** After this many frames with no worker reply, as in a loop that never yields, bodies stop waiting for the workers. */
const WORKER_TIMEOUT_FRAMES = 120;
/** A still camera renews its request after this many milliseconds. Squares are kept for longer than that. */
const STILL_LEASE_MS = 500;
/**
 * Dropping squares waits at most this many frames for each tracked node. The budget gives every task a step that often.
 */
const RENEWAL_FRAMES = 3;
const AT_REST = { x: 0, y: 0, z: 0 };

/** Gives the scene colliders whenever it has physics, around the cameras and the tracked nodes. */
export class TerrainPhysics {
  private colliders: Colliders | null = null;
  private readonly tracked: TrackedNode[] = [];
  /** Tracked nodes renew their leases round-robin, so that none starves. This is the index of the next. */
  private next = 0;
  /** How many frames in a row ended with a tracked node whose lease had expired. */
  private framesBehind = 0;
  private requestedAt = Number.NEGATIVE_INFINITY;
  private readonly scene: Scene;
  private readonly core: WorldAccess;
  private readonly settings: ColliderSettings;
  private readonly budget: FrameBudget;
  private readonly requesting: BudgetedTask;
  private readonly building: BudgetedTask;
  private readonly dropping: BudgetedTask;
  private readonly events: ColliderEvents;

  constructor(
    scene: Scene,
    core: WorldAccess,
    settings: ColliderSettings,
    budget: FrameBudget,
    events: ColliderEvents,
  ) {
    this.scene = scene;
    this.core = core;
    this.settings = settings;
    this.budget = budget;
    this.requesting = budget.task();
    this.building = budget.task();
    this.dropping = budget.task();
    this.events = events;
  }

  get count(): number {
    return this.colliders?.count ?? 0;
  }

  get missing(): number {
    return this.colliders?.missing ?? 0;
  }

  /** Whether the colliders at a point are up to date. It is also true if the scene needs none. */
  isReadyAt(x: number, z: number): boolean {
    return this.current()?.isUpToDate(x, z, TRACKED_RADIUS) ?? true;
  }

  /** The trunks and boulders of one of our bodies. It is null for a ground body, and undefined for any other. */
  objectsOf(body: PhysicsBody): readonly ScatterObject[] | null | undefined {
    return this.colliders?.objectsOf(body);
  }

  track(node: TransformNode): IDisposable {
    const entry = new TrackedNode(node, this.core, this.settings.options);
    this.tracked.push(entry);
    return { dispose: () => this.untrack(entry) };
  }

  update({ all: cameras, hasChanged: haveMoved }: Views, pins: readonly Vector[], seconds: number): void {
    const { tracked } = this;
    for (let k = tracked.length - 1; k >= 0; k--) if (tracked[k].node.isDisposed()) this.untrack(tracked[k]);
    const colliders = this.current();
    if (!colliders) return;
    colliders.startFrame();
    // The squares that still cameras have requested stay for a while, so they need not be requested in every frame.
    const canSkipCameras = !haveMoved && colliders.missing === 0 && colliders.now < this.requestedAt + STILL_LEASE_MS;
    if (canSkipCameras && tracked.length + pins.length === 0) return colliders.dropUnneeded(this.dropping);
    for (const pin of pins) {
      colliders.requestAround(pin, AT_REST, TRACKED_RADIUS, 0);
      colliders.prioritize(pin.x, pin.z, TRACKED_RADIUS);
    }
    if (!canSkipCameras) this.requestedAt = colliders.now;
    for (const { anchor, velocity } of canSkipCameras ? [] : cameras) {
      colliders.requestAround(anchor, velocity, this.settings.radius, 0);
      if (!this.mayBeWalking(anchor)) continue;
      colliders.makeGround(anchor.x, anchor.z, touchRadius(velocity));
      colliders.makeWalls(anchor, touchRadius(velocity));
    }
    // At most one frozen body in each frame stops waiting.
    const timedOut =
      colliders.framesUnanswered > WORKER_TIMEOUT_FRAMES ? tracked.find(({ isFrozen }) => isFrozen) : undefined;
    for (const entry of tracked)
      entry.ensureGround(colliders, seconds, tracked.length > MAX_SYNCHRONOUS_NODES && entry !== timedOut);
    // This urgent work is not counted. Otherwise a crowd would use up every frame waiting, and no collider would be
    // built.
    this.budget.extend(performance.now() - colliders.now);
    for (let turn = 0; turn < tracked.length; turn++, this.next++) {
      this.next %= tracked.length;
      if (!tracked[this.next].renewLease(colliders, this.requesting)) break;
    }
    const areAllFast = tracked.length + pins.length === 0 && cameras.every(({ speed }) => speed > FAST_SPEED);
    colliders.build(this.building, areAllFast);
    // After a stall every lease has expired, and a crowd takes several frames to renew them.
    this.framesBehind = tracked.some((entry) => entry.isLeaseExpired(colliders.now)) ? this.framesBehind + 1 : 0;
    if (this.framesBehind === 0 || this.framesBehind > RENEWAL_FRAMES * tracked.length)
      colliders.dropUnneeded(this.dropping);
  }

  private untrack(entry: TrackedNode): void {
    const index = this.tracked.indexOf(entry);
    if (index >= 0) this.tracked.splice(index, 1)[0].reset(this.isEngineAlive());
  }

  private isEngineAlive(): boolean {
    return this.colliders?.engine === this.scene.getPhysicsEngine();
  }

  applyChange(change: Change): void {
    this.requestedAt = Number.NEGATIVE_INFINITY;
    this.current()?.applyChange(change);
  }

  dispose(): void {
    for (const entry of this.tracked) entry.reset(this.isEngineAlive());
    this.colliders?.dispose(this.isEngineAlive());
    this.colliders = null;
  }

  /**
   * After a teleport the height estimate comes from the coarse map and may be tens of metres off, so the bounds decide.
   */
  private mayBeWalking({ x, y, z }: Vector): boolean {
    const { core } = this;
    if (Math.abs(y - core.world.estimateHeightAt(x, z)) < WALKING_HEIGHT || core.isNearVolumes({ x, y, z }))
      return true;
    for (const level of CLOSE_LEVELS)
      if (core.hasTile(level, Math.floor(x / (TILE_CELLS << level)), Math.floor(z / (TILE_CELLS << level))))
        return false;
    return y > core.floorAt(x, z) && y < core.ceilingAt(x, z) + WALKING_HEIGHT;
  }

  /** Follows the scene as its physics is enabled, disabled or replaced. */
  private current(): Colliders | null {
    const engine = this.scene.getPhysicsEngine();
    if (this.colliders && this.colliders.engine !== engine) this.dispose();
    if (!this.colliders && engine?.getPluginVersion() === 2 && this.settings.radius > 0) {
      this.colliders = new Colliders(this.scene, engine as PhysicsEngine, this.core, this.settings, this.events);
      this.requestedAt = Number.NEGATIVE_INFINITY;
    }
    return this.colliders;
  }
}
