import * as v from "valibot";
import { hasPngSignature } from "fast-png";
import type { HeightmapLandform } from "../../coarse/landforms/settings.js";
import { MOST_HEIGHT, MOST_HEIGHTMAP_SIDE } from "../../options/landform.js";
import { checked, integerIn, numberIn, oneOf, only } from "../../options/validate.js";
import { isAsciiGrid, readAscii } from "./ascii.js";
import { readPng } from "./png.js";
import { fillGaps, type Raster, refuse } from "./raster.js";
import { rawFormatOf, readRaw } from "./raw.js";

const FORMATS = ["png", "terrain-rgb", "r8", "r16", "f32", "ascii"] as const;
/** Grey PNG, Terrain-RGB PNG, raw 8-bit, 16-bit or float32 samples, or an ESRI ASCII grid. */
export type HeightmapFormat = (typeof FORMATS)[number];

/** What `readHeightmap` takes. */
export interface HeightmapOptions {
  /** Default: told from the bytes. `"r8"`, and a raw file that is not square, must be named. */
  format?: HeightmapFormat;
  /** Metres at the lowest and the highest level that `"png"`, `"r8"` and `"r16"` can hold. Default `[0, 1000]`. */
  range?: readonly [number, number];
  /** Samples a row of a raw file. Default: it is square. */
  columns?: number;
  /** Of a raw file. Default `"little"`, unless the other way is plainly more like land. */
  byteOrder?: "little" | "big";
  /** The edge at which the file starts. Default `"north"`. */
  firstRow?: "north" | "south";
  /** Of an ASCII grid. Default: told from the numbers, and refused where it cannot be. */
  decimalMark?: "point" | "comma";
  /** Metres for samples with no data; 0 makes them sea. Default: the ground around them carries on. */
  missingHeight?: number;
}

/** A heightmap file, read. */
export interface Heightmap {
  /** For `createWorld`: in metres, south first, and with no gaps. */
  landform: HeightmapLandform;
  /** Metres along its longer side, where the file says. */
  size: number | undefined;
  format: HeightmapFormat;
  /** Of the samples that the file holds, in its own units: grey levels, or metres. */
  samples: { min: number; max: number; mean: number; missing: number };
}

const metres = numberIn(-MOST_HEIGHT, MOST_HEIGHT);
const schema = only({
  format: v.optional(oneOf(FORMATS)),
  range: v.optional(v.strictTuple([metres, metres], "[low, high], in metres"), [0, 1000]),
  columns: v.optional(integerIn(2, MOST_HEIGHTMAP_SIDE)),
  byteOrder: v.optional(oneOf(["little", "big"])),
  firstRow: v.optional(oneOf(["north", "south"]), "north"),
  decimalMark: v.optional(oneOf(["point", "comma"])),
  missingHeight: v.optional(metres),
});
const bytesSchema = v.custom<ArrayBufferView | ArrayBuffer>(
  (value) => ArrayBuffer.isView(value) || Object.prototype.toString.call(value) === "[object ArrayBuffer]",
  "a Uint8Array or an ArrayBuffer",
);

/** Files that people bring by mistake, by how they start. */
// biome-ignore format: a table
const FOREIGN: [start: string, name: string][] = [
  ["II*\0", "a TIFF"], ["MM\0*", "a TIFF"], ["\xff\xd8\xff\xe0", "a JPEG"], ["\xff\xd8\xff\xe1", "a JPEG"], ["RIFF", "a WebP"],
  ["v/1\x01", "an OpenEXR image"], ["PK\x03\x04", "a zip archive"], ["\x1f\x8b\x08", "gzipped"], ["<!DOCTYPE", "a web page"],
  ["<!doctype", "a web page"], ["version https://git-lfs", "a Git LFS pointer"],
];

function readRaster(bytes: Uint8Array, options: v.InferOutput<typeof schema>): [Raster, HeightmapFormat] {
  const { format, columns, byteOrder, decimalMark } = options;
  if (bytes.length === 0) refuse("The file is empty.");
  if (format === "png" || format === "terrain-rgb" || (!format && hasPngSignature(bytes))) {
    if (!hasPngSignature(bytes)) refuse("The file is not a PNG.");
    const raster = readPng(bytes, format);
    return [raster, raster.fullScale ? "png" : "terrain-rgb"];
  }
  if (format === "ascii" || (!format && isAsciiGrid(bytes))) return [readAscii(bytes, decimalMark), "ascii"];
  const opening = String.fromCharCode(...bytes.subarray(0, 32));
  const foreign = format ? undefined : FOREIGN.find(([start]) => opening.startsWith(start));
  if (foreign) refuse(`The file is ${foreign[1]}. Heightmaps are read from PNG, raw samples and ESRI ASCII grids.`);
  const raw = format ?? rawFormatOf(bytes.length, columns);
  return [readRaw(bytes, raw, columns, byteOrder), raw];
}

function measure(values: Float32Array): Heightmap["samples"] {
  let [min, max, sum, missing] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, 0, 0];
  for (const value of values) {
    if (Number.isNaN(value)) missing++;
    else [min, max, sum] = [Math.min(min, value), Math.max(max, value), sum + value];
  }
  return { min, max, mean: sum / (values.length - missing), missing };
}

/** Reads a heightmap file of up to 8,193 samples a side. One that is damaged or ambiguous throws `"invalid-heightmap"`. */
export function readHeightmap(bytes: Uint8Array | ArrayBuffer, options: HeightmapOptions = {}): Heightmap {
  const source = checked(bytesSchema, bytes, "readHeightmap: bytes", "invalid-argument");
  const given = checked(schema, options, "readHeightmap: options", "invalid-argument");
  const view = ArrayBuffer.isView(source)
    ? new Uint8Array(source.buffer, source.byteOffset, source.byteLength)
    : new Uint8Array(source);
  const [{ values, columns, rows, fullScale, spacing }, format] = readRaster(view, given);
  const samples = measure(values);
  if (samples.missing === values.length) refuse("Every sample of the heightmap is marked as missing.");
  if (!fullScale && Math.max(-samples.min, samples.max) > MOST_HEIGHT) {
    refuse(
      `Read as "${format}", the heights run from ${samples.min} to ${samples.max} m, and must be within ${MOST_HEIGHT} m of sea level. Check the format, the unit and the mark for missing data.`,
    );
  }
  const [low, high] = given.range;
  const heights = new Float32Array(values.length);
  for (let row = 0; row < rows; row++) {
    const start = (given.firstRow === "north" ? rows - 1 - row : row) * columns;
    for (let column = 0; column < columns; column++) {
      const value = values[start + column];
      const height = fullScale ? low + ((high - low) * value) / fullScale : value;
      heights[row * columns + column] = Number.isNaN(value) ? (given.missingHeight ?? value) : height;
    }
  }
  if (samples.missing > 0) fillGaps(heights, columns);
  const size = spacing === undefined ? undefined : spacing * (Math.max(columns, rows) - 1);
  return { landform: { type: "heightmap", heights, columns, rows }, size, format, samples };
}
