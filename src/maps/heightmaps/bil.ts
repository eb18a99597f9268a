import { describe } from "../../options/validate.js";
import { TO_GEOTIFF } from "./foreign.js";
import { Header } from "./header.js";
import type { ByteOrder, Reading } from "./options.js";
import { checkSides, type Raster, refuse } from "./raster.js";
import {
  couldBeSignedMetres,
  isReadable,
  likelyByteOrder,
  possibleScaleOf,
  type SampleType,
  sampleReader,
  strangeShare,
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
const MOST_HEADER_LENGTH = 1e5;

/** The format lets any line that starts with no key be a remark, but one that looks like a misspelt key is doubted. */
function parseHeader(text: string, { decimalMark, notes }: Reading): Header {
  if (/^\s*ENVI\b/.test(text)) refuse(`The header is ENVI's, and only ESRI's is read. ${TO_GEOTIFF}`);
  if (text.length > MOST_HEADER_LENGTH) refuse(`The header has ${text.length} characters, so it is not a .hdr file.`);
  const known = text.replace(/[^\r\n]+/g, (line, index: number) => {
    const [, key = "", value] = /^[\s"]*(\w+)[\s";,:=]+([^\s;"]+)/.exec(line) ?? [];
    if (KEYS.includes(key.toLowerCase())) return `${key} ${value}`;
    if (/^[-+.]?\d/.test(value ?? "") && !/^(min|max)_?value$/i.test(key))
      notes.push(`Line ${lineAt(text, index)} of the header was passed over: ${describe(key)} is not a known key.`);
    return "";
  });
  return new Header(known, KEYS, "a .hdr file", decimalMark);
}

/** Headers often leave it out: SRTM30's samples are signed and a .flt's are floats, and neither says so. */
function likelyKind(data: Uint8Array, bits: number, order: ByteOrder): SampleType["kind"] {
  if (bits === 16) return couldBeSignedMetres(data, order) ? "signed" : "unsigned";
  if (bits !== 32) return bits === 64 ? "float" : "unsigned";
  const [asInteger, count] = [sampleReader(data, { kind: "signed", bits }, order), Math.floor(data.length / 4)];
  return strangeShare(asInteger, count) > 0 ? "float" : "signed";
}

function likelyOrder(data: Uint8Array, type: SampleType): ByteOrder {
  const asMetres = (["little", "big"] as const).filter((order) => type.bits === 16 && couldBeSignedMetres(data, order));
  return asMetres.length === 1 ? asMetres[0] : likelyByteOrder(data, type);
}

/** Reads a .bil or a .flt by ESRI's header. */
export function readBil(bytes: Uint8Array, reading: Reading): Raster {
  const text =
    reading.header ?? refuse("A .bil or .flt file is read by its header. Give the .hdr file that came with it.");
  const header = parseHeader(text, reading);
  const { columns, rows } = header;
  checkSides(columns, rows);
  const bands = header.number("nbands") ?? 1;
  if (bands !== 1)
    refuse(`The file has ${bands} bands, and a heightmap has one. Pick it: gdal_translate -b 1 FILE out.tif`);
  const skipped = header.number("skipbytes") ?? 0;
  const data = bytes.subarray(Math.max(skipped, 0));
  const bits = header.number("nbits") ?? (8 * data.length) / (columns * rows);
  const rowBytes = header.number("totalrowbytes", "bandrowbytes") ?? (columns * bits) / 8;
  const fits =
    [8, 16, 32, 64].includes(bits) && Number.isInteger((8 * rowBytes) / bits) && 8 * rowBytes >= columns * bits;
  if (!fits || bytes.length !== skipped + rows * rowBytes || data.length !== rows * rowBytes) {
    const size = header.words.has("nbits") ? bits : "8, 16, 32 or 64";
    refuse(
      `The file has ${bytes.length} bytes, which do not fit its header's ${columns} by ${rows} samples of ${size} bits.`,
    );
  }
  const givenKind = header.choice("pixeltype", KINDS);
  const givenOrder = reading.byteOrder ?? header.choice("byteorder", ORDERS);
  const guide: SampleType = { kind: givenKind ?? (bits > 16 ? "float" : "signed"), bits };
  if (!isReadable(guide))
    refuse(`The header's samples are ${bits}-bit ${guide.kind}, which is not read. ${TO_GEOTIFF}`);
  const order = givenOrder ?? likelyOrder(data, guide);
  if (!givenOrder && bits > 8)
    reading.notes.push(`The header has no byte order, and "${order}" was taken. If that is wrong, give the byteOrder.`);
  const type = { kind: givenKind ?? likelyKind(data, bits, order), bits };
  // A mark is found by its bits, since headers give -9999 as 55537 and the other way round.
  const { noData } = header;
  const wrap = (mark: number): number =>
    type.kind === "unsigned" && mark < 0
      ? mark + 2 ** bits
      : type.kind === "signed" && mark >= 2 ** (bits - 1)
        ? mark - 2 ** bits
        : mark;
  const at = sampleReader(data, type, order, noData && bits === 16 ? wrap(noData) : noData);
  const stride = (8 * rowBytes) / bits;
  const values = new Float32Array(columns * rows).map((_, i) => at(Math.floor(i / columns) * stride + (i % columns)));
  return { format: "bil", values, columns, rows, possibleScale: possibleScaleOf(type), cells: header.cells };
}
