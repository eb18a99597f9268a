import { type CoarseWorld, POINT_DEPTH, POINT_STRIDE, POINT_X, POINT_Y, POINT_Z } from "../coarse/world.js";
import { bilinear, type Grid, nearestIndex } from "../math/grid.js";

/** The least and the greatest of each sample and its eight neighbours. */
function extremes(lows: Float32Array, highs: Float32Array, side: number): [Float32Array, Float32Array] {
  const last = lows.length - 1;
  let [least, most] = [lows, highs];
  for (const step of [1, side]) {
    const [low, high] = [least, most];
    [least, most] = [low.slice(), high.slice()];
    for (let i = step; i <= last - step; i++) {
      least[i] = Math.min(low[i - step], low[i], low[i + step]);
      most[i] = Math.max(high[i - step], high[i], high[i + step]);
    }
  }
  return [least, most];
}

/** Metres that the clamp stays inside the bounds: room for rounding, and for triangles to differ from a bilinear surface. */
const CLAMP_MARGIN = 0.5;

/**
 * Two surfaces, known from the coarse map alone, between which the finest ground always lies.
 * Below the one and above the other, a query needs no tile.
 */
export class GroundBounds {
  /** The ceiling nowhere rises faster than this. */
  readonly ceilingSlope: number;
  private readonly grid: Grid;
  private readonly floors: Float32Array;
  private readonly ceilings: Float32Array;

  constructor({ map, rivers: { points } }: CoarseWorld) {
    const { resolution: side, cellSize, origin } = map;
    this.grid = { resolution: side, cellSize, origin };
    const [lows, highs] = [map.layers.elevation.slice(), map.layers.elevation.slice()];
    for (let k = 0; k < points.length; k += POINT_STRIDE) {
      for (let corner = 0; corner < 4; corner++) {
        const i = nearestIndex(
          this.grid,
          points[k + POINT_X] + ((corner & 1) - 0.5) * cellSize,
          points[k + POINT_Z] + ((corner >> 1) - 0.5) * cellSize,
        );
        lows[i] = Math.min(lows[i], points[k + POINT_Y] - points[k + POINT_DEPTH] + 2);
        highs[i] = Math.max(highs[i], points[k + POINT_Y]);
      }
    }
    const [floors, ceilings] = extremes(lows, highs, side);
    let rise = 0;
    for (let i = 0; i < floors.length; i++) {
      const relief = ceilings[i] - floors[i];
      floors[i] -= 4.5 + 0.012 * cellSize + 0.075 * relief;
      ceilings[i] += 8 + 0.06 * cellSize + 0.2 * relief;
      if (i >= side)
        rise = Math.max(rise, Math.abs(ceilings[i] - ceilings[i - 1]), Math.abs(ceilings[i] - ceilings[i - side]));
    }
    this.floors = floors;
    this.ceilings = ceilings;
    this.ceilingSlope = (Math.SQRT2 * rise) / cellSize;
  }

  floorAt(x: number, z: number): number {
    return bilinear(this.grid, this.floors, x, z);
  }

  ceilingAt(x: number, z: number): number {
    return bilinear(this.grid, this.ceilings, x, z);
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
