import { describe } from "../../../options/validate.js";
import { TO_GEOTIFF } from "../foreign.js";
import type { Reading } from "../options.js";
import { type Raster, refuse } from "../raster.js";
import { possibleScaleOf } from "../samples.js";
import { toNumber } from "../text.js";
import { ONE_BAND, readBands } from "./bands.js";
import { type Directory, isTiff, readDirectories } from "./directory.js";
import { georeferenceOf } from "./georeference.js";

const [WHITE_IS_ZERO, BLACK_IS_ZERO, RGB] = [0, 1, 2];
/** Kinds of image that follow the first. */
const [OVERVIEW, MASK] = [1, 4];

function noDataOf(image: Directory): number | undefined {
  const word = image.text("noData").trim();
  if (!word) return undefined;
  const mark = toNumber(word, "comma");
  if (Number.isNaN(mark) && !/nan|inf/i.test(word))
    refuse(`The TIFF's mark for missing data, ${describe(word)}, is not a number.`);
  return mark;
}

/** Reads a survey's heights from a GeoTIFF, or grey levels from a plain TIFF. */
export function readTiff(bytes: Uint8Array, reading: Reading): Raster {
  if (!isTiff(bytes)) refuse("The file is not a TIFF.");
  const [image, next] = readDirectories(bytes);
  const photometric = image.number("photometric") ?? BLACK_IS_ZERO;
  if (photometric > RGB) refuse(`The TIFF is a picture in a palette or in print colours, and not heights. ${ONE_BAND}`);
  if ((image.number("orientation") ?? 1) !== 1) refuse(`The TIFF is stored turned or mirrored. ${TO_GEOTIFF}`);
  const { columns, rows, type, bands } = readBands(bytes, image, noDataOf(image));
  const hasAlpha = bands.length > 1 && [1, 2].includes(image.numbers("extraSamples").at(-1) ?? 0);
  const masks = hasAlpha ? bands.splice(-1) : [];
  const [values, ...others] = bands;
  if (others.some((band) => band.some((value, i) => !Object.is(value, values[i]))))
    refuse(`The TIFF has ${bands.length} bands that differ, as a colour picture does. ${ONE_BAND}`);

  const nextKind = next?.number("subfileType") ?? 0;
  if (nextKind === MASK && next.number("width") === columns && next.number("height") === rows)
    masks.push(readBands(bytes, next).bands[0]);
  else if (next && !(nextKind & OVERVIEW)) reading.notes.push("The TIFF holds several images, and the first was read.");
  // Some tools write an alpha of zero throughout, and mean nothing by it.
  for (const mask of masks.filter((candidate) => candidate.some((value) => value > 0)))
    for (let i = 0; i < values.length; i++) if (!(mask[i] > 0)) values[i] = Number.NaN;

  const place = georeferenceOf(image, columns, rows, reading);
  const raster: Raster = { format: "tiff", values, columns, rows, ...place };
  const fullScale = possibleScaleOf(type);
  if (place.cells || place.vertical || !fullScale) return { ...raster, possibleScale: fullScale };
  if (fullScale > 255 && !reading.range && !reading.verticalScale)
    reading.notes.push(
      "The TIFF is not a GeoTIFF, and was taken as grey levels. If it holds metres, give a verticalScale of 1.",
    );
  if (photometric === WHITE_IS_ZERO) for (let i = 0; i < values.length; i++) values[i] = fullScale - values[i];
  return { ...raster, fullScale };
}
