// Bands of binary samples that a header describes: ESRI's or ENVI's.
import { chooseBand } from "./choose-band.js";
import type { ReadContext } from "./options.js";
import { refuse } from "./raster.js";
import type { SampleReader } from "./samples.js";

/** Bands take turns by line or by pixel, or follow each other whole. */
export const INTERLEAVES = { bil: "bil", bip: "bip", bsq: "bsq" } as const;

export interface Layout {
  columns: number;
  rows: number;
  bands: number;
  bits: number;
  interleave: keyof typeof INTERLEAVES;
  /** Bytes before the first sample. */
  skipped: number;
  /** Where they are padded: the bytes of one band's row, of all bands' row, and between whole bands. */
  bandRowBytes?: number;
  totalRowBytes?: number;
  bandGapBytes?: number;
}

/** The distance in samples from one column, row or band to the next, and the total number of samples. */
export type Strides = Record<"column" | "row" | "band" | "total", number>;

function stridesOf({ columns, rows, bands, bits, interleave, ...padding }: Layout): Strides {
  const inSamples = (bytes?: number): number | undefined => bytes && (8 * bytes) / bits;
  const bandRow = inSamples(padding.bandRowBytes) ?? columns;
  if (interleave === "bsq" && bands > 1) {
    const gap = inSamples(padding.bandGapBytes) ?? 0;
    return { column: 1, row: bandRow, band: rows * bandRow + gap, total: bands * rows * bandRow + (bands - 1) * gap };
  }
  const isByPixel = interleave === "bip" && bands > 1;
  const row = inSamples(padding.totalRowBytes) ?? bands * (isByPixel ? columns : bandRow);
  return { column: isByPixel ? bands : 1, row, band: isByPixel ? 1 : bandRow, total: rows * row };
}

/** Throws unless the samples fill the file. `sizes` are those that the header allows. */
export function checkedStrides(length: number, layout: Layout, sizes = String(layout.bits)): Strides {
  const { columns, rows, bands, bits, skipped } = layout;
  const strides = stridesOf(layout);
  const last = (columns - 1) * strides.column + (rows - 1) * strides.row + (bands - 1) * strides.band;
  const isWhole = [strides.row, strides.total, skipped].every((count) => Number.isInteger(count) && count >= 0);
  const areApart = strides.row >= columns && (bands === 1 || (Number.isInteger(strides.band) && strides.band > 0));
  const fills = last < strides.total && length === skipped + (strides.total * bits) / 8;
  if ([8, 16, 32, 64].includes(bits) && isWhole && areApart && fills) return strides;
  const inBands = bands === 1 ? "" : ` in ${bands} bands`;
  return refuse(
    `The file has ${length} bytes, which do not fit its header's ${columns} by ${rows} samples of ${sizes} bits${inBands}.`,
  );
}

export function readInterleaved(
  at: SampleReader,
  layout: Layout,
  strides: Strides,
  context: ReadContext,
): Float32Array {
  const { columns, rows, bands } = layout;
  const readBand = (band: number): Float32Array =>
    new Float32Array(columns * rows).map((_, i) =>
      at(band * strides.band + Math.floor(i / columns) * strides.row + (i % columns) * strides.column),
    );
  return chooseBand(bands, readBand, context);
}
