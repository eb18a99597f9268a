// What makes one stretch of river differ from the next: pools, falls, oxbows, and the arms of a delta.
import type { Strata } from "../../geology/strata.js";
import { bilinear, nearestIndex } from "../../math/grid.js";
import { hashUnit, valueNoise } from "../../math/hash.js";
import { clamp, cosTurns, lerp, sinTurns, smoothstep } from "../../math/portable.js";
import { DELTA_TOP } from "../sculpting/coasts.js";
import type { CoarseWorld } from "../world.js";
import { distance, LinePoint, meandering, spline } from "./river-line.js";
import type { RiverLine } from "./rivers.js";

/** Metres of the lowest waterfall. */
const MIN_FALL = 3;
/** Metres of the highest waterfall. */
const HIGHEST_FALL = 16;
/** Metres of river between waterfalls. */
const FALL_SPACING = 500;
/** Metres of river over which a fall drops. */
const FALL_RUN = 2.5;
/** Metres of river between oxbows. */
const OXBOW_SPACING = 700;
const BROOK_WIDTH = 4.5;
/** Metres that the points of a line are apart at most, on average. */
const LONGEST_STEP = 50;

/** Positive in a bend to the left: one over its radius. */
function curvatureAt(line: LinePoint[], i: number): number {
  const a = line[Math.max(i - 2, 0)];
  const b = line[i];
  const c = line[Math.min(i + 2, line.length - 1)];
  const turn = (b.x - a.x) * (c.z - b.z) - (b.z - a.z) * (c.x - b.x);
  return (2 * turn) / (distance(a, b) * distance(b, c) * distance(a, c) || 1);
}

/** Where a river comes off a hard bed onto a soft one, it drops at once what it would have lost in the gorge below. */
function stepDownHardBeds(line: LinePoint[], strata: Strata): void {
  const hardnessAt = ({ x, y, z }: LinePoint): number => strata.hardness[strata.sample(x, y, z)];
  for (let i = 4; i < line.length - 16; i += 2) {
    const lip = line[i];
    const next = line[i + 1];
    const drop = Math.min(lip.y - line[i + 6].y, HIGHEST_FALL);
    if (drop < MIN_FALL || distance(lip, next) < 2 * FALL_RUN || hardnessAt(lip) < hardnessAt(line[i + 2]) + 0.2)
      continue;
    const t = FALL_RUN / distance(lip, next);
    const foot = lip.movedTo(lerp(lip.x, next.x, t), lip.y - drop, lerp(lip.z, next.z, t));
    // It comes straight to the lip, or a bank there would belong to the water below.
    const back = -distance(line[i - 1], lip) / distance(lip, next);
    line[i - 1].x = lerp(lip.x, next.x, back);
    line[i - 1].z = lerp(lip.z, next.z, back);
    line.splice(i + 1, 0, foot);
    for (let k = i + 2; line[k].y > foot.y; k++) line[k].y = foot.y;
    for (const point of line.slice(i - 1, i + 8)) point.plain = 0;
    foot.pool = line[i + 2].pool = 2;
    i += Math.floor(FALL_SPACING / distance(lip, next));
  }
}

/** A brook's bends are too short for the line's points, so it gets one more between each two. */
function addBrookBends(line: LinePoint[], key: number): void {
  const points = line.splice(0);
  points.forEach((point, i) => {
    line.push(point);
    if (i === 0 || i + 3 >= points.length) return;
    const before = points[i - 1];
    const next = points[i + 1];
    const after = points[i + 2];
    const run = distance(point, next);
    if (point.width > BROOK_WIDTH || run < 12 || point.y - next.y > 0.12 * run) return;
    const aside = (i & 1 ? 0.14 : -0.14) * (0.55 + 0.6 * valueNoise(key, i / 2.5, 9));
    line.push(
      point.movedTo(
        (9 * (point.x + next.x) - before.x - after.x) / 16 + aside * (next.z - point.z),
        (point.y + next.y) / 2,
        (9 * (point.z + next.z) - before.z - after.z) / 16 - aside * (next.x - point.x),
      ),
    );
  });
}

/** Deep in its bends and shallow between them, with a floodplain that narrows and widens. */
export function varyAlong(line: LinePoint[], strata: Strata, key: number): void {
  addBrookBends(line, key);
  for (let i = 0, run = 0; i < line.length; run += distance(line[i], line[Math.min(++i, line.length - 1)])) {
    const point = line[i];
    point.pool = lerp(0.65, 1.5, smoothstep(0.03, 0.3, Math.abs(curvatureAt(line, i)) * point.width));
    point.plain *= 0.9 + 0.45 * valueNoise(key, run / (120 + 22 * point.width), 3);
  }
  stepDownHardBeds(line, strata);
}

/** Whether a line comes too close to a loop, all of which lies within `reach` metres of the point `beside` it. */
function crowds(line: LinePoint[], loop: LinePoint[], beside: LinePoint, reach: number): boolean {
  if (distance(line[0], beside) > reach + LONGEST_STEP * line.length) return false;
  for (let i = 0; i < line.length; i++) {
    if (distance(line[i], beside) > reach) continue;
    const room = beside.width + line[i].width / 2 + 8;
    for (let k = 0; k < loop.length; k++) if (distance(loop[k], line[i]) <= room) return true;
  }
  return false;
}

/** Loops that the river has left on its floodplain, each open towards it. */
function oxbowsOf({ map }: CoarseWorld, line: LinePoint[], all: RiverLine[], key: number): LinePoint[][] {
  const loops: LinePoint[][] = [];
  for (let i = 30; i < line.length - 40; i += 3) {
    const point = line[i];
    const { width, plain } = point;
    if (width < 7 || plain < 4 * width || line[i - 12].y - line[i + 12].y > 2.2 || hashUnit(key, i, 0) > 0.4) continue;
    const bend = curvatureAt(line, i);
    if (bend === 0 || point.y < 1.5) continue;
    // On the inside of a bend, where the river has swung away from the middle of its plain.
    const toInside = Math.sign(bend) / distance(line[i - 1], line[i + 1]);
    const outX = (line[i - 1].z - line[i + 1].z) * toInside;
    const outZ = (line[i + 1].x - line[i - 1].x) * toInside;
    const radius = (16 + 2.4 * width) * lerp(0.8, 1.3, hashUnit(key, i, 1));
    const loop = Array.from({ length: 21 }, (_, k) => {
      const turns = 0.76 * (k / 20 - 0.5);
      const out = 2.2 * width + 14 + radius * (1 + 1.25 * cosTurns(turns) + 0.15 * valueNoise(key + i, k / 5, 0));
      const along = radius * sinTurns(turns);
      const x = point.x + outX * out - outZ * along;
      const z = point.z + outZ * out + outX * along;
      return new LinePoint(x, point.y, z, 2 + 1.1 * width * sinTurns(k / 40), 2 * width);
    });
    const isOnPlain = ({ x, y, z }: LinePoint): boolean => {
      const ground = bilinear(map, map.layers.elevation, x, z);
      return ground > y && ground < y + 9 && map.layers.lake[nearestIndex(map, x, z)] === 0;
    };
    if (!loop.every(isOnPlain) || all.some(({ points }) => crowds(points, loop, point, 8 * radius))) continue;
    loops.push(loop);
    i += Math.floor(OXBOW_SPACING / distance(point, line[i + 1]));
  }
  return loops;
}

/** Where a large river reaches the sea over a low plain, arms leave it to either side. */
function armsOf({ map }: CoarseWorld, line: LinePoint[], key: number): LinePoint[][] {
  const groundAt = (x: number, z: number): number => bilinear(map, map.layers.elevation, x, z);
  const head = line.findIndex(({ x, z }) => groundAt(x, z) < DELTA_TOP);
  const fork = line[head];
  if (head < 0 || fork.width < 7) return [];
  const step = clamp(map.cellSize / 8, 5, 40);
  const ends = [line[Math.min(head + Math.ceil((3 * map.cellSize) / step), line.length - 1)]];
  const arms: LinePoint[][] = [];
  const rays = Array.from({ length: 24 }, (_, k) => {
    const at = (cells: number): LinePoint =>
      new LinePoint(
        fork.x + cells * map.cellSize * cosTurns(k / 24),
        0,
        fork.z + cells * map.cellSize * sinTurns(k / 24),
        0.6 * fork.width,
        fork.plain,
      );
    let cells = 1;
    for (; cells < 20 && Math.abs(groundAt(at(cells).x, at(cells).z) - DELTA_TOP / 2) < 0.5 + DELTA_TOP / 2; cells++);
    const end = at(cells + 1);
    return {
      at,
      cells,
      isOpen: cells >= 5 && Math.max(groundAt(at(cells).x, at(cells).z), groundAt(end.x, end.z)) < -0.5,
    };
  });
  for (const { at, cells, isOpen } of rays.sort((a, b) => b.cells - a.cells)) {
    if (!isOpen || arms.length === 3 || ends.some((other) => distance(other, at(3)) < 1.6 * map.cellSize)) continue;
    ends.push(at(3));
    const controls = Array.from({ length: cells + 2 }, (_, k) => at(k));
    controls.forEach((point, k) => {
      point.y = fork.y * Math.max(1 - k / (cells - 2), 0);
    });
    arms.push(meandering(spline(controls, step), step, key + cells));
  }
  return arms;
}

/** Adds the arms of deltas, and then the oxbows, which come last of all. */
export function addBranches(world: CoarseWorld, lines: RiverLine[], key: number): void {
  const rivers = lines.slice();
  for (const { points, mouth } of rivers)
    for (const arm of mouth === "sea" ? armsOf(world, points, key) : []) lines.push({ points: arm, mouth });
  rivers.forEach(({ points }, k) => {
    for (const loop of oxbowsOf(world, points, lines, key + k))
      lines.push({ points: loop, mouth: "lake", isOxbow: true });
  });
}
