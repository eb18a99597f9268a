import type { PhysicsEngine } from "@babylonjs/core/Physics/v2/physicsEngine.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { ANY_FRACTION, editBox, PRIORITY, type Ticket, TILE_CELLS, type WorldAccess } from "../../src/adapter.js";
import type { Edit, ScatterObject, Vector } from "../../src/index.js";
import type { BudgetedTask } from "../common/frame-budget.js";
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
/** Widths of a square within which it counts as under its anchor. */
const UNDERFOOT = 0.3;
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
  private readonly core: WorldAccess;
  private readonly events: ColliderEvents;
  private now = ANY_FRACTION;
  private retryAt = 0;

  constructor(scene: Scene, engine: PhysicsEngine, core: WorldAccess, withScatter: boolean, events: ColliderEvents) {
    this.scene = scene;
    this.engine = engine;
    this.core = core;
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
    const altitude = Math.abs(y - this.core.world.estimateHeightAt(x, z));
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
  update(building: BudgetedTask, dropping: BudgetedTask): void {
    this.ground.sweep(this.now, dropping);
    this.lists.sweep(this.now, dropping);
    this.groups.sweep(this.now, dropping);
    const { core } = this;
    for (const cell of this.ground.all.values()) {
      if (cell.built) continue;
      if (!core.hasTile(0, cell.x, cell.z)) {
        this.fetch(cell, () => core.requestTile(cell.x, cell.z, PRIORITY.groundNearBody));
      } else if (building.start()) {
        this.buildGround(cell);
        building.finish();
      }
    }
    for (const cell of this.lists.all.values()) {
      if (!cell.data)
        this.fetch(
          cell,
          () => core.request("obstacles", { x: cell.x, z: cell.z }, PRIORITY.groundNearBody),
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
    disturbBodies(this.engine, this.core.world, box, edit.type === "raise" || edit.type === "flatten");
  }

  dispose(engineIsAlive: boolean): void {
    for (const cells of [this.ground, this.lists, this.groups]) cells.clear(engineIsAlive);
    this.shapes?.dispose();
  }

  private fetch<Output>(cell: Cell<unknown>, ask: () => Ticket<Output>, take?: (output: Output) => unknown): void {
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
            if (output) take?.(output);
            this.events.progressed();
          }),
        (error: unknown) =>
          finish(() => {
            this.retryAt = performance.now() + RETRY_MS;
            this.events.failed(error);
          }),
      );
    }
    if (cell.ticket)
      cell.ticket.priority =
        cell.distance + (cell.distance < UNDERFOOT ? PRIORITY.groundUnderBody : PRIORITY.groundNearBody);
  }

  private buildGround(cell: Cell<never>): void {
    cell.ticket?.cancel();
    cell.ticket = null;
    cell.body?.dispose(true);
    cell.body = heightfieldBody(this.scene, cell.x, cell.z, this.core.tileHeights(cell.x, cell.z));
    cell.built = true;
  }

  private buildGroup(cell: Cell<never>, objects: readonly ScatterObject[]): void {
    const standing = objects.filter(
      (object) => this.groups.at(object.position.x, object.position.z) === cell && this.core.stillStands(object),
    );
    cell.body?.dispose(true);
    cell.body =
      this.shapes && standing.length > 0
        ? this.shapes.bodyOf(standing, cell.x * OBSTACLE_GROUP, cell.z * OBSTACLE_GROUP)
        : null;
    cell.built = true;
  }
}
