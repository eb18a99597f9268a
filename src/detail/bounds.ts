import { gridIn } from "../coarse/settings.js";
import type { CoarseWorld } from "../coarse/world.js";
import { bilinear, coarsened, type Grid } from "../math/grid.js";
import { clamp } from "../math/portable.js";
import { runKernel } from "../math/run-kernel.js";
import type { Steps } from "../math/steps.js";

function greatestStep(values: Float32Array, side: number): number {
  let step = 0;
  for (let i = side; i < values.length; i++)
    step = Math.max(step, Math.abs(values[i] - values[i - 1]), Math.abs(values[i] - values[i - side]));
  return step;
}

/** Metres that the clamp stays inside the bounds: room for rounding, and for triangles to differ from a bilinear surface. */
const CLAMP_MARGIN = 0.5;

/**
 * Two surfaces, known from the coarse map alone, between which the finest ground always lies.
 * Below the one and above the other, a query needs no tile.
 */
export class GroundBounds {
  private steepest: number | undefined;
  private readonly grid: Grid;
  private readonly floors: Float32Array;
  private readonly ceilings: Float32Array;

  private constructor(grid: Grid, floors: Float32Array, ceilings: Float32Array) {
    this.grid = grid;
    this.floors = floors;
    this.ceilings = ceilings;
  }

  static *of({ map, rivers: { points }, settings }: CoarseWorld): Steps<GroundBounds> {
    const floors = map.layers.elevation.slice();
    const ceilings = map.layers.elevation.slice();
    yield;
    runKernel("includeRivers", [floors, ceilings], points, gridIn(settings, map));
    for (const bound of [floors, ceilings]) {
      yield;
      runKernel("spreadBound", [bound], map.resolution, bound === floors);
    }
    yield;
    runKernel("widenBounds", [floors, ceilings], gridIn(settings, map));
    return new GroundBounds(coarsened(map, map.resolution), floors, ceilings);
  }

  /** The ceiling nowhere rises faster than this. */
  get ceilingSlope(): number {
    this.steepest ??= (Math.SQRT2 * greatestStep(this.ceilings, this.grid.resolution)) / this.grid.cellSize;
    return this.steepest;
  }

  floorAt(x: number, z: number): number {
    return bilinear(this.grid, this.floors, x, z);
  }

  ceilingAt(x: number, z: number): number {
    return bilinear(this.grid, this.ceilings, x, z);
  }

  /** The least floor and the greatest ceiling in a box. */
  rangeOver(minX: number, minZ: number, maxX: number, maxZ: number): [number, number] {
    const { resolution, cellSize, origin } = this.grid;
    const below = (metres: number): number => clamp(Math.floor((metres - origin) / cellSize), 0, resolution - 2);
    const range: [number, number] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
    for (let row = below(minZ); row <= below(maxZ) + 1; row++) {
      for (let i = row * resolution + below(minX); i <= row * resolution + below(maxX) + 1; i++) {
        range[0] = Math.min(range[0], this.floors[i]);
        range[1] = Math.max(range[1], this.ceilings[i]);
      }
    }
    return range;
  }

  /** True only if `clamp` would leave alone all heights from `low` to `high`. Bounds are bilinear, so they peak at the corners of cells. */
  surelyContain(low: number, high: number, column: number, row: number, side: number): boolean {
    const { cellSize } = this.grid;
    const next = (at: number, end: number): number =>
      at === end ? end + 1 : Math.min((Math.floor(at / cellSize) + 1) * cellSize, end);
    for (let z = row; z <= row + side; z = next(z, row + side)) {
      for (let x = column; x <= column + side; x = next(x, column + side))
        if (low < this.floorAt(x, z) + 2 * CLAMP_MARGIN || high > this.ceilingAt(x, z) - 2 * CLAMP_MARGIN) return false;
    }
    return true;
  }

  /** Holds a square of 1 m samples between the bounds. It seldom changes anything, but queries rely on it. */
  clamp(heights: Float32Array, column: number, row: number, side: number): void {
    const { cellSize } = this.grid;
    for (let z = 0; z < side; z++) {
      // Along a row, the bounds are straight within each coarse cell.
      for (let from = 0, to = 0; from < side; from = to) {
        to = Math.min((Math.floor((column + from) / cellSize) + 1) * cellSize - column, side);
        let floor = this.floorAt(column + from, row + z);
        let ceiling = this.ceilingAt(column + from, row + z);
        const floorRise = (this.floorAt(column + to, row + z) - floor) / (to - from);
        const ceilingRise = (this.ceilingAt(column + to, row + z) - ceiling) / (to - from);
        for (let i = z * side + from; i < z * side + to; i++, floor += floorRise, ceiling += ceilingRise) {
          if (heights[i] < floor + CLAMP_MARGIN) heights[i] = floor + CLAMP_MARGIN;
          else if (heights[i] > ceiling - CLAMP_MARGIN) heights[i] = ceiling - CLAMP_MARGIN;
        }
      }
    }
  }
}
