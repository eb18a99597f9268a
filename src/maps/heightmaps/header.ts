import { describe } from "../../options/validate.js";
import { type Cells, refuse } from "./raster.js";
import { type DecimalMark, lineAt, toNumber } from "./text.js";

/** ESRI's lines of keys and values, at the top of an ASCII grid or in a .hdr file. */
export class Header {
  readonly words = new Map<string, string>();
  /** Where in the text it stops. */
  readonly end: number = 0;
  private readonly mark: DecimalMark;

  constructor(text: string, keys: string[], kind: string, mark: DecimalMark = "comma") {
    this.mark = mark;
    const entry = /[\s;,]*([a-z_]+)[\s;,:=]+([^\s;]+)/iy;
    for (let match = entry.exec(text); match && !/^nan$/i.test(match[1]); match = entry.exec(text)) {
      const key = match[1].toLowerCase();
      const line = lineAt(text, match.index + match[0].indexOf(match[1]));
      if (!keys.includes(key)) refuse(`Line ${line}: ${describe(match[1])} is not a key of ${kind}.`);
      if (this.words.has(key)) refuse(`Line ${line}: the header gives ${key} twice.`);
      this.words.set(key, match[2].replace(/,+$/, ""));
      this.end = entry.lastIndex;
    }
  }

  /** The value of the first of these keys that is there. */
  number(...keys: string[]): number | undefined {
    const key = keys.find((name) => this.words.has(name)) ?? "";
    const word = this.words.get(key);
    if (word === undefined || /^-?nan$/i.test(word)) return undefined;
    const value = toNumber(word, this.mark);
    return Number.isNaN(value) ? refuse(`The header's ${key} is ${describe(word)}, which is not a number.`) : value;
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
    return this.number("nodata_value", "nodata");
  }

  get cells(): Cells | undefined {
    const [width, height] = [this.number("dx", "xdim", "cellsize"), this.number("dy", "ydim", "cellsize")];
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
