import type { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import type { PhysicsEngine } from "@babylonjs/core/Physics/v2/physicsEngine.js";
import { type PhysicsShape, PhysicsShapeContainer } from "@babylonjs/core/Physics/v2/physicsShape.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { ANY_FRACTION, type Change, PRIORITY, type Ticket, TILE_CELLS, type WorldAccess } from "../../src/adapter.js";
import type { ScatterObject, Vector } from "../../src/index.js";
import type { BudgetedTask } from "../common/frame-budget.js";
import { isDynamic, isOver, wake } from "./bodies.js";
import { liftIfBuried } from "./lift-buried.js";
import { type Cell, CellGrid } from "./cell-grid.js";
import { GroundBodies } from "./ground-bodies.js";
import { GroundSquare, SQUARE_SIZE, tileOfSquare } from "./ground-square.js";
import { ObstacleShapes } from "./obstacle-shapes.js";
import { collidesWithGround, type PhysicsOptions } from "./options.js";
import { GroundShapes } from "./ground-shape.js";
import { type BodyFactory, StaticBody } from "./static-body.js";
import { VolumeBodies } from "./volume-bodies.js";

export interface ColliderEvents {
  failed(error: unknown): void;
  progressed(): void;
}

export interface ColliderSettings {
  /** Metres around a camera. */
  radius: number;
  withScatter: boolean;
  options: PhysicsOptions;
}

/** The trunks and boulders of one square. With none, it has no body. */
interface Group {
  objects: ScatterObject[];
  collider: StaticBody | null;
}

const LOOKAHEAD_SECONDS = 0.7;
/** In m/s. */
export const FAST_SPEED = 120;
/** Trunks and boulders collide within this many metres of an anchor. */
const OBSTACLE_RADIUS = 32;
/** Metres within which a square counts as under its anchor. */
const URGENT_RADIUS = 6;
const RETRY_MS = 3000;
/** Milliseconds between searches for squares to drop. An emptied body lasts as long, for its collisions to end. */
const SWEEP_MS = 100;
/** Milliseconds for which a tile is still fetched after a square last asked for it. */
const TILE_LEASE_MS = 300;
/** Metres from the origin past which there are no colliders. */
const MAX_COORDINATE = 1e6;

const isInRange = (x: number, z: number): boolean => Math.max(Math.abs(x), Math.abs(z)) < MAX_COORDINATE;

/** Havok bodies for the ground, trunks and boulders around anchors, for as long as the scene has one physics engine. */
export class Colliders {
  readonly engine: PhysicsEngine;
  /** Frames since a worker last answered. */
  framesUnanswered = 0;
  /** When the frame began. All leases go by it, or a stall within the frame would end one sooner than its holder thinks. */
  now = ANY_FRACTION;
  private readonly groundBodies: GroundBodies;
  private readonly ground: CellGrid<GroundSquare>;
  private readonly volumes: VolumeBodies;
  private readonly groups = new CellGrid<Group>(SQUARE_SIZE);
  /** Tiles on their way to the world's cache; and by tile, the solid objects from which groups are built. */
  private readonly tiles = new CellGrid<never>(TILE_CELLS);
  private readonly lists = new CellGrid<ScatterObject[]>(TILE_CELLS);
  /** By body: its objects, or null for ground. */
  private readonly contents = new WeakMap<PhysicsBody, Group | null>();
  private readonly emptied: StaticBody[] = [];
  private readonly shapes: ObstacleShapes;
  private readonly scene: Scene;
  private readonly core: WorldAccess;
  private readonly settings: ColliderSettings;
  private readonly events: ColliderEvents;
  private sweptAt = ANY_FRACTION;
  private splitAt = ANY_FRACTION;
  private retryAt = 0;
  /** How many of the engine's bodies are ours, and how many were the game's in the last frame. */
  private bodyCount = 0;
  private gameBodies = 0;

  constructor(
    scene: Scene,
    engine: PhysicsEngine,
    core: WorldAccess,
    settings: ColliderSettings,
    events: ColliderEvents,
  ) {
    this.scene = scene;
    this.engine = engine;
    this.core = core;
    this.settings = settings;
    this.events = events;
    this.shapes = new ObstacleShapes(scene, settings.options);
    const factory: BodyFactory = {
      make: (name, ...placed) => this.adopt(new StaticBody(name, scene, ...placed), null),
      retire: (collider) => this.retire(collider),
    };
    const make = (x: number, z: number, size: number): GroundSquare =>
      new GroundSquare(new GroundShapes(scene, settings.options), factory, core, x, z, size);
    this.groundBodies = new GroundBodies(make, (collider) => this.retire(collider));
    this.ground = this.groundBodies.cells;
    this.volumes = new VolumeBodies(scene, settings.options, core, factory);
  }

  get count(): number {
    return [...this.ground.all.values()].filter(({ content }) => content).length;
  }

  get missing(): number {
    return this.ground.missing.size + this.volumes.missing + this.groups.missing.size;
  }

  /** The height of the collider at a point; NaN if there is none. */
  heightAt(x: number, z: number): number {
    return this.ground.at(x, z)?.content?.heightAt(x, z) ?? Number.NaN;
  }

  /** The trunks and boulders of one of our bodies; null for the ground's, and undefined for any other. */
  objectsOf(body: PhysicsBody): readonly ScatterObject[] | null | undefined {
    const group = this.contents.get(body);
    return group && group.objects;
  }

  startFrame(): void {
    this.now = performance.now();
    this.framesUnanswered++;
    const gameBodies = this.engine.getBodies().length - this.bodyCount;
    if (gameBodies === this.gameBodies && this.now - this.splitAt < SWEEP_MS) return;
    this.gameBodies = gameBodies;
    this.splitAt = this.now;
    this.groundBodies.splitAround(
      this.dynamicBodies().filter(({ numInstances }) => numInstances === 0),
      (x, z) => this.core.hasTile(0, x, z),
    );
  }

  /** Asks for colliders within `radius` metres of an anchor, something that needs ground under it, for the next `ms` milliseconds. */
  requestAround({ x, y, z }: Vector, velocity: Vector, radius: number, ms: number): void {
    if (!isInRange(x, z)) return;
    const until = this.now + ms;
    const altitude = Math.max(y - this.core.world.estimateHeightAt(x, z), 0);
    // What races past needs no wide ground: it would be gone before anything could rest on it.
    const width = Math.hypot(velocity.x, velocity.z) > FAST_SPEED ? Math.min(radius, 24) : radius;
    const reach = Math.sqrt(Math.max(width * width - altitude * altitude, 1));
    this.ground.request(x, z, reach, until);
    this.ground.request(
      x + velocity.x * LOOKAHEAD_SECONDS,
      z + velocity.z * LOOKAHEAD_SECONDS,
      Math.min(reach, SQUARE_SIZE),
      until,
    );
    if (!this.settings.withScatter || altitude > OBSTACLE_RADIUS) return;
    this.lists.request(x, z, OBSTACLE_RADIUS, until);
    this.groups.request(x, z, OBSTACLE_RADIUS, until);
  }

  /** Asks for the ground in a disc, and tells whether it is all there. */
  hasGround(x: number, z: number, radius: number): boolean {
    return !isInRange(x, z) || this.ground.request(x, z, radius, this.now);
  }

  /** Asks for the ground in a disc as urgently as for that under a body. */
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

  /** Makes the ground in a disc now, on this thread if no worker has. */
  makeGround(x: number, z: number, radius: number): void {
    if (!this.hasGround(x, z, radius))
      this.ground.request(x, z, radius, this.now, (cell) => cell.content ?? this.makeOrRenew(cell));
  }

  /** Makes the walls near a point now, of the squares that have ground. */
  makeWalls(point: Vector, radius: number): void {
    this.volumes.makeAround(point, radius);
  }

  /** Call once the frame's anchors are surrounded. Caves and their mouths are dear, so what only races past gets none. */
  build(building: BudgetedTask, areAllFast: boolean): void {
    // First what a body may be waiting for.
    if (
      this.buildMissingGround(building, URGENT_RADIUS, areAllFast) &&
      this.buildMissingGround(building, MAX_COORDINATE, areAllFast) &&
      (areAllFast || this.volumes.makeMissing(building))
    )
      this.buildMissingGroups(building);
  }

  /** Drops the squares that nothing has asked for lately. */
  dropUnneeded(dropping: BudgetedTask): void {
    if (this.now - this.sweptAt > SWEEP_MS) this.sweep(dropping);
  }

  /** An edit is followed at once, so that no step of physics sees ground that queries no longer do. A feature waits for a worker. */
  applyChange(change: Change): void {
    const { boxes, ground, mayAddObjects } = change;
    const squares =
      ground === "same" || ground === "hollowed" ? new Set<GroundSquare>() : this.groundBodies.within(boxes);
    if (ground === "pending") this.groundBodies.invalidate(squares);
    else this.refresh(squares, change);
    for (const cell of this.groups.within(boxes)) {
      const objects = cell.content?.objects ?? [];
      if (!objects.every((object) => this.core.stillStands(object))) this.reshapeGroup(cell, objects);
      if (mayAddObjects) this.groups.invalidate(cell);
    }
    for (const cell of mayAddObjects ? this.lists.within(boxes) : []) {
      this.lists.invalidate(cell);
      cell.content = null;
    }
  }

  dispose(engineIsAlive: boolean): void {
    this.ground.clear((square) => {
      if (--square.referenceCount > 0) return;
      square.collider.dispose(engineIsAlive);
      square.dispose();
    });
    this.volumes.dispose(engineIsAlive);
    this.groups.clear(({ collider }) => collider?.dispose(engineIsAlive));
    for (const cells of [this.tiles, this.lists]) cells.clear(() => {});
    for (const collider of this.emptied.splice(0)) collider.dispose(engineIsAlive);
    this.shapes.dispose();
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
    const dispose = (): void => {
      this.emptied.shift()?.dispose(true);
      this.bodyCount--;
    };
    while (this.emptied.length > 0 && step(dispose));
    this.ground.sweep(this.now, (square, cell) =>
      step(() => {
        this.groundBodies.release(square);
        this.volumes.drop(cell);
      }),
    );
    this.groups.sweep(this.now, ({ collider }) => !collider || step(() => this.retire(collider)));
    for (const cells of [this.tiles, this.lists]) cells.sweep(this.now, () => true);
    if (isDone) this.sweptAt = this.now;
  }

  /** Returns whether there was time for all that could be done. */
  private buildMissingGround(building: BudgetedTask, within: number, areAllFast: boolean): boolean {
    const { core } = this;
    let hasTime = true;
    for (const cell of this.ground.missing) {
      if (cell.distance > within || cell.neededUntil < this.now) continue;
      const x = tileOfSquare(cell.x);
      const z = tileOfSquare(cell.z);
      if (areAllFast && !cell.content && core.mayHaveVolumes(x, z)) continue;
      if (!cell.content && this.groundBodies.isShared(cell) && !core.mayHaveVolumes(x, z)) {
        this.groundBodies.build(cell);
        continue;
      }
      const priority =
        cell.distance / TILE_CELLS +
        (cell.distance > URGENT_RADIUS ? PRIORITY.groundNearBody : PRIORITY.groundUnderBody);
      const coming = this.tiles.at(x * TILE_CELLS, z * TILE_CELLS);
      if (coming?.ticket) {
        coming.neededUntil = this.now + TILE_LEASE_MS;
        coming.ticket.priority = Math.min(coming.ticket.priority, priority);
        if (!core.hasTile(0, x, z)) continue;
      }
      hasTime &&= building.start();
      if (!hasTime) continue;
      if (core.hasTile(0, x, z)) this.makeOrRenew(cell);
      else
        this.tiles.request((x + 0.5) * TILE_CELLS, (z + 0.5) * TILE_CELLS, 0, this.now + TILE_LEASE_MS, (tile) =>
          this.fetch(tile, () => core.requestTile(x, z, priority)),
        );
      building.finish();
    }
    return hasTime;
  }

  private buildMissingGroups(building: BudgetedTask): void {
    for (const cell of this.lists.missing) {
      if (cell.ticket) continue;
      if (!building.start()) return;
      const priority = PRIORITY.groundNearBody + cell.distance / TILE_CELLS;
      this.fetch(
        cell,
        () => this.core.request("obstacles", { x: cell.x, z: cell.z }, priority),
        (objects) => this.lists.fill(cell, objects),
      );
      building.finish();
    }
    for (const cell of this.groups.missing) {
      const objects = this.lists.at(cell.x * SQUARE_SIZE, cell.z * SQUARE_SIZE)?.content;
      if (!objects) continue;
      if (!building.start()) return;
      this.buildGroup(
        cell,
        objects.filter(({ position }) => this.groups.at(position.x, position.z) === cell),
      );
      building.finish();
    }
  }

  private fetch<Output>(cell: Cell<unknown>, ask: () => Ticket<Output>, take?: (output: Output) => void): void {
    if (performance.now() < this.retryAt) return;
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
          this.framesUnanswered = 0;
          this.events.progressed();
        }),
      (error: unknown) =>
        finish(() => {
          this.retryAt = performance.now() + RETRY_MS;
          this.events.failed(error);
        }),
    );
  }

  private makeOrRenew(cell: Cell<GroundSquare>): void {
    const square = cell.content;
    if (!square) {
      this.groundBodies.build(cell);
      this.volumes.findBlocks(cell, () => false);
      return;
    }
    this.refresh(new Set([square]), { boxes: [square.box] });
    for (const other of this.ground.missing) if (other.content === square) this.ground.fill(other, square);
  }

  private adopt(collider: StaticBody, group: Group | null): StaticBody {
    this.contents.set(collider.body, group);
    this.bodyCount++;
    return collider;
  }

  private retire(collider: StaticBody): void {
    collider.reshape(new PhysicsShapeContainer(this.scene));
    this.emptied.push(collider);
  }

  private dynamicBodies(): PhysicsBody[] {
    const bodies = this.engine.getBodies();
    return bodies.length === this.bodyCount ? [] : bodies.filter((body) => !this.contents.has(body) && isDynamic(body));
  }

  /** Gives colliders the ground as it now is, lifts out the bodies that this buries, and wakes all over the boxes. */
  private refresh(
    squares: ReadonlySet<GroundSquare>,
    { boxes, extent, fills }: Pick<Change, "boxes" | "extent" | "fills">,
  ): void {
    const { core } = this;
    for (const square of squares) square.refresh(core);
    const cells = squares.size > 0 || extent ? this.ground.within(boxes).filter(({ content }) => content) : [];
    this.volumes.applyEdit(cells, boxes, extent);
    const refreshed = ({ x, z }: Vector): GroundSquare | undefined => {
      const square = this.ground.at(x, z)?.content;
      return square && squares.has(square) ? square : undefined;
    };
    for (const body of this.dynamicBodies()) {
      const isSingle = body.numInstances === 0;
      if (isSingle && !boxes.some((box) => isOver(body, box))) continue;
      if (
        isSingle &&
        (squares.size > 0 || fills) &&
        collidesWithGround(body.shape as PhysicsShape, this.settings.options)
      )
        liftIfBuried(core, body, refreshed, fills);
      wake(body);
    }
  }

  private buildGroup(cell: Cell<Group>, objects: readonly ScatterObject[]): void {
    const standing = objects.filter((object) => this.core.stillStands(object));
    if (!cell.content || JSON.stringify(standing) !== JSON.stringify(cell.content.objects))
      this.reshapeGroup(cell, standing);
    this.groups.fill(cell, cell.content as Group);
  }

  private reshapeGroup(cell: Cell<Group>, objects: readonly ScatterObject[]): void {
    const group = (cell.content ??= { objects: [], collider: null });
    const x = cell.x * SQUARE_SIZE;
    const z = cell.z * SQUARE_SIZE;
    group.objects = objects.filter((object) => this.core.stillStands(object));
    if (group.collider) group.collider.reshape(this.shapes.groupOf(group.objects, x, z));
    else if (group.objects.length > 0) {
      group.collider = new StaticBody("terrane scatter", this.scene, this.shapes.groupOf(group.objects, x, z), x, 0, z);
      this.adopt(group.collider, group);
    }
  }
}
