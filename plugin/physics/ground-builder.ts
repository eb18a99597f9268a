import type { PhysicsShape } from "@babylonjs/core/Physics/v2/physicsShape.js";
import { type Change, PRIORITY, TILE_CELLS, type WorldAccess } from "../../src/adapter.js";
import type { Vector } from "../../src/index.js";
import type { BudgetedTask } from "../common/frame-budget.js";
import { isOver, wake } from "./bodies.js";
import type { BodyRegistry } from "./body-registry.js";
import { type Cell, CellGrid } from "./cell-grid.js";
import type { CellJobs } from "./cell-jobs.js";
import type { GroundBodies } from "./ground-bodies.js";
import { type GroundSquare, tileOfSquare } from "./ground-square.js";
import { liftIfBuried } from "./lift-buried.js";
import { collidesWithGround, type PhysicsOptions } from "./options.js";
import type { VolumeBodies } from "./volume-bodies.js";

/** A square within this many metres of its anchor counts as under it, and is built first. */
export const URGENT_RADIUS = 6;
/** A tile's job is cancelled if no square has asked for it in this many milliseconds. */
const TILE_LEASE_MS = 300;

/** Builds the requested ground colliders from tiles that workers generate, and rebuilds them when the ground changes. */
export class GroundBuilder {
  /** The tiles that workers are generating for the world's cache. */
  private readonly tiles = new CellGrid<never>(TILE_CELLS);
  private readonly core: WorldAccess;
  private readonly options: PhysicsOptions;
  private readonly ground: GroundBodies;
  private readonly volumes: VolumeBodies;
  private readonly registry: BodyRegistry;
  private readonly jobs: CellJobs;

  constructor(
    core: WorldAccess,
    options: PhysicsOptions,
    ground: GroundBodies,
    volumes: VolumeBodies,
    registry: BodyRegistry,
    jobs: CellJobs,
  ) {
    this.core = core;
    this.options = options;
    this.ground = ground;
    this.volumes = volumes;
    this.registry = registry;
    this.jobs = jobs;
  }

  /**
   * Builds the missing squares that are `within` some metres of their anchors, or requests their tiles. Returns whether
   * there was time for all that could be done.
   */
  buildMissing(building: BudgetedTask, now: number, within: number, skipVolumes: boolean): boolean {
    const { core, ground } = this;
    let hasTime = true;
    for (const cell of ground.cells.missing) {
      if (cell.distance > within || cell.neededUntil < now) continue;
      const x = tileOfSquare(cell.x);
      const z = tileOfSquare(cell.z);
      if (skipVolumes && !cell.content && core.mayHaveVolumes(x, z)) continue;
      if (!cell.content && ground.isShared(cell) && !core.mayHaveVolumes(x, z)) {
        ground.build(cell);
        continue;
      }
      const priority =
        cell.distance / TILE_CELLS +
        (cell.distance > URGENT_RADIUS ? PRIORITY.groundNearBody : PRIORITY.groundUnderBody);
      const requested = this.tiles.at(x * TILE_CELLS, z * TILE_CELLS);
      if (requested?.ticket) {
        requested.neededUntil = now + TILE_LEASE_MS;
        requested.ticket.priority = Math.min(requested.ticket.priority, priority);
        if (!core.hasTile(0, x, z)) continue;
      }
      hasTime &&= building.start();
      if (!hasTime) continue;
      if (core.hasTile(0, x, z)) this.buildNow(cell);
      else
        this.tiles.request((x + 0.5) * TILE_CELLS, (z + 0.5) * TILE_CELLS, 0, now + TILE_LEASE_MS, (tile) =>
          this.jobs.run(tile, () => core.requestTile(x, z, priority)),
        );
      building.finish();
    }
    return hasTime;
  }

  /** Builds or rebuilds a square's collider. If its tile is not cached, that is generated on this thread. */
  buildNow(cell: Cell<GroundSquare>): void {
    const { cells } = this.ground;
    const square = cell.content;
    if (!square) {
      this.ground.build(cell);
      this.volumes.findBlocks(cell, () => false);
      return;
    }
    this.rebuild(new Set([square]), { boxes: [square.box] });
    for (const other of cells.missing) if (other.content === square) cells.fill(other, square);
  }

  /** An edit is applied at once, so that physics never sees older ground than queries do. A feature waits for a worker. */
  applyChange(change: Change): void {
    const { boxes, ground } = change;
    const squares = ground === "same" || ground === "hollowed" ? new Set<GroundSquare>() : this.ground.within(boxes);
    if (ground === "pending") this.ground.invalidate(squares);
    else this.rebuild(squares, change);
  }

  /** Cancels the jobs for tiles that are no longer needed. */
  sweep(now: number): void {
    this.tiles.sweep(now, () => true);
  }

  dispose(): void {
    this.tiles.clear(() => {});
  }

  /** Gives colliders the current ground, lifts out the bodies that this buries, and wakes all bodies over the boxes. */
  private rebuild(
    squares: ReadonlySet<GroundSquare>,
    { boxes, extent, fills }: Pick<Change, "boxes" | "extent" | "fills">,
  ): void {
    const { core } = this;
    const { cells } = this.ground;
    for (const square of squares) square.refresh(core);
    const touched = squares.size > 0 || extent ? cells.within(boxes).filter(({ content }) => content) : [];
    this.volumes.applyEdit(touched, boxes, extent);
    const refreshed = ({ x, z }: Vector): GroundSquare | undefined => {
      const square = cells.at(x, z)?.content;
      return square && squares.has(square) ? square : undefined;
    };
    for (const body of this.registry.dynamicBodies()) {
      const isSingle = body.numInstances === 0;
      if (isSingle && !boxes.some((box) => isOver(body, box))) continue;
      if (isSingle && (squares.size > 0 || fills) && collidesWithGround(body.shape as PhysicsShape, this.options))
        liftIfBuried(core, body, refreshed, fills);
      wake(body);
    }
  }
}
