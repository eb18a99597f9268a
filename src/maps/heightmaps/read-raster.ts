import { hasPngSignature } from "fast-png";
import { TerraneError } from "../../errors.js";
import { isAsciiGrid, readAscii } from "./ascii.js";
import { readBil } from "./bil.js";
import { systemOfText } from "./coordinates/projection.js";
import { combined } from "./coordinates/system.js";
import { refuseUnsupported } from "./unsupported.js";
import { scalingOfAuxFile } from "./gdal-metadata.js";
import { looksLikeHgt, readHgt } from "./hgt.js";
import type { HeightmapFormat, ReadContext } from "./options.js";
import { readPng } from "./png.js";
import { type Raster, refuse } from "./raster.js";
import { rawFormatOf, readRaw } from "./raw.js";
import { isTiff } from "./tiff/directory.js";
import { readTiff } from "./tiff/read-tiff.js";

// biome-ignore format: a table
const BY_EXTENSION = new Map<string, HeightmapFormat>([
  ["r8", "r8"], ["r16", "r16"], ["r32", "f32"], ["f32", "f32"], ["asc", "ascii"], ["hgt", "hgt"], ["bil", "bil"], ["bip", "bil"], ["bsq", "bil"],
]);

function formatOf(
  bytes: Uint8Array,
  { fileName = "", header, columns, byteOrder, range, notes }: ReadContext,
): HeightmapFormat {
  if (hasPngSignature(bytes)) return "png";
  if (isTiff(bytes)) return "tiff";
  const extension = /\.(\w+)$/.exec(fileName)?.[1].toLowerCase() ?? "";
  if (extension === "hdr") refuse("The file is a header. Give the file that it describes.");
  if (isAsciiGrid(bytes)) return "ascii";
  if (header === undefined) refuseUnsupported(bytes, extension === "r8");
  const named = header === undefined ? BY_EXTENSION.get(extension) : "bil";
  // With a range, a .bil that has lost its header may be raw levels.
  if (named && !(named === "bil" && header === undefined && range)) return named;
  if (extension === "flt") notes.push("A .flt file's size and missing data are in its .hdr file, which was not given.");
  return !columns && byteOrder !== "little" && looksLikeHgt(bytes) ? "hgt" : rawFormatOf(bytes, columns);
}

function readAs(format: HeightmapFormat, bytes: Uint8Array, context: ReadContext): Raster {
  switch (format) {
    case "png":
    case "terrain-rgb":
    case "terrarium":
      if (!hasPngSignature(bytes)) refuse("The file is not a PNG.");
      return readPng(bytes, context.format && format, context);
    case "tiff":
      return readTiff(bytes, context);
    case "hgt":
      return readHgt(bytes, context);
    case "bil":
      return readBil(bytes, context);
    case "ascii":
      return readAscii(bytes, context);
    default:
      return readRaw(bytes, format, context);
  }
}

/** Applies the sidecar files. As in GDAL, they override what the heightmap itself says. */
function withSidecars(raster: Raster, context: ReadContext): Raster {
  const { projection, metadata } = context;
  return {
    ...raster,
    system: combined(projection === undefined ? {} : systemOfText(projection), raster.system),
    scaling: { ...raster.scaling, ...(metadata === undefined ? {} : scalingOfAuxFile(metadata, context)) },
  };
}

/** Tells a file's format, unless it is given, and reads its samples. */
export function readRaster(bytes: Uint8Array, context: ReadContext): Raster {
  if (bytes.length === 0) refuse("The file is empty.");
  const format = context.format ?? formatOf(bytes, context);
  try {
    return withSidecars(readAs(format, bytes, context), context);
  } catch (error) {
    // For a misnamed file, it helps more to say what it really is than what it lacks.
    if (error instanceof TerraneError && !isAsciiGrid(bytes)) refuseUnsupported(bytes);
    throw error;
  }
}
