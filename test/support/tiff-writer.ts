// Writes TIFFs in every layout that is read, and in some that are not.
import { deflateSync } from "node:zlib";

export type SampleName = "Uint8" | "Int8" | "Uint16" | "Int16" | "Uint32" | "Int32" | "Float32" | "Float64";
/** By tag: text, whole numbers, or doubles. */
export type Tags = Record<number, string | number[] | Float64Array>;

export interface TiffPlan {
  columns: number;
  rows: number;
  /** Each with its first row first. */
  bands: ArrayLike<number>[];
  sample?: SampleName;
  isBigEndian?: boolean;
  isBigTiff?: boolean;
  compression?: keyof typeof PACKERS;
  predictor?: 1 | 2 | 3;
  tile?: [width: number, height: number];
  rowsPerStrip?: number;
  isPlanar?: boolean;
  tags?: Tags;
}

function packLzw(bytes: Uint8Array): Uint8Array {
  let bits = "";
  let width = 9;
  let table = new Map<number, number>();
  let prefix = bytes[0];
  const emit = (code: number): void => {
    bits += code.toString(2).padStart(width, "0");
  };
  emit(256);
  for (const byte of [...bytes.subarray(1), -1]) {
    const known = byte < 0 ? undefined : table.get(256 * prefix + byte);
    if (known === undefined) {
      emit(prefix);
      table.set(byte < 0 ? -1 : 256 * prefix + byte, 258 + table.size);
      if (258 + table.size === 4094) {
        emit(256);
        table = new Map();
        width = 9;
      } else if (258 + table.size === 2 ** width) width++;
    }
    prefix = known ?? byte;
  }
  emit(257);
  return Uint8Array.from(bits.match(/.{1,8}/g) ?? [], (byte) => Number.parseInt(byte.padEnd(8, "0"), 2));
}

/** Pairs of bytes, as a run where they are equal. */
function packRuns(bytes: Uint8Array): Uint8Array {
  const packed: number[] = [];
  for (let i = 0; i < bytes.length; i += 2) {
    const pair = [...bytes.subarray(i, i + 2)];
    packed.push(...(pair[0] === pair[1] ? [255, pair[0]] : [pair.length - 1, ...pair]));
  }
  return Uint8Array.from(packed);
}

const PACKERS = {
  none: [1, (bytes: Uint8Array) => bytes],
  lzw: [5, packLzw],
  deflate: [8, (bytes: Uint8Array) => deflateSync(bytes)],
  packbits: [32773, packRuns],
} as const;

export function encodeSamples(values: ArrayLike<number>, sample: SampleName, isBigEndian = false): Uint8Array {
  const size = globalThis[`${sample}Array`].BYTES_PER_ELEMENT;
  const view = new DataView(new ArrayBuffer(size * values.length));
  for (let i = 0; i < values.length; i++) view[`set${sample}`](size * i, values[i], !isBigEndian);
  return new Uint8Array(view.buffer);
}

function encodeRow(
  values: number[],
  stride: number,
  { sample = "Int16", predictor, isBigEndian }: TiffPlan,
): Uint8Array {
  const differences = (row: number[]): number[] => row.map((value, i) => value - (row[i - stride] ?? 0));
  if (predictor === 3) {
    const bytes = encodeSamples(values, sample, true);
    const size = bytes.length / values.length;
    const planes = Array.from(bytes, (_, i) => bytes[(i % values.length) * size + Math.floor(i / values.length)]);
    return Uint8Array.from(differences(planes));
  }
  return encodeSamples(predictor === 2 ? differences(values) : values, sample, isBigEndian);
}

export function writeTiff(plan: TiffPlan): Buffer {
  const { columns, rows, bands, sample = "Int16", tile, rowsPerStrip = rows, isPlanar } = plan;
  const [method, pack] = PACKERS[plan.compression ?? "none"];
  const [width, height] = tile ?? [columns, rowsPerStrip];
  const blocks: Uint8Array[] = [];
  for (const group of isPlanar ? bands.map((band) => [band]) : [bands]) {
    for (let top = 0; top < rows; top += height) {
      for (let left = 0; left < columns; left += width) {
        const lines = Array.from({ length: tile ? height : Math.min(height, rows - top) }, (_, y) => {
          const pixelAt = (x: number): number[] => group.map((band) => band[(top + y) * columns + left + x] ?? 0);
          return encodeRow(Array.from({ length: width }, (_, x) => pixelAt(x)).flat(), group.length, plan);
        });
        blocks.push(pack(Buffer.concat(lines)));
      }
    }
  }
  const lengths = blocks.map((block) => block.length);
  const tagsWith = (offsets: number[]): Tags => ({
    256: [columns],
    257: [rows],
    258: bands.map(() => Number(sample.replace(/\D+/, ""))),
    259: [method],
    262: [bands.length > 2 ? 2 : 1],
    277: [bands.length],
    284: [isPlanar ? 2 : 1],
    317: [plan.predictor ?? 1],
    339: bands.map(() => "UIF".indexOf(sample[0]) + 1),
    ...(tile
      ? { 322: [width], 323: [height], 324: offsets, 325: lengths }
      : { 273: offsets, 278: [height], 279: lengths }),
    ...plan.tags,
  });
  const start = encodeHead(tagsWith(lengths.map(() => 0)), plan).length;
  const offsets = lengths.map((_, k) => lengths.slice(0, k).reduce((sum, length) => sum + length, start));
  return Buffer.concat([encodeHead(tagsWith(offsets), plan), ...blocks]);
}

/** The signature, the tags, and the values that are too long to lie in them. */
function encodeHead(tags: Tags, { isBigEndian, isBigTiff }: TiffPlan): Buffer {
  const shorts = (...values: number[]): Uint8Array => encodeSamples(values, "Uint16", isBigEndian);
  const longs = (...values: number[]): Uint8Array => encodeSamples(values, "Uint32", isBigEndian);
  const words = (...values: number[]): Uint8Array =>
    longs(...values.flatMap((value) => (isBigTiff ? (isBigEndian ? [0, value] : [value, 0]) : value)));
  const wordSize = words(0).length;
  const entries = Object.entries(tags);
  const parts: Uint8Array[] = [
    Buffer.from(isBigEndian ? "MM" : "II"),
    ...(isBigTiff ? [shorts(43, 8, 0), words(16, entries.length)] : [shorts(42), words(8), shorts(entries.length)]),
  ];
  const overflow: Uint8Array[] = [];
  let end = Buffer.concat(parts).length + (4 + 2 * wordSize) * entries.length + wordSize;
  for (const [tag, value] of entries) {
    const encoded = (): [type: number, count: number, body: Uint8Array] => {
      if (typeof value === "string") return [2, value.length + 1, Buffer.from(`${value}\0`)];
      if (value instanceof Float64Array) return [12, value.length, encodeSamples(value, "Float64", isBigEndian)];
      const isLong = [273, 279, 324, 325].includes(Number(tag)) || value.some((number) => number > 65535);
      return isLong ? [isBigTiff ? 16 : 4, value.length, words(...value)] : [3, value.length, shorts(...value)];
    };
    const [type, count, body] = encoded();
    const fits = body.length <= wordSize;
    parts.push(shorts(Number(tag), type), words(count), fits ? Buffer.concat([body], wordSize) : words(end));
    if (fits) continue;
    overflow.push(body);
    end += body.length;
  }
  return Buffer.concat([...parts, words(0), ...overflow]);
}

/** The tags that place a GeoTIFF: its cell, its north-west corner, and its keys by number. */
export function geoTags(cell: [number, number], corner: [number, number], keys: Record<number, number>): Tags {
  const entries = Object.entries(keys).flatMap(([key, value]) => [Number(key), 0, 1, value]);
  return {
    33550: Float64Array.of(...cell, 0),
    33922: Float64Array.of(0, 0, 0, ...corner, 0),
    34735: [1, 1, 0, entries.length / 4, ...entries],
  };
}
