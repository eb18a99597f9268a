// Recognises files that are not supported, so that the error can name the format and say how to convert it.
import { describe } from "../../options/validate.js";
import { isText } from "./is-text.js";
import { refuse } from "./raster.js";
import { decodeText } from "./text.js";

export const TO_GEOTIFF = "Convert it with GDAL: gdal_translate FILE out.tif";
const TO_PNG = "Save it as a PNG in an image editor, or with ImageMagick: magick FILE out.png";
const UNPACK = "Unpack it, and give the heightmap that is inside.";

/** Formats by their first bytes, written with one character for each byte. */
// biome-ignore format: a table
const BY_START: [starts: string[], name: string, advice: string][] = [
  [["\xdb", "\xe0", "\xe1", "\xe2", "\xed", "\xee", "\xfe"].map((mark) => `\xff\xd8\xff${mark}`), "a JPEG", `Its compression adds ripples, so look for the original. ${TO_PNG}`],
  [["v/1\x01"], "an OpenEXR image", "Save it as a 32-bit TIFF in an image editor, or with OpenImageIO: oiiotool FILE --ch 0 -d float -o out.tif"],
  [["RIFF"], "a WebP", TO_PNG], [["GIF87a", "GIF89a"], "a GIF", TO_PNG], [["8BPS"], "a Photoshop document", TO_PNG], [["DDS "], "a DDS texture", TO_PNG],
  [["\0\0\0\x0cjP"], "a JPEG 2000 image", TO_GEOTIFF], [["EHFA_HEADER"], "an ERDAS image", TO_GEOTIFF], [["UHL1"], "a DTED tile", TO_GEOTIFF],
  [["CDF\x01", "CDF\x02", "\x89HDF"], "NetCDF or HDF", TO_GEOTIFF], [["DSAA", "DSBB", "DSRB"], "a Surfer grid", TO_GEOTIFF],
  [["LASF"], "a LAS point cloud", "Make a GeoTIFF of it with PDAL or QGIS."],
  [["PK\x03\x04"], "a zip archive", UNPACK], [["\x1f\x8b\x08"], "gzipped", UNPACK], [["7z\xbc\xaf"], "a 7z archive", UNPACK],
  [["<!DOCTYPE", "<!doctype", "<html", "<?xml"], "a web page or XML", "Its download may have failed: check the address."],
  [["version https://git-lfs"], "a Git LFS pointer", "Fetch the file itself: git lfs pull"],
];

/** Recognises BMP and TGA. Their signatures are short or absent, so the rest of the header must fit too. */
function oldImageKind(bytes: Uint8Array): string | undefined {
  if (bytes.length < 20) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (view.getUint16(0) === 0x424d && [12, 40, 52, 56, 64, 108, 124].includes(view.getUint32(14, true))) return "a BMP";
  if (String.fromCharCode(...bytes.subarray(-18, -2)) === "TRUEVISION-XFILE") return "a TGA";
  const [idLength, hasPalette, type] = bytes;
  const pixelBytes = (view.getUint16(12, true) * view.getUint16(14, true) * bytes[16]) / 8;
  const start = 18 + idLength + (view.getUint16(5, true) * bytes[7]) / 8;
  const isTargaHeader = hasPalette === Number(type % 8 === 1) && [8, 16, 24, 32].includes(bytes[16]) && pixelBytes > 0;
  const isPlain = type >= 1 && type <= 3 && start + pixelBytes === bytes.length;
  const isPacked = type >= 9 && type <= 11 && view.getUint32(8) === 0 && (hasPalette === 1 || view.getUint32(3) === 0);
  return isTargaHeader && (isPlain || isPacked) ? "a TGA" : undefined;
}

function refuseTable(text: string): void {
  const rows = text
    .split(/[\r\n]+/)
    .filter((line) => /^[-+\d\s.,;|"eE]+$/.test(line) && /\d/.test(line))
    .map((line) => line.trim().split(/\d[\s;|]+[-\d]/.test(line) ? /[\s;|]+/ : /[\s,;|]+/).length);
  if (rows.length < 2 || rows[0] < 2) return;
  if (rows[0] === 3)
    refuse(
      "The file is a list of points (XYZ or CSV), and not a grid. Make a GeoTIFF of it with GDAL: gdal_translate FILE out.tif if they are evenly spaced, or else gdal_grid.",
    );
  refuse(
    `The file is a table of numbers (CSV) with no header. If they are heights, make it an ESRI ASCII grid: put the lines "ncols ${rows[0]}", "nrows" with its count of rows, and "cellsize" with the metres between samples above them.`,
  );
}

/** Throws if the file is of a kind that is known and not read. */
export function refuseUnsupported(bytes: Uint8Array, isNamed8Bit = false): void {
  const opening = String.fromCharCode(...bytes.subarray(0, 32));
  const known = BY_START.find(([starts]) => starts.some((start) => opening.startsWith(start)));
  const name = known?.[1] ?? oldImageKind(bytes);
  if (name) refuse(`The file is ${name}, which is not read. ${known?.[2] ?? TO_PNG}`);
  const head = bytes.subarray(0, 1 << 18);
  const text = decodeText(head);
  if (/[\0-\b\cN-\cY]/.test(text)) return;
  refuseTable(text);
  if (isText(text, head, isNamed8Bit))
    refuse(
      `The file is text, and not an ESRI ASCII grid, which starts with "ncols". It starts with ${describe(text.trim().slice(0, 30))}. If it is a grid of another kind, convert it with GDAL: gdal_translate FILE out.tif. If it is raw samples, give its format.`,
    );
}
