import { messageOf, TerraneError } from "../../errors.js";
import { MAX_HEIGHTMAP_SIDE } from "../../options/landform.js";
import type { CoordinateSystem } from "./coordinates/system.js";
import type { HeightmapFormat } from "./options.js";

/** How a file lays its samples on the ground, in its own units. */
export interface Cells {
  width: number;
  height: number;
  /** The middle of the map, where the file places it. */
  middle?: { x: number; y: number };
}

/** What a file says of its band: a height is `offset + scale * value`, in a unit of so many metres. */
export interface Scaling {
  scale?: number;
  offset?: number;
  unit?: number;
}

/** A file's samples as it stores them: in its own units and its own order of rows. NaN marks a missing one. */
export interface Raster {
  format: HeightmapFormat;
  values: Float32Array;
  columns: number;
  rows: number;
  /** The value that stands for the top of the range, where values are levels and not heights. */
  fullScale?: number;
  /** What `fullScale` would be for unsigned heights, in case they turn out to be levels. */
  possibleScale?: number;
  scaling?: Scaling;
  cells?: Cells;
  system?: CoordinateSystem;
  isSouthFirst?: boolean;
}

/** Whether the file says how its samples become heights, so that they are not levels. */
export const isScaled = ({ scale = 1, offset = 0, unit }: Scaling = {}): boolean =>
  scale !== 1 || offset !== 0 || unit !== undefined;

export function refuse(problem: string, cause?: unknown): never {
  throw new TerraneError("invalid-heightmap", problem, { cause });
}

/** It goes by the message, because engines have no common class for this error, and libraries wrap it in their own. */
export function isOutOfMemory(error: unknown): boolean {
  if (!(error instanceof Error) || error instanceof TerraneError) return false;
  return /allocation failed|failed to allocate|out of memory/i.test(error.message) || isOutOfMemory(error.cause);
}

/** Runs a library's decoder, and blames the file for what it throws, unless memory is the cause. */
export function decoding<Result>(kind: string, decode: () => Result): Result {
  try {
    return decode();
  } catch (cause) {
    if (cause instanceof TerraneError || isOutOfMemory(cause)) throw cause;
    return refuse(`The ${kind} is damaged: ${messageOf(cause)}.`, cause);
  }
}

export function checkSides(columns: number, rows: number): void {
  if ([columns, rows].every((side) => Number.isInteger(side) && side >= 2 && side <= MAX_HEIGHTMAP_SIDE)) return;
  refuse(
    `The heightmap is ${columns} by ${rows} samples, but each side must be a whole number from 2 to ${MAX_HEIGHTMAP_SIDE}.`,
  );
}

/** Grows the known ground into the gaps, ring by ring, each sample the mean of its known neighbours. */
export function fillGaps(values: Float32Array, columns: number): void {
  const queue = new Int32Array(values.length);
  const queued = new Uint8Array(values.length);
  let count = 0;
  const around = (cell: number, visit: (neighbour: number) => void): void => {
    const column = cell % columns;
    for (let start = cell - columns; start <= cell + columns; start += columns) {
      for (let i = start - Math.min(column, 1); i <= start + Math.min(columns - 1 - column, 1); i++)
        if (i >= 0 && i < values.length) visit(i);
    }
  };
  const enqueue = (cell: number): void => {
    if (queued[cell] || !Number.isNaN(values[cell])) return;
    queued[cell] = 1;
    queue[count++] = cell;
  };
  for (let i = 0; i < values.length; i++) if (!Number.isNaN(values[i])) around(i, enqueue);
  for (let k = 0; k < count; k++) {
    let sum = 0;
    let known = 0;
    around(queue[k], (i) => {
      if (Number.isNaN(values[i])) return;
      sum += values[i];
      known++;
    });
    values[queue[k]] = sum / known;
    around(queue[k], enqueue);
  }
}
