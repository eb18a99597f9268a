import { MAX_HEIGHTMAP_SIDE } from "../../../options/landform.js";
import { TO_GEOTIFF } from "../unsupported.js";
import type { ByteOrder, ReadContext } from "../options.js";
import { decoding, refuse } from "../raster.js";
import { isReadable, type SampleReader, type SampleType, sampleReader } from "../samples.js";
import { decompressorFor, ZSTANDARD } from "./compression.js";
import type { Directory } from "./directory.js";

const KINDS: Record<number, SampleType["kind"] | undefined> = { 1: "unsigned", 2: "signed", 3: "float", 4: "unsigned" };
const HORIZONTAL_PREDICTOR = 2;
const FLOAT_PREDICTOR = 3;
/** A tile may overhang a small image, but one larger than this and than the image is damage. */
const MAX_TILE_SIDE = 4096;
/** A whole image of the largest size, in four bands of the largest samples. */
const MAX_BLOCK_BYTES = 32 * (MAX_HEIGHTMAP_SIDE + 16) ** 2;

/** Each sample was stored as its difference from the one before. Adding byte by byte serves every size and order. */
function undoHorizontalPredictor(row: Uint8Array, size: number, stride: number, order: ByteOrder): void {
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
function undoFloatPredictor(row: Uint8Array, size: number, bands: number): void {
  undoHorizontalPredictor(row, 1, bands, "big");
  const planes = row.slice();
  const count = row.length / size;
  for (let k = 0; k < size; k++) for (let i = 0; i < count; i++) row[i * size + k] = planes[k * count + i];
}

export function sampleTypeOf(image: Directory): SampleType {
  const bits = image.number("bits") ?? 1;
  const kind = KINDS[image.number("sampleFormat") ?? 1];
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
    Number.isInteger(side) && side > 0 && side <= Math.max(MAX_TILE_SIDE, whole + 16);
  if (!isSane(width, columns) || !isSane(height, rows))
    refuse(`The TIFF is damaged: its blocks are ${width} by ${height}.`);
  const [offsets, lengths] = (
    isTiled ? (["tileOffsets", "tileBytes"] as const) : (["stripOffsets", "stripBytes"] as const)
  ).map((tag) => image.numbers(tag));
  return { width, height, offsets, lengths, across: Math.ceil(columns / width), down: Math.ceil(rows / height) };
}

/** One band of an image whose sides have been checked. Samples lie in strips or tiles, together or band after band. */
export function readBand(
  bytes: Uint8Array,
  image: Directory,
  band: number,
  { decompressors }: ReadContext,
  noData?: number,
): Float32Array {
  const columns = image.number("width") ?? 0;
  const rows = image.number("height") ?? 0;
  const count = image.number("bands") ?? 1;
  const type = sampleTypeOf(image);
  const compression = image.number("compression") ?? 1;
  const decompress = decompressorFor(compression, decompressors);
  // The tag means nothing to the other methods, and writers leave it in.
  const predictor = [5, 8, 32946, ZSTANDARD].includes(compression) ? (image.number("predictor") ?? 1) : 1;
  if (predictor !== 1 && (type.bits < 8 || ![HORIZONTAL_PREDICTOR, FLOAT_PREDICTOR].includes(predictor)))
    refuse(`The TIFF has predictor ${predictor}, which is not read. ${TO_GEOTIFF}`);
  const { width, height, offsets, lengths, across, down } = blocksOf(image, columns, rows);
  const planes = image.number("planar") === 2 ? count : 1;
  const together = count / planes;
  if (offsets.length !== planes * across * down || lengths.length !== offsets.length)
    refuse(
      `The TIFF is damaged: it lists ${Math.min(offsets.length, lengths.length)} blocks, and needs ${planes * across * down}.`,
    );
  if (offsets.some((offset, k) => offset + lengths[k] > bytes.length)) refuse("The TIFF is cut off before its end.");

  const size = type.bits / 8;
  const rowBytes = Math.ceil((width * together * type.bits) / 8);
  if (!(height * rowBytes <= MAX_BLOCK_BYTES))
    refuse(`The TIFF's blocks have ${height * rowBytes} bytes, and the limit is ${MAX_BLOCK_BYTES}. ${TO_GEOTIFF}`);
  const order = bytes[0] === 0x49 && predictor !== FLOAT_PREDICTOR ? "little" : "big";
  // One byte more than a block, so that a surplus shows.
  const block = new Uint8Array(height * rowBytes + 1);
  const at: SampleReader =
    type.bits === 1 ? (i) => (block[i >> 3] >> (7 - (i & 7))) & 1 : sampleReader(block, type, order, noData);
  const values = new Float32Array(columns * rows);
  const firstBlock = (band % planes) * across * down;
  for (let k = firstBlock; k < firstBlock + across * down; k++) {
    const offset = offsets[k];
    const left = (k % across) * width;
    const top = (Math.floor(k / across) % down) * height;
    const usedWidth = Math.min(width, columns - left);
    const usedHeight = Math.min(height, rows - top);
    // GDAL leaves out a block that is all missing, or all zero in a file with no mark for missing.
    const isLeftOut = lengths[k] === 0 && offset === 0;
    const blank = noData === undefined ? 0 : Number.NaN;
    const packed = bytes.subarray(offset, offset + lengths[k]);
    const { length, mask } = isLeftOut ? { length: 0 } : decoding("TIFF", () => decompress(packed, block));
    if (!isLeftOut && (length < usedHeight * rowBytes || length >= block.length))
      refuse(
        `The TIFF is damaged: block ${k + 1} holds ${length < block.length ? "less" : "more"} data than its samples.`,
      );
    for (let y = 0; y < usedHeight; y++) {
      const row = block.subarray(y * rowBytes, (y + 1) * rowBytes);
      if (predictor === HORIZONTAL_PREDICTOR) undoHorizontalPredictor(row, size, size * together, order);
      if (predictor === FLOAT_PREDICTOR) undoFloatPredictor(row, size, together);
      const start = (top + y) * columns + left;
      const first = (y * rowBytes) / size + (band % together);
      for (let x = 0; x < usedWidth; x++) values[start + x] = isLeftOut ? blank : at(first + x * together);
      if (mask) for (let x = 0; x < usedWidth; x++) if (!mask[y * width + x]) values[start + x] = Number.NaN;
    }
  }
  return values;
}
