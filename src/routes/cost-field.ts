import type { Point } from "../ground/area.js";
import { CellHeap } from "../math/heap.js";
import { length2 } from "../math/portable.js";
import { hillsideCost, MOVE_LENGTH, MOVE_X, MOVE_Z, MOVES, ROAD_COST } from "./costs.js";
import { BY_RIVER, FLOODED, ON_ROAD, type RouteGrid, ensureLength } from "./grid.js";

/**
 * A metre of water costs as much as this many metres of road. It is allowed because the close search may find a dry way
 * there.
 */
const WATER_COST = 12;
/** The same for a metre of a river's valley. */
const RIVER_COST = 1.4;
/** The field is extended until it covers every path that costs less than this many times the best. */
const COST_MARGIN = 1.12;
const NODES_PER_YIELD = 15_000;

/**
 * The rough cost from each place to the goal, on a coarse grid. It is the heuristic of the close search. It assumes
 * that any slope can be climbed with hairpins.
 */
export class CostField {
  private costs = new Float32Array(0);
  private isSettled = new Uint8Array(0);
  private readonly grid: RouteGrid;

  constructor(grid: RouteGrid) {
    this.grid = grid;
  }

  /** Fills the field outwards from the goal. Returns whether it reached the start. */
  *run(start: Point, goal: Point, grade: number, leastCost: number): Generator<number, boolean> {
    const { grid } = this;
    const { spacing } = grid;
    const heap = new CellHeap(1024);
    const startColumn = Math.round(start.x / spacing);
    const startRow = Math.round(start.z / spacing);
    const first = grid.nodeAt(Math.round(goal.x / spacing), Math.round(goal.z / spacing));
    const last = grid.nodeAt(startColumn, startRow);
    const minCostToStart = (column: number, row: number): number =>
      leastCost * spacing * length2(column - startColumn, row - startRow);
    this.growArrays();
    this.costs[first] = 0;
    heap.push(first, 0);
    let costLimit = Number.POSITIVE_INFINITY;
    for (let iteration = 1; heap.size > 0; iteration++) {
      if (iteration % NODES_PER_YIELD === 0) yield iteration;
      const node = heap.pop();
      if (this.isSettled[node]) continue;
      const column = grid.columnOf(node);
      const row = grid.rowOf(node);
      if (this.costs[node] + minCostToStart(column, row) > costLimit) break;
      this.isSettled[node] = 1;
      if (node === last) costLimit = COST_MARGIN * this.costs[node] + 30 * spacing;
      for (let move = 0; move < MOVES; move++) {
        const next = grid.nodeAt(column + MOVE_X[move], row + MOVE_Z[move]);
        if (next >= this.costs.length) this.growArrays();
        // A path may touch water, but not go on through it.
        if (
          this.isSettled[next] ||
          (grid.kind[next] === FLOODED && grid.kind[node] === FLOODED && node !== first && next !== last)
        )
          continue;
        const cost = this.costs[node] + this.costOf(node, next, MOVE_LENGTH[move] * spacing, grade);
        if (cost >= this.costs[next]) continue;
        this.costs[next] = cost;
        heap.push(next, cost + minCostToStart(column + MOVE_X[move], row + MOVE_Z[move]));
      }
    }
    return this.isSettled[last] === 1;
  }

  /** The cost from a point to the goal. It is infinite away from the paths that are worth a closer look. */
  costFrom(x: number, z: number): number {
    const { grid } = this;
    const u = x / grid.spacing;
    const v = z / grid.spacing;
    const column = Math.floor(u);
    const row = Math.floor(v);
    let sum = 0;
    let weights = 0;
    for (let corner = 0; corner < 4; corner++) {
      const node = grid.knownNodeAt(column + (corner & 1), row + (corner >> 1));
      if (node < 0 || !this.isSettled[node]) continue;
      // A node in the water says little about the shore beside it.
      const confidence = grid.kind[node] === FLOODED ? 0.01 : 1;
      const weight =
        confidence * ((corner & 1 ? u - column : 1 - u + column) * (corner >> 1 ? v - row : 1 - v + row) + 1e-3);
      sum += weight * this.costs[node];
      weights += weight;
    }
    return weights > 0 ? sum / weights : Number.POSITIVE_INFINITY;
  }

  private costOf(from: number, to: number, length: number, grade: number): number {
    const { kind, height, slope } = this.grid;
    if (this.grid.prefersRoads && kind[from] === ON_ROAD && kind[to] === ON_ROAD) return ROAD_COST * length;
    const climb = Math.abs(height[to] - height[from]) / grade;
    const winding = Math.max(length, climb);
    const wet = kind[to] === FLOODED || kind[from] === FLOODED ? WATER_COST : kind[to] === BY_RIVER ? RIVER_COST : 1;
    return (
      winding * wet * hillsideCost(Math.max((slope[from] + slope[to]) / 2, (climb * grade) / length), climb / winding)
    );
  }

  private growArrays(): void {
    this.costs = ensureLength(this.costs, this.grid.nodeCount, Number.POSITIVE_INFINITY);
    this.isSettled = ensureLength(this.isSettled, this.grid.nodeCount);
  }
}
