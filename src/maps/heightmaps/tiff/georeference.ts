// What makes a TIFF a GeoTIFF: where its cells lie, and what they and its heights are measured in.
import { describe } from "../../../options/validate.js";
import { FOOT, unitOfProjection } from "../cells.js";
import type { Reading } from "../options.js";
import { type Cells, type Raster, refuse } from "../raster.js";
import type { Directory } from "./directory.js";

// biome-ignore format: a table
const KEYS = {
  model: 1024, rasterType: 1025, angularUnit: 2054, radius: 2057, projected: 3072, method: 3075, linearUnit: 3076, linearUnitSize: 3077,
  parallel: 3078, verticalSystem: 4096, verticalUnit: 4099,
};
type GeoKeys = (key: keyof typeof KEYS) => number | undefined;

const GEO_DOUBLES_TAG = 34736;
const [PROJECTED, GEOGRAPHIC] = [1, 2];
const PIXEL_IS_POINT = 2;
const MERCATOR_METHOD = 7;
/** By their EPSG codes. */
const METRES_IN: Record<number, number | undefined> = { 9001: 1, 9002: FOOT, 9003: 1200 / 3937, 9036: 1000 };
const DEGREES = [9102, 9122];
const MERCATORS = [3857, 3785, 3395];
const HEIGHTS_IN_FEET = [5702, 6360, 8228];
const UNIT_NAMES: [RegExp, number][] = [
  [/^(m|met(re|er)s?)$/i, 1],
  [/^(us[ _-]?)?(survey[ _])?(ft|foot|feet)([ _]?us)?$/i, FOOT],
  [/^(dm|decimet(re|er)s?)$/i, 0.1],
  [/^(cm|centimet(re|er)s?)$/i, 0.01],
  [/^(mm|millimet(re|er)s?)$/i, 0.001],
];

function geoKeysOf(image: Directory): GeoKeys {
  const [list, doubles] = [image.numbers("geoKeys"), image.numbers("geoDoubles")];
  return (key) => {
    const start = list.findIndex((id, i) => i > 0 && i % 4 === 0 && id === KEYS[key]);
    if (start < 0) return undefined;
    return list[start + 1] === GEO_DOUBLES_TAG ? doubles[list[start + 3]] : list[start + 3];
  };
}

function cellUnitOf(image: Directory, key: GeoKeys, { cellUnit, notes }: Reading): Cells["unit"] {
  if (cellUnit) return cellUnit;
  if (key("model") === GEOGRAPHIC) {
    if (DEGREES.includes(key("angularUnit") ?? DEGREES[0])) return "degrees";
    refuse(
      "The GeoTIFF's cells are angles, and not in degrees. Convert it with GDAL: gdalwarp -t_srs EPSG:4326 FILE out.tif",
    );
  }
  const named = unitOfProjection(image.text("geoText"), notes);
  const code = key("projected") ?? 0;
  const isMercator = MERCATORS.includes(code) || (key("method") === MERCATOR_METHOD && !key("parallel"));
  if (isMercator || named === "web-mercator") return "web-mercator";
  const isUtm = code > 32600 && code <= 32760;
  const unit = METRES_IN[key("linearUnit") ?? 0] ?? key("linearUnitSize") ?? named ?? (isUtm ? "metres" : undefined);
  if (unit !== undefined || key("model") !== PROJECTED) return unit;
  notes.push(
    `The cells' unit is not named, and was taken as metres. If EPSG:${code} is in feet, give the cellUnit "feet".`,
  );
  return "metres";
}

/** The steps on the map from one column to the next and from one row to the next, and the first sample's corner. */
function axesOf(image: Directory): Record<"across" | "down" | "origin", number[]> | undefined {
  const [matrix, scale, tie] = [
    image.numbers("transformation"),
    image.numbers("pixelScale"),
    image.numbers("tiePoints"),
  ];
  if (matrix.length === 16)
    return { across: [matrix[0], matrix[4]], down: [matrix[1], matrix[5]], origin: [matrix[3], matrix[7]] };
  if (scale.length < 2) return undefined;
  const origin = tie.length >= 6 ? [tie[3] - tie[0] * scale[0], tie[4] + tie[1] * scale[1]] : [];
  return { across: [scale[0], 0], down: [0, -scale[1]], origin };
}

function verticalOf(image: Directory, key: GeoKeys, { verticalScale, notes }: Reading): Raster["vertical"] {
  const item = (role: string): string | undefined =>
    new RegExp(`sample="0" role="${role}">([^<]+)<`).exec(image.text("metadata"))?.[1].trim();
  const [scale, offset, name] = [item("scale"), item("offset"), item("unittype")];
  const unit =
    UNIT_NAMES.find(([pattern]) => pattern.test(name ?? ""))?.[1] ??
    METRES_IN[key("verticalUnit") ?? 0] ??
    (HEIGHTS_IN_FEET.includes(key("verticalSystem") ?? 0) ? FOOT : undefined);
  if (name && !unit && !verticalScale)
    notes.push(`The heights' unit, ${describe(name)}, was taken as metres. If it is not, give the verticalScale.`);
  const vertical = { scale: Number(scale ?? 1) * (unit ?? 1), offset: Number(offset ?? 0) * (unit ?? 1) };
  if (!Number.isFinite(vertical.scale + vertical.offset))
    refuse("The TIFF is damaged: its heights' scale is not a number.");
  return unit || vertical.scale !== 1 || vertical.offset !== 0 ? vertical : undefined;
}

export function georeferenceOf(
  image: Directory,
  columns: number,
  rows: number,
  reading: Reading,
): Pick<Raster, "cells" | "vertical" | "isSouthFirst"> {
  const key = geoKeysOf(image);
  const [axes, vertical] = [axesOf(image), verticalOf(image, key, reading)];
  if (!axes) return { vertical };
  const { across, down, origin } = axes;
  if (across[0] < 0 || across[1] !== 0 || down[0] !== 0)
    reading.notes.push("The GeoTIFF is turned from north, and was read along its own rows.");
  const inset = key("rasterType") === PIXEL_IS_POINT ? 1 : 0;
  const [x, y] = origin.map((start, k) => start + (across[k] * (columns - inset) + down[k] * (rows - inset)) / 2);
  const middle = origin.length > 0 ? { x, y } : undefined;
  const cells = {
    width: Math.hypot(...across),
    height: Math.hypot(...down),
    middle,
    radius: key("radius"),
    unit: cellUnitOf(image, key, reading),
  };
  return { cells, vertical, isSouthFirst: across[0] * down[1] - across[1] * down[0] > 0 };
}
