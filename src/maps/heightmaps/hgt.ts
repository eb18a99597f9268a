import type { ReadContext } from "./options.js";
import { type Raster, refuse } from "./raster.js";
import { readRaw } from "./raw.js";
import { couldBeSignedMetres } from "./samples.js";

/** Samples a side, at three seconds of arc and at one. */
const SRTM_SIDES = [1201, 3601];

/**
 * Tests the length, and that every sample is a height on Earth. Grey levels or little-endian samples would not all
 * pass.
 */
export function looksLikeHgt(bytes: Uint8Array): boolean {
  return SRTM_SIDES.some((side) => bytes.length === 2 * side * side) && couldBeSignedMetres(bytes, "big");
}

/** An SRTM tile is one degree square, and its name gives its south-west corner. */
export function readHgt(bytes: Uint8Array, context: ReadContext): Raster {
  // Tiles at other spacings are a whole number of half seconds apart.
  const side = Math.sqrt(bytes.length / 2);
  if (!context.columns && !(Number.isInteger(side) && 7200 % (side - 1) === 0))
    refuse(`The file has ${bytes.length} bytes, and an SRTM tile has 2884802 or 25934402. It may be cut off.`);
  const raster = readRaw(bytes, "i16", { ...context, byteOrder: context.byteOrder ?? "big" });
  const corner = /([NS])([0-8]\d|90)_?([EW])(\d{3})[^/\\]*$/i.exec(context.fileName ?? "");
  if (!corner) {
    context.notes.push("This was read as an SRTM tile. Its size and shape need its fileName, such as N44W072.hgt.");
    return { ...raster, format: "hgt" };
  }
  const [y, x] = [1, 3].map((k) => (/[SW]/i.test(corner[k]) ? -1 : 1) * Number(corner[k + 1]) + 0.5);
  const width = 1 / (raster.columns - 1);
  const height = 1 / (raster.rows - 1);
  return { ...raster, format: "hgt", cells: { width, height, middle: { x, y } }, system: { cellUnit: "degrees" } };
}
