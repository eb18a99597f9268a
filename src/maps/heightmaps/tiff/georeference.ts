// What makes a TIFF a GeoTIFF: where its cells lie, and what they and its heights are measured in.
import { systemOfCode } from "../coordinates/epsg.js";
import { DEGREES_IN, METRES_IN } from "../coordinates/epsg-table.js";
import { systemOfText, systemOfVerticalName } from "../coordinates/projection.js";
import { type CoordinateSystem, combined, horizontalPart, verticalPart } from "../coordinates/system.js";
import { inDegrees } from "../coordinates/units.js";
import { scalingOfTiffMetadata } from "../gdal-metadata.js";
import type { ReadContext } from "../options.js";
import { type Raster, refuse, type Scaling } from "../raster.js";
import type { Directory } from "./directory.js";

// biome-ignore format: a table
const KEYS = {
  model: 1024, rasterType: 1025, geographic: 2048, angularUnit: 2054, angularUnitSize: 2055, radius: 2057, projected: 3072, method: 3075,
  linearUnit: 3076, linearUnitSize: 3077, parallel: 3078, verticalSystem: 4096, verticalName: 4097, verticalUnit: 4099,
};
type Key = keyof typeof KEYS;

interface GeoKeys {
  number(key: Key): number | undefined;
  text(key: Key): string;
}

const GEO_DOUBLES_TAG = 34736;
const PROJECTED = 1;
const GEOGRAPHIC = 2;
const PIXEL_IS_POINT = 2;
const MERCATOR_METHOD = 7;
const USER_DEFINED = 32767;
/** Up to here, GeoTIFF 1.0 has vertical codes of its own, which name no unit. */
const LAST_DATUM_CODE = 5199;

function geoKeysOf(image: Directory): GeoKeys {
  const list = image.numbers("geoKeys");
  const entryOf = (key: Key): number[] => {
    const start = list.findIndex((id, i) => i > 0 && i % 4 === 0 && id === KEYS[key]);
    return start < 0 ? [] : list.slice(start + 1, start + 4);
  };
  return {
    number(key) {
      const [tag, , value] = entryOf(key);
      return tag === GEO_DOUBLES_TAG ? image.numbers("geoDoubles")[value] : value;
    },
    text(key) {
      const [, length = 0, start = 0] = entryOf(key);
      return image.text("geoText").slice(start, start + length);
    },
  };
}

function geographicOf(keys: GeoKeys, { cellUnit }: ReadContext): CoordinateSystem {
  const unit = keys.number("angularUnit");
  const radians = keys.number("angularUnitSize");
  const degreesPerUnit =
    unit === undefined
      ? (systemOfCode(keys.number("geographic")).degreesPerUnit ?? 1)
      : (DEGREES_IN[unit] ?? (radians && inDegrees(radians)));
  if (!degreesPerUnit && !cellUnit)
    refuse(
      "The GeoTIFF's cells are angles, in a unit that is not known. Convert it with GDAL: gdalwarp -t_srs EPSG:4326 FILE out.tif",
    );
  return { cellUnit: "degrees", degreesPerUnit };
}

function projectedOf(keys: GeoKeys, cited: CoordinateSystem, { cellUnit, notes }: ReadContext): CoordinateSystem {
  if (cited.cellUnit === "web-mercator" || (keys.number("method") === MERCATOR_METHOD && !keys.number("parallel")))
    return { cellUnit: "web-mercator" };
  // A projected system's citation may hold the text of the geographic one that it is based on.
  const isProjected = keys.number("model") === PROJECTED;
  const citedUnit = isProjected && cited.cellUnit === "degrees" ? undefined : cited.cellUnit;
  const unit = METRES_IN[keys.number("linearUnit") ?? 0] ?? keys.number("linearUnitSize") ?? citedUnit;
  if (unit !== undefined || cellUnit || !isProjected) return { cellUnit: unit };
  notes.push(
    `The cells' unit is not named, and was taken as metres. If EPSG:${keys.number("projected") ?? 0} is in feet, give the cellUnit "feet".`,
  );
  return { cellUnit: "metres" };
}

function verticalOf(keys: GeoKeys, { verticalScale, notes }: ReadContext): CoordinateSystem {
  const code = keys.number("verticalSystem") ?? 0;
  const coded = verticalPart(systemOfCode(code));
  if (coded.heightUnit) return { ...coded, isDepth: coded.isDepth ?? false };
  if (code > LAST_DATUM_CODE && code < USER_DEFINED && !keys.number("verticalUnit") && !verticalScale)
    notes.push(`The heights' system, EPSG:${code}, is not known. If they are not metres, give the verticalScale.`);
  return systemOfVerticalName(keys.text("verticalName"));
}

/** With a vertical system, a band's scale and offset are stored as the third axis of the map. Without one, that axis is unused. */
function scalingOfThirdAxis(image: Directory, keys: GeoKeys): Scaling {
  const scale = image.numbers("pixelScale").at(2);
  const [, , level = 0, , , height = 0] = image.numbers("tiePoints");
  const hasVertical = keys.number("verticalSystem") || keys.number("verticalUnit");
  return scale && hasVertical && (image.number("bands") ?? 1) === 1 ? { scale, offset: height - level * scale } : {};
}

/** The steps on the map from one column to the next and from one row to the next, and the first sample's corner. */
function axesOf(image: Directory): Record<"across" | "down" | "origin", number[]> | undefined {
  const matrix = image.numbers("transformation");
  const scale = image.numbers("pixelScale");
  const tie = image.numbers("tiePoints");
  if (matrix.length === 16)
    return { across: [matrix[0], matrix[4]], down: [matrix[1], matrix[5]], origin: [matrix[3], matrix[7]] };
  if (scale.length < 2) return undefined;
  const origin = tie.length >= 6 ? [tie[3] - tie[0] * scale[0], tie[4] + tie[1] * scale[1]] : [];
  return { across: [scale[0], 0], down: [0, -scale[1]], origin };
}

export function georeferenceOf(
  image: Directory,
  columns: number,
  rows: number,
  context: ReadContext,
): Pick<Raster, "cells" | "system" | "scaling" | "isSouthFirst"> {
  const keys = geoKeysOf(image);
  const scaling = {
    unit: METRES_IN[keys.number("verticalUnit") ?? 0],
    ...scalingOfThirdAxis(image, keys),
    ...scalingOfTiffMetadata(image.text("metadata"), context),
  };
  const citations = image.text("geoText").replace(keys.text("verticalName"), "");
  const cited = systemOfText(citations, horizontalPart(systemOfCode(keys.number("projected"))));
  const vertical = combined(verticalOf(keys, context), verticalPart(cited));
  const axes = axesOf(image);
  if (!axes) return { scaling, system: vertical };

  const { across, down, origin } = axes;
  if (across[0] < 0 || across[1] !== 0 || down[0] !== 0)
    context.notes.push("The GeoTIFF is turned from north, and was read along its own rows.");
  const inset = keys.number("rasterType") === PIXEL_IS_POINT ? 1 : 0;
  const [x, y] = origin.map((start, k) => start + (across[k] * (columns - inset) + down[k] * (rows - inset)) / 2);
  const middle = origin.length > 0 ? { x, y } : undefined;
  const horizontal =
    keys.number("model") === GEOGRAPHIC
      ? geographicOf(keys, context)
      : combined(projectedOf(keys, cited, context), horizontalPart(cited));
  return {
    cells: { width: Math.hypot(...across), height: Math.hypot(...down), middle },
    system: combined({ radius: keys.number("radius") }, horizontal, vertical),
    scaling,
    isSouthFirst: across[0] * down[1] - across[1] * down[0] > 0,
  };
}
