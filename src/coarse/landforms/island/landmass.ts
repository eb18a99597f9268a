import { type Grid, xOf, zOf } from "../../../math/grid.js";
import { findRegions, largestRegion } from "../../regions.js";

/** 1 for the largest patch of land and all that it encloses. */
export function mainland(side: number, isLand: (cell: number) => boolean): Uint8Array {
  const land = findRegions(side, isLand);
  const largest = largestRegion(land);
  const water = findRegions(side, (cell) => land.labels[cell] !== largest || largest === 0);
  const result = new Uint8Array(side * side);
  for (let i = 0; i < result.length; i++) result[i] = water.labels[i] === water.labels[0] ? 0 : 1;
  return result;
}

/** The share of a world, not counting the map's margin, that `count` cells cover. */
export function shareOfWorld({ cellSize }: Grid, size: number, count: number): number {
  return (count * cellSize * cellSize) / (size * size);
}

/** Metres from a cell to the world's edge; negative in the margin. */
export function insideEdge(grid: Grid, size: number, cell: number): number {
  return size / 2 - Math.max(Math.abs(xOf(grid, cell)), Math.abs(zOf(grid, cell)));
}
