import { type DecodedPng, decode } from "fast-png";
import { Unzlib } from "fflate";
import { type ChannelReader, heightsOfPixels, type PixelFormat } from "./pixels.js";
import type { ReadContext } from "./options.js";
import { checkSides, decoding, type Raster, refuse } from "./raster.js";

const SIGNATURE_BYTES = 8;
/** Length, type and checksum. */
const CHUNK_OVERHEAD = 12;
/** Text and colour profiles say nothing of height, and may be compressed without limit. */
const NEEDED_CHUNKS = ["IHDR", "PLTE", "tRNS", "IDAT", "IEND"];
const CHANNELS_BY_COLOR_TYPE: Record<number, number | undefined> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
const INFLATE_STEP = 16384;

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
  const columns = view.getUint32(0);
  const rows = view.getUint32(4);
  const depth = body[8];
  const isInterlaced = body[12] > 0;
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
  const chunks = neededChunks(bytes);
  checkSize(chunks);
  const lean = new Uint8Array(chunks.reduce((sum, { whole }) => sum + whole.length, SIGNATURE_BYTES));
  let end = 0;
  for (const part of [bytes.subarray(0, SIGNATURE_BYTES), ...chunks.map(({ whole }) => whole)]) {
    lean.set(part, end);
    end += part.length;
  }
  return decode(lean, { checkCrc: true });
}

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

export function readPng(bytes: Uint8Array, format: PixelFormat | undefined, context: ReadContext): Raster {
  const png = decoding("PNG", () => decodeChecked(bytes));
  const fullScale = png.palette && png.channels === 1 ? 255 : 2 ** png.depth - 1;
  return heightsOfPixels({ columns: png.width, rows: png.height, fullScale, at: channelReader(png) }, format, context);
}
