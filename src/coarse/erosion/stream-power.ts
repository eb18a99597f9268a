import type { Strata } from "../../geology/strata.js";
import { accumulate, priorityFlood, sortDownstream, steepestReceivers, stepLength } from "../../math/drainage.js";
import { bilinear, coarsened, fillGrid, type Grid, maximum, quantile } from "../../math/grid.js";
import { hashUnit, Noise4 } from "../../math/hash.js";
import { clamp, lerp, smoothstep } from "../../math/portable.js";
import type { Random } from "../../math/random.js";
import { resample } from "../../math/resample.js";
import { findOpenSea, type SeaFinder } from "../sea.js";
import { scaleOf } from "../settings.js";
import type { CoarseWorld } from "../world.js";

const COARSEST = 64;
/** Rounds on the coarsest grid and on each finer one. Most are on coarse grids, where a round is cheap. */
const ROUNDS = [14, 8, 5, 3];
const ERODIBILITY = 4.2;
/** Young land keeps its surface until a stream drains this many square metres of the default world. */
const YOUNG_THRESHOLD = 8e6;
/** The share of the landform's highest peak that erosion aims to leave. */
const SUMMIT_SHARE = 0.95;
/** The smallest share of that peak that it may leave. */
const MIN_SUMMIT_SHARE = 0.8;
/** The lowest share of a tectonic world's land, which stands only at gentle slopes whatever the seed. */
const TECTONIC_LOWLAND = 0.52;
const FAINT_RELIEF = 0.2;
const RECEIVER_JITTER = 0.55;
/** The least slope that still drains. */
export const MIN_SLOPE = 0.0013;

/** Where streams end, and how steep they may be, as a share of the steepest hillside. */
export interface StreamRules {
  findSea: SeaFinder;
  /** The root of the area, in metres of the default world, at which it can stand about half as steep. */
  debrisLength: number;
  /** What the largest keep. */
  minShare: number;
  /** What the smallest have besides. */
  smallestShare: number;
  /** The steepest hillside of the lowland, as a share of a mountain's. */
  lowlandShare: number;
}

export const STEEP_STREAMS: StreamRules = {
  findSea: findOpenSea,
  debrisLength: 850,
  minShare: 0.2,
  smallestShare: 0.96,
  lowlandShare: 0.25,
};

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
export function erodeByStreamPower(
  world: CoarseWorld,
  strata: Strata,
  strength: number,
  random: Random,
  rules: StreamRules,
): Drainage {
  const { map } = world;
  const sides: number[] = [];
  for (let side = map.resolution; side >= COARSEST || sides.length === 0; side = Math.ceil(side / 2))
    sides.unshift(side);
  const summit = maximum(map.layers.elevation);
  let lift = 0.8;
  let heights: Float32Array | undefined;
  let drainage!: Drainage;
  for (const [step, side] of sides.entries()) {
    const grid = coarsened(map, side);
    const surface = onGrid(map.layers.elevation, grid);
    const sea = rules.findSea(world.settings, surface);
    heights = priorityFlood(
      refine(grid, heights ?? surface, sea, random.int32()),
      sea,
      MIN_SLOPE * grid.cellSize,
    ).filled;
    const land: ErosionGrid = { grid, heights, surface, sea, key: random.int32() };
    drainage = erodeGrid(
      world,
      land,
      cellFieldsOf(world, strata, land, strength, lift / summit, rules),
      ROUNDS[step] ?? 2,
      rules,
    );
    // Each grid corrects the uplift for the next, so that the highest peak ends near the landform's own.
    lift = clamp(lift + 2.2 * (SUMMIT_SHARE - maximum(heights) / summit), 0.3, 1.1);
  }
  if (heights) map.layers.elevation.set(heights);
  keepSummit(map.layers.elevation, MIN_SUMMIT_SHARE * summit);
  return drainage;
}

/** A narrow range by the sea cannot stand as high as it was asked to at the usual slopes, so it is steepened. */
function keepSummit(heights: Float32Array, least: number): void {
  const peak = maximum(heights);
  for (let i = 0; i < heights.length && peak < least; i++) {
    if (heights[i] > 0) heights[i] *= lerp(1, least / peak, heights[i] / peak);
  }
}

/** Not a copy if the layer is on that grid already. */
function onGrid(layer: Float32Array, { resolution }: Grid): Float32Array {
  return layer.length === resolution * resolution ? layer : resample(layer, resolution);
}

/** The heights from the grid before, warped and roughened so that valleys do not inherit its axes. The sea is level. */
function refine(grid: Grid, before: Float32Array, sea: Uint8Array, key: number): Float32Array {
  const { resolution: side, cellSize } = grid;
  const smooth = onGrid(before, grid);
  const [bends, kinks] = [7, 2.6].map((cells) => new Noise4(key + Math.floor(cells), cellSize * cells));
  return fillGrid(grid, (x, z, i) => {
    if (sea[i] || i < side || i >= sea.length - side) return 0;
    bends.sample(x, z);
    kinks.sample(x, z);
    const height = bilinear(
      grid,
      smooth,
      x + (2.1 * bends.a + 0.6 * kinks.a) * cellSize,
      z + (2.1 * bends.b + 0.6 * kinks.b) * cellSize,
    );
    const fall = Math.abs(smooth[i + 1] - smooth[i - 1]) + Math.abs(smooth[i + side] - smooth[i - side]);
    return Math.max(height + fall * (0.16 * hashUnit(key, i, 0) + 0.16 * kinks.c - 0.08), 0.01);
  });
}

/** One grid of the series. */
interface ErosionGrid {
  grid: Grid;
  heights: Float32Array;
  /** The landform's own heights. */
  surface: Float32Array;
  sea: Uint8Array;
  key: number;
}

// What erosion needs of each cell, side by side, because it visits the cells in no order that a cache could follow.
const CELL_FIELDS = 4;
/** The height that uplift would reach without erosion. */
const TARGET = 0;
const SOFTNESS = 1;
/** Cells that a stream must drain to cut at half its power. */
const THRESHOLD = 2;
/** The steepest that a hillside stands. */
const TALUS = 3;

/** `lift` is the share by which mature land is uplifted beyond its surface, per metre of its height. */
function cellFieldsOf(
  world: CoarseWorld,
  strata: Strata,
  { grid, heights, surface, sea, key }: ErosionGrid,
  strength: number,
  lift: number,
  { lowlandShare }: StreamRules,
): Float32Array {
  const { resolution: side, cellSize, origin } = grid;
  const { horizontal, vertical } = scaleOf(world.settings.size);
  const maturity = onGrid(world.map.layers.maturity, grid);
  const youngCells = (YOUNG_THRESHOLD * horizontal * horizontal) / (cellSize * cellSize);
  const variety = new Noise4(key, cellSize * 4);
  const share = world.settings.landform.type === "tectonic" ? TECTONIC_LOWLAND : 0;
  const land: number[] = [];
  for (let i = 0; i < surface.length; i += side > 100 ? 29 : 1) if (!sea[i]) land.push(surface[i]);
  const lowland = Math.max(90 * vertical, land.length > 0 ? quantile(land, share) : 0);
  const cellFields = new Float32Array(CELL_FIELDS * heights.length);
  // One sample of the rock serves two by two cells: each spans several beds anyway.
  for (let row = 0; row < side - 1; row += 2) {
    for (let column = 0, first = row * side; column < side - 1; column += 2, first += 2) {
      if (sea[first] && sea[first + 1] && sea[first + side] && sea[first + side + 1]) continue;
      const hardness =
        strata.hardness[strata.sample(origin + column * cellSize, heights[first], origin + row * cellSize)];
      variety.sample(column * cellSize, row * cellSize);
      for (let corner = 0; corner < 4; corner++) {
        const i = first + (corner & 1) + (corner >> 1) * side;
        const age = clamp(maturity[i], 0, 1);
        const youth = 1 - age;
        // An even limit would give every mountain flat faces that look along the grid; and lowland, unlike a tableland, is loose stuff.
        const footing = lerp(lowland, 90 * vertical, smoothstep(0.8, 0.95, youth));
        const steepness =
          (1 + 0.3 * Math.min(variety.a, 0.3 * variety.a + 0.1)) *
          lerp(lowlandShare, 1, smoothstep(footing, footing + 300 * vertical, surface[i]));
        cellFields[CELL_FIELDS * i + TARGET] =
          surface[i] * (1 + (0.1 + lift * surface[i]) * Math.min(strength, 1) * age * age);
        cellFields[CELL_FIELDS * i + SOFTNESS] = ERODIBILITY * strength * (1.3 - 0.7 * hardness);
        cellFields[CELL_FIELDS * i + THRESHOLD] = youth * youth * youth * youth * youngCells;
        cellFields[CELL_FIELDS * i + TALUS] = (0.35 + 0.24 * hardness + 0.27 * youth * youth * youth) * steepness;
      }
    }
  }
  return cellFields;
}

function erodeGrid(
  world: CoarseWorld,
  land: ErosionGrid,
  cellFields: Float32Array,
  rounds: number,
  rules: StreamRules,
): Drainage {
  const { grid, heights, surface, sea, key } = land;
  const count = heights.length;
  const perDebrisLength = grid.cellSize / scaleOf(world.settings.size).horizontal / rules.debrisLength;
  const drainage = { receivers: new Int32Array(count), order: new Int32Array(count), area: new Float32Array(count) };
  const { receivers, order, area } = drainage;
  const rain = rainWeights(onGrid(world.map.layers.rainfall, grid));
  const steady = heights.slice();
  for (let round = 0; round < rounds; round++) {
    steepestReceivers(heights, sea, receivers, RECEIVER_JITTER, key);
    sortDownstream(receivers, order);
    area.set(rain);
    accumulate(receivers, order, area);
    solveSteadyState(steady, drainage, cellFields, grid.resolution, grid.cellSize, perDebrisLength, rules);
    approach(heights, steady);
  }
  restoreSea(heights, surface, sea);
  return drainage;
}

function rainWeights(rainfall: Float32Array): Float32Array {
  const weights = new Float32Array(rainfall.length);
  for (let i = 0; i < weights.length; i++) weights[i] = Math.min(0.35 + Math.abs(rainfall[i]) / 1500, 2);
  return weights;
}

/** From the mouths up, the height at which each cell's stream cuts as fast as the cell is lifted. */
function solveSteadyState(
  steady: Float32Array,
  { receivers, order, area }: Drainage,
  cellFields: Float32Array,
  side: number,
  cellSize: number,
  perDebrisLength: number,
  { minShare, smallestShare }: StreamRules,
): void {
  for (let k = order.length - 1; k >= 0; k--) {
    const cell = order[k];
    const receiver = receivers[cell];
    if (receiver === cell) continue;
    const step = stepLength(cell, receiver, side);
    const root = Math.sqrt(area[cell]);
    const talus = cellFields[CELL_FIELDS * cell + TALUS];
    const active = 0.006 + (0.994 * area[cell]) / (area[cell] + cellFields[CELL_FIELDS * cell + THRESHOLD]);
    const rise =
      (cellFields[CELL_FIELDS * cell + TARGET] - steady[receiver]) /
      (1 + (cellFields[CELL_FIELDS * cell + SOFTNESS] * root * active) / step);
    // The limit eases as streams grow, or a high range would be one roof, with no valleys in it.
    const steepest = Math.max(
      talus * (minShare + smallestShare / (1 + root * perDebrisLength * (0.4 + 0.6 * active))),
      0.03,
    );
    // Even a filled basin gets a faint relief, or its rivers would run as straight as rays.
    const least = MIN_SLOPE + (FAINT_RELIEF * Math.min(talus, 0.17)) / (1 + 0.09 * root + 0.0012 * area[cell]);
    steady[cell] = steady[receiver] + clamp(rise, least * step * cellSize, steepest * step * cellSize);
  }
}

/** Going only part of the way keeps neighbouring streams from capturing each other back and forth. */
function approach(heights: Float32Array, steady: Float32Array): void {
  for (let i = 0; i < heights.length; i++) heights[i] += 0.6 * (steady[i] - heights[i]);
}

function restoreSea(heights: Float32Array, surface: Float32Array, sea: Uint8Array): void {
  for (let i = 0; i < heights.length; i++) heights[i] = sea[i] ? surface[i] : heights[i];
}
