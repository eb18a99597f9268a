import { fillGrid, type Grid, mapped, quantile } from "../../math/grid.js";
import { fbmOver } from "../../math/noise.js";
import { bell, cosTurns, length2, sinTurns, smoothstep } from "../../math/portable.js";
import type { Random } from "../../math/random.js";
import { resample } from "../../math/resample.js";
import { runKernel } from "../../math/run-kernel.js";
import { edgeFraction } from "../landforms/coast.js";
import { Crust, type Drift } from "./crust.js";
import { BUOYANT } from "../constants.js";

const STEPS = 5;
const DRAWS = 160;
/** Of a range's height, what is left an epoch later. */
const WEAR = 0.5;
/** Every drift of up to two cells a step. */
const DRIFTS: readonly Drift[] = Array.from({ length: 25 }, (_, k) => ({ x: (k % 5) - 2, z: Math.floor(k / 5) - 2 }));

/** Smooth fields are worked out at half the resolution. Places run from -0.5 to 0.5. */
const halfGrid = (side: number): Grid => ({ resolution: side >> 1, cellSize: 1 / ((side >> 1) - 1), origin: -0.5 });

/** The first continents: lobes of noise that lean to one side of the world, about a first ocean that may part them. */
function firstContinents(random: Random, side: number, spans: number, land: number): Float32Array {
  const half = halfGrid(side);
  const lobes = fbmOver(half, random, random.range(0.4, 0.7) / spans, 4, 0.5);
  const bends = fbmOver(half, random, 0.8, 2);
  const leaning = random.float();
  const lean = random.range(0, 1.1);
  const bearing = random.float();
  const offset = random.range(0, 0.14);
  const ocean = random.range(0.5, 2.2);
  const along = (turns: number, x: number, z: number): number => x * cosTurns(turns) + z * sinTurns(turns);
  const coarse = fillGrid(half, (x, z, i) => {
    const seaway = bell((along(bearing, x, z) - offset + 0.16 * bends[i]) / 0.22);
    return lobes[i] + lean * along(leaning, x, z) - ocean * seaway - 1.2 * smoothstep(0.76, 1.1, edgeFraction(x, z, 1));
  });
  const field = resample(coarse, side);
  const coast = quantile(field, 1 - land);
  return mapped(field, (value) => smoothstep(-0.16, 0.16, value - coast));
}

/** Breaks the crust anew, into the warped cells of well-spread sites. */
function breakIntoPlates({ side, cells }: Crust, random: Random, count: number, spans: number): void {
  const sites: [number, number][] = [];
  const room = ([x, z]: number[]): number => Math.min(...sites.map((site) => length2(site[0] - x, site[1] - z)), 1);
  while (sites.length < count) {
    const tries = [0, 1, 2].map((): [number, number] => [random.range(-0.46, 0.46), random.range(-0.46, 0.46)]);
    sites.push(tries.reduce((best, next) => (room(next) > room(best) ? next : best)));
  }
  const half = halfGrid(side);
  const [bentX, bentZ] = [0, 1].map((axis) => {
    const noise = fbmOver(half, random, 0.5 / spans, 3, 0.38);
    return resample(
      fillGrid(half, (x, z, i) => (axis ? z : x) + (0.09 / spans) * noise[i]),
      side,
    );
  });
  runKernel("claimForSites", [cells.plate], bentX, bentZ, Float64Array.from(sites.flat()));
}

/** Where two plates meet: the sum of the normals from `a` to `b`, in cells. */
interface Border extends Drift {
  a: number;
  b: number;
  isContinental: boolean;
}

function edgeFractionOf(side: number, column: number, row: number): number {
  return edgeFraction(column - side / 2, row - side / 2, side);
}

/** Borders near the world's edge count for little, because that land will be flooded. */
function bordersOf({ side, cells: { plate, thickness } }: Crust): Border[] {
  const borders = new Map<number, Border>();
  const cells = new Int32Array(plate.length);
  for (const i of cells.subarray(0, runKernel("listBorders", [cells], plate))) {
    for (const next of [i + 1, i + side]) {
      if (plate[next] === plate[i]) continue;
      const a = Math.min(plate[i], plate[next]);
      const b = Math.max(plate[i], plate[next]);
      const isContinental = Math.min(thickness[i], thickness[next]) > BUOYANT;
      const key = 2 * (a * 256 + b) + Number(isContinental);
      const border = borders.get(key) ?? { a, b, isContinental, x: 0, z: 0 };
      border[next === i + 1 ? "x" : "z"] +=
        (a === plate[i] ? 1 : -1) * smoothstep(0.85, 0.65, edgeFractionOf(side, i % side, Math.floor(i / side)));
      borders.set(key, border);
    }
  }
  return [...borders.values()];
}

/** For each plate and drift: the continent that it would carry off the edge, as a share of the world. */
function landLossByDrift({ side, cells: { plate, thickness } }: Crust, count: number): Float32Array {
  const shares = new Float32Array(count * DRIFTS.length);
  const stride = 13;
  for (let i = 0; i < plate.length; i += stride) {
    if (thickness[i] <= BUOYANT) continue;
    const lossAfter = ({ x, z }: Drift): number =>
      smoothstep(0.85, 1.05, edgeFractionOf(side, (i % side) + STEPS * x, Math.floor(i / side) + STEPS * z));
    const already = lossAfter({ x: 0, z: 0 });
    for (let k = 0; k < DRIFTS.length; k++)
      shares[plate[i] * DRIFTS.length + k] += (Math.max(lossAfter(DRIFTS[k]) - already, 0) * stride) / plate.length;
  }
  return shares;
}

/** Picks the best of many random sets of drifts: one long collision, some subduction, the wanted rifting, and no land lost. */
function chooseDrifts(crust: Crust, random: Random, count: number, rifting: number): Drift[] {
  const borders = bordersOf(crust);
  const landLoss = landLossByDrift(crust, count);
  const enough = (cells: number, wanted: number): number => Math.min(cells / (wanted * crust.side), 1);
  let best: Drift[] = [];
  let bestScore = Number.NEGATIVE_INFINITY;
  for (let draw = 0; draw < DRAWS; draw++) {
    const picks = Array.from({ length: count }, () => Math.floor(random.float() * DRIFTS.length));
    const drifts = picks.map((pick) => DRIFTS[pick]);
    let longest = 0;
    let collided = 0;
    let parted = 0;
    let subducted = 0;
    for (const { a, b, x, z, isContinental } of borders) {
      const closing = (drifts[a].x - drifts[b].x) * x + (drifts[a].z - drifts[b].z) * z;
      if (!isContinental) subducted = Math.max(subducted, closing);
      else if (closing < 0) parted -= closing;
      else [longest, collided] = [Math.max(longest, closing), collided + closing];
    }
    const lost = picks.reduce((sum, pick, plate) => sum + landLoss[plate * DRIFTS.length + pick], 0);
    const wanted = 4 * enough(longest, 0.9) + 1.5 * enough(subducted, 0.6) + rifting * enough(parted, 0.9);
    const score = wanted - 1.5 * enough(collided - longest, 2) - 30 * lost;
    if (score > bestScore) {
      best = drifts;
      bestScore = score;
    }
  }
  return best;
}

/**
 * Two epochs of drift, each with plates of its own. The second is still going on.
 * `spans` is how many default worlds would fit across this one, and `land` the share that should end up continent.
 */
export function runEpochs(random: Random, side: number, spans: number, plates: number, land: number): Crust {
  const crust = new Crust(firstContinents(random, side, spans, land + 0.06));
  for (const isLast of [false, true]) {
    breakIntoPlates(crust, random, plates, spans);
    const drifts = chooseDrifts(crust, random, plates, random.range(-0.3, 2.2));
    for (let step = 0; step < STEPS; step++) crust.step(drifts);
    if (!isLast) crust.settle(WEAR);
  }
  return crust;
}
