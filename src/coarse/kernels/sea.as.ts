// AssemblyScript. Where the sea lies; sea.ts and landforms/sea-level.ts bind it.
import { Bytes, Floats, Ints, ints } from "../../math/kernels/arrays.as";
import { labelRegions } from "../../math/kernels/raster.as";

@inline function flow(sea: Bytes, heights: Floats, cell: i32, pending: Ints, count: i32): i32 {
  if (<u32>cell >= <u32>sea.length || sea[cell] || heights[cell] > 0) return count;
  sea[cell] = 1;
  pending[count] = cell;
  return count + 1;
}

/** Marks the ground below sea level that the open sea can reach. Hollows inland are not sea, unless they go below `deep`. */
export function markSea(sea: Bytes, heights: Floats, deep: f64): void {
  const side = heights.side;
  const last = sea.length - 1;
  const pending = ints(sea.length);
  let count = 0;
  for (let k = 0; k < side; k++) {
    count = flow(sea, heights, k, pending, flow(sea, heights, last - k, pending, count));
    count = flow(sea, heights, k * side, pending, flow(sea, heights, last - k * side, pending, count));
  }
  for (let cell = 0; cell <= last; cell++) if (heights[cell] < deep) count = flow(sea, heights, cell, pending, count);
  while (count > 0) {
    const cell = pending[--count];
    count = flow(sea, heights, cell - 1, pending, flow(sea, heights, cell + 1, pending, count));
    count = flow(sea, heights, cell - side, pending, flow(sea, heights, cell + side, pending, count));
  }
}

/** Marks each patch of `field` at or below `level` that has at least `minCells`, and returns how many cells that is. */
export function markSeaBelow(sea: Bytes, field: Floats, level: f64, minCells: f64): i32 {
  const count = field.length;
  const labels = ints(count);
  const sizes = ints(count + 1);
  let covered = 0;
  for (let i = 0; i < count; i++) sea[i] = <i32>(field[i] <= level);
  labelRegions(labels, sizes, sea);
  for (let i = 0; i < count; i++) {
    sea[i] = <i32>(<f64>sizes[labels[i]] >= minCells);
    covered += sea[i];
  }
  return covered;
}
