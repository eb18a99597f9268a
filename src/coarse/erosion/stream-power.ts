import type { Strata } from "../../geology/strata.js";
import { accumulate, priorityFlood, sortDownstream, steepestReceivers, stepLength } from "../../math/drainage.js";
import { bilinear, coarsened, fillGrid, type Grid, maximum, resample } from "../../math/grid.js";
import { hashUnit, NoiseQuartet } from "../../math/hash.js";
import { clamp, lerp, smoothstep } from "../../math/portable.js";
import type { Random } from "../../math/random.js";
import { seaMask } from "../sea.js";
import { scaleOf } from "../settings.js";
import type { CoarseWorld } from "../world.js";

const COARSEST = 64;
/** Rounds on the coarsest grid and on each finer one. The network is found cheaply, and only refined dearly. */
const ROUNDS = [14, 8, 5, 3];
const ERODIBILITY = 4.2;
/** Young land keeps its surface until a stream drains this many square metres of the default world. */
const YOUNG_THRESHOLD = 6e6;
/** Of the landform's highest peak: what erosion aims to leave, and the least that it does. */
const SUMMIT_SHARE = 0.95;
const LEAST_SUMMIT_SHARE = 0.8;
const FAINT_RELIEF = 0.16;
/** The root of the area, in metres of the default world, at which a stream can stand about half as steep as a hillside. */
const DEBRIS_LENGTH = 750;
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
  const summit = maximum(map.layers.elevation);
  let lift = 0.8;
  sides.forEach((side, step) => {
    const grid = coarsened(map, side);
    const surface = resample(map.layers.elevation, side);
    const sea = seaMask(surface);
    heights = refine(grid, heights, surface, sea, random.int32());
    const rounds = ROUNDS[step] ?? 2;
    drainage = erodeGrid(world, strata, grid, {
      heights,
      surface,
      sea,
      strength,
      lift: lift / summit,
      rounds,
      key: random.int32(),
    });
    // Each grid corrects the uplift for the next, so that the highest peak ends near the landform's own.
    lift = clamp(lift + 2.2 * (SUMMIT_SHARE - maximum(heights) / summit), 0.3, 1.1);
  });
  if (heights) map.layers.elevation.set(heights);
  keepSummit(map.layers.elevation, LEAST_SUMMIT_SHARE * summit);
  return drainage;
}

/** A narrow range by the sea cannot stand as high as it was asked to at the usual slopes, so it is steepened. */
function keepSummit(heights: Float32Array, least: number): void {
  const peak = maximum(heights);
  for (let i = 0; i < heights.length && peak < least; i++) {
    if (heights[i] > 0) heights[i] *= lerp(1, least / peak, heights[i] / peak);
  }
}

/** The heights from the grid before, warped and roughened so that valleys do not inherit its axes. */
function refine(
  grid: Grid,
  before: Float32Array | undefined,
  surface: Float32Array,
  sea: Uint8Array,
  key: number,
): Float32Array {
  const smooth = before ? resample(before, grid.resolution) : surface;
  const [bends, kinks] = [7, 2.6].map((cells) => new NoiseQuartet(key + Math.floor(cells), grid.cellSize * cells));
  const side = grid.resolution;
  return fillGrid(grid, (x, z, i) => {
    if (sea[i]) return 0;
    bends.sample(x, z);
    kinks.sample(x, z);
    const [dx, dz] = [2.1 * bends.a + 0.6 * kinks.a, 2.1 * bends.b + 0.6 * kinks.b];
    const height = bilinear(grid, smooth, x + dx * grid.cellSize, z + dz * grid.cellSize);
    const fall = Math.abs(smooth[i + 1] - smooth[i - 1]) + Math.abs(smooth[i + side] - smooth[i - side]) || 0;
    return Math.max(height + fall * (0.16 * hashUnit(key, i, 0) + 0.16 * kinks.c - 0.08), 0.01);
  });
}

interface Job {
  heights: Float32Array;
  surface: Float32Array;
  sea: Uint8Array;
  strength: number;
  /** The share by which mature land is uplifted beyond its surface, per metre of its height. */
  lift: number;
  rounds: number;
  key: number;
}

function erodeGrid(
  world: CoarseWorld,
  strata: Strata,
  grid: Grid,
  { heights, surface, sea, strength, lift, rounds, key }: Job,
): Drainage {
  const { resolution: side, cellSize } = grid;
  const { layers } = world.map;
  const { horizontal, vertical } = scaleOf(world.settings.size);
  const count = heights.length;
  const maturity = resample(layers.maturity, side);
  const rain = resample(layers.rainfall, side);
  for (let i = 0; i < count; i++) rain[i] = clamp(0.35 + rain[i] / 1500, 0.35, 2);
  const hardness = fillGrid(grid, (x, z, i) => (sea[i] ? 0 : strata.hardness[strata.sample(x, heights[i], z)]));
  const variety = new NoiseQuartet(key, cellSize * 4);
  // An even limit would give every mountain flat faces that look along the grid.
  const steepness = fillGrid(grid, (x, z, i) => {
    if (sea[i]) return 1;
    variety.sample(x, z);
    // Lowland is made of loose stuff, which will not stand steeply.
    return (1 + 0.3 * variety.a) * lerp(0.26, 1, smoothstep(90, 420, surface[i] / vertical));
  });
  const cellInDefaultWorld = cellSize / horizontal;
  const youngCells = YOUNG_THRESHOLD / (cellInDefaultWorld * cellInDefaultWorld);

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
    const share = 0.6;
    for (let k = count - 1; k >= 0; k--) {
      const cell = order[k];
      const receiver = receivers[cell];
      if (receiver === cell) {
        steady[cell] = heights[cell];
        continue;
      }
      const youth = 1 - clamp(maturity[cell], 0, 1);
      const talus = (0.36 + 0.26 * hardness[cell] + 0.14 * youth) * steepness[cell];
      const root = Math.sqrt(area[cell]);
      const step = stepLength(cell, receiver, side);

      const active = 0.006 + (0.994 * area[cell]) / (area[cell] + youth * youth * youth * youth * youngCells);
      const power = (ERODIBILITY * strength * (1.3 - 0.7 * hardness[cell]) * root * active) / step;
      const target =
        surface[cell] * (1 + (0.1 + lift * surface[cell]) * Math.min(strength, 1) * (1 - youth) * (1 - youth));
      const below = steady[receiver];
      // The limit eases as streams grow, or a high range would be one roof, with no valleys in it.
      const steepest = Math.max(talus * (0.16 + 1 / (1 + (root * cellInDefaultWorld) / DEBRIS_LENGTH)), 0.03);
      // Even a filled basin gets a faint relief, or its rivers would run as straight as rays.
      const least = LEAST_SLOPE + (FAINT_RELIEF * steepness[cell]) / (1 + root);

      steady[cell] = below + clamp((target - below) / (1 + power), least * step * cellSize, steepest * step * cellSize);
      heights[cell] = lerp(heights[cell], steady[cell], share);
    }
  }
  for (let i = 0; i < count; i++) if (sea[i]) heights[i] = surface[i];
  return { receivers, order, area };
}
