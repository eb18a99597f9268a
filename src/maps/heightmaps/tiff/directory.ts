import { decode } from "tiff";
import { messageOf } from "../../../errors.js";
import { isOutOfMemory, refuse } from "../raster.js";

// biome-ignore format: a table
const TAGS = {
  subfileType: 254, width: 256, height: 257, bits: 258, compression: 259, photometric: 262, fillOrder: 266, stripOffsets: 273,
  orientation: 274, bands: 277, rowsPerStrip: 278, stripBytes: 279, planar: 284, predictor: 317, tileWidth: 322, tileHeight: 323,
  tileOffsets: 324, tileBytes: 325, extraSamples: 338, sampleFormat: 339, pixelScale: 33550, tiePoints: 33922,
  transformation: 34264, geoKeys: 34735, geoDoubles: 34736, geoText: 34737, metadata: 42112, noData: 42113,
};
type Tag = keyof typeof TAGS;
const ENTRY_BYTES = 12;

/** The tags of one image. A tag of the wrong type counts as absent. */
export interface Directory {
  numbers(tag: Tag): number[];
  number(tag: Tag): number | undefined;
  text(tag: Tag): string;
}

export const isTiff = (bytes: Uint8Array): boolean =>
  ["II*\0", "MM\0*"].includes(String.fromCharCode(...bytes.subarray(0, 4)));

function directoryOf(fields: Map<number, unknown>): Directory {
  const numbers = (tag: Tag): number[] => {
    const value = fields.get(TAGS[tag]);
    if (typeof value === "number") return [value];
    return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : [];
  };
  const text = (tag: Tag): string =>
    [fields.get(TAGS[tag])]
      .flat()
      .filter((part) => typeof part === "string")
      .join(" ");
  return { numbers, text, number: (tag) => numbers(tag).at(0) };
}

/** The library sets aside room for as many values as a tag claims, so the claims are tested first. */
function checkedPages(bytes: Uint8Array): number[] {
  const [view, isLittle] = [new DataView(bytes.buffer, bytes.byteOffset, bytes.length), bytes[0] === 0x49];
  const pages: number[] = [];
  let claimed = 0;
  for (let start = view.getUint32(4, isLittle); start !== 0 && pages.length < 2; ) {
    const end = start + 2 + ENTRY_BYTES * view.getUint16(start, isLittle);
    for (let entry = start + 2; entry < end; entry += ENTRY_BYTES) claimed += view.getUint32(entry + 4, isLittle);
    pages.push(pages.length);
    start = view.getUint32(end, isLittle);
  }
  if (pages.length === 0) throw new Error("it has no image");
  if (claimed > 2 * bytes.length) throw new Error("they claim more values than the file holds");
  return pages;
}

/**
 * The first image, and the one after it if there is one. The library is asked for tags alone: it reads neither signed
 * samples nor the predictors of floats and tiles, which is how most surveys are stored.
 */
export function readDirectories(bytes: Uint8Array): Directory[] {
  try {
    // Naming the pages keeps a chain of images that loops from being followed for ever.
    return decode(bytes, { ignoreImageData: true, pages: checkedPages(bytes) }).map(({ fields }) =>
      directoryOf(fields),
    );
  } catch (cause) {
    if (isOutOfMemory(cause)) throw cause;
    return refuse(
      `The file is a TIFF that is damaged or cut off: its tags cannot be read (${messageOf(cause)}).`,
      cause,
    );
  }
}
