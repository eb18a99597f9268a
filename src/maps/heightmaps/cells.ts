// How large a file's cells are on the ground.
import type { CellUnit, Reading } from "./options.js";
import { type Cells, type Raster, refuse } from "./raster.js";

export const FOOT = 0.3048;
/** Of WGS 84, in metres. */
const EQUATORIAL_RADIUS = 6378137;
const ECCENTRICITY_SQUARED = 0.00669438;
const RADIANS = Math.PI / 180;
/** Unlabelled cells smaller than this are in degrees: few surveys are as fine in metres. */
const LEAST_METRES = 0.02;
/** How far the scale at a map's edge may differ from that in its middle before it is remarked on. */
const NOTABLE_STRETCH = 0.05;

/** The unit of a coordinate system, from its well-known text, ESRI's older form of that, or its name. */
export function unitOfProjection(text: string, notes: string[]): Cells["unit"] {
  if (/^\s*GEO[GD](CS|CRS)\b|^\s*Projection\s+GEOGRAPHIC/i.test(text)) return "degrees";
  if (/(pseudo|web|world|visualisation)[\W_]+mercator|mercator_auxiliary/i.test(text)) return "web-mercator";
  if (/equi(rectangular|distant.cyl)|plate.carr|sinusoidal|cylindrical.equal|miller|robinson|mollweide/i.test(text))
    notes.push("Its projection distorts the land. For the true shape: gdalwarp -t_srs EPSG:4326 FILE out.tif");
  // The heights' unit follows the cells'.
  const horizontal = text.split(/VERT_?(?:CS|CRS)|Zunits/i)[0];
  const factor = [...horizontal.matchAll(/UNIT\s*\[\s*"[^"]*"\s*,\s*([\d.]+)/gi)].at(-1)?.[1];
  if (/PROJ(CS|CRS)/i.test(horizontal) && Number(factor) > 0) return Number(factor);
  if (/feet|foot|\(ft/i.test(horizontal)) return "feet";
  return /Units\s+METERS|\bUTM\b/i.test(horizontal) ? "metres" : undefined;
}

/** A web map's tile is placed by the zoom, column and row that end its name. */
export function cellsOfMapTile(fileName = "", columns: number, rows: number, notes: string[]): Cells | undefined {
  const match = /(?:^|\D)(\d\d?)[-_/\\](\d+)[-_/\\](\d+)(?:@\dx)?\.\w+$/.exec(fileName);
  const [zoom, x, y] = match?.slice(1).map(Number) ?? [];
  if (!match || zoom > 24 || Math.max(x, y) >= 2 ** zoom || columns !== rows) return undefined;
  notes.push(`By its name, this was taken as the map tile at zoom ${zoom}, column ${x} and row ${y} from the north.`);
  const side = (2 * Math.PI * EQUATORIAL_RADIUS) / 2 ** zoom;
  const middle = { x: (x + 0.5 - 2 ** zoom / 2) * side, y: (2 ** zoom / 2 - y - 0.5) * side };
  return { width: side / columns, height: side / rows, middle, unit: "web-mercator" };
}

function guessUnit({ width, height, middle }: Cells, { columns, rows }: Raster, notes: string[]): CellUnit {
  const { x, y } = middle ?? { x: 0, y: 0 };
  const fitsGlobe =
    Math.abs(x) + ((columns - 1) * width) / 2 <= 360.01 && Math.abs(y) + ((rows - 1) * height) / 2 <= 90.01;
  if (!fitsGlobe || height > 1) return "metres";
  const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 0.01;
  // Such as 0.0416667: round in minutes of arc, and not in millimetres.
  const isDegrees = height < LEAST_METRES || (isWhole(120 * height) && !isWhole(1000 * height));
  const [unit, other] = isDegrees ? (["degrees", "metres"] as const) : (["metres", "degrees"] as const);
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
export function groundCellOf(raster: Raster, { cellUnit, projection, notes }: Reading): GroundCell | undefined {
  const { cells, rows } = raster;
  if (!cells) return undefined;
  const { width, height, middle } = cells;
  if (![width, height].every((side) => side > 0 && side < 1e8)) {
    notes.push(`The file's cells are ${width} by ${height}, which gives no size.`);
    return undefined;
  }
  const stated = projection === undefined ? cells.unit : unitOfProjection(projection, notes);
  if (projection !== undefined && !stated && !cellUnit)
    notes.push("The projection names no unit that is known, and was passed over. The cellUnit takes its place.");
  const unit = cellUnit ?? stated ?? guessUnit(cells, raster, notes);
  if (unit !== "degrees" && unit !== "web-mercator") {
    const metres = unit === "metres" ? 1 : unit === "feet" ? FOOT : unit;
    return { east: width * metres, north: height * metres, isInFeet: Math.abs(metres - FOOT) < 1e-4 };
  }
  if (!middle) {
    notes.push(`The cells are in ${unit}, and the file gives no latitude, so its size and shape are not known.`);
    return undefined;
  }
  if (!(Math.abs(middle.y) < (unit === "degrees" ? 90 : Math.PI * EQUATORIAL_RADIUS)))
    refuse(`Read in ${unit}, the map's middle is at ${middle.y}, which is off the globe. Check the cellUnit.`);
  const [east, north] = metresPerUnit(unit, middle.y);
  const stretch = 1 - metresPerUnit(unit, Math.abs(middle.y) + ((rows - 1) * height) / 2)[0] / east;
  if (stretch > NOTABLE_STRETCH)
    notes.push(
      `The scale is that of the map's middle. Its poleward edge is truly ${Math.round(100 * stretch)}% shorter.`,
    );
  const planet = unit === "degrees" && cells.radius && cells.radius > 0 ? cells.radius / EQUATORIAL_RADIUS : 1;
  return { east: planet * width * east, north: planet * height * north, isInFeet: false };
}
