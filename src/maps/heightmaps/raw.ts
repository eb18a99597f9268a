import { checkSides, type Raster, refuse } from "./raster.js";

export type RawFormat = "r8" | "r16" | "f32";

const BYTES: Record<RawFormat, number> = { r8: 1, r16: 2, f32: 4 };
/** What surveys write for a missing height, besides NaN and numbers near the float's limit. */
const NO_DATA = new Set([-9999, -32767, -32768]);
/** Samples looked at to tell one reading from another. */
const PROBES = 20000;
/** How many times more like land big-endian must be before it is believed. */
const DECISIVE = 2;

type SampleReader = (i: number) => number;

function readerOf(bytes: Uint8Array, format: RawFormat, isLittle: boolean): SampleReader {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (format === "r8") return (i) => bytes[i];
  if (format === "r16") return (i) => view.getUint16(2 * i, isLittle);
  return (i) => {
    const value = view.getFloat32(4 * i, isLittle);
    return Math.abs(value) < 3e38 && !NO_DATA.has(value) ? value : Number.NaN;
  };
}

/** The step between neighbours over the spread of all: small for land, and near 1 for bytes read the wrong way. */
function roughness(at: SampleReader, count: number): number {
  const stride = Math.ceil(count / PROBES);
  let [steps, spread] = [0, 0];
  for (let i = 0; i + 1 < count; i += stride) {
    steps += Math.abs(at(i + 1) - at(i)) || 0;
    spread += Math.abs(at(Math.floor(i + 0.382 * count) % count) - at(i)) || 0;
  }
  return steps / (spread || 1);
}

/** The share of floats too large or too small to be a height, as most are when read the wrong way. */
function strangeShare(at: SampleReader, count: number): number {
  const stride = Math.ceil(count / PROBES);
  let strange = 0;
  for (let i = 0; i < count; i += stride) if (at(i) && Math.abs(Math.log10(Math.abs(at(i)))) > 6) strange++;
  return (strange * stride) / count;
}

/** A file with no header says what it is only by its length. */
export function rawFormatOf(length: number, columns: number | undefined): RawFormat {
  // Twice a square is never a square, so at most one of these fits.
  const format = (["r16", "f32"] as const).find((name) => Number.isInteger(Math.sqrt(length / BYTES[name])));
  if (format && columns === undefined) return format;
  return refuse(
    columns === undefined
      ? `The file is not a PNG or an ESRI ASCII grid, and its ${length} bytes are not a square of 16-bit or float32 samples. If it is raw, give its format and its columns.`
      : 'The columns of a raw file do not tell its sample size. Give its format too: "r8", "r16" or "f32".',
  );
}

export function readRaw(
  bytes: Uint8Array,
  format: RawFormat,
  given: number | undefined,
  byteOrder: "little" | "big" | undefined,
): Raster {
  const count = bytes.length / BYTES[format];
  const columns = given ?? Math.sqrt(count);
  const rows = count / columns;
  if (!Number.isInteger(columns) || !Number.isInteger(rows)) {
    const shape = given ? `whole rows of ${given}` : "a square of";
    refuse(
      `The file's ${bytes.length} bytes are not ${shape} ${8 * BYTES[format]}-bit samples. Check its format and its columns.`,
    );
  }
  checkSides(columns, rows);
  const [little, big] = [true, false].map((isLittle) => readerOf(bytes, format, isLittle));
  const oddness = format === "f32" ? strangeShare : roughness;
  const isBig = byteOrder ? byteOrder === "big" : DECISIVE * oddness(big, count) < oddness(little, count);
  const values = new Float32Array(count).map((_, i) => (isBig ? big : little)(i));
  return { values, columns, rows, fullScale: format === "f32" ? undefined : 256 ** BYTES[format] - 1 };
}
