import { bilinear, nearestIndex, xOf, zOf } from "../../math/grid.js";
import { clamp, length2, lerp, smoothstep } from "../../math/portable.js";
import type { Random } from "../../math/random.js";
import type { IslandSettings } from "../landforms/settings.js";
import { bankHeight } from "../physical.js";
import {
  type CoarseWorld,
  POINT_DEPTH,
  POINT_STRIDE,
  POINT_WIDTH,
  POINT_X,
  POINT_Y,
  POINT_Z,
  type RiverCourse,
  type RiverNetwork,
} from "../world.js";
import type { Reach, Routing } from "./reaches.js";
import { layRivers, PLAIN_RIVERS } from "./rivers.js";

/** A river starts where it has this share of the water at its mouth. */
const SPRING_SHARE = 0.02;
/** Of the world's size, the least distance between two mouths. */
const MOUTH_GAP = 0.12;
const MIN_CELLS = 6;
/** Metres. Away from its fords a river is too deep to wade, or they would mean nothing. */
const CHANNEL_DEPTH = [1.1, 2.2];
const FORD_DEPTH = 0.35;
/** Metres along the river from a ford's middle to where it starts to deepen, and to where it is deep. */
const FORD_REACH = [6, 16];
/** Metres from a river within which its valley is opened. */
const VALLEY_REACH = 90;
/** The most metres that opening a valley may cut. */
const MAX_VALLEY_CUT = 9;
const VALLEY_SIDE_SLOPE = 0.06;
/** Metres from the water's edge at which the way onto a ford is judged. */
const APPROACHES = [4, 10, 18];

/** The main stems of the largest basins whose mouths lie well apart. */
function mainStems({ map, settings }: CoarseWorld, { sea, surface, receivers }: Routing, count: number): Reach[] {
  const { discharge } = map.layers;
  const mainDonor = new Int32Array(sea.length).fill(-1);
  const mouths: number[] = [];
  for (let cell = 0; cell < sea.length; cell++) {
    const receiver = receivers[cell];
    if (sea[cell] || receiver === cell) continue;
    if (sea[receiver]) mouths.push(cell);
    else if (mainDonor[receiver] < 0 || discharge[cell] > discharge[mainDonor[receiver]]) mainDonor[receiver] = cell;
  }
  mouths.sort((a, b) => discharge[b] - discharge[a] || a - b);
  const reaches: Reach[] = [];
  const taken: number[] = [];
  for (const mouth of mouths) {
    if (reaches.length === count) break;
    const apart = (other: number): number =>
      length2(xOf(map, other) - xOf(map, mouth), zOf(map, other) - zOf(map, mouth));
    if (taken.some((other) => apart(other) < MOUTH_GAP * settings.size)) continue;
    const cells = [receivers[mouth]];
    for (let cell = mouth; cell >= 0 && discharge[cell] >= SPRING_SHARE * discharge[mouth]; cell = mainDonor[cell])
      cells.push(cell);
    if (cells.length < MIN_CELLS) continue;
    cells.reverse();
    taken.push(mouth);
    reaches.push({ cells, levels: cells.map((cell) => surface[cell]), mouth: "sea", joins: -1 });
  }
  return reaches;
}

/** Eases the ground down to each river. Its loops stray from the line that erosion cut, and would lie in trenches. */
function openValleys({ map }: CoarseWorld, { points }: RiverNetwork): void {
  const { elevation } = map.layers;
  const before = elevation.slice();
  // Only the nearest point counts, or a low one would cut the bed from under the river upstream.
  const nearest = new Float32Array(before.length).fill(VALLEY_REACH);
  const reach = Math.ceil(VALLEY_REACH / map.cellSize);
  for (let k = 0; k < points.length; k += POINT_STRIDE) {
    const x = points[k + POINT_X];
    const z = points[k + POINT_Z];
    const width = points[k + POINT_WIDTH];
    const middle = nearestIndex(map, x, z);
    for (let row = -reach; row <= reach; row++) {
      for (let i = middle + row * map.resolution - reach, last = i + 2 * reach; i <= last; i++) {
        const away = length2(xOf(map, i) - x, zOf(map, i) - z);
        if (!(away < nearest[i])) continue;
        nearest[i] = away;
        const side = points[k + POINT_Y] + bankHeight(width) + VALLEY_SIDE_SLOPE * Math.max(away - width, 0);
        const cut = Math.min(before[i] - side, MAX_VALLEY_CUT) * smoothstep(VALLEY_REACH, VALLEY_REACH / 4, away);
        elevation[i] = before[i] - Math.floor(32 * Math.max(cut, 0)) / 32;
      }
    }
  }
}

/** Lower where the water is slack and both banks are low. `line` holds one river's points. */
function crossingCost({ map }: CoarseWorld, line: Float32Array, index: number): number {
  const last = line.length / POINT_STRIDE - 1;
  const [behind, here, ahead] = [-2, 0, 2].map((step) => clamp(index + step, 0, last) * POINT_STRIDE);
  const dx = line[ahead + POINT_X] - line[behind + POINT_X];
  const dz = line[ahead + POINT_Z] - line[behind + POINT_Z];
  const run = length2(dx, dz) || 1;
  let cost = (4 * (line[behind + POINT_Y] - line[ahead + POINT_Y])) / run;
  for (const metres of APPROACHES) {
    for (const side of [-1, 1]) {
      const out = (side * (line[here + POINT_WIDTH] / 2 + metres)) / run;
      const bank = bilinear(
        map,
        map.layers.elevation,
        line[here + POINT_X] - dz * out,
        line[here + POINT_Z] + dx * out,
      );
      cost += Math.abs(bank - line[here + POINT_Y] - 1) / metres;
    }
  }
  return cost;
}

/** Deepens a river, and then raises its bed at the easiest crossing in each of `count` stretches of its middle. */
function layFords(world: CoarseWorld, { points }: RiverNetwork, course: RiverCourse, count: number): void {
  const line = points.subarray(course.first * POINT_STRIDE, (course.first + course.count) * POINT_STRIDE);
  for (let stretch = 0; stretch < count; stretch++) {
    const [from, to] = [stretch + 0.15, stretch + 0.85].map((part) =>
      Math.floor(lerp(0.3, 0.92, part / count) * (course.count - 1)),
    );
    const costs = Array.from({ length: to - from + 1 }, (_, k) => crossingCost(world, line, from + k));
    const ford = from + costs.indexOf(Math.min(...costs));
    if (!course.fords.includes(ford)) course.fords.push(ford);
  }
  for (let k = 0; k < line.length; k += POINT_STRIDE) {
    const toFord = (ford: number): number =>
      length2(
        line[k + POINT_X] - line[ford * POINT_STRIDE + POINT_X],
        line[k + POINT_Z] - line[ford * POINT_STRIDE + POINT_Z],
      );
    const deep = clamp(0.2 * line[k + POINT_WIDTH], CHANNEL_DEPTH[0], CHANNEL_DEPTH[1]);
    const depth = lerp(
      FORD_DEPTH,
      deep,
      smoothstep(FORD_REACH[0], FORD_REACH[1], Math.min(...course.fords.map(toFord))),
    );
    line[k + POINT_DEPTH] = Math.floor(depth * 64) / 64;
  }
}

/** Two to four rivers that reach the sea, each with one to three fords. They are plain, since the island's guarantees were checked on plain ones. */
export function layIslandRivers(
  world: CoarseWorld,
  landform: IslandSettings,
  routing: Routing,
  random: Random,
): RiverNetwork {
  const drawnCount = Math.floor(random.range(2, 5));
  const network = layRivers(world, mainStems(world, routing, landform.rivers ?? drawnCount), PLAIN_RIVERS, random);
  openValleys(world, network);
  for (const course of network.courses) layFords(world, network, course, Math.floor(random.range(1, 4)));
  return network;
}
