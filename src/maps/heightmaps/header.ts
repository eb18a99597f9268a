import { describe } from "../../options/validate.js";
import { type Cells, refuse } from "./raster.js";
import { type DecimalMark, isMissingWord, lineAt, toNumber } from "./text.js";

/** Parses ESRI's lines of keys and values, at the top of an ASCII grid or in a .hdr file, and says where they end. */
export function parseEsriHeader(
  text: string,
  keys: string[],
  kind: string,
  mark?: DecimalMark,
): { header: Header; end: number } {
  const words = new Map<string, string>();
  const entry = /[\s;,]*([a-z_]+)[\s;,:=]+([^\s;]+)/iy;
  let end = 0;
  for (let match = entry.exec(text); match && !isMissingWord(match[1]); match = entry.exec(text)) {
    const key = match[1].toLowerCase();
    const line = lineAt(text, match.index + match[0].indexOf(match[1]));
    if (!keys.includes(key)) refuse(`Line ${line}: ${describe(match[1])} is not a key of ${kind}.`);
    if (words.has(key)) refuse(`Line ${line}: the header gives ${key} twice.`);
    words.set(key, match[2].replace(/,+$/, ""));
    end = entry.lastIndex;
  }
  return { header: new Header(words, mark), end };
}

/** A header's values, by their keys in small letters. */
export class Header {
  readonly words: ReadonlyMap<string, string>;
  private readonly decimalMark: DecimalMark;

  constructor(words: ReadonlyMap<string, string>, decimalMark: DecimalMark = "comma") {
    this.words = words;
    this.decimalMark = decimalMark;
  }

  /** The value of the first of these keys that is there. */
  number(...keys: string[]): number | undefined {
    const key = keys.find((name) => this.words.has(name)) ?? "";
    const word = this.words.get(key);
    if (word === undefined || /^-?nan$/i.test(word)) return undefined;
    const value = toNumber(word, this.decimalMark);
    return Number.isNaN(value) ? refuse(`The header's ${key} is ${describe(word)}, which is not a number.`) : value;
  }

  /** The number that marks missing data, if a number does. */
  noDataOf(...keys: string[]): number | undefined {
    return this.number(...keys.filter((key) => !isMissingWord(this.words.get(key) ?? "")));
  }

  /** What the key's word stands for. */
  choice<Meaning>(key: string, meanings: Record<string, Meaning>): Meaning | undefined {
    const word = this.words.get(key);
    if (word === undefined) return undefined;
    if (Object.hasOwn(meanings, word.toLowerCase())) return meanings[word.toLowerCase()];
    return refuse(`The header's ${key} is ${describe(word)}, but must be one of ${Object.keys(meanings).join(", ")}.`);
  }

  get columns(): number {
    return this.number("ncols") ?? refuse("The grid's header has no ncols.");
  }

  get rows(): number {
    return this.number("nrows") ?? refuse("The grid's header has no nrows.");
  }

  get noData(): number | undefined {
    return this.noDataOf("nodata_value", "nodata");
  }

  get cells(): Cells | undefined {
    const width = this.number("dx", "xdim", "cellsize");
    const height = this.number("dy", "ydim", "cellsize");
    if (width === undefined && height === undefined) return undefined;
    if (width === undefined || height === undefined) refuse("The header gives one side of a cell, and not the other.");
    const from = (key: string, cells: number, side: number): number | undefined => {
      const start = this.number(key);
      return start === undefined ? undefined : start + (cells * side) / 2;
    };
    const { columns, rows } = this;
    const x =
      from("xllcorner", columns, width) ?? from("xllcenter", columns - 1, width) ?? from("ulxmap", columns - 1, width);
    const y =
      from("yllcorner", rows, height) ?? from("yllcenter", rows - 1, height) ?? from("ulymap", 1 - rows, height);
    return { width, height, middle: y === undefined ? undefined : { x: x ?? 0, y } };
  }
}
