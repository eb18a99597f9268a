import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import type { PhysicsEngine } from "@babylonjs/core/Physics/v2/physicsEngine.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { type Change, type WorldAccess } from "../../src/adapter.js";
import type { ScatterObject, Vector } from "../../src/index.js";
import type { BudgetedTask } from "../common/frame-budget.js";
import { BodyRegistry } from "./body-registry.js";
import type { CellGrid } from "./cell-grid.js";
import { CellJobs, type ColliderEvents } from "./cell-jobs.js";
import { GroundBodies } from "./ground-bodies.js";
import { GroundBuilder, URGENT_RADIUS } from "./ground-builder.js";
import { GroundShapes } from "./ground-shape.js";
import { GroundSquare, SQUARE_SIZE } from "./ground-square.js";
import { ObstacleBodies } from "./obstacle-bodies.js";
import { ObstacleShapes } from "./obstacle-shapes.js";
import type { PhysicsOptions } from "./options.js";
import { VolumeBodies } from "./volume-bodies.js";

export interface ColliderSettings {
  /** Metres around a camera. */
  radius: number;
  withScatter: boolean;
  options: PhysicsOptions;
}

const LOOKAHEAD_SECONDS = 0.7;
/** An anchor that is faster than this, in m/s, gets fewer colliders. */
export const FAST_SPEED = 120;
/** Trunks and boulders collide within this many metres of an anchor. */
const OBSTACLE_RADIUS = 32;
/** Milliseconds between searches for squares to drop. A retired body lasts until then, so that its collisions can end. */
const SWEEP_MS = 100;
/** There are no colliders beyond this many metres from the origin. */
const MAX_COORDINATE = 1e6;

const isInRange = (x: number, z: number): boolean => Math.max(Math.abs(x), Math.abs(z)) < MAX_COORDINATE;

/**
 * Decides which colliders exist around the anchors, and in what order they are built and dropped. An anchor is anything
 * that needs ground under it: a camera, a tracked node or a pinned point. One instance serves one physics engine.
 */
export class Colliders {
  readonly engine: PhysicsEngine;
  /** When the frame began. All leases use this time, so that a stall within the frame cannot end one early. */
  now = 0;
  private readonly registry: BodyRegistry;
  private readonly jobs: CellJobs;
  private readonly groundBodies: GroundBodies;
  private readonly ground: CellGrid<GroundSquare>;
  private readonly groundBuilder: GroundBuilder;
  private readonly volumes: VolumeBodies;
  private readonly obstacles: ObstacleBodies;
  private readonly core: WorldAccess;
  private readonly withScatter: boolean;
  private sweptAt = 0;
  private splitAt = 0;
  /** How many of the engine's bodies were the game's in the last frame. */
  private gameBodyCount = 0;

  constructor(
    scene: Scene,
    engine: PhysicsEngine,
    core: WorldAccess,
    { options, withScatter }: ColliderSettings,
    events: ColliderEvents,
  ) {
    const registry = new BodyRegistry(scene, engine);
    const make = (x: number, z: number, size: number): GroundSquare =>
      new GroundSquare(new GroundShapes(scene, options), registry, core, x, z, size);
    this.engine = engine;
    this.core = core;
    this.withScatter = withScatter;
    this.registry = registry;
    this.jobs = new CellJobs(events);
    this.groundBodies = new GroundBodies(make, (collider) => registry.retire(collider));
    this.ground = this.groundBodies.cells;
    this.volumes = new VolumeBodies(scene, options, core, registry);
    this.groundBuilder = new GroundBuilder(core, options, this.groundBodies, this.volumes, registry, this.jobs);
    this.obstacles = new ObstacleBodies(core, new ObstacleShapes(scene, options), registry, this.jobs);
  }

  get count(): number {
    return [...this.ground.all.values()].filter(({ content }) => content).length;
  }

  get missing(): number {
    return this.ground.missing.size + this.volumes.missing + this.obstacles.missing;
  }

  /** Frames since a worker last answered. */
  get framesUnanswered(): number {
    return this.jobs.framesUnanswered;
  }

  /** The height of the collider at a point, or NaN if there is none. */
  heightAt(x: number, z: number): number {
    return this.ground.at(x, z)?.content?.heightAt(x, z) ?? Number.NaN;
  }

  /** The trunks and boulders of one of our bodies. It is null for a ground body, and undefined for any other. */
  objectsOf(body: PhysicsBody): readonly ScatterObject[] | null | undefined {
    return this.registry.objectsOf(body);
  }

  startFrame(): void {
    this.now = performance.now();
    this.jobs.framesUnanswered++;
    const { gameBodyCount } = this.registry;
    if (gameBodyCount === this.gameBodyCount && this.now - this.splitAt < SWEEP_MS) return;
    this.gameBodyCount = gameBodyCount;
    this.splitAt = this.now;
    this.groundBodies.splitAround(
      this.registry.dynamicBodies().filter(({ numInstances }) => numInstances === 0),
      (x, z) => this.core.hasTile(0, x, z),
    );
  }

  /** Requests the colliders within `radius` metres of an anchor, for the next `ms` milliseconds. */
  requestAround({ x, y, z }: Vector, velocity: Vector, radius: number, ms: number): void {
    if (!isInRange(x, z)) return;
    const until = this.now + ms;
    const altitude = Math.max(y - this.core.world.estimateHeightAt(x, z), 0);
    // A fast anchor gets a narrow strip, since wide ground would be gone before anything could rest on it.
    const width = Math.hypot(velocity.x, velocity.z) > FAST_SPEED ? Math.min(radius, 24) : radius;
    const reach = Math.sqrt(Math.max(width * width - altitude * altitude, 1));
    this.ground.request(x, z, reach, until);
    this.ground.request(
      x + velocity.x * LOOKAHEAD_SECONDS,
      z + velocity.z * LOOKAHEAD_SECONDS,
      Math.min(reach, SQUARE_SIZE),
      until,
    );
    if (!this.withScatter || altitude > OBSTACLE_RADIUS) return;
    this.obstacles.request(x, z, OBSTACLE_RADIUS, until);
  }

  /** Requests the ground in a disc, and returns whether it is all there. */
  hasGround(x: number, z: number, radius: number): boolean {
    return !isInRange(x, z) || this.ground.request(x, z, radius, this.now);
  }

  /** Requests the ground in a disc as urgently as the ground under a body. */
  prioritize(x: number, z: number, radius: number): void {
    if (isInRange(x, z)) this.ground.request(x, z, radius, this.now, (cell) => (cell.distance = 0));
  }

  /** Whether the ground in a disc is all there, with every feature in it. */
  isUpToDate(x: number, z: number, radius: number): boolean {
    let isUpToDate = true;
    if (isInRange(x, z))
      this.ground.request(
        x,
        z,
        radius,
        this.now,
        (cell) => (isUpToDate &&= !this.ground.missing.has(cell) && this.volumes.isComplete(cell)),
      );
    return isUpToDate;
  }

  /** Builds the ground in a disc now. Tiles that no worker has delivered are generated on this thread. */
  makeGround(x: number, z: number, radius: number): void {
    if (!this.hasGround(x, z, radius))
      this.ground.request(x, z, radius, this.now, (cell) => cell.content ?? this.groundBuilder.buildNow(cell));
  }

  /** Builds the cave walls near a point now, under the squares that have ground. */
  makeWalls(point: Vector, radius: number): void {
    this.volumes.makeAround(point, radius);
  }

  /** Call after the frame's requests. Caves and their mouths are costly, so they are skipped if all anchors are fast. */
  build(building: BudgetedTask, areAllFast: boolean): void {
    // The ground that a body may be waiting for comes first.
    if (
      this.groundBuilder.buildMissing(building, this.now, URGENT_RADIUS, areAllFast) &&
      this.groundBuilder.buildMissing(building, this.now, MAX_COORDINATE, areAllFast) &&
      (areAllFast || this.volumes.makeMissing(building))
    )
      this.obstacles.buildMissing(building);
  }

  /** Drops the squares that nothing has requested lately. */
  dropUnneeded(dropping: BudgetedTask): void {
    if (this.now - this.sweptAt > SWEEP_MS) this.sweep(dropping);
  }

  applyChange(change: Change): void {
    this.groundBuilder.applyChange(change);
    this.obstacles.applyChange(change);
  }

  dispose(engineIsAlive: boolean): void {
    this.groundBodies.dispose(engineIsAlive);
    this.groundBuilder.dispose();
    this.volumes.dispose(engineIsAlive);
    this.registry.dispose(engineIsAlive);
    this.obstacles.dispose(engineIsAlive);
  }

  private sweep(dropping: BudgetedTask): void {
    let isDone = true;
    const step = (work: () => void): boolean => {
      isDone &&= dropping.start();
      if (!isDone) return false;
      work();
      dropping.finish();
      return true;
    };
    const disposeRetired = (): void => this.registry.disposeOldestRetired();
    while (this.registry.hasRetired && step(disposeRetired));
    this.ground.sweep(this.now, (square, cell) =>
      step(() => {
        this.groundBodies.release(square);
        this.volumes.drop(cell);
      }),
    );
    this.obstacles.sweep(this.now, step);
    this.groundBuilder.sweep(this.now);
    if (isDone) this.sweptAt = this.now;
  }
}
