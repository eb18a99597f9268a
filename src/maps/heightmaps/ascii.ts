import { describe } from "../../options/validate.js";
import { type Header, parseEsriHeader } from "./header.js";
import type { ReadContext } from "./options.js";
import { checkSides, type Raster, refuse } from "./raster.js";
import { FLOAT_LIMIT } from "./samples.js";
import { type DecimalMark, decodeText, isMissingWord, lineAt, toNumber } from "./text.js";

/** Engines refuse strings of much over 500 million characters. */
const MAX_TEXT_BYTES = 500e6;
// biome-ignore format: a table
const KEYS = ["ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value", "nodata", "byteorder"];
/** A number such as 1,010, whose comma could be a decimal mark or a thousands separator. */
const GROUPED = /^[+-]?[1-9]\d{0,2},\d{3}$/;

export function isAsciiGrid(bytes: Uint8Array): boolean {
  return /^\s*n(cols|rows)\b/im.test(decodeText(bytes.subarray(0, 2048)));
}

/** Calls `take` with each word from `start` on, and returns how many there were. */
function forEachWord(
  text: string,
  start: number,
  word: RegExp,
  take?: (word: string, index: number, k: number) => void,
): number {
  let count = 0;
  word.lastIndex = start;
  for (let match = word.exec(text); match; match = word.exec(text), count++) take?.(match[0], match.index, count);
  return count;
}

/** A comma in a number is its decimal mark, unless it could as well group thousands, or points do that job. */
function decimalMarkOf(text: string, start: number, word: RegExp, header: Header): DecimalMark {
  let grouped: [word: string, index: number] | undefined;
  let decimal: [word: string, index: number] | undefined;
  if (text.includes(",", start)) {
    forEachWord(text, start, word, (found, index) => {
      if (GROUPED.test(found)) grouped ??= [found, index];
      else if (found.includes(",")) decimal ??= [found, index];
    });
  }
  const doubtful = decimal ?? grouped;
  if (!doubtful) return "comma";
  const place = `Line ${lineAt(text, doubtful[1])}: ${describe(doubtful[0])}`;
  const fix = 'Give the decimal mark: "point" or "comma".';
  if (text.includes(".", start)) refuse(`${place} has a comma, and the grid has points too. ${fix}`);
  const headerHasDecimals = [...header.words.values()].some((value) => value.includes(",") && !GROUPED.test(value));
  if (!decimal && !headerHasDecimals) refuse(`${place} may have three decimals, or be in the thousands. ${fix}`);
  return "comma";
}

export function readAscii(bytes: Uint8Array, { decimalMark: givenMark }: ReadContext): Raster {
  if (bytes.length > MAX_TEXT_BYTES)
    refuse(`The grid has ${bytes.length} bytes, and text may have ${MAX_TEXT_BYTES}. Convert it to float32.`);
  const text = decodeText(bytes);
  const { header, end } = parseEsriHeader(text, KEYS, "an ESRI ASCII grid", givenMark);
  const { columns, rows } = header;
  checkSides(columns, rows);

  // The count tells whether commas lie within numbers or between them. 0x1A ends some DOS files.
  const patterns = [/[^\s;\cZ]+/g, /[^\s;,\cZ]+/g];
  const counts = patterns.map((pattern) => forEachWord(text, end, pattern));
  const word = patterns[counts.lastIndexOf(columns * rows)];
  if (!word)
    refuse(
      `The grid has ${counts[0]} values, but its header promises ${columns} by ${rows}, which is ${columns * rows}.`,
    );
  const mark = givenMark ?? (word === patterns[0] ? decimalMarkOf(text, end, word, header) : "point");
  const noData = Math.fround(header.noData ?? -9999);
  const values = new Float32Array(columns * rows);
  forEachWord(text, end, word, (found, index, k) => {
    const value = Math.fround(toNumber(found, mark));
    if (Number.isNaN(value) && !isMissingWord(found))
      refuse(`Line ${lineAt(text, index)}: ${describe(found)} is not a number.`);
    values[k] = value === noData || Math.abs(value) >= FLOAT_LIMIT ? Number.NaN : value;
  });
  return { format: "ascii", values, columns, rows, cells: header.cells };
}
