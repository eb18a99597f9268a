import type { Strata } from "../../geology/strata.js";
import { accumulate, priorityFlood, sortDownstream, steepestReceivers, stepLength } from "../../math/drainage.js";
import { bilinear, coarsened, fillGrid, type Grid, resample } from "../../math/grid.js";
import { hashUnit, NoiseQuartet } from "../../math/hash.js";
import { clamp, lerp } from "../../math/portable.js";
import type { Random } from "../../math/random.js";
import { scaleOf } from "../settings.js";
import type { CoarseWorld } from "../world.js";

const COARSEST = 64;
/** Rounds on the coarsest grid and on each finer one. The network is found cheaply, and only refined dearly. */
const ROUNDS = [14, 9, 6, 4];
const ERODIBILITY = 4.2;
/** Young land keeps its surface until a stream drains this many square metres of the default world. */
const YOUNG_THRESHOLD = 5e6;
const RECEIVER_JITTER = 0.55;
/** The least slope that still drains. */
export const LEAST_SLOPE = 0.0008;

/** The drainage of one grid: the scratch arrays of erosion, and what deposition reads afterwards. */
export interface Drainage {
  receivers: Int32Array;
  /** Upstream first. */
  order: Int32Array;
  /** Cells drained, each weighted by its rain. */
  area: Float32Array;
}

/**
 * Erodes the land towards its steady state, coarse to fine, by the implicit scheme of Braun and Willett.
 * Uplift is in proportion to how far the ground lies below the landform's surface, so ridges
 * approach that surface, valleys are cut from it, and any landform keeps its outline.
 */
export function erodeByStreamPower(world: CoarseWorld, strata: Strata, strength: number, random: Random): Drainage {
  const { map } = world;
  const sides: number[] = [];
  for (let side = map.resolution; side >= COARSEST || sides.length === 0; side = Math.ceil(side / 2))
    sides.unshift(side);
  let heights: Float32Array | undefined;
  let drainage!: Drainage;
  sides.forEach((side, step) => {
    const grid = coarsened(map, side);
    const surface = resample(map.layers.elevation, side);
    heights = refine(grid, heights, surface, random.int32());
    const rounds = ROUNDS[step] ?? 2;
    drainage = erodeGrid(world, strata, grid, { heights, surface, strength, rounds, key: random.int32() });
  });
  if (heights) map.layers.elevation.set(heights);
  return drainage;
}

/** The heights from the grid before, warped and roughened so that valleys do not inherit its axes. */
function refine(grid: Grid, before: Float32Array | undefined, surface: Float32Array, key: number): Float32Array {
  const smooth = before ? resample(before, grid.resolution) : surface;
  const warp = new NoiseQuartet(key, grid.cellSize * 3.2);
  const side = grid.resolution;
  return fillGrid(grid, (x, z, i) => {
    if (surface[i] <= 0) return surface[i];
    warp.sample(x, z);
    const height = bilinear(grid, smooth, x + warp.a * grid.cellSize * 1.1, z + warp.b * grid.cellSize * 1.1);
    const fall = Math.abs(smooth[i + 1] - smooth[i - 1]) + Math.abs(smooth[i + side] - smooth[i - side]) || 0;
    return Math.max(height + fall * (0.3 * hashUnit(key, i, 0) + 0.25 * warp.c - 0.15), 0.01);
  });
}

interface Job {
  heights: Float32Array;
  surface: Float32Array;
  strength: number;
  rounds: number;
  key: number;
}

function erodeGrid(
  world: CoarseWorld,
  strata: Strata,
  grid: Grid,
  { heights, surface, strength, rounds, key }: Job,
): Drainage {
  const { resolution: side, cellSize } = grid;
  const { layers } = world.map;
  const count = heights.length;
  const sea = new Uint8Array(count);
  for (let i = 0; i < count; i++) sea[i] = surface[i] <= 0 ? 1 : 0;
  const maturity = resample(layers.maturity, side);
  const rain = resample(layers.rainfall, side);
  for (let i = 0; i < count; i++) rain[i] = clamp(0.35 + rain[i] / 1500, 0.35, 2);
  const hardness = fillGrid(grid, (x, z, i) => (sea[i] ? 0 : strata.hardness[strata.sample(x, heights[i], z)]));
  const cellInDefaultWorld = cellSize / scaleOf(world.settings.size).horizontal;
  const youngCells = YOUNG_THRESHOLD / (cellInDefaultWorld * cellInDefaultWorld);

  // The sea floor's shape must not steer the rivers that enter it.
  for (let i = 0; i < count; i++) if (sea[i]) heights[i] = 0;
  heights.set(priorityFlood(heights, sea, LEAST_SLOPE * cellSize).filled);
  const receivers = new Int32Array(count);
  const order = new Int32Array(count);
  const donors = new Uint8Array(count);
  const area = new Float32Array(count);
  const steady = new Float32Array(count);
  for (let round = 0; round < rounds; round++) {
    steepestReceivers(heights, sea, receivers, RECEIVER_JITTER, key);
    sortDownstream(receivers, order, donors);
    area.set(rain);
    accumulate(receivers, order, area);
    // Going only part of the way keeps neighbouring streams from capturing each other back and forth.
    const share = round === rounds - 1 ? 0.8 : 0.6;
    for (let k = count - 1; k >= 0; k--) {
      const cell = order[k];
      const receiver = receivers[cell];
      if (receiver === cell) {
        steady[cell] = heights[cell];
        continue;
      }
      const step = stepLength(cell, receiver, side);
      const youth = 1 - clamp(maturity[cell], 0, 1);
      const active = area[cell] / (area[cell] + youth * youth * youth * youngCells);
      const power = (ERODIBILITY * strength * (1.3 - 0.7 * hardness[cell]) * Math.sqrt(area[cell]) * active) / step;
      const target = surface[cell] * (1 + 0.55 * Math.min(strength, 1) * (1 - youth) * (1 - youth));
      const below = steady[receiver];
      const talus = 0.5 + 0.45 * hardness[cell] + 0.35 * youth;
      steady[cell] =
        below + clamp((target - below) / (1 + power), LEAST_SLOPE * step * cellSize, talus * step * cellSize);
      heights[cell] = lerp(heights[cell], steady[cell], share);
    }
  }
  for (let i = 0; i < count; i++) if (sea[i]) heights[i] = surface[i];
  return { receivers, order, area };
}
