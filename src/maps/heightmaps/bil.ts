import { describe } from "../../options/validate.js";
import { isEnviHeader, readEnvi } from "./envi.js";
import { TO_GEOTIFF } from "./unsupported.js";
import { type Header, parseEsriHeader } from "./header.js";
import { checkedStrides, INTERLEAVES, type Layout, readInterleaved } from "./interleaved.js";
import type { ByteOrder, ReadContext } from "./options.js";
import { checkSides, type Raster, refuse } from "./raster.js";
import {
  couldBeSignedMetres,
  isReadable,
  likelyByteOrder,
  possibleScaleOf,
  type SampleType,
  sampleReader,
  implausibleShare,
} from "./samples.js";
import { lineAt } from "./text.js";

// biome-ignore format: a table
const KEYS = [
  "ncols", "nrows", "nbands", "nbits", "pixeltype", "byteorder", "layout", "interleaving", "skipbytes", "bandrowbytes",
  "totalrowbytes", "bandgapbytes", "nodata", "nodata_value", "ulxmap", "ulymap", "xdim", "ydim", "xllcorner", "yllcorner",
  "xllcenter", "yllcenter", "cellsize", "dx", "dy",
];
// biome-ignore format: a table
const ORDERS: Record<string, ByteOrder> = { i: "little", intel: "little", lsbfirst: "little", m: "big", motorola: "big", msbfirst: "big" };
const KINDS: Record<string, SampleType["kind"]> = { unsignedint: "unsigned", signedint: "signed", float: "float" };
/** Far above any real header. */
const MAX_HEADER_LENGTH = 1e5;

/** The format treats any line that starts with no key as a comment. One that looks like a misspelt key gets a note. */
function parseHeader(text: string, { decimalMark, notes }: ReadContext): Header {
  const known = text.replace(/[^\r\n]+/g, (line, index: number) => {
    const [, key = "", value] = /^[\s"]*(\w+)[\s";,:=]+([^\s;"]+)/.exec(line) ?? [];
    if (KEYS.includes(key.toLowerCase())) return `${key} ${value}`;
    if (/^[-+.]?\d/.test(value ?? "") && !/^(min|max)_?value$/i.test(key))
      notes.push(`Line ${lineAt(text, index)} of the header was passed over: ${describe(key)} is not a known key.`);
    return "";
  });
  return parseEsriHeader(known, KEYS, "a .hdr file", decimalMark).header;
}

/**
 * Guesses the kind of sample, which headers often leave out. SRTM30's are signed and a .flt's are floats, and neither
 * says so.
 */
function likelyKind(data: Uint8Array, bits: number, order: ByteOrder): SampleType["kind"] {
  if (bits === 16) return couldBeSignedMetres(data, order) ? "signed" : "unsigned";
  if (bits !== 32) return bits === 64 ? "float" : "unsigned";
  const asInteger = sampleReader(data, { kind: "signed", bits }, order);
  const count = Math.floor(data.length / 4);
  return implausibleShare(asInteger, count) > 0 ? "float" : "signed";
}

function likelyOrder(data: Uint8Array, type: SampleType): ByteOrder {
  const asMetres = (["little", "big"] as const).filter((order) => type.bits === 16 && couldBeSignedMetres(data, order));
  return asMetres.length === 1 ? asMetres[0] : likelyByteOrder(data, type);
}

function layoutOf(header: Header, length: number): Layout {
  const { columns, rows } = header;
  checkSides(columns, rows);
  const bands = header.number("nbands") ?? 1;
  const skipped = header.number("skipbytes") ?? 0;
  const named =
    bands > 1 ? (header.choice("layout", INTERLEAVES) ?? header.choice("interleaving", INTERLEAVES)) : undefined;
  return {
    columns,
    rows,
    bands,
    bits: header.number("nbits") ?? (8 * (length - skipped)) / (columns * rows * bands),
    interleave: named ?? "bil",
    skipped,
    bandRowBytes: header.number("bandrowbytes"),
    totalRowBytes: header.number("totalrowbytes"),
    bandGapBytes: bands > 1 ? header.number("bandgapbytes") : undefined,
  };
}

/** Reads samples by their header, which is ESRI's or ENVI's. */
export function readBil(bytes: Uint8Array, context: ReadContext): Raster {
  const text =
    context.header ?? refuse("A .bil or .flt file is read by its header. Give the .hdr file that came with it.");
  if (text.length > MAX_HEADER_LENGTH) refuse(`The header has ${text.length} characters, so it is not a .hdr file.`);
  if (isEnviHeader(text)) return readEnvi(bytes, text, context);
  const header = parseHeader(text, context);
  const layout = layoutOf(header, bytes.length);
  const { columns, rows, bits } = layout;
  const strides = checkedStrides(bytes.length, layout, header.words.has("nbits") ? undefined : "8, 16, 32 or 64");
  const data = bytes.subarray(layout.skipped);
  const givenKind = header.choice("pixeltype", KINDS);
  const givenOrder = context.byteOrder ?? header.choice("byteorder", ORDERS);
  const guide: SampleType = { kind: givenKind ?? (bits > 16 ? "float" : "signed"), bits };
  if (!isReadable(guide))
    refuse(`The header's samples are ${bits}-bit ${guide.kind}, which is not read. ${TO_GEOTIFF}`);
  const order = givenOrder ?? likelyOrder(data, guide);
  if (!givenOrder && bits > 8)
    context.notes.push(`The header has no byte order, and "${order}" was taken. If that is wrong, give the byteOrder.`);
  const type = { kind: givenKind ?? likelyKind(data, bits, order), bits };
  // The no-data value is matched by its bits, since headers give -9999 as 55537 and the other way round.
  const { noData } = header;
  const wrap = (mark: number): number =>
    type.kind === "unsigned" && mark < 0
      ? mark + 2 ** bits
      : type.kind === "signed" && mark >= 2 ** (bits - 1)
        ? mark - 2 ** bits
        : mark;
  const at = sampleReader(data, type, order, noData && bits === 16 ? wrap(noData) : noData);
  const values = readInterleaved(at, layout, strides, context);
  return { format: "bil", values, columns, rows, possibleScale: possibleScaleOf(type), cells: header.cells };
}
