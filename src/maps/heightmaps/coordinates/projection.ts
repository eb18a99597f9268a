// Coordinate systems as text: a .prj file, or the name that a GeoTIFF cites.
import { systemOfCode } from "./epsg.js";
import { type CoordinateSystem, combined } from "./system.js";
import { degreesIn, FOOT, metresIn } from "./units.js";
import { systemOfWkt } from "./wkt.js";

const WEB_MERCATOR = /(pseudo|web|world|visualisation)[\W_]+mercator|mercator_auxiliary|proj=webmerc|nadgrids=@null/i;
const DISTORTING =
  /equi(rectangular|distant.cyl)|plate.carr|sinusoidal|cylindrical.equal|equal.earth|miller|robinson|mollweide/i;
const FEET = /feet|foot|\(ft/i;

/** ArcInfo's lines, such as `Zunits FEET`, and PROJ's, such as `+vunits=ft`. */
function systemOfSettings(text: string): CoordinateSystem {
  const setting = (key: string): string | undefined => new RegExp(`\\b${key}[ \\t=]+([\\w.-]+)`, "i").exec(text)?.[1];
  const positive = (value: number): number | undefined => (value > 0 && Number.isFinite(value) ? value : undefined);
  // ArcInfo may give the number of units in a metre.
  const length = (word?: string): number | undefined => metresIn(word) ?? positive(1 / Number(word));
  const heightUnit = length(setting("[zv]units")) ?? positive(Number(setting("vto_meter")));
  if (/^(geographic|longlat|latlong)$/i.test(setting("proj(?:ection)?") ?? ""))
    return { cellUnit: "degrees", degreesPerUnit: degreesIn(setting("units")), heightUnit };
  return { cellUnit: length(setting("units")) ?? positive(Number(setting("to_meter"))), heightUnit };
}

/** A compound system is named "horizontal + vertical", and a unit in one part says nothing of the other. */
function systemOfName(text: string): CoordinateSystem {
  const [horizontal, vertical = ""] = text.split(/ \+ |\bZunits/i);
  return {
    cellUnit: FEET.test(horizontal) ? "feet" : /\bUTM\b/i.test(horizontal) ? "metres" : undefined,
    ...systemOfVerticalName(text.includes(" + ") ? vertical.split("|")[0] : ""),
  };
}

export function systemOfVerticalName(name: string): CoordinateSystem {
  return { heightUnit: FEET.test(name) ? FOOT : undefined, isDepth: /depth/i.test(name) || undefined };
}

/**
 * Reads a coordinate system from text. `coded` comes from an EPSG code. A full definition overrides it, and it
 * overrides a name.
 */
export function systemOfText(text: string, coded?: CoordinateSystem): CoordinateSystem {
  const codes = /^\s*EPSG:(\d+)(?:\+(?:EPSG:)?(\d+))?\s*$/i.exec(text)?.slice(1) ?? [];
  const wkt = systemOfWkt(text);
  const system = wkt
    ? combined(wkt, coded)
    : combined(coded, ...codes.map((code) => systemOfCode(Number(code))), systemOfSettings(text), systemOfName(text));
  if (system.cellUnit === "degrees") return system;
  if (WEB_MERCATOR.test(text)) return { ...system, cellUnit: "web-mercator" };
  return DISTORTING.test(text) ? { ...system, distorts: true } : system;
}
