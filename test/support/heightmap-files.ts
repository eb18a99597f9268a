import { type HeightmapOptions, readHeightmap } from "terrane/maps";
import { expect } from "vitest";

export const heightsOf = (bytes: Uint8Array, options?: HeightmapOptions): number[] => [
  ...readHeightmap(bytes, options).landform.heights,
];

export function expectRefusal(bytes: Uint8Array, message: RegExp, options?: HeightmapOptions): void {
  expect(() => readHeightmap(bytes, options)).toThrow(
    expect.objectContaining({ code: "invalid-heightmap", message: expect.stringMatching(message) }),
  );
}

/** Samples in the order of a file, from the north-west. */
export function samplesOf(columns: number, rows: number, at: (column: number, row: number) => number): number[] {
  return Array.from({ length: columns * rows }, (_, i) => at(i % columns, Math.floor(i / columns)));
}

/** A file's samples in the order of a landform. */
export function southFirst(samples: number[], columns: number): number[] {
  const rows = samples.length / columns;
  return samplesOf(columns, rows, (column, row) => samples[(rows - 1 - row) * columns + column]);
}

export function asciiGrid(columns: number, header: string, samples: number[]): Buffer {
  const rows = samples.length / columns;
  const lines = Array.from({ length: rows }, (_, row) => samples.slice(row * columns, (row + 1) * columns).join(" "));
  return Buffer.from(`ncols ${columns}\nnrows ${rows}\n${header}\n${lines.join("\n")}\n`);
}

/** Metres east and north that a reading covers. */
export function extentOf(bytes: Uint8Array, options?: HeightmapOptions): number[] {
  const { landform, size = Number.NaN } = readHeightmap(bytes, options);
  const cells = [landform.columns - 1, landform.rows - 1];
  return cells.map((count) => (size * count) / Math.max(...cells));
}

/** Matches numbers within a share of these. */
export const near = (values: number[], share: number): unknown[] =>
  values.map((value) => expect.toSatisfy((actual: number) => Math.abs(actual / value - 1) <= share, `near ${value}`));
