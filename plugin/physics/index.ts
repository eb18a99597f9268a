import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { PhysicsEngine } from "@babylonjs/core/Physics/v2/physicsEngine.js";
import type { IDisposable, Scene } from "@babylonjs/core/scene.js";
import { TILE_CELLS, type WorldAccess } from "../../src/adapter.js";
import type { Edit, Vector } from "../../src/index.js";
import type { BudgetedTask, FrameBudget } from "../common/frame-budget.js";
import { Motion } from "../common/motion.js";
import { type ColliderEvents, Colliders } from "./colliders.js";
// Without it, `scene.enablePhysics` silently does nothing in a game that uses deep imports.
import "@babylonjs/core/Physics/joinedPhysicsEngineComponent.js";
import "@babylonjs/core/Physics/v2/physicsEngineComponent.js";

/** Metres of ground around a tracked node, or a place that the game is waiting for. */
const TRACKED_RADIUS = 24;
/** A camera within this many metres of the ground may be a walking character's. */
const WALKING_HEIGHT = 12;
/** Metres above the highest that the ground can be from which a tracked body needs it at once, and seconds of its fall. */
const LANDING_HEIGHT = 10;
const LANDING_SECONDS = 0.25;
/** Levels whose heights are within a few metres of the finest. */
const CLOSE_LEVELS = [0, 1, 2, 3];
const AT_REST = { x: 0, y: 0, z: 0 };

/** Gives the scene colliders whenever it has physics, around the camera and the tracked nodes. */
export class TerrainPhysics {
  private colliders: Colliders | null = null;
  private readonly tracked = new Set<{ node: TransformNode; motion: Motion }>();
  private readonly scene: Scene;
  private readonly core: WorldAccess;
  private readonly radius: number;
  private readonly withScatter: boolean;
  private readonly building: BudgetedTask;
  private readonly dropping: BudgetedTask;
  private readonly events: ColliderEvents;

  constructor(
    scene: Scene,
    core: WorldAccess,
    radius: number,
    withScatter: boolean,
    budget: FrameBudget,
    events: ColliderEvents,
  ) {
    this.scene = scene;
    this.core = core;
    this.radius = radius;
    this.withScatter = withScatter;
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

  /** True also where the scene needs no collider. */
  isReadyAt(x: number, z: number): boolean {
    return this.current()?.hasGroundAt(x, z) ?? true;
  }

  track(node: TransformNode): IDisposable {
    const entry = { node, motion: new Motion() };
    this.tracked.add(entry);
    return { dispose: () => void this.tracked.delete(entry) };
  }

  update(camera: Motion | null, pins: readonly Vector[], seconds: number): void {
    for (const entry of this.tracked) if (entry.node.isDisposed()) this.tracked.delete(entry);
    const colliders = this.current();
    if (!colliders) return;
    colliders.startFrame();
    for (const pin of pins) colliders.surround(pin, AT_REST, TRACKED_RADIUS, false);
    if (camera) colliders.surround(camera.position, camera.velocity, this.radius, this.mayBeWalking(camera.position));
    for (const { node, motion } of this.tracked) {
      node.computeWorldMatrix(true);
      motion.moveTo(node.getAbsolutePosition(), seconds);
      if (!motion.isFinite) continue;
      const { position, velocity } = motion;
      // A body knows its own speed, also in the frame in which it is thrown.
      if (node.physicsBody?.numInstances === 0) node.physicsBody.getLinearVelocityToRef(velocity);
      const ceiling = this.core.ceilingAt(position.x, position.z);
      const mayTouch = position.y + Math.min(velocity.y, 0) * LANDING_SECONDS < ceiling + LANDING_HEIGHT;
      colliders.surround(position, velocity, TRACKED_RADIUS, mayTouch);
    }
    colliders.update(this.building, this.dropping);
  }

  applyEdit(edit: Edit): void {
    this.current()?.applyEdit(edit);
  }

  dispose(): void {
    this.colliders?.dispose(this.colliders.engine === this.scene.getPhysicsEngine());
    this.colliders = null;
  }

  /** After a teleport the estimate is the coarse map's, and may be tens of metres out, so then the bounds decide. */
  private mayBeWalking({ x, y, z }: Vector): boolean {
    const { core } = this;
    if (Math.abs(y - core.world.estimateHeightAt(x, z)) < WALKING_HEIGHT) return true;
    for (const level of CLOSE_LEVELS)
      if (core.hasTile(level, Math.floor(x / (TILE_CELLS << level)), Math.floor(z / (TILE_CELLS << level))))
        return false;
    return y > core.floorAt(x, z) && y < core.ceilingAt(x, z) + WALKING_HEIGHT;
  }

  /** Follows the scene as its physics is enabled, disabled or replaced. */
  private current(): Colliders | null {
    const engine = this.scene.getPhysicsEngine();
    if (this.colliders && this.colliders.engine !== engine) this.dispose();
    if (!this.colliders && engine?.getPluginVersion() === 2 && this.radius > 0) {
      this.colliders = new Colliders(this.scene, engine as PhysicsEngine, this.core, this.withScatter, this.events);
    }
    return this.colliders;
  }
}
