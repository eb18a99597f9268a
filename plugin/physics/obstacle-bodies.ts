import { type Change, PRIORITY, TILE_CELLS, type WorldAccess } from "../../src/adapter.js";
import type { ScatterObject } from "../../src/index.js";
import type { BudgetedTask } from "../common/frame-budget.js";
import type { BodyRegistry } from "./body-registry.js";
import { type Cell, CellGrid } from "./cell-grid.js";
import type { CellJobs } from "./cell-jobs.js";
import { SQUARE_SIZE } from "./ground-square.js";
import type { ObstacleShapes } from "./obstacle-shapes.js";
import type { StaticBody } from "./static-body.js";

/** The trunks and boulders of one square. If there are none, it has no body. */
interface Group {
  objects: ScatterObject[];
  collider: StaticBody | null;
}

/** The colliders of trunks and boulders: one body for each square that has any. */
export class ObstacleBodies {
  private readonly groups = new CellGrid<Group>(SQUARE_SIZE);
  /** The solid objects of each tile, as a worker lists them. The groups are built from these. */
  private readonly lists = new CellGrid<ScatterObject[]>(TILE_CELLS);
  private readonly core: WorldAccess;
  private readonly shapes: ObstacleShapes;
  private readonly registry: BodyRegistry;
  private readonly jobs: CellJobs;

  constructor(core: WorldAccess, shapes: ObstacleShapes, registry: BodyRegistry, jobs: CellJobs) {
    this.core = core;
    this.shapes = shapes;
    this.registry = registry;
    this.jobs = jobs;
  }

  get missing(): number {
    return this.groups.missing.size;
  }

  /** Marks the obstacles in a disc as needed until some time. */
  request(x: number, z: number, radius: number, until: number): void {
    this.lists.request(x, z, radius, until);
    this.groups.request(x, z, radius, until);
  }

  buildMissing(building: BudgetedTask): void {
    for (const cell of this.lists.missing) {
      if (cell.ticket) continue;
      if (!building.start()) return;
      const priority = PRIORITY.groundNearBody + cell.distance / TILE_CELLS;
      this.jobs.run(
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

  /** Removed objects lose their colliders at once. New objects get theirs once a worker has listed them. */
  applyChange({ boxes, mayAddObjects }: Change): void {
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

  /** Drops what is no longer needed. `step` runs some work and returns true, or returns false if there is no time. */
  sweep(now: number, step: (work: () => void) => boolean): void {
    this.groups.sweep(now, ({ collider }) => !collider || step(() => this.registry.retire(collider)));
    this.lists.sweep(now, () => true);
  }

  dispose(engineIsAlive: boolean): void {
    this.groups.clear(({ collider }) => collider?.dispose(engineIsAlive));
    this.lists.clear(() => {});
    this.shapes.dispose();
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
    if (!group.collider && group.objects.length === 0) return;
    const shape = this.shapes.groupOf(group.objects, x, z);
    if (group.collider) group.collider.reshape(shape);
    else group.collider = this.registry.create("terrane scatter", shape, x, 0, z, group);
  }
}
