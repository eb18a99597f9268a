import type { ReadContext } from "./options.js";
import { checkSides, type Raster, refuse } from "./raster.js";
import {
  couldBeSignedMetres,
  hasByteSamples,
  likelyByteOrder,
  possibleScaleOf,
  type SampleType,
  sampleReader,
} from "./samples.js";

export type RawFormat = "r8" | "r16" | "i16" | "f32";

const TYPES: Record<RawFormat, SampleType> = {
  r8: { kind: "unsigned", bits: 8 },
  r16: { kind: "unsigned", bits: 16 },
  i16: { kind: "signed", bits: 16 },
  f32: { kind: "float", bits: 32 },
};

/** Unity writes an 8-bit map at the length of a 16-bit one, with zeros in the second half. */
function isPadded(bytes: Uint8Array): boolean {
  const half = bytes.length / 2;
  return Number.isInteger(Math.sqrt(half)) && bytes.findLastIndex((byte) => byte !== 0) < half;
}

const unpadded = (bytes: Uint8Array): Uint8Array => (isPadded(bytes) ? bytes.subarray(0, bytes.length / 2) : bytes);

/** Whether a file whose length fits wider samples is more like a square of 8-bit ones. */
function looksLike8Bits(bytes: Uint8Array, format: RawFormat): boolean {
  const levels = unpadded(bytes);
  return Number.isInteger(Math.sqrt(levels.length)) && hasByteSamples(levels, TYPES[format].bits / 8);
}

/** The format in which a file of this length is square. Twice a square is never a square, so at most one fits. */
const squareFormatOf = (length: number): RawFormat | undefined =>
  (["r16", "f32"] as const).find((name) => Number.isInteger(Math.sqrt((8 * length) / TYPES[name].bits)));

/** Detects the format of a file with no header from its length, and from its bytes if two formats fit that length. */
export function rawFormatOf(bytes: Uint8Array, columns: number | undefined): RawFormat {
  const { length } = bytes;
  const format = squareFormatOf(length);
  if (columns === undefined && looksLike8Bits(bytes, format ?? "r16")) return "r8";
  if (format && columns === undefined) return format;
  return refuse(
    columns === undefined
      ? `The file is not a PNG, a TIFF or an ESRI ASCII grid, and its ${length} bytes are not a square of 16-bit or float32 samples. If it has a .hdr file, give that as its header. If it is raw, give its format and its columns.`
      : 'The columns of a raw file do not printNote its sample size. Give its format too: "r8", "r16", "i16" or "f32".',
  );
}

/** For a file that can be read in two ways, gives a note that names the other way. */
function ambiguityNote(file: Uint8Array, format: RawFormat, context: ReadContext): string | undefined {
  const isNamed = context.format !== undefined || /\.(r8|r16|r32|f32)$/i.test(context.fileName ?? "");
  if (file.every((byte) => byte === file[0]))
    return isNamed ? undefined : "Every byte of the file is the same, so it may not be a heightmap.";
  const isUnity = isPadded(file);
  const sign = isUnity
    ? "The file's second half is zeros, as in an 8-bit map from Unity"
    : "The file's bytes change as gently as 8-bit levels do";
  if (format !== "r8") {
    if (!(looksLike8Bits(file, format) || (isUnity && !isNamed))) return undefined;
    return `${sign}, but it was read as ${TYPES[format].bits}-bit samples. If they have 8 bits, give the format "r8".`;
  }
  if (isUnity && context.columns) return `${sign}. If it is one, leave out the columns.`;
  const other = squareFormatOf(file.length);
  if (!other || isNamed) return undefined;
  return `${sign}, so it was read as 8-bit samples. If they have ${TYPES[other].bits} bits, give the format "${other}".`;
}

export function readRaw(file: Uint8Array, format: RawFormat, context: ReadContext): Raster {
  const bytes = format === "r8" && !context.columns ? unpadded(file) : file;
  const type = TYPES[format];
  const count = (8 * bytes.length) / type.bits;
  const columns = context.columns ?? Math.sqrt(count);
  const rows = count / columns;
  if (!Number.isInteger(columns) || !Number.isInteger(rows)) {
    const shape = context.columns ? `whole rows of ${columns}` : "a square of";
    refuse(
      `The file's ${bytes.length} bytes are not ${shape} ${type.bits}-bit samples. Check its format and its columns.`,
    );
  }
  checkSides(columns, rows);
  const otherReading = ambiguityNote(file, format, context);
  if (otherReading) context.notes.push(otherReading);
  const order = context.byteOrder ?? likelyByteOrder(bytes, type);
  const at = sampleReader(bytes, type, order);
  const values = new Float32Array(count).map((_, i) => at(i));
  // Signed metres read as levels at both ends of the scale, with none between. Pure black and white is only a mask, and
  // does not count.
  const looksSigned =
    format === "r16" &&
    values.some((level) => level >= 32768) &&
    values.some((level) => level > 0 && level < 32768) &&
    couldBeSignedMetres(bytes, order);
  if (looksSigned) {
    const doubt = "The samples look like signed metres, with sea or voids that would read as spikes";
    if (!context.format) refuse(`${doubt}. Give the format: "i16" if they are, or "r16" if they are levels.`);
    context.notes.push(`${doubt}. If they are, give the format "i16".`);
  }
  return { format, values, columns, rows, fullScale: possibleScaleOf(type) };
}
