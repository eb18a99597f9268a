import type { Strata } from "../../geology/strata.js";
import { coarsened, everyNth, type Grid, maximum, quantile } from "../../math/grid.js";
import { clamp, lerp } from "../../math/portable.js";
import type { Random } from "../../math/random.js";
import { resample } from "../../math/resample.js";
import { runKernel } from "../../math/run-kernel.js";
import { findOpenSea, type SeaFinder } from "../sea.js";
import { gridIn, scaleOf } from "../settings.js";
import type { CoarseWorld } from "../world.js";

const COARSEST = 64;
/** Rounds on the coarsest grid and on each finer one. Most are on coarse grids, where a round is cheap. */
const ROUNDS = [14, 8, 5, 3];
/** The share of the landform's highest peak that erosion aims to leave. */
const SUMMIT_SHARE = 0.95;
/** The smallest share of that peak that it may leave. */
const MIN_SUMMIT_SHARE = 0.8;
/** The lowest share of a tectonic world's land, which stands only at gentle slopes whatever the seed. */
const TECTONIC_LOWLAND = 0.52;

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
    const smooth = onGrid(heights ?? surface, grid);
    heights = new Float32Array(surface.length);
    runKernel("refine", [heights], gridIn(world.settings, grid), smooth, sea, random.int32());
    const land: ErosionGrid = { grid, heights, surface, sea, key: random.int32() };
    const cells = describeCells(world, strata, land, strength, lift / summit, rules);
    drainage = erodeGrid(world, land, cells, ROUNDS[step] ?? 2, rules);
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

/** One grid of the series. */
interface ErosionGrid {
  grid: Grid;
  heights: Float32Array;
  /** The landform's own heights. */
  surface: Float32Array;
  sea: Uint8Array;
  key: number;
}

/** One sample of the rock serves two by two cells, since each spans several beds anyway. It is -1 in the sea. */
function sampleHardness(strata: Strata, { grid, heights, sea }: ErosionGrid): Float32Array {
  const { resolution: side, cellSize, origin } = grid;
  const hardness = new Float32Array(heights.length);
  for (let row = 0; row < side - 1; row += 2) {
    for (let column = 0, i = row * side; column < side - 1; column += 2, i += 2) {
      const isSea = sea[i] && sea[i + 1] && sea[i + side] && sea[i + side + 1];
      hardness[i] = isSea
        ? -1
        : strata.hardness[strata.sample(origin + column * cellSize, heights[i], origin + row * cellSize)];
    }
  }
  return hardness;
}

/** The kernel of the same name explains the result and `lift`. */
function describeCells(
  { map, settings }: CoarseWorld,
  strata: Strata,
  land: ErosionGrid,
  strength: number,
  lift: number,
  { lowlandShare }: StreamRules,
): Float32Array {
  const { grid, surface, sea, key } = land;
  const share = settings.landform.type === "tectonic" ? TECTONIC_LOWLAND : 0;
  const dry = everyNth(surface, grid.resolution > 100 ? 29 : 1, (i) => !sea[i]);
  const lowland = Math.max(90 * scaleOf(settings.size).vertical, dry.length > 0 ? quantile(dry, share) : 0);
  const cells = new Float32Array(4 * surface.length);
  const rasters = [surface, onGrid(map.layers.maturity, grid), sampleHardness(strata, land)];
  runKernel("describeCells", [cells], gridIn(settings, grid), ...rasters, strength, lift, lowland, lowlandShare, key);
  return cells;
}

export function blankDrainage(count: number): Drainage {
  return { receivers: new Int32Array(count), order: new Int32Array(count), area: new Float32Array(count) };
}

function erodeGrid(
  { map, settings }: CoarseWorld,
  { grid, heights, surface, sea, key }: ErosionGrid,
  cells: Float32Array,
  rounds: number,
  { debrisLength, minShare, smallestShare }: StreamRules,
): Drainage {
  const { receivers, order, area } = blankDrainage(heights.length);
  const inputs = [gridIn(settings, grid), cells, surface, sea, onGrid(map.layers.rainfall, grid)];
  runKernel(
    "erodeGrid",
    [heights, receivers, order, area],
    ...inputs,
    rounds,
    key,
    debrisLength,
    minShare,
    smallestShare,
  );
  return { receivers, order, area };
}
