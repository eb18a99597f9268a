import { describe } from "../../options/validate.js";
import { systemOfText } from "./coordinates/projection.js";
import { type CoordinateSystem, combined } from "./coordinates/system.js";
import { degreesIn, metresIn } from "./coordinates/units.js";
import { TO_GEOTIFF } from "./unsupported.js";
import { Header } from "./header.js";
import { checkedStrides, INTERLEAVES, type Layout, readInterleaved } from "./interleaved.js";
import type { ByteOrder, ReadContext } from "./options.js";
import { checkSides, type Raster, refuse } from "./raster.js";
import { possibleScaleOf, type SampleType, sampleReader } from "./samples.js";
import { toNumber } from "./text.js";

const TYPES: Record<number, SampleType | undefined> = {
  1: { kind: "unsigned", bits: 8 },
  2: { kind: "signed", bits: 16 },
  3: { kind: "signed", bits: 32 },
  4: { kind: "float", bits: 32 },
  5: { kind: "float", bits: 64 },
  12: { kind: "unsigned", bits: 16 },
  13: { kind: "unsigned", bits: 32 },
};
const ORDERS: Record<string, ByteOrder> = { 0: "little", 1: "big" };

export const isEnviHeader = (text: string): boolean => /^\s*ENVI\b/i.test(text);

/** Lines of `key = value`. A value in braces may run over several, and a semicolon starts a remark. */
function parseHeader(text: string, { decimalMark }: ReadContext): Header {
  const words = new Map<string, string>();
  for (const [, key, list, word] of text.matchAll(/^([^=;\r\n]+)=(?:\s*\{([^}]*)\}?|(.*))/gm))
    words.set(key.trim().toLowerCase().replace(/\s+/g, " "), (list ?? word.split(";")[0]).trim());
  return new Header(words, decimalMark);
}

const listOf = (header: Header, key: string): string[] =>
  header.words
    .get(key)
    ?.split(",")
    .map((item) => item.trim()) ?? [];

function numberIn(header: Header, key: string, index: number): number {
  const value = toNumber(listOf(header, key)[index] ?? "", "point");
  if (!Number.isNaN(value)) return value;
  return refuse(`The header's ${key} is ${describe(header.words.get(key))}, whose item ${index + 1} must be a number.`);
}

/** The `map info` lists a projection, a pixel counted from 1, that pixel's place and its size, and then settings. */
function placeOf(header: Header, { columns, rows }: Layout, context: ReadContext): Partial<Raster> {
  const key = header.words.has("map info") ? "map info" : "pixel size";
  const items = listOf(header, key);
  const defined = systemOfText(header.words.get("coordinate system string") ?? "");
  if (items.length === 0) return { system: defined };
  const setting = (name: string): string | undefined =>
    items.map((item) => new RegExp(`^${name}\\s*=\\s*(.*)`, "i").exec(item)?.[1]).find(Boolean);
  const units = setting("units");
  const number = (index: number): number => numberIn(header, key, index);
  if (key === "pixel size")
    return { cells: { width: number(0), height: number(1) }, system: { cellUnit: metresIn(units) } };

  const [column, row, x, y, width, height] = [1, 2, 3, 4, 5, 6].map(number);
  // Decimal commas split each number in two, and so put numbers where words belong.
  if (items.slice(8).some((item) => /^\d+$/.test(item)))
    refuse(`The header's map info is ${describe(header.words.get(key))}. Its numbers must have decimal points.`);
  const rotation = Number(setting("rotation") ?? 0);
  // GDAL's mark for rows that run from the south.
  const isSouthFirst = Math.abs(rotation) === 180;
  if (rotation && !isSouthFirst) context.notes.push("The map is turned from north, and was read along its own rows.");
  const middle = {
    x: x + (columns / 2 + 1 - column) * width,
    y: y + (rows / 2 + 1 - row) * (isSouthFirst ? height : -height),
  };
  const listed: CoordinateSystem = /^geographic/i.test(items[0])
    ? { cellUnit: "degrees", degreesPerUnit: degreesIn(units) }
    : systemOfText(items[0]);
  const usual = /^arbitrary/i.test(items[0]) || units ? undefined : "metres";
  const stated = listed.cellUnit === "web-mercator" ? undefined : metresIn(units);
  return {
    cells: { width, height, middle },
    system: combined(defined, { cellUnit: stated }, listed, { cellUnit: usual }),
    isSouthFirst,
  };
}

/** Reads a file by ENVI's header. */
export function readEnvi(bytes: Uint8Array, text: string, context: ReadContext): Raster {
  const header = parseHeader(text, context);
  const needed = (key: string): number => header.number(key) ?? refuse(`The ENVI header has no "${key}".`);
  const columns = needed("samples");
  const rows = needed("lines");
  checkSides(columns, rows);
  const code = needed("data type");
  const type = TYPES[code] ?? refuse(`The header's data type is ${code}, which is not read. ${TO_GEOTIFF}`);
  const layout: Layout = {
    columns,
    rows,
    bands: header.number("bands") ?? 1,
    bits: type.bits,
    interleave: header.choice("interleave", INTERLEAVES) ?? "bsq",
    skipped: header.number("header offset") ?? 0,
  };
  const strides = checkedStrides(bytes.length, layout);
  const order =
    context.byteOrder ??
    header.choice("byte order", ORDERS) ??
    (type.bits === 8 ? "little" : refuse('The ENVI header has no "byte order". Give the byteOrder.'));
  const at = sampleReader(bytes.subarray(layout.skipped), type, order, header.noDataOf("data ignore value"));
  const values = readInterleaved(at, layout, strides, context);
  const ofBand = (key: string): number | undefined => {
    const count = listOf(header, key).length;
    if (count > 0 && count !== layout.bands)
      refuse(`The header's ${key} is ${describe(header.words.get(key))}, but must have one number for each band.`);
    return count > 0 ? numberIn(header, key, (context.band ?? 1) - 1) : undefined;
  };
  const scaling = { scale: ofBand("data gain values"), offset: ofBand("data offset values") };
  const place = placeOf(header, layout, context);
  return { format: "bil", values, columns, rows, possibleScale: possibleScaleOf(type), scaling, ...place };
}
