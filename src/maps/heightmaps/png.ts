import { type DecodedPng, decode } from "fast-png";
import { Unzlib } from "fflate";
import { messageOf, TerraneError } from "../../errors.js";
import { checkSides, type Raster, refuse } from "./raster.js";

const SIGNATURE_BYTES = 8;
/** Length, type and checksum. */
const CHUNK_OVERHEAD = 12;
/** Text and colour profiles say nothing of height, and may be compressed without limit. */
const NEEDED_CHUNKS = ["IHDR", "PLTE", "tRNS", "IDAT", "IEND"];
const CHANNELS_BY_COLOR_TYPE: Record<number, number | undefined> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
const INFLATE_STEP = 16384;
/** Of full scale, how far apart a pixel's channels may be and still count as grey. */
const GREY_TOLERANCE = 0.05;
/** Terrain-RGB's red is 0, 1 or 2 for any height on Earth. */
const MOST_TERRAIN_RED = 2;

interface Chunk {
  type: string;
  whole: Uint8Array;
  body: Uint8Array;
}

function neededChunks(bytes: Uint8Array): Chunk[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const chunks: Chunk[] = [];
  for (let start = SIGNATURE_BYTES; chunks.at(-1)?.type !== "IEND"; ) {
    const end = start + CHUNK_OVERHEAD + (start + 4 <= bytes.length ? view.getUint32(start) : 0);
    if (end > bytes.length) refuse("The PNG is cut off before its end.");
    const type = String.fromCharCode(...bytes.subarray(start + 4, start + 8));
    if (NEEDED_CHUNKS.includes(type))
      chunks.push({ type, whole: bytes.subarray(start, end), body: bytes.subarray(start + 8, end - 4) });
    start = end;
  }
  return chunks;
}

/** The decoder trusts the header and inflates whatever follows, so both are measured before it sees them. */
function checkSize(chunks: Chunk[]): void {
  const { type, body } = chunks[0];
  if (type !== "IHDR" || body.length !== 13 || chunks.findLast((chunk) => chunk.type === "IHDR") !== chunks[0])
    refuse("The PNG is damaged: it must start with its one header.");
  const view = new DataView(body.buffer, body.byteOffset);
  const [columns, rows, depth, isInterlaced] = [view.getUint32(0), view.getUint32(4), body[8], body[12] > 0];
  checkSides(columns, rows);
  if (isInterlaced && depth < 8) refuse(`The PNG is interlaced at ${depth} bits a pixel. Save it without interlacing.`);
  const pixelBytes = rows * Math.ceil((columns * depth * (CHANNELS_BY_COLOR_TYPE[body[9]] ?? 1)) / 8);
  // Each row has a byte that names its filter, and interlacing makes under twice as many rows.
  const most = pixelBytes + (isInterlaced ? 2 * rows + 7 : rows);
  let inflated = 0;
  const inflater = new Unzlib((piece) => {
    inflated += piece.length;
    if (inflated > most) refuse(`The PNG holds more data than its ${columns} by ${rows} pixels.`);
  });
  for (const chunk of chunks.filter((candidate) => candidate.type === "IDAT")) {
    for (let start = 0; start < chunk.body.length; start += INFLATE_STEP)
      inflater.push(chunk.body.subarray(start, start + INFLATE_STEP));
  }
  inflater.push(new Uint8Array(0), true);
  if (inflated < pixelBytes + rows) refuse(`The PNG holds less data than its ${columns} by ${rows} pixels.`);
}

function decodeChecked(bytes: Uint8Array): DecodedPng {
  try {
    const chunks = neededChunks(bytes);
    checkSize(chunks);
    const lean = new Uint8Array(chunks.reduce((sum, { whole }) => sum + whole.length, SIGNATURE_BYTES));
    let end = 0;
    for (const part of [bytes.subarray(0, SIGNATURE_BYTES), ...chunks.map(({ whole }) => whole)]) {
      lean.set(part, end);
      end += part.length;
    }
    return decode(lean, { checkCrc: true });
  } catch (cause) {
    if (cause instanceof TerraneError) throw cause;
    return refuse(`The PNG is damaged: ${messageOf(cause)}.`, cause);
  }
}

/** Red, green, blue or alpha of pixel `i`, however the PNG packs them. */
type ChannelReader = (i: number, channel: number) => number;

function channelReader({ data, width, depth, channels, palette, transparency }: DecodedPng): ChannelReader {
  const rowBytes = Math.ceil((width * depth) / 8);
  const first = (i: number): number => {
    if (depth >= 8) return data[i * channels];
    const bit = (i % width) * depth;
    return (data[Math.floor(i / width) * rowBytes + (bit >> 3)] >> (8 - depth - (bit & 7))) & (2 ** depth - 1);
  };
  if (palette && channels === 1) {
    return (i, channel) =>
      (palette[first(i)] ?? refuse("The PNG is damaged: a pixel is not in its palette."))[channel] ?? 1;
  }
  const color: ChannelReader = (i, channel) => (channels < 3 ? first(i) : data[i * channels + channel]);
  return (i, channel) => {
    if (channel < 3) return color(i, channel);
    if (channels % 2 === 0) return data[(i + 1) * channels - 1];
    return transparency?.every((key, k) => key === color(i, k)) ? 0 : 1;
  };
}

/** Reads grey levels or Terrain-RGB. Without a `format` the pixels decide. Fully transparent ones are missing. */
export function readPng(bytes: Uint8Array, format: "png" | "terrain-rgb" | undefined): Raster {
  const png = decodeChecked(bytes);
  const { width: columns, height: rows } = png;
  const at = channelReader(png);
  const fullScale = png.palette && png.channels === 1 ? 255 : 2 ** png.depth - 1;
  const values = new Float32Array(columns * rows);
  // Some tools write an alpha of zero throughout, and mean nothing by it.
  const hasOpaque = values.some((_, i) => at(i, 3) > 0);
  const isThere = (i: number): boolean => !hasOpaque || at(i, 3) > 0;
  const everywhere = (holds: (i: number) => boolean): boolean => values.every((_, i) => !isThere(i) || holds(i));
  const read = (valueAt: (i: number) => number): Float32Array =>
    values.map((_, i) => (isThere(i) ? valueAt(i) : Number.NaN));

  const isGrey = (i: number): boolean =>
    Math.abs(at(i, 0) - at(i, 1)) + Math.abs(at(i, 1) - at(i, 2)) <= GREY_TOLERANCE * fullScale;
  if (format === "png" || (!format && everywhere(isGrey)))
    return { columns, rows, fullScale, values: read((i) => (at(i, 0) + at(i, 1) + at(i, 2)) / 3) };
  if (!format && everywhere((i) => at(i, 1) + at(i, 2) === 0))
    return { columns, rows, fullScale, values: read((i) => at(i, 0)) };
  if (fullScale !== 255 && format) refuse(`Terrain-RGB has 8 bits a channel, and this PNG has ${png.depth}.`);
  if (!format && (fullScale !== 255 || !everywhere((i) => at(i, 0) <= MOST_TERRAIN_RED)))
    refuse('The PNG is in colour, and is not Terrain-RGB. To take its brightness as height, give the format "png".');
  return { columns, rows, values: read((i) => (at(i, 0) * 65536 + at(i, 1) * 256 + at(i, 2)) / 10 - 10000) };
}
