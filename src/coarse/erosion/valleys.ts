import { bilinear, coarsened, fillGrid, type Grid, xOf, zOf } from "../../math/grid.js";
import { resample } from "../../math/resample.js";
import { hashUnit, Noise4 } from "../../math/hash.js";
import { breachHollows, inciseStreams } from "./breach.js";

/** Samples a side of the grids on which valleys are cut, broadest first. */
const SIDES = [80, 144, 256];
const ROUNDS = 3;
/** Of the fall across a cell. Smooth slopes would give straight, parallel valleys. */
const ROUGHNESS = 0.55;

/**
 * Cuts broad valleys, and then narrower ones into their sides; streams on one grid would only cut rills a cell wide.
 * `maxCut` is the deepest gorge that may open a basin, in metres, and no cell goes below `floor`.
 */
export function carveValleys(
  map: Grid,
  heights: Float32Array,
  { floor, maxCut, erodibility, key }: { floor: Float32Array; maxCut: number; erodibility: number; key: number },
): void {
  for (const side of SIDES.filter((samples) => samples < 1.3 * map.resolution)) {
    const grid = coarsened(map, side);
    const { resolution, cellSize } = grid;
    const smooth = resample(heights, resolution);
    const before = smooth.map((height, i) => {
      const fall =
        Math.abs(smooth[i + 1] - smooth[i - 1]) + Math.abs(smooth[i + resolution] - smooth[i - resolution]) || 0;
      return height > 0 ? Math.max(height + ROUGHNESS * fall * (hashUnit(key, i, side) - 0.5), height / 2) : height;
    });
    const cut = before.slice();
    const lowest = resample(floor, resolution);
    breachHollows(cut, cellSize, maxCut);
    for (let round = 0; round < ROUNDS; round++) inciseStreams(cut, lowest, erodibility, key);
    const depth = resample(
      fillGrid(grid, (_x, _z, i) => before[i] - cut[i]),
      map.resolution,
    );
    // Bent, so that valleys do not follow the axes of the grid that they were cut on.
    const warp = new Noise4(key + side, 2.5 * cellSize);
    for (let i = 0; i < heights.length; i++) {
      if (heights[i] <= 0) continue;
      const x = xOf(map, i);
      const z = zOf(map, i);
      warp.sample(x, z);
      const lowered = heights[i] - bilinear(map, depth, x + 0.6 * cellSize * warp.a, z + 0.6 * cellSize * warp.b);
      heights[i] = Math.min(heights[i], Math.max(lowered, floor[i]));
    }
  }
}
