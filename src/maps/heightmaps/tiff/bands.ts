import { TO_GEOTIFF } from "../foreign.js";
import type { ByteOrder } from "../options.js";
import { checkSides, decoding, refuse } from "../raster.js";
import { isReadable, type SampleReader, type SampleType, sampleReader } from "../samples.js";
import { unpackerFor } from "./compression.js";
import type { Directory } from "./directory.js";

const KINDS: Record<number, SampleType["kind"] | undefined> = { 1: "unsigned", 2: "signed", 3: "float", 4: "unsigned" };
const [DIFFERENCES, FLOAT_DIFFERENCES] = [2, 3];
/** Grey or colour, with alpha. */
const MOST_BANDS = 4;
/** A tile may overhang a small image, but one larger than this and than the image is damage. */
const MOST_TILE_SIDE = 4096;

export const ONE_BAND = "If one band holds heights, pick it with GDAL: gdal_translate -b 1 FILE out.tif";

export interface Bands {
  columns: number;
  rows: number;
  type: SampleType;
  bands: Float32Array[];
}

/** Each sample was stored as its difference from the one before. Adding byte by byte serves every size and order. */
function undoDifferences(row: Uint8Array, size: number, stride: number, order: ByteOrder): void {
  const [lowest, toHigher] = order === "little" ? [0, 1] : [size - 1, -1];
  for (let start = stride; start < row.length; start += size) {
    for (let k = 0, i = start + lowest, carry = 0; k < size; k++, i += toHigher) {
      const sum = row[i] + row[i - stride] + carry;
      row[i] = sum;
      carry = sum >> 8;
    }
  }
}

/** A row of floats was stored as all their first bytes, then all their second, as differences. Leaves them big-endian. */
function undoFloatDifferences(row: Uint8Array, size: number, bands: number): void {
  undoDifferences(row, 1, bands, "big");
  const [planes, count] = [row.slice(), row.length / size];
  for (let k = 0; k < size; k++) for (let i = 0; i < count; i++) row[i * size + k] = planes[k * count + i];
}

function sampleTypeOf(image: Directory): SampleType {
  const [bits, kind] = [image.number("bits") ?? 1, KINDS[image.number("sampleFormat") ?? 1]];
  const isEven = image.numbers("bits").every((other) => other === bits);
  if (kind && isEven && (isReadable({ kind, bits }) || (bits === 1 && image.number("fillOrder") !== 2)))
    return { kind, bits };
  return refuse(
    `The TIFF's samples are ${bits}-bit ${kind ?? "complex"}, which is not read. Convert it with GDAL: gdal_translate -ot Float32 -co NBITS=32 FILE out.tif`,
  );
}

/** Strips are tiles as wide as the image. */
function blocksOf(image: Directory, columns: number, rows: number) {
  const tileWidth = image.number("tileWidth");
  const isTiled = tileWidth !== undefined;
  const width = tileWidth ?? columns;
  const height = isTiled ? (image.number("tileHeight") ?? 0) : Math.min(image.number("rowsPerStrip") ?? rows, rows);
  const isSane = (side: number, whole: number): boolean =>
    Number.isInteger(side) && side > 0 && side <= Math.max(MOST_TILE_SIDE, whole + 16);
  if (!isSane(width, columns) || !isSane(height, rows))
    refuse(`The TIFF is damaged: its blocks are ${width} by ${height}.`);
  const [offsets, lengths] = (
    isTiled ? (["tileOffsets", "tileBytes"] as const) : (["stripOffsets", "stripBytes"] as const)
  ).map((tag) => image.numbers(tag));
  return { width, height, offsets, lengths, across: Math.ceil(columns / width), down: Math.ceil(rows / height) };
}

/** Every band of an image, whose samples may lie in strips or tiles, together or band after band. */
export function readBands(bytes: Uint8Array, image: Directory, noData?: number): Bands {
  const [columns, rows, count] = [image.number("width") ?? 0, image.number("height") ?? 0, image.number("bands") ?? 1];
  checkSides(columns, rows);
  if (!(Number.isInteger(count) && count >= 1 && count <= MOST_BANDS))
    refuse(`The TIFF has ${count} bands. ${ONE_BAND}`);
  const type = sampleTypeOf(image);
  const compression = image.number("compression") ?? 1;
  const unpack = unpackerFor(compression);
  // The tag means nothing to the other methods, and writers leave it in.
  const predictor = [5, 8, 32946].includes(compression) ? (image.number("predictor") ?? 1) : 1;
  if (predictor !== 1 && (type.bits < 8 || ![DIFFERENCES, FLOAT_DIFFERENCES].includes(predictor)))
    refuse(`The TIFF has predictor ${predictor}, which is not read. ${TO_GEOTIFF}`);
  const { width, height, offsets, lengths, across, down } = blocksOf(image, columns, rows);
  const [planes, together] = image.number("planar") === 2 ? [count, 1] : [1, count];
  if (offsets.length !== planes * across * down || lengths.length !== offsets.length)
    refuse(
      `The TIFF is damaged: it lists ${Math.min(offsets.length, lengths.length)} blocks, and needs ${planes * across * down}.`,
    );
  if (offsets.some((offset, k) => offset + lengths[k] > bytes.length)) refuse("The TIFF is cut off before its end.");

  const [size, rowBytes] = [type.bits / 8, Math.ceil((width * together * type.bits) / 8)];
  const order = bytes[0] === 0x49 && predictor !== FLOAT_DIFFERENCES ? "little" : "big";
  // One byte more than a block, so that a surplus shows.
  const block = new Uint8Array(height * rowBytes + 1);
  const at: SampleReader =
    type.bits === 1 ? (i) => (block[i >> 3] >> (7 - (i & 7))) & 1 : sampleReader(block, type, order, noData);
  const bands = Array.from({ length: count }, () => new Float32Array(columns * rows));
  for (const [k, offset] of offsets.entries()) {
    const [plane, left, top] = [
      Math.floor(k / (across * down)),
      (k % across) * width,
      (Math.floor(k / across) % down) * height,
    ];
    const [usedWidth, usedHeight] = [Math.min(width, columns - left), Math.min(height, rows - top)];
    // GDAL leaves out a block that is all missing, or all zero in a file with no mark for missing.
    const isLeftOut = lengths[k] === 0 && offset === 0;
    const blank = noData === undefined ? 0 : Number.NaN;
    const length = isLeftOut ? 0 : decoding("TIFF", () => unpack(bytes.subarray(offset, offset + lengths[k]), block));
    if (!isLeftOut && (length < usedHeight * rowBytes || length >= block.length))
      refuse(
        `The TIFF is damaged: block ${k + 1} holds ${length < block.length ? "less" : "more"} data than its samples.`,
      );
    for (let y = 0; y < usedHeight; y++) {
      const row = block.subarray(y * rowBytes, (y + 1) * rowBytes);
      if (predictor === DIFFERENCES) undoDifferences(row, size, size * together, order);
      if (predictor === FLOAT_DIFFERENCES) undoFloatDifferences(row, size, together);
      for (let band = 0; band < together; band++) {
        const [values, start, first] = [bands[plane + band], (top + y) * columns + left, (y * rowBytes) / size + band];
        for (let x = 0; x < usedWidth; x++) values[start + x] = isLeftOut ? blank : at(first + x * together);
      }
    }
  }
  return { columns, rows, type, bands };
}
