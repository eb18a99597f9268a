import { describe } from "../../../options/validate.js";
import { chooseBand } from "../choose-band.js";
import { TO_GEOTIFF } from "../unsupported.js";
import type { ReadContext } from "../options.js";
import { checkSides, isScaled, type Raster, refuse } from "../raster.js";
import { possibleScaleOf } from "../samples.js";
import { isMissingWord, toNumber } from "../text.js";
import { readBand, sampleTypeOf } from "./bands.js";
import { type Directory, isTiff, readDirectories } from "./directory.js";
import { georeferenceOf } from "./georeference.js";

const WHITE_IS_ZERO = 0;
const BLACK_IS_ZERO = 1;
const RGB = 2;
/** The subfile type of a smaller copy of the first image. */
const OVERVIEW = 1;
/** The subfile type of a mask for the first image. */
const MASK = 4;

function noDataOf(image: Directory): number | undefined {
  const word = image.text("noData").trim();
  if (!word) return undefined;
  const mark = toNumber(word, "comma");
  if (Number.isNaN(mark) && !isMissingWord(word))
    refuse(`The TIFF's mark for missing data, ${describe(word)}, is not a number.`);
  return mark;
}

/** Reads a survey's heights from a GeoTIFF, or grey levels from a plain TIFF. */
export function readTiff(bytes: Uint8Array, context: ReadContext): Raster {
  if (!isTiff(bytes)) refuse("The file is not a TIFF.");
  const [image, next] = readDirectories(bytes);
  const photometric = image.number("photometric") ?? BLACK_IS_ZERO;
  if (photometric > RGB)
    refuse(
      `The TIFF is a picture in a palette or in print colours, and not heights. If one band holds heights, pick it with GDAL: gdal_translate -b 1 -colorinterp gray FILE out.tif`,
    );
  if ((image.number("orientation") ?? 1) !== 1) refuse(`The TIFF is stored turned or mirrored. ${TO_GEOTIFF}`);
  const columns = image.number("width") ?? 0;
  const rows = image.number("height") ?? 0;
  checkSides(columns, rows);
  const count = image.number("bands") ?? 1;
  const noData = noDataOf(image);
  const bandAt = (band: number): Float32Array => readBand(bytes, image, band, context, noData);
  const hasAlpha = count > 1 && [1, 2].includes(image.numbers("extraSamples").at(-1) ?? 0) && context.band !== count;
  const values = chooseBand(hasAlpha && !context.band ? count - 1 : count, bandAt, context);
  const masks = hasAlpha ? [bandAt(count - 1)] : [];

  const nextKind = next?.number("subfileType") ?? 0;
  if (nextKind === MASK && next.number("width") === columns && next.number("height") === rows)
    masks.push(readBand(bytes, next, 0, context));
  else if (next && !(nextKind & OVERVIEW)) context.notes.push("The TIFF holds several images, and the first was read.");
  // Some tools write an alpha of zero throughout, and mean nothing by it.
  for (const mask of masks.filter((candidate) => candidate.some((value) => value > 0)))
    for (let i = 0; i < values.length; i++) if (!(mask[i] > 0)) values[i] = Number.NaN;

  const place = georeferenceOf(image, columns, rows, context);
  const raster: Raster = { format: "tiff", values, columns, rows, ...place };
  const fullScale = possibleScaleOf(sampleTypeOf(image));
  if (place.cells || isScaled(place.scaling) || place.system?.heightUnit || !fullScale)
    return { ...raster, possibleScale: fullScale };
  if (fullScale > 255 && !context.range && !context.verticalScale)
    context.notes.push(
      "The TIFF is not a GeoTIFF, and was taken as grey levels. If it holds metres, give a verticalScale of 1.",
    );
  if (photometric === WHITE_IS_ZERO) for (let i = 0; i < values.length; i++) values[i] = fullScale - values[i];
  return { ...raster, fullScale };
}
