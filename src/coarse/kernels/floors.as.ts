// AssemblyScript. The broad floors that rivers and ice leave.
import { Floats, Ints } from "../../math/kernels/arrays.as";
import { length2, lerp, pow, smoothstep, valueNoise } from "../../math/kernels/scalars.as";
import { Grid } from "./grid.as";

/** The smallest catchment whose river planes a floor, in square kilometres of the default world. */
const MIN_CATCHMENT = 1.5;
/** The half-width of that river's floor, in metres. */
const MIN_FLOOR = 125.0;

/** Lowers the land to a bowl with a broad floor at `bottom`, whose walls rise by `wall` within `radius` cells. */
export function carveBowl(heights: Floats, side: i32, cell: i32, bottom: f64, radius: f64, wall: f64): void {
  const reach = <i32>floor(1.9 * radius);
  const column = cell % side;
  const row = cell / side;
  for (let z = max(row - reach, 2); z <= min(row + reach, side - 3); z++) {
    for (let x = max(column - reach, 2); x <= min(column + reach, side - 3); x++) {
      const i = z * side + x;
      if (heights[i] <= bottom && wall >= 0) continue;
      const out = (length2(x - column, z - row) / radius) * (1 + 0.2 * valueNoise(side, <f64>x / 2.3, <f64>z / 2.3));
      const bowl = bottom + wall * (out < 1 ? out * out * out : 3 * out - 2);
      if (bowl < heights[i]) heights[i] = lerp(heights[i], bowl, smoothstep(1.9, 1.1, out));
    }
  }
}

/** A river that swings for long enough planes a floor between bluffs, which sets the main valleys apart from the rest. */
export function planeFloors(elevation: Floats, receivers: Ints, area: Floats, grid: Grid): void {
  const metres = grid.cellSize / grid.horizontal;
  const before = elevation.slice();
  for (let cell = 0, count = area.length; cell < count; cell++) {
    if (before[cell] <= 0) continue;
    const catchments = (area[cell] * metres * metres) / 1e6 / MIN_CATCHMENT;
    if (catchments < 1) continue;
    const gradient = (before[cell] - max(before[receivers[receivers[cell]]], 0)) / grid.vertical / (2 * metres);
    const width = MIN_FLOOR * pow(catchments, 0.33) * lerp(0.5, 1, smoothstep(0.09, 0.02, gradient));
    carveBowl(elevation, grid.side, cell, before[cell], width / metres, (0.07 + gradient) * width * grid.vertical);
  }
}
