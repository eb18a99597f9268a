// A band's scale, offset and unit as GDAL writes them: inside a TIFF, or in an .aux.xml file beside any format.
import { describe } from "../../options/validate.js";
import { metresIn } from "./coordinates/units.js";
import type { ReadContext } from "./options.js";
import type { Scaling } from "./raster.js";

/** The result has keys only for the facts that are given, so that it can be spread over another. */
function scalingOf(item: (name: string) => string | undefined, { verticalScale, notes }: ReadContext): Scaling {
  const name = item("unittype")?.trim();
  const unit = metresIn(name);
  if (name && !unit && !verticalScale)
    notes.push(`The heights' unit, ${describe(name)}, is not known. If they are not metres, give the verticalScale.`);
  const scaling: Scaling = unit ? { unit } : {};
  for (const key of ["scale", "offset"] as const) {
    const word = item(key);
    if (word !== undefined) scaling[key] = Number(word);
  }
  return scaling;
}

export function scalingOfTiffMetadata(xml: string, context: ReadContext): Scaling {
  const sample = (context.band ?? 1) - 1;
  const items = xml.split("<Item").filter((item) => item.includes(`sample="${sample}"`));
  const item = (role: string): string | undefined =>
    items.find((text) => text.includes(`role="${role}"`))?.match(/>([^<]+)</)?.[1];
  return scalingOf(item, context);
}

export function scalingOfAuxFile(xml: string, context: ReadContext): Scaling {
  if (!xml.includes("<PAMDataset")) context.notes.push("The metadata is not an .aux.xml file, and was passed over.");
  const band = xml.split("<PAMRasterBand").find((text) => text.trimStart().startsWith(`band="${context.band ?? 1}"`));
  return scalingOf((name) => new RegExp(`<${name}>([^<]+)<`, "i").exec(band ?? "")?.[1], context);
}
