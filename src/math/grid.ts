import { clamp, lerp } from "./portable.js";
import { runKernel } from "./run-kernel.js";

/** A square grid of samples. Sample (i, j) lies at x = `origin + i * cellSize` and z = `origin + j * cellSize`. */
export interface Grid {
  /** The number of samples along each side. */
  readonly resolution: number;
  /** The distance between samples, in metres. */
  readonly cellSize: number;
  /** The x and the z of the first sample, in metres. That sample is the south-west corner. */
  readonly origin: number;
}

/** The eight neighbours, anticlockwise from east; the odd ones are diagonal. */
export const NEIGHBOUR_X = Int8Array.of(1, 1, 0, -1, -1, -1, 0, 1);
export const NEIGHBOUR_Z = Int8Array.of(0, 1, 1, 1, 0, -1, -1, -1);

export function neighbourOffsets(columns: number): Int32Array {
  return Int32Array.from(NEIGHBOUR_X, (dx, k) => dx + NEIGHBOUR_Z[k] * columns);
}

export function isRim(index: number, side: number): boolean {
  const column = index % side;
  return column === 0 || column === side - 1 || index < side || index >= side * (side - 1);
}

export function xOf(grid: Grid, index: number): number {
  return grid.origin + (index % grid.resolution) * grid.cellSize;
}

export function zOf(grid: Grid, index: number): number {
  return grid.origin + Math.floor(index / grid.resolution) * grid.cellSize;
}

export function nearestIndex(grid: Grid, x: number, z: number): number {
  const last = grid.resolution - 1;
  const column = clamp(Math.round((x - grid.origin) / grid.cellSize), 0, last);
  return clamp(Math.round((z - grid.origin) / grid.cellSize), 0, last) * grid.resolution + column;
}

/** The same extent with at most `resolution` samples a side. */
export function coarsened(grid: Grid, resolution: number): Grid {
  if (resolution >= grid.resolution)
    return { resolution: grid.resolution, cellSize: grid.cellSize, origin: grid.origin };
  return { resolution, cellSize: (grid.cellSize * (grid.resolution - 1)) / (resolution - 1), origin: grid.origin };
}

export function fillGrid(grid: Grid, valueAt: (x: number, z: number, index: number) => number): Float32Array {
  const { resolution, cellSize, origin } = grid;
  const values = new Float32Array(resolution * resolution);
  for (let row = 0, i = 0; row < resolution; row++) {
    for (let column = 0; column < resolution; column++, i++) {
      values[i] = valueAt(origin + column * cellSize, origin + row * cellSize, i);
    }
  }
  return values;
}

/** As a typed array's own `map`, which is several times slower. */
export function mapped(values: Float32Array, valueOf: (value: number, index: number) => number): Float32Array {
  const result = new Float32Array(values.length);
  for (let i = 0; i < values.length; i++) result[i] = valueOf(values[i], i);
  return result;
}

/** Every `stride`th of the values for which `isWanted` holds. */
export function everyNth(values: Float32Array, stride: number, isWanted = (_index: number): boolean => true): number[] {
  const some: number[] = [];
  for (let i = 0; i < values.length; i += stride) if (isWanted(i)) some.push(values[i]);
  return some;
}

/** The cells whose value is above `limit`. A kernel finds a few among many sooner than a loop that runs only once. */
export function cellsAbove(values: Float32Array, limit: number): Int32Array {
  const cells = new Int32Array(values.length);
  return cells.subarray(0, runKernel("listAbove", [cells], values, limit));
}

/** At a world position; beyond the grid its edge carries on. */
export function bilinear(grid: Grid, values: Float32Array, x: number, z: number): number {
  const side = grid.resolution;
  const px = clamp((x - grid.origin) / grid.cellSize, 0, side - 1.000001);
  const pz = clamp((z - grid.origin) / grid.cellSize, 0, side - 1.000001);
  const column = px | 0;
  const row = pz | 0;
  const i = row * side + column;
  const south = values[i] + (values[i + 1] - values[i]) * (px - column);
  const north = values[i + side] + (values[i + side + 1] - values[i + side]) * (px - column);
  return south + (north - south) * (pz - row);
}

/** As `bilinear`, for a layer of bytes. One function for both would be slower for each. */
export function bytesAt({ resolution: side, origin, cellSize }: Grid, bytes: Uint8Array, x: number, z: number): number {
  const px = clamp((x - origin) / cellSize, 0, side - 1.000001);
  const pz = clamp((z - origin) / cellSize, 0, side - 1.000001);
  return blendBytes(bytes, (pz | 0) * side + (px | 0), side, px - (px | 0), pz - (pz | 0));
}

/** A copy of a square raster under a tent filter, made of two boxes of `radius` samples. */
export function blurred(values: Float32Array, radius: number): Float32Array {
  const result = values.slice();
  runKernel("blur", [result], radius);
  return result;
}

export function quantile(values: ArrayLike<number>, share: number): number {
  return new Float32Array(values).sort()[Math.floor(share * (values.length - 1))];
}

export function meanOf(values: Float32Array): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

export function maximum(values: Float32Array): number {
  let most = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < values.length; i++) if (values[i] > most) most = values[i];
  return most;
}

/** Chamfer distance, in cells, to the nearest cell of a square raster for which `isSource` holds. */
export function distanceField(side: number, isSource: (index: number) => boolean): Float32Array {
  const distance = new Float32Array(side * side);
  for (let i = 0; i < distance.length; i++) distance[i] = isSource(i) ? 0 : 2 * side;
  runKernel("spreadDistances", [distance]);
  return distance;
}

/** Height inside a cell split from its south-east to its north-west corner, as Havok splits it. */
export function onTriangles(heights: Float32Array, southWest: number, columns: number, u: number, v: number): number {
  const southEast = heights[southWest + 1];
  const northWest = heights[southWest + columns];
  if (u + v <= 1) return heights[southWest] * (1 - u - v) + southEast * u + northWest * v;
  return heights[southWest + columns + 1] * (u + v - 1) + southEast * (1 - v) + northWest * (1 - u);
}

/** Bilinear, within the cell whose south-west sample is `cell`. */
export function blendCell(values: Float32Array, cell: number, columns: number, u: number, v: number): number {
  const south = values[cell] + (values[cell + 1] - values[cell]) * u;
  const north = values[cell + columns] + (values[cell + columns + 1] - values[cell + columns]) * u;
  return south + (north - south) * v;
}

/** The same for bytes. */
export function blendBytes(bytes: Uint8Array, cell: number, columns: number, u: number, v: number): number {
  return lerp(lerp(bytes[cell], bytes[cell + 1], u), lerp(bytes[cell + columns], bytes[cell + columns + 1], u), v);
}
