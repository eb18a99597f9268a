// The tags of a TIFF or a BigTIFF.
import { messageOf } from "../../../errors.js";
import { isOutOfMemory, refuse } from "../raster.js";

// biome-ignore format: a table
const TAGS = {
  subfileType: 254, width: 256, height: 257, bits: 258, compression: 259, photometric: 262, fillOrder: 266, stripOffsets: 273,
  orientation: 274, bands: 277, rowsPerStrip: 278, stripBytes: 279, planar: 284, predictor: 317, tileWidth: 322, tileHeight: 323,
  tileOffsets: 324, tileBytes: 325, extraSamples: 338, sampleFormat: 339, pixelScale: 33550, tiePoints: 33922,
  transformation: 34264, geoKeys: 34735, geoDoubles: 34736, geoText: 34737, metadata: 42112, noData: 42113, lerc: 50674,
};
type Tag = keyof typeof TAGS;

type NumberAt = (view: DataView, offset: number, isLittle: boolean) => number;

const byte: NumberAt = (view, offset) => view.getUint8(offset);
const short: NumberAt = (view, offset, isLittle) => view.getUint16(offset, isLittle);
const long: NumberAt = (view, offset, isLittle) => view.getUint32(offset, isLittle);
const long8: NumberAt = (view, offset, isLittle) => Number(view.getBigUint64(offset, isLittle));

/** By the code of a tag's type. */
const FIELD_TYPES: Record<number, [size: number, at: NumberAt] | undefined> = {
  1: [1, byte],
  2: [1, byte],
  3: [2, short],
  4: [4, long],
  5: [8, (view, offset, isLittle) => long(view, offset, isLittle) / long(view, offset + 4, isLittle)],
  6: [1, (view, offset) => view.getInt8(offset)],
  7: [1, byte],
  8: [2, (view, offset, isLittle) => view.getInt16(offset, isLittle)],
  9: [4, (view, offset, isLittle) => view.getInt32(offset, isLittle)],
  11: [4, (view, offset, isLittle) => view.getFloat32(offset, isLittle)],
  12: [8, (view, offset, isLittle) => view.getFloat64(offset, isLittle)],
  16: [8, long8],
};
const TEXT_TYPE = 2;
const WANTED = new Set(Object.values(TAGS));
/** BigTIFF differs only in the size of its offsets and counts. */
const CLASSIC = { wordSize: 4, wordAt: long, countSize: 2, countAt: short };
const BIG = { wordSize: 8, wordAt: long8, countSize: 8, countAt: long8 };

/** The tags of one image. A tag of the wrong type counts as absent. */
export interface Directory {
  numbers(tag: Tag): number[];
  number(tag: Tag): number | undefined;
  text(tag: Tag): string;
}

export const isTiff = (bytes: Uint8Array): boolean =>
  ["II*\0", "MM\0*", "II+\0", "MM\0+"].includes(String.fromCharCode(...bytes.subarray(0, 4)));

function directoryOf(fields: Map<number, number[] | string>): Directory {
  const numbers = (tag: Tag): number[] => {
    const value = fields.get(TAGS[tag]);
    return Array.isArray(value) ? value : [];
  };
  const text = (tag: Tag): string => {
    const value = fields.get(TAGS[tag]);
    return typeof value === "string" ? value : "";
  };
  return { numbers, text, number: (tag) => numbers(tag).at(0) };
}

function parseDirectories(bytes: Uint8Array): Directory[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const isLittle = bytes[0] === 0x49;
  const { wordSize, wordAt, countSize, countAt } = short(view, 2, isLittle) === 43 ? BIG : CLASSIC;
  const word = (offset: number): number => wordAt(view, offset, isLittle);
  const entrySize = 4 + 2 * wordSize;
  const valueOf = (entry: number): number[] | string => {
    const type = short(view, entry + 2, isLittle);
    const [size, at] = FIELD_TYPES[type] ?? [];
    if (!size || !at) return [];
    const length = word(entry + 4);
    const field = entry + 4 + wordSize;
    const start = size * length > wordSize ? word(field) : field;
    if (start + size * length > bytes.length) throw new Error("they claim more values than the file holds");
    if (type !== TEXT_TYPE) return Array.from({ length }, (_, i) => at(view, start + size * i, isLittle));
    // A byte to a character, since GeoTIFF's keys point into the text by bytes.
    return new TextDecoder("latin1").decode(bytes.subarray(start, start + length)).replaceAll("\0", " ");
  };
  const directories: Directory[] = [];
  // Stopping at two also keeps a chain of images that loops from being followed for ever.
  for (let start = word(wordSize); start !== 0 && directories.length < 2; ) {
    const end = start + countSize + entrySize * countAt(view, start, isLittle);
    const fields = new Map<number, number[] | string>();
    for (let entry = start + countSize; entry < end; entry += entrySize) {
      const tag = short(view, entry, isLittle);
      if (WANTED.has(tag) && !fields.has(tag)) fields.set(tag, valueOf(entry));
    }
    directories.push(directoryOf(fields));
    start = word(end);
  }
  if (directories.length === 0) throw new Error("it has no image");
  return directories;
}

/** The first image, and the one after it if there is one. */
export function readDirectories(bytes: Uint8Array): Directory[] {
  try {
    return parseDirectories(bytes);
  } catch (cause) {
    if (isOutOfMemory(cause)) throw cause;
    return refuse(
      `The file is a TIFF that is damaged or cut off: its tags cannot be read (${messageOf(cause)}).`,
      cause,
    );
  }
}
