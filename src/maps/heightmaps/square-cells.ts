import { MAX_HEIGHTMAP_SIDE } from "../../options/landform.js";
import type { GroundCell } from "./cells.js";

interface HeightGrid {
  heights: Float32Array;
  columns: number;
  rows: number;
}

/**
 * Resamples each row to `count` samples between the same ends, and transposes the grid. Calling it twice resamples both
 * axes.
 */
function resampleAndTranspose({ heights, columns, rows }: HeightGrid, count: number): HeightGrid {
  const transposed = new Float32Array(count * rows);
  for (let row = 0; row < rows; row++) {
    for (let k = 0; k < count; k++) {
      const place = (k * (columns - 1)) / (count - 1);
      const column = Math.min(Math.floor(place), columns - 2);
      const i = row * columns + column;
      const t = place - column;
      const left = heights[i];
      const rise = heights[i + 1] - left;
      const before = column > 0 ? left - heights[i - 1] : rise;
      const after = column < columns - 2 ? heights[i + 2] - heights[i + 1] : rise;
      // Linear interpolation would leave bands of blur, so this is cubic. It is clamped to its two samples, or it would
      // ring at a shore.
      const climb = t * rise + 0.5 * t * (1 - t) * ((1 - t) * (before - rise) - t * (after - rise));
      transposed[k * rows + row] = left + Math.min(Math.max(climb, Math.min(rise, 0)), Math.max(rise, 0));
    }
  }
  return { heights: transposed, columns: rows, rows: count };
}

/** A world's cells are square, so oblong ones are resampled at their shorter side, which loses no detail. */
export function withSquareCells(grid: HeightGrid, { east, north }: GroundCell): HeightGrid & { size: number } {
  const extents = [east * (grid.columns - 1), north * (grid.rows - 1)];
  const size = Math.max(...extents);
  const spacing = size / Math.min(Math.round(size / Math.min(east, north)), MAX_HEIGHTMAP_SIDE - 1);
  const [columns, rows] = extents.map((extent) => Math.max(Math.round(extent / spacing), 1) + 1);
  const isSquare = columns === grid.columns && rows === grid.rows;
  return { ...(isSquare ? grid : resampleAndTranspose(resampleAndTranspose(grid, columns), rows)), size };
}
