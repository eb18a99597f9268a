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

/** A PNG of greys or encoded metres; a TIFF or GeoTIFF; SRTM; samples with a .hdr file; an ESRI ASCII grid; or raw samples. */
export type HeightmapFormat = (typeof FORMATS)[number];
export type CellUnit = (typeof CELL_UNITS)[number];
export type ByteOrder = "little" | "big";

/** What `readHeightmap` takes. */
export interface HeightmapOptions {
  /** Default: told from the bytes and the `fileName`. */
  format?: HeightmapFormat;
  /** Tells a raw file's format, and where an SRTM tile (`N44W072.hgt`) or a map tile (`8/45/99.png`) lies. */
  fileName?: string;
  /** The .hdr file: ESRI's, of a .bil or a .flt, or ENVI's. */
  header?: string | Uint8Array | ArrayBuffer;
  /** The .prj file of an ASCII grid, a .bil or a .flt. */
  projection?: string | Uint8Array | ArrayBuffer;
  /** The .aux.xml file, where GDAL keeps the heights' scale, offset and unit if the format cannot. */
  metadata?: string | Uint8Array | ArrayBuffer;
  /** Which band holds the heights, from 1, in a TIFF or a file with a header. Needed where its bands differ. */
  band?: number;
  /** Metres at black and at white, or at 0 and 1 of floats. Default for grey levels: `[0, 1000]`. */
  range?: readonly [number, number];
  /** Metres for each unit of a sample, such as 0.3048 for feet or -1 for depths, in place of a `range`. Default: as the file says. */
  verticalScale?: number;
  /** What the file measures its cells in. Default: as it says, or told from the numbers. */
  cellUnit?: "metres" | "feet" | "degrees" | "web-mercator";
  /** Whether the steps between whole levels become slopes. Default: for 8-bit maps. */
  smooth?: boolean;
  /** Samples a row of a raw file. Default: it is square. */
  columns?: number;
  /** Of a raw file. Default `"little"`, unless the other way is plainly more like land. */
  byteOrder?: "little" | "big";
  /** The edge at which the file starts. Default `"north"`, unless the file says. */
  firstRow?: "north" | "south";
  /** Of an ASCII grid or a header. Default: told from the numbers, and refused where it cannot be. */
  decimalMark?: "point" | "comma";
  /** Metres for samples with no data; 0 makes them sea. Default: the ground around them carries on. */
  missingHeight?: number;
}

/** The checked options of one reading, and the list of what it had to assume. */
export interface ReadContext extends HeightmapOptions {
  header?: string;
  projection?: string;
  metadata?: string;
  /** For a TIFF, those that were loaded on demand. */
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
