export type DecimalMark = "point" | "comma";

const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** UTF-16 shows by its byte-order mark, or by the zeros in its plain letters. */
export function encodingOf([first, second]: Uint8Array): "utf-8" | "utf-16le" | "utf-16be" {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second !== 0) ? "utf-16be" : "utf-8";
}

export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes);
}

export function lineAt(text: string, index: number): number {
  let line = 1;
  for (let i = 0; i < index; i++) if (text[i] === "\n" || (text[i] === "\r" && text[i + 1] !== "\n")) line++;
  return line;
}

/** NaN for a word that is not a number. */
export function toNumber(word: string, mark: DecimalMark): number {
  const plain = (mark === "comma" ? word.replace(",", ".") : word.replaceAll(",", "")).replace("−", "-");
  return NUMBER.test(plain) ? Number(plain) : Number.NaN;
}

/** Infinity and NaN as C, Microsoft's C and other languages print them, and the blanks of R and GRASS. */
export const isMissingWord = (word: string): boolean =>
  /^([-+−]?(inf(inity)?|∞|[qs]?nan(\(\w*\))?|1[.,]#(inf|ind|[qs]nan)0*)|na|null|\*)$/i.test(word);
