import { describe } from "../../options/validate.js";
import { checkSides, type Raster, refuse } from "./raster.js";

export type DecimalMark = "point" | "comma";

/** Engines refuse strings of much over 500 million characters. */
const MOST_TEXT_BYTES = 500e6;
// biome-ignore format: a table
const KEYS = ["ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value", "nodata", "byteorder"];
/** A cell this small is in degrees, and says nothing certain of metres. */
const LEAST_METRES = 0.02;
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
/** Could be a thousand and more, as well as a number with three decimals. */
const GROUPED = /^[+-]?[1-9]\d{0,2},\d{3}$/;

/** UTF-16 shows by its byte-order mark, or by the zeros in its plain letters. */
function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const isLittle = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const isBig = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
  return new TextDecoder(isLittle ? "utf-16le" : isBig ? "utf-16be" : "utf-8").decode(bytes);
}

export function isAsciiGrid(bytes: Uint8Array): boolean {
  return /^\s*n(cols|rows)\b/im.test(decodeText(bytes.subarray(0, 2048)));
}

function lineAt(text: string, index: number): number {
  let line = 1;
  for (let i = 0; i < index; i++) if (text[i] === "\n" || (text[i] === "\r" && text[i + 1] !== "\n")) line++;
  return line;
}

function toNumber(word: string, mark: DecimalMark): number {
  const plain = (mark === "comma" ? word.replace(",", ".") : word.replaceAll(",", "")).replace("−", "-");
  return NUMBER.test(plain) ? Number(plain) : Number.NaN;
}

function readHeader(text: string): { header: Map<string, string>; end: number } {
  const header = new Map<string, string>();
  const entry = /[\s;,]*([a-z_]+)[\s;,:=]+([^\s;]+)/iy;
  let end = 0;
  for (let match = entry.exec(text); match && !/^nan$/i.test(match[1]); match = entry.exec(text)) {
    const key = match[1].toLowerCase();
    const line = lineAt(text, match.index + match[0].indexOf(match[1]));
    if (!KEYS.includes(key)) refuse(`Line ${line}: ${describe(match[1])} is not a key of an ESRI ASCII grid.`);
    if (header.has(key)) refuse(`Line ${line}: the header gives ${key} twice.`);
    header.set(key, match[2].replace(/,+$/, ""));
    end = entry.lastIndex;
  }
  return { header, end };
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
function decimalMarkOf(text: string, start: number, word: RegExp, header: Map<string, string>): DecimalMark {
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
  const headerHasDecimals = [...header.values()].some((value) => value.includes(",") && !GROUPED.test(value));
  if (!decimal && !headerHasDecimals) refuse(`${place} may have three decimals, or be in the thousands. ${fix}`);
  return "comma";
}

export function readAscii(bytes: Uint8Array, givenMark: DecimalMark | undefined): Raster {
  if (bytes.length > MOST_TEXT_BYTES)
    refuse(`The grid has ${bytes.length} bytes, and text may have ${MOST_TEXT_BYTES}. Convert it to float32.`);
  const text = decodeText(bytes);
  const { header, end } = readHeader(text);
  const numberOf = (key: string): number | undefined => {
    const word = header.get(key);
    if (word === undefined || /^-?nan$/i.test(word)) return undefined;
    const value = toNumber(word, givenMark ?? "comma");
    return Number.isNaN(value) ? refuse(`The header's ${key} is ${describe(word)}, which is not a number.`) : value;
  };
  const [columns, rows] = ["ncols", "nrows"].map((key) => numberOf(key) ?? refuse(`The grid's header has no ${key}.`));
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
  const noData = Math.fround(numberOf("nodata_value") ?? numberOf("nodata") ?? -9999);
  const values = new Float32Array(columns * rows);
  forEachWord(text, end, word, (found, index, k) => {
    const value = Math.fround(toNumber(found, mark));
    if (Number.isNaN(value) && !/^-?nan$/i.test(found))
      refuse(`Line ${lineAt(text, index)}: ${describe(found)} is not a number.`);
    values[k] = value === noData ? Number.NaN : value;
  });
  const spacing = numberOf("cellsize") ?? (numberOf("dx") === numberOf("dy") ? numberOf("dx") : undefined);
  return { values, columns, rows, spacing: spacing !== undefined && spacing >= LEAST_METRES ? spacing : undefined };
}
