import { bilinear, nearestIndex, NEIGHBOUR_X, NEIGHBOUR_Z, xOf, zOf } from "../../math/grid.js";
import { clamp, lerp, smoothstep } from "../../math/portable.js";
import type { Random } from "../../math/random.js";
import { bankHeight } from "../physical.js";
import { scaleOf } from "../settings.js";
import {
  type CoarseWorld,
  POINT_DEPTH,
  POINT_PLAIN,
  POINT_STRIDE,
  POINT_WIDTH,
  POINT_X,
  POINT_Y,
  POINT_Z,
  type RiverCourse,
  type RiverNetwork,
} from "../world.js";
import type { Reach } from "./reaches.js";
import { distance, LinePoint, meandering, relaxed, spline } from "./river-line.js";

const WIDEST = 90;
/** Points before its mouth within which a river may meet another. */
const LAST_POINTS = 80;
/** Metres beyond their widths within which two rivers meet. */
const MEETING_GAP = 10;
const OUTLET_GRADIENT = 0.12;
/** Metres of width at 1 m³/s. This is about twice the real figure, so that the rivers of a small world stand out. */
const WIDTH_AT_UNIT_DISCHARGE = 11;

export interface RiverLine extends Pick<RiverCourse, "mouth" | "isOxbow"> {
  points: LinePoint[];
}

/** How a generator version draws a river along the cells that it drains through. */
export interface RiverRules {
  /** Metres of the narrowest stream, and of floodplain that even it has. */
  minWidth: number;
  minPlain: number;
  /** Per metre from a lake, how much steeper its outlet may become. Otherwise a mountain lake's outlet would stay high above its valley. */
  plunge: number;
  /** Whether streams that would cross are made to join. */
  joinsCrossings: boolean;
  /** Reshapes a line before its tributaries are joined to it. */
  vary(line: LinePoint[]): void;
  /** Adds lines that the flow did not give. */
  branch(lines: RiverLine[]): void;
}

/** Rivers with no brooks, falls or branches. */
export const PLAIN_RIVERS: RiverRules = {
  minWidth: 3,
  minPlain: 14,
  plunge: 0,
  joinsCrossings: false,
  vary() {},
  branch() {},
};

function controlPoints(
  { map, settings }: CoarseWorld,
  { cells, levels, mouth }: Reach,
  rules: RiverRules,
): LinePoint[] {
  const { horizontal } = scaleOf(settings.size);
  const { discharge, lake } = map.layers;
  const last = cells.length - 1;
  const widthGain = WIDTH_AT_UNIT_DISCHARGE / Math.sqrt(Math.min(horizontal, 1));
  let width = rules.minWidth;
  return cells.map((cell, i) => {
    // The cell at either end may be a lake's or another river's, with a discharge of its own.
    const own = cells[clamp(i, lake[cells[0]] ? 1 : 0, last - 1)];
    width = clamp(widthGain * Math.sqrt(discharge[own]), width, WIDEST);
    const from = Math.max(i - 2, 0);
    const to = Math.min(i + 2, last);
    const gradient = (levels[from] - levels[to]) / ((to - from) * map.cellSize);
    const plain =
      Math.min(rules.minPlain + 5.5 * width, 1.3 * map.cellSize + width) * smoothstep(0.075, 0.004, gradient);
    const isStill = lake[cell] > 0 || (i === last && mouth === "sea");
    return new LinePoint(xOf(map, cell), levels[i] - (isStill ? 0 : bankHeight(width)), zOf(map, cell), width, plain);
  });
}

function nearestPoint(line: LinePoint[], point: LinePoint, from = 0, to = line.length): number {
  let best = from;
  let least = Number.POSITIVE_INFINITY;
  for (let i = from; i < to; i++) {
    const apart = (line[i].x - point.x) * (line[i].x - point.x) + (line[i].z - point.z) * (line[i].z - point.z);
    if (apart < least) {
      least = apart;
      best = i;
    }
  }
  return best;
}

/** Ends a tributary where it first touches its river, and brings it down to that river's floodplain on the way. */
function joinRiver(line: LinePoint[], river: LinePoint[], near: number): void {
  const from = Math.max(near - 40, 0);
  const to = Math.min(near + 40, river.length);
  for (let i = Math.max(line.length - 60, 1); i < line.length; i++) {
    const point = line[i];
    const meeting = river[nearestPoint(river, point, from, to)];
    const apart = distance(point, meeting);
    const gap = apart - meeting.width / 2;
    if (gap < point.width + 3 || i === line.length - 1) {
      const end = point.movedTo(meeting.x, meeting.y, meeting.z);
      point.y = meeting.y;
      line.length = apart < 1 ? i : i + 1;
      line.push(end);
      return;
    }
    point.y = Math.min(point.y, meeting.y + 0.012 * gap + 0.35 * Math.max(gap - meeting.plain - 6, 0));
  }
}

/** Finds where a river first touches an earlier one that runs to the same inlet, above the `level` of their mouth. */
function firstMeeting(
  line: LinePoint[],
  earlier: RiverLine[],
  level: number,
): { at: number; river: LinePoint[]; near: number } | null {
  const end = line[line.length - 1];
  const reach = distance(end, line[Math.max(line.length - LAST_POINTS, 0)]);
  const rivals = earlier.filter(
    ({ points, mouth }) => mouth !== "river" && distance(points[points.length - 1], end) < reach,
  );
  // Metres that the line can go before it may touch each rival. Lines are widest at their ends.
  const clearances = new Float64Array(rivals.length);
  for (let at = Math.max(line.length - LAST_POINTS, 4); at < line.length; at++) {
    const step = distance(line[at - 1], line[at]);
    for (let k = 0; k < rivals.length; k++) {
      clearances[k] -= step;
      if (clearances[k] > 0) continue;
      const river = rivals[k].points;
      const near = nearestPoint(river, line[at], Math.max(river.length - 2 * LAST_POINTS, 0));
      const apart = distance(river[near], line[at]);
      if (river[near].y > level && apart < river[near].width + line[at].width + MEETING_GAP) return { at, river, near };
      clearances[k] = apart - river[river.length - 1].width - end.width - MEETING_GAP - 1;
    }
  }
  return null;
}

/** A few more points, down the bed of the lake or sea, so that the channel is cut through its shallows. */
function intoOpenWater({ map }: CoarseWorld, { cells }: Reach, mouth: LinePoint): LinePoint[] {
  const { elevation, lake } = map.layers;
  const points: LinePoint[] = [];
  for (let cell = cells[cells.length - 1]; points.length < 3 && mouth.y - elevation[cell] < 0.08 * map.cellSize; ) {
    let deepest = cell;
    for (let k = 0; k < 8; k++) {
      const next = cell + NEIGHBOUR_X[k] + NEIGHBOUR_Z[k] * map.resolution;
      if (elevation[next] < elevation[deepest] && lake[next] === lake[cell]) deepest = next;
    }
    if (deepest === cell) break;
    cell = deepest;
    points.push(mouth.movedTo(xOf(map, cell), mouth.y, zOf(map, cell)));
  }
  return points;
}

/** Brings a river to the level of the water that it enters, before it reaches the shore. */
function enterStillWater({ map }: CoarseWorld, line: LinePoint[], level: number): void {
  for (let i = line.length - 1, run = 0; i >= 0 && run < 3 * map.cellSize; i--) {
    const point = line[i];
    const ground = bilinear(map, map.layers.elevation, point.x, point.z) - bankHeight(point.width);
    point.y = Math.min(point.y, lerp(ground, point.y, smoothstep(map.cellSize, 3 * map.cellSize, run)));
    if (i > 0) run += distance(point, line[i - 1]);
  }
  line[line.length - 1].y = level;
}

/** Water never rises downstream, and never sinks below its mouth. */
function makeDescend(line: LinePoint[]): void {
  const mouth = line[line.length - 1].y;
  for (let i = 0, level = line[0].y; i < line.length; i++) {
    level = Math.max(Math.min(level, line[i].y), mouth);
    line[i].y = level;
  }
}

/** Keeps water that passes a lake's shore, as its outlet does, from lying below the lake and draining it. */
function holdAtLakes({ map }: CoarseWorld, lakeLevels: Float64Array, line: LinePoint[], plunge: number): void {
  let least = Number.NEGATIVE_INFINITY;
  for (let i = 0, since = 0; i < line.length - 1; i++) {
    const point = line[i];
    const apart = distance(point, line[i + 1]);
    const reach = map.cellSize / 2 + point.width / 2 + apart;
    for (let corner = 0; corner < 4; corner++) {
      const cell = nearestIndex(map, point.x + (corner & 1 ? reach : -reach), point.z + (corner & 2 ? reach : -reach));
      if (map.layers.lake[cell] > 0) since = 0;
      least = Math.max(least, lakeLevels[map.layers.lake[cell]]);
    }
    point.y = Math.max(point.y, least);
    since += apart;
    least -= (OUTLET_GRADIENT + plunge * since) * apart;
  }
}

/** Where water was held up, it stands at least as high upstream. */
function backUp(line: LinePoint[]): void {
  for (let i = line.length - 2; i >= 0; i--) line[i].y = Math.max(line[i].y, line[i + 1].y);
}

/** Turns chains of cells into smooth, meandering lines with a water surface, a width and a floodplain. */
export function layRivers(world: CoarseWorld, reaches: Reach[], rules: RiverRules, random: Random): RiverNetwork {
  const { map } = world;
  const step = clamp(map.cellSize / 8, 5, 40);
  const lakeLevels = Float64Array.of(Number.NEGATIVE_INFINITY, ...world.lakes.map(({ level }) => level));
  const lines: RiverLine[] = [];
  for (const reach of reaches) {
    let controls = controlPoints(world, reach, rules);
    const river = lines[reach.joins]?.points;
    const last = controls.length - 1;
    const near = river ? nearestPoint(river, controls[last]) : 0;
    if (river) controls[last] = controls[last].movedTo(river[near].x, river[near].y, river[near].z);
    else controls.push(...intoOpenWater(world, reach, controls[last]));
    // Small cells need more smoothing, as their steps are short beside the river's width.
    for (let pass = clamp(Math.round((3 * controls[last].width) / map.cellSize), 1, 12); pass > 0; pass--)
      controls = relaxed(controls);
    const line = meandering(spline(controls, step), step, random.int32());
    const met = river || !rules.joinsCrossings ? null : firstMeeting(line, lines, reach.levels[last]);
    if (river) joinRiver(line, river, near);
    else if (met) {
      line.length = met.at + 1;
      joinRiver(line, met.river, met.near);
    } else enterStillWater(world, line, reach.levels[last]);
    makeDescend(line);
    rules.vary(line);
    holdAtLakes(world, lakeLevels, line, rules.plunge);
    backUp(line);
    lines.push({ points: line, mouth: met ? "river" : reach.mouth });
  }
  rules.branch(lines);
  return packRivers(lines);
}

function packRivers(lines: RiverLine[]): RiverNetwork {
  const points = new Float32Array(POINT_STRIDE * lines.reduce((sum, line) => sum + line.points.length, 0));
  const round = (value: number, steps: number): number => Math.floor(value * steps + 0.5) / steps;
  let next = 0;
  const courses = lines.map(({ points: line, ...course }): RiverCourse => {
    const first = next;
    for (const { x, y, z, width, plain, pool } of line) {
      const depth = Math.min(0.4 + 0.07 * width, 3) * pool;
      const k = POINT_STRIDE * next++;
      points[k + POINT_X] = round(x, 8);
      points[k + POINT_Y] = round(y, 64);
      points[k + POINT_Z] = round(z, 8);
      points[k + POINT_WIDTH] = round(width, 16);
      points[k + POINT_DEPTH] = round(depth, 64);
      points[k + POINT_PLAIN] = round(plain, 2);
    }
    return { first, count: line.length, ...course, fords: [] };
  });
  return { points, courses };
}
