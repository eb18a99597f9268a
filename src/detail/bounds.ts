import type { WorldMap } from "../coarse/map.js";
import { bilinear } from "../math/grid.js";

/** The least of each sample and its neighbours, or with `sign` -1 the greatest, moved out by `slack`. */
function envelope(values: Float32Array, side: number, sign: number, slack: number): Float32Array {
  const rows = new Float32Array(values.length);
  const result = new Float32Array(values.length);
  const last = values.length - 1;
  for (let i = 0; i <= last; i++)
    rows[i] = Math.min(sign * values[i > 0 ? i - 1 : i], sign * values[i], sign * values[i < last ? i + 1 : i]);
  for (let i = 0; i <= last; i++) {
    result[i] =
      sign * (Math.min(rows[i >= side ? i - side : i], rows[i], rows[i + side <= last ? i + side : i]) - slack);
  }
  return result;
}

/**
 * Two surfaces, known from the coarse map alone, between which the finest ground always lies.
 * Below the one and above the other, a query needs no tile.
 */
export class GroundBounds {
  /** The ceiling nowhere rises faster than this. */
  readonly ceilingSlope: number;
  private readonly map: WorldMap;
  private readonly floors: Float32Array;
  private readonly ceilings: Float32Array;

  constructor(map: WorldMap) {
    this.map = map;
    const { elevation } = map.layers;
    this.floors = envelope(elevation, map.resolution, 1, 12 + 0.14 * map.cellSize);
    this.ceilings = envelope(elevation, map.resolution, -1, 12 + 0.3 * map.cellSize);
    const { ceilings } = this;
    let rise = 0;
    for (let i = map.resolution; i < ceilings.length; i++) {
      rise = Math.max(
        rise,
        Math.abs(ceilings[i] - ceilings[i - 1]),
        Math.abs(ceilings[i] - ceilings[i - map.resolution]),
      );
    }
    this.ceilingSlope = (Math.SQRT2 * rise) / map.cellSize;
  }

  floorAt(x: number, z: number): number {
    return bilinear(this.map, this.floors, x, z);
  }

  ceilingAt(x: number, z: number): number {
    return bilinear(this.map, this.ceilings, x, z);
  }
}
