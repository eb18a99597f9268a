import type { Reading } from "./options.js";
import { checkSides, type Raster, refuse } from "./raster.js";
import { couldBeSignedMetres, likelyByteOrder, possibleScaleOf, type SampleType, sampleReader } from "./samples.js";

export type RawFormat = "r8" | "r16" | "i16" | "f32";

const TYPES: Record<RawFormat, SampleType> = {
  r8: { kind: "unsigned", bits: 8 },
  r16: { kind: "unsigned", bits: 16 },
  i16: { kind: "signed", bits: 16 },
  f32: { kind: "float", bits: 32 },
};

/** A file with no header says what it is only by its length. */
export function rawFormatOf(length: number, columns: number | undefined): RawFormat {
  // Twice a square is never a square, so at most one of these fits.
  const format = (["r16", "f32"] as const).find((name) => Number.isInteger(Math.sqrt((8 * length) / TYPES[name].bits)));
  if (format && columns === undefined) return format;
  return refuse(
    columns === undefined
      ? `The file is not a PNG, a TIFF or an ESRI ASCII grid, and its ${length} bytes are not a square of 16-bit or float32 samples. If it has a .hdr file, give that as its header. If it is raw, give its format and its columns.`
      : 'The columns of a raw file do not tell its sample size. Give its format too: "r8", "r16", "i16" or "f32".',
  );
}

export function readRaw(bytes: Uint8Array, format: RawFormat, reading: Reading): Raster {
  const type = TYPES[format];
  const count = (8 * bytes.length) / type.bits;
  const columns = reading.columns ?? Math.sqrt(count);
  const rows = count / columns;
  if (!Number.isInteger(columns) || !Number.isInteger(rows)) {
    const shape = reading.columns ? `whole rows of ${columns}` : "a square of";
    refuse(
      `The file's ${bytes.length} bytes are not ${shape} ${type.bits}-bit samples. Check its format and its columns.`,
    );
  }
  checkSides(columns, rows);
  const order = reading.byteOrder ?? likelyByteOrder(bytes, type);
  const at = sampleReader(bytes, type, order);
  const values = new Float32Array(count).map((_, i) => at(i));
  // Levels at both ends of the scale, and none between. Black and white alone are a mask, and no sign of it.
  const looksSigned =
    format === "r16" &&
    values.some((level) => level >= 32768) &&
    values.some((level) => level > 0 && level < 32768) &&
    couldBeSignedMetres(bytes, order);
  if (looksSigned) {
    const doubt = "The samples look like signed metres, with sea or voids that would read as spikes";
    if (!reading.format) refuse(`${doubt}. Give the format: "i16" if they are, or "r16" if they are levels.`);
    reading.notes.push(`${doubt}. If they are, give the format "i16".`);
  }
  return { format, values, columns, rows, fullScale: possibleScaleOf(type) };
}
