import { type Change, PRIORITY, squareOf, TILE_CELLS, type WorldAccess } from "../../src/adapter.js";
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
  /** Those that were generated there, whether or not they still stand. */
  generated: readonly ScatterObject[];
  objects: ScatterObject[];
  collider: StaticBody | null;
}

const isSame = (a: ScatterObject, b?: ScatterObject): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);

/** The colliders of trunks and boulders: one body for each square that has any. */
export class ObstacleBodies {
  private readonly groups = new CellGrid<Group>(SQUARE_SIZE);
  /** The generated solid objects of each tile, as a worker lists them. The groups are built from these. */
  private readonly lists = new CellGrid<readonly ScatterObject[]>(TILE_CELLS);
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
      const group = (cell.content ??= { generated: [], objects: [], collider: null });
      group.generated = objects.filter(({ position }) => this.groups.at(position.x, position.z) === cell);
      this.refresh(cell, group);
      this.groups.fill(cell, group);
      building.finish();
    }
  }

  /** Colliders follow an edit at once. What a feature lets grow gets its colliders once a worker has listed it. */
  applyChange({ boxes, changesScatter }: Change): void {
    for (const cell of this.groups.within(boxes)) {
      if (changesScatter) this.groups.invalidate(cell);
      else if (cell.content) this.refresh(cell, cell.content);
    }
    for (const cell of changesScatter ? this.lists.within(boxes) : []) {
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

  private refresh(cell: Cell<Group>, group: Group): void {
    const x = cell.x * SQUARE_SIZE;
    const z = cell.z * SQUARE_SIZE;
    const objects = this.core.solidsIn(squareOf({ x, z }, SQUARE_SIZE), group.generated);
    const known = new Map(group.objects.map((object) => [object.id, object]));
    const hasNew = objects.some((object) => !isSame(object, known.get(object.id)));
    if (!hasNew && objects.length === known.size) return;
    // Havok's rays would miss what lies outside a body's old bounds until its next step, so that takes a new body.
    if (hasNew && group.collider) {
      this.registry.retire(group.collider);
      group.collider = null;
    }
    group.objects = objects;
    const shape = this.shapes.groupOf(objects, x, z);
    if (group.collider) group.collider.reshape(shape);
    else group.collider = this.registry.create("terrane scatter", shape, x, 0, z, group);
  }
}
