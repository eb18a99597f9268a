// AssemblyScript. Erosion towards a steady state on one grid; erosion/stream-power.ts binds it.
import { Bytes, Floats, floats, Ints, ints } from "../../math/kernels/arrays.as";
import { drain, stepLength } from "../../math/kernels/drainage.as";
import { flood } from "../../math/kernels/flood.as";
import { clamp, hashUnit, lerp, maxOf, minOf, smoothstep, toFloat } from "../../math/kernels/scalars.as";
import { MIN_SLOPE } from "../constants";
import { Grid, noiseOf } from "./grid.as";

const ERODIBILITY = 4.2;
/** Young land keeps its surface until a stream drains this many square metres of the default world. */
const YOUNG_THRESHOLD = 8e6;
const FAINT_RELIEF = 0.2;
const RECEIVER_JITTER = 0.55;

/** What erosion needs of each cell, side by side, because it visits the cells in no order that a cache could follow. */
@unmanaged class Cell {
  /** The height that uplift would reach without erosion. */
  target: f32;
  softness: f32;
  /** Cells that a stream must drain to cut at half its power. */
  threshold: f32;
  /** The steepest that a hillside stands. */
  talus: f32;
}

@inline function cellAt(cells: Floats, i: i32): Cell { return changetype<Cell>(cells.address + 16 * <usize>i); }

/** The `smooth` heights of the grid before, warped and roughened so that valleys do not inherit its axes, and then filled. The sea is level. */
export function refine(heights: Floats, grid: Grid, smooth: Floats, sea: Bytes, key: i32): void {
  const side = grid.side;
  const cellSize = grid.cellSize;
  const bends = noiseOf(key + 7, cellSize * 7);
  const kinks = noiseOf(key + 2, cellSize * 2.6);
  for (let row = 1, i = side; row < side - 1; row++) {
    for (let column = 0; column < side; column++, i++) {
      if (sea[i]) continue;
      const x = grid.placeOf(column);
      const z = grid.placeOf(row);
      bends.sample(x, z);
      kinks.sample(x, z);
      const height = grid.bilinear(smooth, x + (2.1 * bends.a + 0.6 * kinks.a) * cellSize, z + (2.1 * bends.b + 0.6 * kinks.b) * cellSize);
      const fall = abs(smooth[i + 1] - smooth[i - 1]) + abs(smooth[i + side] - smooth[i - side]);
      heights[i] = maxOf(height + fall * (0.16 * hashUnit(key, i, 0) + 0.16 * kinks.c - 0.08), 0.01);
    }
  }
  flood(heights, ints(heights.length), sea, MIN_SLOPE * cellSize);
}

/**
 * Fills four floats for each cell. `hardness` has a value at the first of each two by two cells, or -1 in the sea.
 * `lift` is the share by which mature land is uplifted beyond its surface, per metre of its height. Land below the
 * height `lowland` stands only at `lowlandShare` of a mountain's slope.
 */
export function describeCells(
  cells: Floats, grid: Grid, surface: Floats, maturity: Floats, hardness: Floats,
  strength: f64, lift: f64, lowland: f64, lowlandShare: f64, key: i32,
): void {
  const side = grid.side;
  const youngCells = (YOUNG_THRESHOLD * grid.horizontal * grid.horizontal) / (grid.cellSize * grid.cellSize);
  const variety = noiseOf(key, grid.cellSize * 4);
  for (let row = 0; row < side - 1; row += 2) {
    for (let column = 0, first = row * side; column < side - 1; column += 2, first += 2) {
      const rock = hardness[first];
      if (rock < 0) continue;
      variety.sample(<f64>column * grid.cellSize, <f64>row * grid.cellSize);
      for (let corner = 0; corner < 4; corner++) {
        const i = first + (corner & 1) + (corner >> 1) * side;
        const age = clamp(maturity[i], 0, 1);
        const youth = 1 - age;
        // An even limit would give every mountain flat faces that look along the grid; and lowland, unlike a tableland, is loose stuff.
        const footing = lerp(lowland, 90 * grid.vertical, smoothstep(0.8, 0.95, youth));
        const steepness =
          (1 + 0.3 * minOf(variety.a, 0.3 * variety.a + 0.1)) * lerp(lowlandShare, 1, smoothstep(footing, footing + 300 * grid.vertical, surface[i]));
        const cell = cellAt(cells, i);
        cell.target = toFloat(surface[i] * (1 + (0.1 + lift * surface[i]) * minOf(strength, 1) * age * age));
        cell.softness = toFloat(ERODIBILITY * strength * (1.3 - 0.7 * rock));
        cell.threshold = toFloat(youth * youth * youth * youth * youngCells);
        cell.talus = toFloat((0.35 + 0.24 * rock + 0.27 * youth * youth * youth) * steepness);
      }
    }
  }
}

/** From the mouths up, the height at which each cell's stream cuts as fast as the cell is lifted. */
export function solveSteadyState(
  steady: Floats, receivers: Ints, order: Ints, area: Floats, cells: Floats, grid: Grid,
  debrisLength: f64, minShare: f64, smallestShare: f64,
): void {
  const side = grid.side;
  const cellSize = grid.cellSize;
  const perDebrisLength = cellSize / grid.horizontal / debrisLength;
  for (let k = order.length - 1; k >= 0; k--) {
    const i = order[k];
    const receiver = receivers[i];
    if (receiver === i) continue;
    const cell = cellAt(cells, i);
    const step = stepLength(i, receiver, side);
    const drained = area[i];
    const root = sqrt(drained);
    const active = 0.006 + (0.994 * drained) / (drained + <f64>cell.threshold);
    const rise = (<f64>cell.target - steady[receiver]) / (1 + (<f64>cell.softness * root * active) / step);
    // The limit eases as streams grow, or a high range would be one roof, with no valleys in it.
    const steepest = maxOf(<f64>cell.talus * (minShare + smallestShare / (1 + root * perDebrisLength * (0.4 + 0.6 * active))), 0.03);
    // Even a filled basin gets a faint relief, or its rivers would run as straight as rays.
    const least = (MIN_SLOPE + (FAINT_RELIEF * minOf(cell.talus, 0.17)) / (1 + 0.09 * root + 0.0012 * drained)) * step * cellSize;
    steady[i] = steady[receiver] + (rise < least ? least : minOf(rise, steepest * step * cellSize));
  }
}

/** Going only part of the way keeps neighbouring streams from capturing each other back and forth. */
export function approach(heights: Floats, steady: Floats): void {
  for (let i = 0, count = heights.length; i < count; i++) heights[i] += 0.6 * (steady[i] - heights[i]);
}

/** The last three are those of `StreamRules`. It leaves the last round's drainage, and gives the sea its floor back. */
export function erodeGrid(
  heights: Floats, receivers: Ints, order: Ints, area: Floats, grid: Grid, cells: Floats, surface: Floats, sea: Bytes,
  rainfall: Floats, rounds: i32, key: i32, debrisLength: f64, minShare: f64, smallestShare: f64,
): void {
  const count = heights.length;
  const rain = floats(count);
  for (let i = 0; i < count; i++) rain[i] = minOf(0.35 + abs(rainfall[i]) / 1500, 2);
  const steady = heights.slice();
  for (let round = 0; round < rounds; round++) {
    drain(receivers, order, area.copyFrom(rain), heights, sea, RECEIVER_JITTER, key);
    solveSteadyState(steady, receivers, order, area, cells, grid, debrisLength, minShare, smallestShare);
    approach(heights, steady);
  }
  for (let i = 0; i < count; i++) if (sea[i]) heights[i] = surface[i];
}
