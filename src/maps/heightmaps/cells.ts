// How large a file's cells are on the ground.
import { EQUATORIAL_RADIUS, FOOT, RADIANS } from "./coordinates/units.js";
import type { CellUnit, ReadContext } from "./options.js";
import { type Cells, type Raster, refuse } from "./raster.js";

/** That of the WGS 84 ellipsoid. */
const ECCENTRICITY_SQUARED = 0.00669438;
/** Unlabelled cells smaller than this are in degrees: few surveys are as fine in metres. */
const MIN_METRES = 0.02;
/** Little real land has more relief than this many times its length. */
const DOUBTFUL_STEEPNESS = 2;
/** No real land has more relief than this many times its length. */
const IMPOSSIBLE_STEEPNESS = 10;
/** How far the scale at a map's edge may differ from that in its middle before it is remarked on. */
const NOTABLE_STRETCH = 0.05;

/** A web map's tile is placed by the zoom, column and row that end its name. */
export function placeOfMapTile(
  fileName = "",
  columns: number,
  rows: number,
  notes: string[],
): Pick<Raster, "cells" | "system"> {
  const match = /(?:^|\D)(\d\d?)[-_/\\](\d+)[-_/\\](\d+)(?:@\dx)?\.\w+$/.exec(fileName);
  const [zoom, x, y] = match?.slice(1).map(Number) ?? [];
  if (!match || zoom > 24 || Math.max(x, y) >= 2 ** zoom || columns !== rows) return {};
  notes.push(`By its name, this was taken as the map tile at zoom ${zoom}, column ${x} and row ${y} from the north.`);
  const side = (2 * Math.PI * EQUATORIAL_RADIUS) / 2 ** zoom;
  const middle = { x: (x + 0.5 - 2 ** zoom / 2) * side, y: (2 ** zoom / 2 - y - 0.5) * side };
  return { cells: { width: side / columns, height: side / rows, middle }, system: { cellUnit: "web-mercator" } };
}

/** `relief` is in metres. */
function guessUnit(
  { width, height, middle }: Cells,
  { columns, rows }: Raster,
  relief: number,
  notes: string[],
): CellUnit {
  const { x, y } = middle ?? { x: 0, y: 0 };
  const across = (columns - 1) * width;
  const along = (rows - 1) * height;
  if (!(Math.abs(x) + across / 2 <= 360.01 && Math.abs(y) + along / 2 <= 90.01)) return "metres";
  // A corner at the origin is no sign of a longitude and a latitude, and made-up maps are often steep.
  const isPlaced = middle && (Math.abs(x - across / 2) > width || Math.abs(y - along / 2) > height);
  const length = Math.max(across, along);
  const steepness = isPlaced ? relief / length : 0;
  if (height > 1 && steepness <= IMPOSSIBLE_STEEPNESS) return "metres";
  const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 0.01;
  // Such as 0.0416667: round in minutes of arc, and not in millimetres.
  const isArc = isWhole(120 * height) && !isWhole(1000 * height);
  const isDegrees = height < 1 && (height < MIN_METRES || isArc || steepness > IMPOSSIBLE_STEEPNESS);
  if (!isDegrees && height < 1 && steepness > DOUBTFUL_STEEPNESS)
    refuse(
      `The cells of ${height} have no unit. In metres, the map is ${Number(length.toPrecision(3))} m long with ${Number(relief.toPrecision(3))} m of relief, and its corner could be a longitude and a latitude. Give the cellUnit: "degrees" or "metres".`,
    );
  const unit = isDegrees ? "degrees" : "metres";
  const other = isDegrees ? "metres" : "degrees";
  notes.push(`The cells of ${height} have no unit, and were taken as ${unit}. If not, give the cellUnit "${other}".`);
  return unit;
}

/** Metres east and north for one unit of the map, at a distance `y` from the equator. */
function metresPerUnit(unit: "degrees" | "web-mercator", y: number): [east: number, north: number] {
  if (unit === "web-mercator") return [1 / Math.cosh(y / EQUATORIAL_RADIUS), 1 / Math.cosh(y / EQUATORIAL_RADIUS)];
  const squash = 1 - ECCENTRICITY_SQUARED * Math.sin(y * RADIANS) ** 2;
  const degree = (RADIANS * EQUATORIAL_RADIUS) / Math.sqrt(squash);
  return [degree * Math.cos(y * RADIANS), (degree * (1 - ECCENTRICITY_SQUARED)) / squash];
}

export interface GroundCell {
  /** Metres. */
  east: number;
  north: number;
  isInFeet: boolean;
}

/** The size of a cell in the middle of the map, if the file tells it. */
export function groundCellOf(
  raster: Raster,
  relief: number,
  { cellUnit, projection, notes }: ReadContext,
): GroundCell | undefined {
  const { cells, rows, system = {} } = raster;
  if (!cells) return undefined;
  const { width, height, middle } = cells;
  if (![width, height].every((side) => side > 0 && side < 1e8)) {
    notes.push(`The file's cells are ${width} by ${height}, which gives no size.`);
    return undefined;
  }
  if (projection !== undefined && !system.cellUnit && !cellUnit)
    notes.push("The projection names no unit that is known, and was passed over. The cellUnit takes its place.");
  if (system.distorts)
    notes.push("Its projection distorts the land. For the true shape: gdalwarp -t_srs EPSG:4326 FILE out.tif");
  const unit = cellUnit ?? system.cellUnit ?? guessUnit(cells, raster, relief, notes);
  if (unit !== "degrees" && unit !== "web-mercator") {
    const metres = unit === "metres" ? 1 : unit === "feet" ? FOOT : unit;
    return { east: width * metres, north: height * metres, isInFeet: Math.abs(metres - FOOT) < 1e-4 };
  }
  if (!middle) {
    notes.push(`The cells are in ${unit}, and the file gives no latitude, so its size and shape are not known.`);
    return undefined;
  }
  const factor = unit === "degrees" && !cellUnit ? (system.degreesPerUnit ?? 1) : 1;
  const y = factor * middle.y;
  if (!(Math.abs(y) < (unit === "degrees" ? 90 : Math.PI * EQUATORIAL_RADIUS)))
    refuse(`Read in ${unit}, the map's middle is at ${y}, which is off the globe. Check the cellUnit.`);
  const [east, north] = metresPerUnit(unit, y);
  const stretch = 1 - metresPerUnit(unit, Math.abs(y) + (factor * (rows - 1) * height) / 2)[0] / east;
  if (stretch > NOTABLE_STRETCH)
    notes.push(
      `The scale is that of the map's middle. Its poleward edge is truly ${Math.round(100 * stretch)}% shorter.`,
    );
  const planet = unit === "degrees" && system.radius && system.radius > 0 ? system.radius / EQUATORIAL_RADIUS : 1;
  return { east: factor * planet * width * east, north: factor * planet * height * north, isInFeet: false };
}
