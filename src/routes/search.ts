import type { Point } from "../ground/area.js";
import { CellHeap } from "../math/heap.js";
import { clamp, length2 } from "../math/portable.js";
import type { Vector } from "../math/vector.js";
import { hillsideCost, MOVE_LENGTH, MOVE_X, MOVE_Z, MOVES, ROAD_COST } from "./costs.js";
import { BY_RIVER, DECK_HEIGHT, FLOODED, ON_ROAD, ensureLength } from "./grid.js";
import type { SearchGrid } from "./search-grid.js";
import type { CostField } from "./cost-field.js";

/** Metres by which a road may lie above or below the ground. */
const MAX_EARTHWORK = 9;
/**
 * The cost of a metre of cutting or embankment, times the square of its depth. All costs are in metres of level road.
 */
const EARTHWORK_COST = 0.12;
/** The cost of a metre of bridge. */
const BRIDGE_COST = 5;
/** The extra cost of a metre of bridge that runs along the river, and not across it. */
const SKEW_COST = 14;
/** The cost of a metre through a plot. It is charged at both of the nodes that a move is judged by. */
const PLOT_COST = 15;
/** The cost of turning by no, one or two headings. Two make the tightest hairpin. */
const TURN_COSTS = [0, 2.5, 12];
/**
 * The cost field is multiplied by this. It sees no gullies, earthworks or bends, and a real road costs about this much
 * more.
 */
const HEURISTIC_WEIGHT = 2.2;
/**
 * A state with this much more left to go than the best one is deferred until nothing else is left. Otherwise each
 * obstacle would cause the whole way so far to be searched again.
 */
const BEAM_WIDTH = 300;
/** The search gives up after expanding this many states. */
const MAX_STATES = 2_500_000;
const STATES_PER_YIELD = 20_000;
/** A road has arrived if it is within this many metres of its goal's height. */
const ARRIVAL_TOLERANCE = 1;
/** Metres that a road keeps from its own earlier course, so that each leg has room for its banks. */
const CLEARANCE = 17;
/** The range of earlier moves that are tested for that clearance. It starts past the hairpin itself. */
const LOOK_BACK = [4, 60];
const ANCESTOR_STEP = LOOK_BACK[0];
/** The cost of earthworks on an existing road, where they would put a step in it. */
const STEP_COST = 6;
/** The cost of earthworks beside an existing road, where they would steepen the junction. */
const JOIN_COST = 60;
/**
 * A path to a node is dropped if another, within a metre of its height, costs this much less. That is about the cost of
 * turning round.
 */
const DOMINANCE_MARGIN = 150;
const NO_STATE = -1;

/**
 * A* over nodes and headings, so that a road turns no faster than a vehicle can. Each state carries the road's own height,
 * which follows the ground as closely as the grade allows, and pays for the rest as earthworks.
 */
export class Search {
  /** By node: its slot, or -1 if it has no states yet. */
  private slots = new Int32Array(0);
  /** By slot: its node. */
  private nodes = new Int32Array(0);
  /** By slot: the cost field's value there. */
  private estimates = new Float32Array(0);
  /** By slot: the first state that was expanded there, or -1. */
  private firsts = new Int32Array(0);
  /** This array and the next four are by state. A state is a slot times `MOVES`, plus the move that led there. */
  private costs = new Float32Array(0);
  private heights = new Float32Array(0);
  private parents = new Int32Array(0);
  /** The state `ANCESTOR_STEP` moves back, for skipping back quickly. */
  private ancestors = new Int32Array(0);
  private isClosed = new Uint8Array(0);
  private slotCount = 0;
  private expanded = 1;
  private bestEstimate = Number.POSITIVE_INFINITY;
  private beamWidth = BEAM_WIDTH;
  private readonly deferred: number[] = [];
  private readonly heap = new CellHeap(4096);
  private readonly grid: SearchGrid;
  private readonly costField: CostField;
  private readonly grade: number;
  private readonly goal: Vector;

  constructor(grid: SearchGrid, costField: CostField, grade: number, goal: Vector) {
    this.grid = grid;
    this.costField = costField;
    this.grade = grade;
    this.goal = goal;
  }

  /** The nodes along the road, each with the road's height there; null if there is none. */
  *run(start: Vector): Generator<number, Vector[] | null> {
    const { grid, goal } = this;
    const nodeOf = ({ x, z }: Point): number => grid.nodeAt(Math.round(x / grid.spacing), Math.round(z / grid.spacing));
    const last = nodeOf(goal);
    const first = this.slotOf(nodeOf(start));
    for (let move = 0; move < MOVES; move++) this.relax(first, move, 0, start.y, NO_STATE);
    for (let limit = STATES_PER_YIELD; limit <= MAX_STATES; limit += STATES_PER_YIELD) {
      const arrival = this.advance(last, limit);
      if (arrival !== NO_STATE) return this.pathTo(arrival);
      if (this.expanded < limit) break;
      yield this.expanded;
    }
    return null;
  }

  /**
   * Expands states until `expanded` reaches a limit or none is left. Returns the one that arrives at the node `last`, or
   * `NO_STATE`. It is not part of `run`, because engines optimise a generator's loop poorly.
   */
  private advance(last: number, limit: number): number {
    while (this.expanded < limit && (this.heap.size > 0 || this.resumeDeferred())) {
      const state = this.heap.pop();
      if (this.isClosed[state] || this.costs[state] === Number.POSITIVE_INFINITY) continue;
      const estimate = this.estimates[state >> 4];
      if (estimate > this.bestEstimate + this.beamWidth) {
        this.deferred.push(state);
        continue;
      }
      if (this.isDominated(state >> 4, this.costs[state], this.heights[state]) || this.runsIntoItself(state)) {
        this.costs[state] = Number.POSITIVE_INFINITY;
        continue;
      }
      if (this.nodes[state >> 4] === last && Math.abs(this.heights[state] - this.goal.y) <= ARRIVAL_TOLERANCE)
        return state;
      if (estimate < this.bestEstimate) {
        // The beam narrows again as the obstacle is left behind.
        this.beamWidth = Math.max(this.beamWidth - (this.bestEstimate - estimate), BEAM_WIDTH);
        this.bestEstimate = estimate;
      }
      this.isClosed[state] = 1;
      if (this.firsts[state >> 4] < 0) this.firsts[state >> 4] = state;
      for (let bend = -2; bend <= 2; bend++) this.expand(state, bend, last);
      this.expanded++;
    }
    return NO_STATE;
  }

  private expand(state: number, bend: number, last: number): void {
    const { grid, goal, grade } = this;
    const move = (state + bend) & (MOVES - 1);
    const from = this.nodes[state >> 4];
    const column = grid.columnOf(from) + MOVE_X[move];
    const row = grid.rowOf(from) + MOVE_Z[move];
    const node = grid.nodeAt(column, row);
    // A long move passes between two nodes, and one of them stands for its middle.
    const middle = move & 1 ? grid.nodeAt(column - (MOVE_X[move] >> 1), row - (MOVE_Z[move] >> 1)) : node;
    const { kind, height } = grid;
    if ((kind[node] === FLOODED && node !== last) || (kind[middle] === FLOODED && middle !== last)) return;
    const length = MOVE_LENGTH[move] * grid.spacing;
    const before = this.heights[state];
    // Near the goal it must come to the goal's own height.
    const leeway = grade * length2(column * grid.spacing - goal.x, row * grid.spacing - goal.z);
    const wanted = leeway < MAX_EARTHWORK ? clamp(height[node], goal.y - leeway, goal.y + leeway) : height[node];
    const y = clamp(wanted, before - grade * length, before + grade * length);
    const earthwork = Math.abs(y - height[node]);
    const river = kind[node] === BY_RIVER ? node : kind[middle] === BY_RIVER ? middle : -1;
    if (earthwork > MAX_EARTHWORK || (kind[node] === BY_RIVER && y < height[node] - 0.5 * DECK_HEIGHT)) return;
    let cost =
      grid.prefersRoads && kind[node] === ON_ROAD && kind[from] === ON_ROAD
        ? ROAD_COST
        : hillsideCost(grid.slope[node], (y - before) / (grade * length));
    cost += PLOT_COST * (grid.plotPenalty[node] + grid.plotPenalty[middle]);
    if (river >= 0)
      cost +=
        BRIDGE_COST +
        (SKEW_COST * Math.abs(grid.flowX[river] * MOVE_X[move] + grid.flowZ[river] * MOVE_Z[move])) /
          (127 * MOVE_LENGTH[move]);
    const turning =
      TURN_COSTS[Math.abs(bend)] * (kind[from] === BY_RIVER ? BRIDGE_COST : kind[from] === ON_ROAD ? ROAD_COST : 1);
    const isOnRoad = kind[node] === ON_ROAD || kind[middle] === ON_ROAD;
    const earthworkCost = grid.isJoined[node] ? JOIN_COST : isOnRoad ? STEP_COST : EARTHWORK_COST;
    const total = this.costs[state] + turning + length * (cost + earthworkCost * earthwork * earthwork);
    // Arriving at the wrong height must not shut out a path that arrives at the right one.
    if (node !== last || Math.abs(y - goal.y) <= ARRIVAL_TOLERANCE)
      this.relax(this.slotOf(node), move, total, y, state);
  }

  private isDominated(slot: number, cost: number, height: number): boolean {
    const first = this.firsts[slot];
    return first >= 0 && cost > this.costs[first] + DOMINANCE_MARGIN && Math.abs(height - this.heights[first]) < 1;
  }

  private runsIntoItself(state: number): boolean {
    const { grid, parents, ancestors, nodes } = this;
    const column = grid.columnOf(nodes[state >> 4]);
    const row = grid.rowOf(nodes[state >> 4]);
    let at = state;
    for (let back = 0; back < ANCESTOR_STEP && at !== NO_STATE; back++) at = parents[at];
    ancestors[state] = at;
    for (let back = ANCESTOR_STEP; at !== NO_STATE && back <= LOOK_BACK[1]; ) {
      const node = nodes[at >> 4];
      const spare = length2(grid.columnOf(node) - column, grid.rowOf(node) - row) - CLEARANCE / grid.spacing;
      if (spare < 0) return true;
      // After a far node, the next few cannot be near.
      let skip = 1 + Math.floor(spare / MOVE_LENGTH[1]);
      back += skip;
      for (; skip >= ANCESTOR_STEP && at !== NO_STATE; skip -= ANCESTOR_STEP) at = ancestors[at];
      for (; skip > 0 && at !== NO_STATE; skip--) at = parents[at];
    }
    return false;
  }

  private relax(slot: number, move: number, cost: number, height: number, parent: number): void {
    const state = slot * MOVES + move;
    if (this.isClosed[state] || cost >= this.costs[state] || this.estimates[slot] === Number.POSITIVE_INFINITY) return;
    if (this.isDominated(slot, cost, height)) return;
    this.costs[state] = cost;
    this.heights[state] = height;
    this.parents[state] = parent;
    this.heap.push(state, cost + HEURISTIC_WEIGHT * this.estimates[slot]);
  }

  private slotOf(node: number): number {
    const { grid } = this;
    if (node >= this.slots.length) this.slots = ensureLength(this.slots, grid.nodeCount, -1);
    if (this.slots[node] >= 0) return this.slots[node];
    const slot = this.slotCount++;
    if (slot >= this.nodes.length) {
      this.nodes = ensureLength(this.nodes, slot + 4096);
      this.estimates = ensureLength(this.estimates, slot + 4096);
      this.firsts = ensureLength(this.firsts, slot + 4096, -1);
      const states = (slot + 4096) * MOVES;
      this.costs = ensureLength(this.costs, states, Number.POSITIVE_INFINITY);
      this.heights = ensureLength(this.heights, states);
      this.parents = ensureLength(this.parents, states);
      this.ancestors = ensureLength(this.ancestors, states);
      this.isClosed = ensureLength(this.isClosed, states);
    }
    const x = grid.columnOf(node) * grid.spacing;
    const z = grid.rowOf(node) * grid.spacing;
    this.slots[node] = slot;
    this.nodes[slot] = node;
    this.estimates[slot] = this.costField.costFrom(x, z);
    return slot;
  }

  /** Doubles the beam's width, and puts the deferred states back in the heap. Returns whether there were any. */
  private resumeDeferred(): boolean {
    this.beamWidth *= 2;
    for (const state of this.deferred.splice(0))
      this.heap.push(state, this.costs[state] + HEURISTIC_WEIGHT * this.estimates[state >> 4]);
    return this.heap.size > 0;
  }

  private pathTo(last: number): Vector[] {
    const { grid } = this;
    const path: Vector[] = [];
    for (let state = last; state !== NO_STATE; state = this.parents[state]) {
      const node = this.nodes[state >> 4];
      path.push({ x: grid.columnOf(node) * grid.spacing, y: this.heights[state], z: grid.rowOf(node) * grid.spacing });
    }
    return path.reverse();
  }
}
