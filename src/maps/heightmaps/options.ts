import * as v from "valibot";
import { MAX_HEIGHT, MAX_HEIGHTMAP_SIDE } from "../../options/landform.js";
import { checked, flag, integerIn, numberIn, oneOf, only } from "../../options/validate.js";
import { decodeText } from "./text.js";
import type { Decompressors } from "./tiff/decompressor.js";

// biome-ignore format: a table
export const FORMATS = ["png", "terrain-rgb", "terrarium", "tiff", "hgt", "bil", "ascii", "r8", "r16", "i16", "f32"] as const;
export const CELL_UNITS = ["metres", "feet", "degrees", "web-mercator"] as const;
/** As many as a TIFF can have. */
const MAX_BANDS = 65535;

/**
 * The format of a heightmap file.
 *
 * - `"png"` is a PNG of grey levels.
 * - `"terrain-rgb"` and `"terrarium"` are a web map's PNG tiles, with metres encoded as colours.
 * - `"tiff"` is a GeoTIFF or a plain TIFF.
 * - `"hgt"` is an SRTM tile.
 * - `"bil"` is a file of samples with a .hdr file, ESRI's or ENVI's.
 * - `"ascii"` is an ESRI ASCII grid.
 * - `"r8"` and `"r16"` are raw unsigned levels, and `"i16"` and `"f32"` are raw metres.
 */
export type HeightmapFormat = (typeof FORMATS)[number];
export type CellUnit = (typeof CELL_UNITS)[number];
export type ByteOrder = "little" | "big";

/**
 * The options of {@link readHeightmap} and {@link readHeightmapAsync}. One that does not fit the file is refused, or
 * gets a note if it can do no harm.
 */
export interface HeightmapOptions {
  /**
   * The file's format. By default it is detected from the bytes and the `fileName`. It is needed for `"i16"`, for a raw
   * file that is not square, and for a tinted PNG.
   */
  format?: HeightmapFormat;
  /**
   * The file's name. It tells the format of a raw file, and where an SRTM tile (`N44W072.hgt`) or a map tile
   * (`8/45/99.png`) lies.
   */
  fileName?: string;
  /** The text or the bytes of the .hdr file: ESRI's, for a .bil or a .flt, or ENVI's. */
  header?: string | Uint8Array | ArrayBuffer;
  /** The text or the bytes of the .prj file of an ASCII grid, or of a file with a header. */
  projection?: string | Uint8Array | ArrayBuffer;
  /**
   * The text or the bytes of the .aux.xml file, where GDAL keeps the heights' scale, offset and unit if the format
   * cannot.
   */
  metadata?: string | Uint8Array | ArrayBuffer;
  /**
   * Which band holds the heights, from 1 to 65,535, in a TIFF or a file with a header. It is needed if the bands
   * differ.
   */
  band?: number;
  /**
   * The heights at black and at white, or at 0 and 1 in a file of fractions, each from -12,000 to 12,000 m. The default
   * for grey levels is `[0, 1000]`. It cannot be given with `verticalScale`.
   */
  range?: readonly [number, number];
  /**
   * The metres in one unit of a sample, such as 0.3048 for feet or -1 for depths. It may be from -12,000 to 12,000, but
   * not 0. The default is what the file says, or else 1.
   */
  verticalScale?: number;
  /**
   * The unit in which the file measures its cells. The default is what the file says, or else a guess from the numbers.
   */
  cellUnit?: "metres" | "feet" | "degrees" | "web-mercator";
  /** Whether the steps between whole levels are turned into slopes. By default they are for 8-bit maps only. */
  smooth?: boolean;
  /** The number of samples in a row of a raw file, from 2 to 8,193. By default the file is taken to be square. */
  columns?: number;
  /** The byte order of a raw file. The default is `"little"`, unless `"big"` looks plainly more like land. */
  byteOrder?: "little" | "big";
  /** The edge at which the file's rows start. The default is what the file says, or else `"north"`. */
  firstRow?: "north" | "south";
  /**
   * The decimal mark of an ASCII grid or a header. By default it is detected, and a file in which it is unclear is
   * refused.
   */
  decimalMark?: "point" | "comma";
  /**
   * The height for samples that have no data, from -12,000 to 12,000 m. With 0 they become sea. By default they are
   * filled in from the ground around them.
   */
  missingHeight?: number;
}

/** The checked options for reading one file, and the notes on what had to be assumed. */
export interface ReadContext extends HeightmapOptions {
  header?: string;
  projection?: string;
  metadata?: string;
  /** The TIFF decompressors that were loaded on demand. */
  decompressors?: Decompressors;
  notes: string[];
}

type Bytes = ArrayBufferView | ArrayBuffer;

const isBytes = (value: unknown): boolean =>
  ArrayBuffer.isView(value) || Object.prototype.toString.call(value) === "[object ArrayBuffer]";
const viewOf = (bytes: Bytes): Uint8Array =>
  ArrayBuffer.isView(bytes) ? new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength) : new Uint8Array(bytes);

const metres = numberIn(-MAX_HEIGHT, MAX_HEIGHT);
const textFile = v.pipe(
  v.custom<string | Bytes>((value) => typeof value === "string" || isBytes(value), "the file's text or its bytes"),
  v.transform((file) => (typeof file === "string" ? file : decodeText(viewOf(file)))),
);
const schema = v.pipe(
  only({
    format: v.optional(oneOf(FORMATS)),
    fileName: v.optional(v.string("text")),
    header: v.optional(textFile),
    projection: v.optional(textFile),
    metadata: v.optional(textFile),
    band: v.optional(integerIn(1, MAX_BANDS)),
    range: v.optional(v.strictTuple([metres, metres], "[low, high], in metres")),
    verticalScale: v.optional(
      v.pipe(
        metres,
        v.check((scale) => scale !== 0, "a number other than 0"),
      ),
    ),
    cellUnit: v.optional(oneOf(CELL_UNITS)),
    smooth: v.optional(flag),
    columns: v.optional(integerIn(2, MAX_HEIGHTMAP_SIDE)),
    byteOrder: v.optional(oneOf(["little", "big"])),
    firstRow: v.optional(oneOf(["north", "south"])),
    decimalMark: v.optional(oneOf(["point", "comma"])),
    missingHeight: v.optional(metres),
  }),
  v.check(({ range, verticalScale }) => !range || !verticalScale, "one with a range or a verticalScale, not both"),
);

export function checkedBytes(bytes: unknown): Uint8Array {
  const allowed = v.custom<Bytes>(isBytes, "a Uint8Array or an ArrayBuffer");
  return viewOf(checked(allowed, bytes, "readHeightmap: bytes", "invalid-argument"));
}

export function createReadContext(options: unknown): ReadContext {
  return { ...checked(schema, options, "readHeightmap: options", "invalid-argument"), notes: [] };
}
