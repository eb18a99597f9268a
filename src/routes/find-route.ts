import { RIVER } from "../detail/water.js";
import type { Point } from "../ground/area.js";
import type { BuiltGround } from "../ground/built-ground.js";
import { ABUTMENT, FREEBOARD } from "../ground/earthworks.js";
import { JOIN_DISTANCE, type PlacedFeature } from "../ground/feature.js";
import { onTriangles } from "../math/grid.js";
import { length2 } from "../math/portable.js";
import type { Vector } from "../math/vector.js";
import { ROAD_COST } from "./costs.js";
import { DECK_HEIGHT, RouteGrid } from "./grid.js";
import { joinedRoadAt, steepestJunction } from "./junctions.js";
import { clearOfPlots, lengthOf, merged, nearestOnRoad, POINT_SPACING, rounded, type EndPlots } from "./line.js";
import { profileOf } from "./profile.js";
import { Search } from "./search.js";
import { SEARCH_LEVEL, SearchGrid } from "./search-grid.js";
import { CostField } from "./cost-field.js";

/** What `findRoute` takes. */
export interface RouteSearch {
  /**
   * Where the road starts. With a y, the road is at that height there. Without one, it is on the ground. The y of
   * `spawnPoint()` is 1.8 m above the ground, so leave it out to start level with the land.
   */
  from: Point & { y?: number };
  /** Where the road ends. Its y counts as that of `from` does. */
  to: Point & { y?: number };
  /** The steepest that the road may be, as rise over run, from 0.02 to 0.5. The default is 0.1. */
  maxGrade?: number;
  /** Stops the search. Its promise then rejects with the code `"aborted"`. */
  signal?: AbortSignal;
}

/** The line of a road, as `findRoute` gives it. */
export interface Route {
  /** Points along the middle of the road, about 4 m apart. Each y is the height of the road's surface. */
  points: Vector[];
  /**
   * For each bridge, the indices into `points` of its two ends, which stand on firm road. The game builds the bridge.
   */
  bridges: [first: number, last: number][];
}

export type RouteRequest = Required<Omit<RouteSearch, "signal">>;

/** The cost field has about this many nodes between the ends, at a spacing of 16 m to 512 m. */
const COST_FIELD_NODES = 240;
/** The share of the grade that the search uses, since rounding its corners shortens a road. */
const GRADE_SHARE = 0.88;
/** Metres from a river's edge beyond which a road up to 9 m wide has all its earthworks. */
const BRIDGE_HEAD = ABUTMENT[1] + 2;
/** Ground this many metres above still water stays dry at the finer levels of detail too. */
const DRY_SHORE_HEIGHT = 1.5;
/** Metres from an existing road's middle within which a route has that road's height, since their surfaces are joined there. */
const ON_ROAD_REACH = JOIN_DISTANCE + 2;
/** Metres that a road keeps from the middle of a cave's entrance. */
const ENTRANCE_CLEARANCE = 20;
/**
 * A road keeps the height of an end plot for this many metres beyond it, so that its shoulders and its first slope
 * leave the plot level.
 */
const APRON = 10;
const MAX_SEARCHES = 4;
const MAX_JUNCTION_SEARCHES = 8;
/** The multiple of its grade that a road may reach at a junction, where two surfaces are blended. */
const JUNCTION_SLACK = 1.1;
/** Metres around a junction that proved too steep, which the next search keeps out of. */
const JUNCTION_CLEARANCE = 12;
/** A route that follows roads may be this many times as long as one that does not seek them. */
const MAX_DETOUR = 1.5;

/** What all the searches for one route share. */
interface RouteContext {
  built: BuiltGround;
  start: Vector;
  goal: Vector;
  maxGrade: number;
  endPlots: EndPlots;
}

function onGround(built: BuiltGround, { x, y, z }: Point & { y?: number }): Vector | null {
  const column = Math.floor(x);
  const row = Math.floor(z);
  const { height } = built.window({ level: 0, column, row, side: 2 }, ["height"]);
  const ground = onTriangles(height, 0, 2, x - column, z - row);
  return built.water(x, z, 1, 1, 0).level[0] > (y ?? ground) ? null : { x, y: y ?? ground, z };
}

const isNear = ({ outline }: PlacedFeature, { x, z }: Point, metres: number): boolean =>
  outline.distanceTo(x, z) < metres;

function bridgesOf(isOver: readonly boolean[]): Route["bridges"] {
  const bridges: Route["bridges"] = [];
  isOver.forEach((isBridge, k) => {
    if (!isBridge) return;
    const before = bridges.at(-1);
    const end = Math.min(k + 1, isOver.length - 1);
    if (before && before[1] >= k - 1) before[1] = end;
    else bridges.push([Math.max(k - 1, 0), end]);
  });
  return bridges;
}

function finishRoute(built: BuiltGround, grid: SearchGrid, path: readonly Vector[], grade: number): Route | null {
  const isEnd = (line: readonly unknown[], k: number): boolean => k === 0 || k === line.length - 1;
  // Positions are rounded to centimetres and heights to millimetres, which keeps a save small.
  const line = merged(built, clearOfPlots(built, grid.endPlots, rounded(path))).map((point, k, all) =>
    isEnd(all, k) ? point : { x: Math.round(100 * point.x) / 100, y: point.y, z: Math.round(100 * point.z) / 100 },
  );
  const waters = line.map(({ x, z }) => built.water(x, z, 1, 1, BRIDGE_HEAD));
  const ground = line.map(({ x, z }) => grid.heightAt(x, z));
  const floors = waters.map(({ level, kind }) => level[0] + (kind[0] === RIVER ? DECK_HEIGHT : 2 * FREEBOARD));
  const endPlots = [...grid.endPlots];
  const heights = profileOf({
    ground,
    floors,
    pins: line.map((point, k) => {
      const road = nearestOnRoad(built, point, ON_ROAD_REACH);
      if (isEnd(line, k)) return point.y;
      const joined = grid.matchesRoadHeights ? joinedRoadAt(built, point) : null;
      if (joined) return joined.y;
      if (road && Math.abs(road.y - point.y) < 3) return road.y;
      const endPlot = endPlots.findLast(([plot]) => isNear(plot, point, APRON));
      return endPlot ? Math.max(endPlot[1], floors[k]) : Number.NaN;
    }),
    steps: Float64Array.from(line.slice(1), ({ x, z }, k) =>
      Math.max(grade * length2(x - line[k].x, z - line[k].z) - 0.001, 0),
    ),
  });
  if (!heights) return null;
  // A road leaves open whatever water it meets, such as the corner of a lake.
  const isOver = line.map(({ x, z }, k) => {
    const { kind, level } = waters[k];
    if (kind[0] === 0 || kind[0] === RIVER) return kind[0] === RIVER;
    // Ground at 1 m is slow to make, so it is made only where the search grid comes near the water's level.
    const lowest = Math.min(
      ...[0, 1, 2, 3].map((corner) => grid.heightAt(x + (corner & 1 ? 3 : -3), z + (corner & 2 ? 3 : -3))),
    );
    if (lowest > level[0] + DRY_SHORE_HEIGHT || built.generator.water(x, z, 1, 1, 0).kind[0] === 0) return false;
    const around = { level: 0, column: Math.round(x) - 2, row: Math.round(z) - 2, side: 5 };
    return built.generator.window(around, ["height"]).height.some((height) => height < level[0] + 2 * FREEBOARD);
  });
  // An end on a bank needs no bridge if the road leads away from the river.
  const edges = waters.map(({ riverEdge }) => riverEdge[0]);
  for (const step of [1, -1])
    for (let k = step > 0 ? 0 : line.length - 1; edges[k + step] > edges[k] + 0.6 * POINT_SPACING; k += step)
      isOver[k] = false;
  return {
    points: line.map(({ x, y, z }, k) => ({ x, y: isEnd(line, k) ? y : Math.round(1000 * heights[k]) / 1000, z })),
    bridges: bridgesOf(isOver),
  };
}

/** The cave entrances that a road would fall into. One by either end may be where it is meant to lead. */
function entrancesBeside({ generator: { caves } }: BuiltGround, path: readonly Vector[]): Vector[] {
  const isWithin = (a: Point, b: Point, metres: number): boolean => length2(a.x - b.x, a.z - b.z) < metres;
  const met = path.flatMap(
    (node) =>
      caves.planAt(node.x, node.z)?.entrances.filter((entrance) => isWithin(entrance, node, ENTRANCE_CLEARANCE)) ?? [],
  );
  return [...new Set(met)].filter((entrance) =>
    [path[0], path[path.length - 1]].every((end) => !isWithin(entrance, end, 3 * ENTRANCE_CLEARANCE)),
  );
}

/** Works out rough costs over all the land between the ends. Null if there is no way at all. */
function* costFieldFor(
  { built, start, goal, maxGrade, endPlots }: RouteContext,
  prefersRoads: boolean,
): Generator<number, CostField | null> {
  const distance = length2(goal.x - start.x, goal.z - start.z);
  let level = SEARCH_LEVEL + 1;
  while (level < 9 && distance > COST_FIELD_NODES * (1 << level)) level++;
  const hasRoads = [...built.features.byId.values()].some(({ isRoad }) => isRoad);
  const costField = new CostField(new RouteGrid(built, level, endPlots, prefersRoads));
  const leastCost = hasRoads && prefersRoads ? ROAD_COST : 1;
  return (yield* costField.run(start, goal, GRADE_SHARE * maxGrade, leastCost)) ? costField : null;
}

/** Searches closely where the cost field is low, and again if the result passes the entrance of a cave. */
function* searchClosely(
  { built, start, goal, maxGrade }: RouteContext,
  grid: SearchGrid,
  costField: CostField,
): Generator<number, Route | null> {
  const grade = GRADE_SHARE * maxGrade;
  // Caves are slow to plan, so only those along a path that was found are looked for.
  let path = yield* new Search(grid, costField, grade, goal).run(start);
  for (let tries = 1; path && tries < MAX_SEARCHES; tries++) {
    const entrances = entrancesBeside(built, path);
    for (const entrance of entrances) grid.avoid(entrance, ENTRANCE_CLEARANCE + grid.spacing);
    const around = entrances.length > 0 ? yield* new Search(grid, costField, grade, goal).run(start) : null;
    if (!around) break;
    path = around;
  }
  return path && finishRoute(built, grid, [start, ...path.slice(1, -1), goal], maxGrade);
}

/** A route, with the steepest grade at its junctions; 0 if it has none. */
interface Candidate {
  route: Route;
  junctionGrade: number;
}

/**
 * The first search lets a route pass roads at any height, which is quick and nearly always good enough. If a junction
 * then proves too steep, the next searches match the roads' heights, and keep away from each place that failed.
 */
function* routeWithGentleJunctions(context: RouteContext, prefersRoads: boolean): Generator<number, Candidate | null> {
  const { built, maxGrade, endPlots } = context;
  const costField = yield* costFieldFor(context, prefersRoads);
  if (!costField) return null;
  let best: Candidate | null = null;
  for (const matchesRoadHeights of [false, true]) {
    const grid = new SearchGrid(built, endPlots, { prefersRoads, matchesRoadHeights });
    for (let tries = matchesRoadHeights ? MAX_JUNCTION_SEARCHES : 1; tries > 0; tries--) {
      const route = yield* searchClosely(context, grid, costField);
      if (!route) return best;
      const junction = steepestJunction(built, route.points);
      const junctionGrade = junction?.grade ?? 0;
      if (!best || junctionGrade < best.junctionGrade) best = { route, junctionGrade };
      if (!junction || junctionGrade <= JUNCTION_SLACK * maxGrade) return best;
      grid.avoid(junction, JUNCTION_CLEARANCE);
    }
  }
  return best;
}

/** Finds a route. It yields whenever it can pause. */
export function* findRoute(built: BuiltGround, { from, to, maxGrade }: RouteRequest): Generator<number, Route | null> {
  const start = onGround(built, from);
  const goal = onGround(built, to);
  const distance = length2(to.x - from.x, to.z - from.z);
  if (!start || !goal || distance === 0) return null;
  const endPlots = new Map(
    [start, goal].flatMap(({ x, y, z }) =>
      built.features
        .at(x, z)
        .filter(({ placed }) => placed.isPlot && isNear(placed, { x, z }, 1))
        .map(({ placed }) => [placed, y] as const),
    ),
  );
  if (distance < 3 * (1 << SEARCH_LEVEL) && Math.abs(goal.y - start.y) < GRADE_SHARE * maxGrade * distance) {
    const grid = new SearchGrid(built, endPlots, { prefersRoads: true, matchesRoadHeights: false });
    return finishRoute(built, grid, [start, goal], maxGrade);
  }
  const context = { built, start, goal, maxGrade, endPlots };
  const preferred = yield* routeWithGentleJunctions(context, true);
  if (!preferred) return null;
  const length = lengthOf(preferred.route.points);
  const hasGentleJunctions = ({ junctionGrade }: Candidate): boolean => junctionGrade <= JUNCTION_SLACK * maxGrade;
  const mayBeDetour = preferred.junctionGrade > 0 && length > MAX_DETOUR * distance;
  const direct = mayBeDetour || !hasGentleJunctions(preferred) ? yield* routeWithGentleJunctions(context, false) : null;
  if (!direct) return preferred.route;
  const isBetter = hasGentleJunctions(preferred)
    ? hasGentleJunctions(direct) && length > MAX_DETOUR * lengthOf(direct.route.points)
    : direct.junctionGrade < preferred.junctionGrade;
  return isBetter ? direct.route : preferred.route;
}
