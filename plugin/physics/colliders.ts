import type { PhysicsEngine } from "@babylonjs/core/Physics/v2/physicsEngine.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Edit, ScatterObject, Vector, World } from "../../src/index.js";
import { editBox, liveWorld, TILE_CELLS, type Ticket } from "../../src/streaming/index.js";
import type { Chore } from "../frame-budget.js";
import { type Cell, Cells } from "./cells.js";
import { disturbBodies } from "./disturb.js";
import { heightfieldBody } from "./heightfields.js";
import { ObstacleShapes } from "./obstacles.js";

export interface ColliderEvents {
  failed(error: unknown): void;
  progressed(): void;
}

const LOOKAHEAD_SECONDS = 0.7;
/** In m/s. */
const RACING_SPEED = 120;
/** Metres around an anchor within which the ground is made on the spot, and seconds of its travel. */
const TOUCH_RADIUS = 4;
const TOUCH_SECONDS = 0.1;
/** Trunks and boulders collide within this many metres of an anchor, in groups of this width. */
const OBSTACLE_RADIUS = 32;
const OBSTACLE_GROUP = 16;
const URGENT_PRIORITY = -2;
const RETRY_MS = 3000;
/** Metres from the origin past which there are no colliders. */
const FARTHEST = 1e6;

/** Havok bodies for the ground, trunks and boulders around anchors, for as long as the scene has one physics engine. */
export class Colliders {
  readonly engine: PhysicsEngine;
  private readonly ground = new Cells<never>(TILE_CELLS);
  /** Lists of solid objects by tile, from which the smaller groups are built. */
  private readonly lists = new Cells<ScatterObject[]>(TILE_CELLS);
  private readonly groups = new Cells<never>(OBSTACLE_GROUP);
  private readonly shapes: ObstacleShapes | null;
  private readonly scene: Scene;
  private readonly world: ReturnType<typeof liveWorld>;
  private readonly events: ColliderEvents;
  private now = 0.5;
  private retryAt = 0;

  constructor(scene: Scene, engine: PhysicsEngine, world: World, withScatter: boolean, events: ColliderEvents) {
    this.scene = scene;
    this.engine = engine;
    this.world = liveWorld(world);
    this.events = events;
    this.shapes = withScatter ? new ObstacleShapes(scene) : null;
  }

  get count(): number {
    return [...this.ground.all.values()].filter((cell) => cell.built).length;
  }

  get missing(): number {
    return [...this.ground.all.values(), ...this.groups.all.values()].filter((cell) => !cell.built).length;
  }

  hasGroundAt(x: number, z: number): boolean {
    return this.ground.at(x, z)?.built === true;
  }

  startFrame(): void {
    this.now = performance.now();
  }

  /**
   * Asks for colliders within `radius` metres of an anchor: something that needs ground under it. `velocity` is in m/s.
   * `mayTouch` if it may touch the ground in the next step, so that waiting for a worker is no option.
   */
  surround({ x, y, z }: Vector, velocity: Vector, radius: number, mayTouch: boolean): void {
    if (!(Math.max(Math.abs(x), Math.abs(z)) < FARTHEST)) return;
    const { now } = this;
    const altitude = Math.abs(y - this.world.estimateHeightAt(x, z));
    // What races past needs no wide ground: it would be gone before anything could rest on it.
    const width = Math.hypot(velocity.x, velocity.z) > RACING_SPEED ? Math.min(radius, 24) : radius;
    const reach = Math.sqrt(Math.max(width * width - altitude * altitude, 1));
    this.ground.want(x, z, reach, now);
    this.ground.want(x + velocity.x * LOOKAHEAD_SECONDS, z + velocity.z * LOOKAHEAD_SECONDS, Math.min(reach, 16), now);
    if (mayTouch) {
      const travel = Math.min(Math.hypot(velocity.x, velocity.z) * TOUCH_SECONDS, TILE_CELLS);
      this.ground.want(x, z, TOUCH_RADIUS + travel, now, (cell) => {
        if (!cell.built) this.buildGround(cell);
      });
    }
    if (!this.shapes || altitude > OBSTACLE_RADIUS) return;
    this.lists.want(x, z, OBSTACLE_RADIUS, now);
    this.groups.want(x, z, OBSTACLE_RADIUS, now);
  }

  /** Call once the frame's anchors are surrounded. */
  update(building: Chore, dropping: Chore): void {
    this.ground.sweep(this.now, dropping);
    this.lists.sweep(this.now, dropping);
    this.groups.sweep(this.now, dropping);
    const { ground, workshop } = this.world;
    for (const cell of this.ground.all.values()) {
      if (cell.built) continue;
      if (!ground.hasTile(0, cell.x, cell.z)) {
        this.fetch(
          cell,
          () => workshop.request("tile", { level: 0, x: cell.x, z: cell.z }, 0),
          (tile) => ground.adopt(tile),
        );
      } else if (building.start()) {
        this.buildGround(cell);
        building.finish();
      }
    }
    for (const cell of this.lists.all.values()) {
      if (!cell.data)
        this.fetch(
          cell,
          () => workshop.request("obstacles", { x: cell.x, z: cell.z }, 0),
          (objects) => (cell.data = objects),
        );
    }
    for (const cell of this.groups.all.values()) {
      const objects = cell.built ? null : this.lists.at(cell.x * OBSTACLE_GROUP, cell.z * OBSTACLE_GROUP)?.data;
      if (!objects || !building.start()) continue;
      this.buildGroup(cell, objects);
      building.finish();
    }
  }

  /** Done at once, so that no step of physics sees ground that queries no longer do. */
  applyEdit(edit: Edit): void {
    const box = editBox(edit);
    const touches = ({ x, z }: Cell<never>, size: number): boolean =>
      box.maxX >= x * size && box.minX <= (x + 1) * size && box.maxZ >= z * size && box.minZ <= (z + 1) * size;
    for (const cell of this.ground.all.values()) if (cell.built && touches(cell, TILE_CELLS)) this.buildGround(cell);
    for (const cell of this.groups.all.values()) {
      if (!cell.built || !touches(cell, OBSTACLE_GROUP)) continue;
      const objects = this.lists.at(cell.x * OBSTACLE_GROUP, cell.z * OBSTACLE_GROUP)?.data;
      if (objects) this.buildGroup(cell, objects);
      // A group that is waiting to be dropped can outlive its list, and may yet be needed again.
      else cell.built = false;
    }
    disturbBodies(this.engine, this.world, box, edit.type === "raise" || edit.type === "flatten");
  }

  dispose(engineIsAlive: boolean): void {
    for (const cells of [this.ground, this.lists, this.groups]) cells.clear(engineIsAlive);
    this.shapes?.dispose();
  }

  private fetch<Output>(cell: Cell<unknown>, ask: () => Ticket<Output>, take: (output: Output) => unknown): void {
    if (!cell.ticket && performance.now() > this.retryAt) {
      const ticket = ask();
      cell.ticket = ticket;
      const finish = (settle: () => void): void => {
        if (cell.ticket !== ticket) return;
        cell.ticket = null;
        settle();
      };
      ticket.result.then(
        (output) =>
          finish(() => {
            if (output) take(output);
            this.events.progressed();
          }),
        (error: unknown) =>
          finish(() => {
            this.retryAt = performance.now() + RETRY_MS;
            this.events.failed(error);
          }),
      );
    }
    if (cell.ticket) cell.ticket.priority = cell.distance < 0.3 ? URGENT_PRIORITY + cell.distance : 0.3 + cell.distance;
  }

  private buildGround(cell: Cell<never>): void {
    cell.ticket?.cancel();
    cell.ticket = null;
    cell.body?.dispose(true);
    cell.body = heightfieldBody(this.scene, cell.x, cell.z, this.world.ground.tileHeights(cell.x, cell.z));
    cell.built = true;
  }

  private buildGroup(cell: Cell<never>, objects: readonly ScatterObject[]): void {
    const { edits } = this.world.ground;
    const standing = objects.filter(
      ({ id, position: { x, z } }) =>
        this.groups.at(x, z) === cell && !edits.removed.has(id) && !edits.isDisturbed(x, z),
    );
    cell.body?.dispose(true);
    cell.body =
      this.shapes && standing.length > 0
        ? this.shapes.bodyOf(standing, cell.x * OBSTACLE_GROUP, cell.z * OBSTACLE_GROUP)
        : null;
    cell.built = true;
  }
}
