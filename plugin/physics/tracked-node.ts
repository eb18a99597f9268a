import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import type { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import { TILE_CELLS, type WorldAccess } from "../../src/adapter.js";
import type { Vector } from "../../src/index.js";
import type { BudgetedTask } from "../common/frame-budget.js";
import { Motion } from "../common/motion.js";
import { depthInWalls, isDynamic, liftOut, middleOf, teleportBy } from "./bodies.js";
import { FrozenBody } from "./frozen-body.js";
import type { Colliders } from "./colliders.js";
import { collidesWithGround, type PhysicsOptions } from "./options.js";

/** The radius of the ground around a tracked node, or around a point that the game waits for, in metres. */
export const TRACKED_RADIUS = 24;
/** An anchor may touch the ground within this many metres in the next step. */
const TOUCH_RADIUS = 4;
/** That radius grows by the distance that it travels in this many seconds. */
const TOUCH_SECONDS = 0.1;
/** A tracked body needs its ground at once when it is within this many metres of the ground's upper bound. */
const LANDING_HEIGHT = 10;
/** That height grows by the distance that it falls in this many seconds. */
const LANDING_SECONDS = 0.25;
/**
 * A node requests its colliders for this many milliseconds at a time, and renews the lease when half of it has passed.
 */
const LEASE_MS = 1000;
/** It also renews the lease when it has moved this many metres. */
const RENEW_DISTANCE = 2;
/** A body that has moved more metres than this in a frame was teleported by the game. */
const TELEPORT_DISTANCE = 20;
const CELLAR_RAY = new Vector3(0, -1000, 0);

export const touchRadius = ({ x, z }: Vector): number =>
  TOUCH_RADIUS + Math.min(Math.hypot(x, z) * TOUCH_SECONDS, TILE_CELLS);

/**
 * A node that the game tracks. It gets ground colliders wherever it goes, and its body is kept from falling through
 * them.
 */
export class TrackedNode {
  readonly node: TransformNode;
  private readonly core: WorldAccess;
  private readonly options: PhysicsOptions;
  private readonly motion = new Motion();
  private readonly requestedFrom = new Vector3();
  private requestedAt = Number.NEGATIVE_INFINITY;
  /** Whether it had all the ground that it needed at its last position. */
  private hasGround = false;
  private frozen: FrozenBody | null = null;
  /** The centre of its body in the last frame, or null if that was in solid ground. */
  private lastMiddle: Vector3 | null = null;

  constructor(node: TransformNode, core: WorldAccess, options: PhysicsOptions) {
    this.node = node;
    this.core = core;
    this.options = options;
  }

  get isFrozen(): boolean {
    return this.frozen !== null;
  }

  /**
   * Where ground is missing and `mayWait` is true, a body is frozen until a worker has made it. Otherwise the ground is
   * generated on this thread.
   */
  ensureGround(colliders: Colliders, seconds: number, mayWait: boolean): void {
    const { node, motion } = this;
    const { position, velocity } = motion;
    node.computeWorldMatrix(true);
    const isAtRest = node.absolutePosition.equals(position);
    motion.moveTo(node.absolutePosition, seconds);
    if (!motion.isFinite) return;
    // Even a node at rest is checked once its lease has expired, since its squares may have been dropped.
    if (isAtRest && this.hasGround && colliders.now < this.requestedAt + LEASE_MS) return;
    const { physicsBody } = node;
    const body = physicsBody?.numInstances === 0 && isDynamic(physicsBody) ? physicsBody : null;
    this.frozen?.freeze();
    // A body's own velocity is right even in the frame in which it is thrown.
    if (this.frozen) velocity.copyFrom(this.frozen.velocity);
    else body?.getLinearVelocityToRef(velocity);
    const { x, y, z } = position;
    const mayTouch = y + Math.min(velocity.y, 0) * LANDING_SECONDS < this.core.ceilingAt(x, z) + LANDING_HEIGHT;
    if (mayTouch && !(body && mayWait)) colliders.makeGround(x, z, touchRadius(velocity));
    this.hasGround = !mayTouch || colliders.hasGround(x, z, touchRadius(velocity));
    if (mayTouch) colliders.makeWalls(position, touchRadius(velocity) + Math.abs(velocity.y) * TOUCH_SECONDS);
    if (this.hasGround) this.unfreeze();
    if (body && this.hasGround && mayTouch) this.undoTunnelling(colliders, body);
    if (!body || this.hasGround || this.frozen) return;
    this.frozen = new FrozenBody(body);
    this.frozen.freeze();
  }

  /** Requests the colliders around it, if that is due. Returns false if the frame had no time. */
  renewLease(colliders: Colliders, task: BudgetedTask): boolean {
    const { now } = colliders;
    const { position, velocity } = this.motion;
    const isDue =
      now - this.requestedAt > LEASE_MS / 2 ||
      Vector3.DistanceSquared(position, this.requestedFrom) > RENEW_DISTANCE * RENEW_DISTANCE;
    // While it is frozen, the ground that it waits for comes first.
    if (!isDue || this.frozen || !this.motion.isFinite) return true;
    if (!task.start()) return false;
    colliders.requestAround(position, velocity, TRACKED_RADIUS, LEASE_MS);
    this.requestedFrom.copyFrom(position);
    this.requestedAt = now;
    task.finish();
    return true;
  }

  /** Whether it has yet to ask again for squares whose lease has run out. */
  isLeaseExpired(now: number): boolean {
    return !this.frozen && this.motion.isFinite && now > this.requestedAt + LEASE_MS;
  }

  unfreeze(): void {
    this.frozen?.release();
    this.frozen = null;
  }

  /** Call when the colliders are gone. */
  reset(engineIsAlive: boolean): void {
    if (engineIsAlive) this.unfreeze();
    this.frozen = null;
    this.hasGround = false;
    this.requestedAt = Number.NEGATIVE_INFINITY;
  }

  /** A small, fast body can tunnel through the ground in one step. This puts it back, as if it had hit the ground. */
  private undoTunnelling(colliders: Colliders, body: PhysicsBody): void {
    const { core, lastMiddle } = this;
    const { shape } = body;
    const middle = middleOf(body).clone();
    const isAmongWalls = core.isNearVolumes(middle) || (lastMiddle !== null && core.isNearVolumes(lastMiddle));
    const isBuried = isAmongWalls ? core.isBuried(middle) : colliders.heightAt(middle.x, middle.z) > middle.y;
    this.lastMiddle = isBuried ? null : middle;
    if (!isBuried || !shape || !collidesWithGround(shape, this.options)) return;
    // If one of the game's own bodies that is not dynamic lies under it, it is in a cellar.
    const below = colliders.engine.raycast(middle, middle.add(CELLAR_RAY), { ignoreBody: body }).body;
    if (below && !isDynamic(below) && colliders.objectsOf(below) === undefined) return;
    const normal = isAmongWalls ? this.returnToAir(body, middle, lastMiddle) : liftOntoLand(colliders, body, middle);
    if (!normal) return;
    const velocity = body.getLinearVelocity();
    const inward = Math.min(Vector3.Dot(velocity, normal), 0);
    const bounce = Math.max(shape.material.restitution ?? 0, this.options.restitution ?? 0);
    if (inward < 0) body.setLinearVelocity(velocity.subtractInPlace(normal.scaleInPlace(inward * (1 + bounce))));
  }

  /** Moves a body back if it has just passed through a wall, and otherwise up. Returns the normal of what it hit. */
  private returnToAir(body: PhysicsBody, middle: Vector3, from: Vector3 | null): Vector3 | null {
    const movement = from && middle.subtract(from);
    const length = movement?.length() ?? 0;
    const hit =
      from && movement && length > 0 && length < TELEPORT_DISTANCE
        ? this.core.world.raycast(from, movement, length)
        : null;
    if (!movement || !hit?.distance) return liftOut(body, depthInWalls(this.core, body)) ? Vector3.Up() : null;
    teleportBy(body, movement.negate());
    this.lastMiddle = from;
    return new Vector3(hit.normal.x, hit.normal.y, hit.normal.z);
  }
}

/** Returns the normal of the land, if the body moved. */
function liftOntoLand(colliders: Colliders, body: PhysicsBody, { x, z }: Vector): Vector3 | null {
  if (!liftOut(body, (point) => colliders.heightAt(point.x, point.z) - point.y)) return null;
  const rise = (east: number, north: number): number =>
    colliders.heightAt(x + east, z + north) - colliders.heightAt(x - east, z - north);
  return new Vector3(-rise(0.5, 0), 1, -rise(0, 0.5)).normalize();
}
