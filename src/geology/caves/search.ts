// A cave is a tree of cheapest ways upstream from its mouth: cheap in its own rock, and cheaper along the floor of a
// bed, along a fault, and through ore, where water was before.
import { hashUnit } from "../../math/hash.js";
import { CellHeap } from "../../math/heap.js";
import { length2 } from "../../math/portable.js";
import type { Vector } from "../../math/vector.js";
import { DEEPEST } from "./plan.js";
import { ENTRY_LENGTH, isInside, MIN_COVER, type Mouth, SIDE, STRIDE, type District } from "./district.js";

/** Metres between the layers of the search. */
const RISE = 4;
/** How many layers it has. */
const LAYERS = 36;
/** The layer that it starts in. */
const FIRST_LAYER = 4;
const LAYER = SIDE * SIDE;
const MAX_VISITS = 3500;
/** Factors on the cost of a metre. */
const COST = { barren: 7, bedFloor: 0.55, fault: 0.45, ore: 0.4, climb: 1.15, descent: 2, shaft: 1.6 };
/** Metres from a fault within which a passage follows it. */
const FAULT_WIDTH = 10;
/** Metres from the mouth that can be walked before any shaft. */
export const WALKABLE = 190;
/** The most metres of rock that the shaft of a sinkhole may pierce. */
const THICKEST_CAP = 48;
/** The steepest land that a sinkhole opens in, as rise over run. */
const STEEPEST_SINK = 0.55;
/** Metres of a branch: the least, and the most that count in its favour. */
const BRANCH = { least: 48, most: 260 };
/** What a sinkhole or ore at its end is worth to a branch, in metres. */
const BONUS = { sink: 70, ore: 160 };
const MAX_BRANCHES = { karst: 6, "lava-tube": 2 };
const MAX_SINKS = 3;

/** A point of the search, on a passage's floor. */
export interface Node extends Vector {
  index: number;
  /** Metres along the passages from the mouth. */
  length: number;
  /** Metres up to the land. */
  cover: number;
  isHost: boolean;
  isOnFault: boolean;
  isInOre: boolean;
  /** Of a metre through it. */
  costPerMetre: number;
  cost: number;
  isSettled: boolean;
  parent: Node | null;
}

/** From the mouth's end of a passage, which is on an earlier one, to its far end. */
export interface Branch {
  nodes: Node[];
  endsInSink: boolean;
}

function nodeAt(district: District, index: number, firstFloor: number): Node | null {
  const { kind, strata } = district;
  const column = index % LAYER;
  const x = district.xOf(column);
  const y = firstFloor + (Math.floor(index / LAYER) - FIRST_LAYER) * RISE;
  const z = district.zOf(column);
  const cover = district.roofs[column] - y;
  if (!isInside(column) || y < district.lowest[column] || cover < MIN_COVER[kind] || cover > DEEPEST - 40) return null;
  const isHost = district.isHost(x, y + 2, z);
  const isOnFault = kind === "karst" && Math.abs(strata.faultDistance) < FAULT_WIDTH;
  const isInOre = district.source.deposits.bodyAt(x, y + 2, z) !== null;
  // Joints make the rock uneven, in patches of a few columns.
  let costPerMetre =
    0.5 + 0.6 * hashUnit(district.key, x >> 5, (z + (x & 32) / 2) >> 5) + 0.5 * hashUnit(district.key, index, 2);
  if (!isHost) costPerMetre *= COST.barren;
  else if (kind === "karst" && !district.isHost(x, y + 2 - 2 * RISE, z)) costPerMetre *= COST.bedFloor;
  // Lava ran under its own crust.
  if (kind === "lava-tube") costPerMetre *= cover / MIN_COVER[kind];
  if (isOnFault) costPerMetre *= COST.fault;
  if (isInOre) costPerMetre *= COST.ore;
  const cost = Number.POSITIVE_INFINITY;
  return {
    x,
    y,
    z,
    index,
    length: 0,
    cover,
    isHost,
    isOnFault,
    isInOre,
    costPerMetre,
    cost,
    isSettled: false,
    parent: null,
  };
}

/** A passage that turned sharply as it climbed would run over itself. */
function doublesBack(node: Node, east: number, north: number): boolean {
  const { x, z, parent } = node;
  if (parent && (x - parent.x) * east + (z - parent.z) * north < 0) return true;
  let before = parent;
  for (let steps = 0; before && steps < 5; steps++, before = before.parent)
    if (before.x === x + east * STRIDE && before.z === z + north * STRIDE) return true;
  return false;
}

/** The nodes in the order in which they were reached, so each comes after its parent. */
function explore(district: District, column: number, floor: number, { x, z, inX, inZ }: Mouth): Node[] {
  const nodes = new Map<number, Node | null>();
  const isOverWayIn = (node: Node): boolean =>
    (node.x - x) * inX + (node.z - z) * inZ < ENTRY_LENGTH &&
    length2(node.x - x, node.z - z) < ENTRY_LENGTH + STRIDE / 2;
  const heap = new CellHeap(1024);
  const order: Node[] = [];
  const reach = (parent: Node | null, index: number, metres: number, factor: number): void => {
    let node = nodes.get(index);
    if (node === undefined)
      nodes.set(index, (node = index >= 0 && index < LAYERS * LAYER ? nodeAt(district, index, floor) : null));
    if (!node || (parent && isOverWayIn(node))) return;
    const cost = parent ? parent.cost + (metres * factor * (parent.costPerMetre + node.costPerMetre)) / 2 : 0;
    if (node.isSettled || cost >= node.cost) return;
    node.cost = cost;
    node.parent = parent;
    node.length = (parent?.length ?? 0) + metres;
    heap.push(index, cost);
  };
  reach(null, FIRST_LAYER * LAYER + column, ENTRY_LENGTH, 0);
  while (heap.size > 0 && order.length < MAX_VISITS) {
    const node = nodes.get(heap.pop()) as Node;
    if (node.isSettled) continue;
    node.isSettled = true;
    order.push(node);
    for (let way = 0; way < 9; way++) {
      const east = (way % 3) - 1;
      const north = Math.floor(way / 3) - 1;
      const next = node.index + east + north * SIDE;
      const run = STRIDE * length2(east, north);
      if (run > 0 && doublesBack(node, east, north)) continue;
      if (run > 0) {
        reach(node, next, run, 1);
        reach(node, next + LAYER, run, COST.climb);
        reach(node, next - LAYER, run, COST.descent);
      } else if (district.kind === "karst" && node.length > WALKABLE)
        reach(node, next + 3 * LAYER, 3 * RISE, COST.shaft);
    }
  }
  return order;
}

function maySink(district: District, { index, cover, y }: Node, mouthHeight: number): boolean {
  const column = index % LAYER;
  const cap = district.kind === "karst" ? THICKEST_CAP : MIN_COVER[district.kind] + RISE * 2;
  return cover <= cap && y + cover > mouthHeight && length2(...district.riseOf(column)) < STEEPEST_SINK;
}

/** The passages of a cave whose way in ends at a column and a height. The first runs to a sinkhole; none, if none can. */
export function findBranches(district: District, column: number, floor: number, mouth: Mouth): Branch[] {
  const order = explore(district, column, floor, mouth);
  const taken = new Set(order.slice(0, 1));
  /** Nodes beside, over or under a passage. A branch may pass two as it leaves, and no more, or the two would merge. */
  const crowded = new Set<number>();
  /** Those right over or under one, which it may not pass at all. */
  const stacked = new Set<number>();
  const branches: Branch[] = [];
  while (branches.length < MAX_BRANCHES[district.kind]) {
    const wantsSink = branches.filter(({ endsInSink }) => endsInSink).length < MAX_SINKS;
    const wantsOre = ![...taken].some(({ isInOre }) => isInOre);
    const ways = new Map<Node, { metres: number; barren: number; steps: number; hasOre: boolean }>();
    let best = { score: 0, end: order[0], endsInSink: false };
    for (const node of order) {
      if (taken.has(node)) ways.set(node, { metres: 0, barren: 0, steps: 0, hasOre: false });
      const before = node.parent && !taken.has(node) ? ways.get(node.parent) : undefined;
      if (!before || !node.parent) continue;
      const isShaft = node.x === node.parent.x && node.z === node.parent.z;
      if (stacked.has(node.index)) continue;
      if (crowded.has(node.index) ? before.steps >= 2 || node.y !== node.parent.y : isShaft && before.steps < 2)
        continue;
      const step = node.length - node.parent.length;
      const way = {
        metres: before.metres + step,
        barren: before.barren + (node.isHost ? 0 : step),
        steps: before.steps + 1,
        hasOre: before.hasOre || node.isInOre,
      };
      ways.set(node, way);
      const endsInSink = wantsSink && maySink(district, node, floor);
      if (way.metres < BRANCH.least || (branches.length === 0 && (!endsInSink || node.length < WALKABLE))) continue;
      const score =
        Math.min(way.metres, BRANCH.most) -
        3 * way.barren -
        0.1 * node.cost +
        (endsInSink ? BONUS.sink - node.cover : 0) +
        (wantsOre && way.hasOre ? BONUS.ore : 0);
      if (score > best.score) best = { score, end: node, endsInSink };
    }
    if (best.score === 0) break;
    const nodes = [best.end];
    while (!taken.has(nodes[0])) nodes.unshift(nodes[0].parent as Node);
    for (const node of nodes) {
      taken.add(node);
      const layersUp = node === best.end && best.endsInSink ? LAYERS : 3;
      for (let up = -3; up <= layersUp; up++) {
        stacked.add(node.index + up * LAYER);
        for (let k = 0; k < 9; k++) crowded.add(node.index + up * LAYER + (Math.floor(k / 3) - 1) * SIDE + (k % 3) - 1);
      }
    }
    branches.push({ nodes, endsInSink: best.endsInSink });
  }
  return branches;
}
