// Telling text from samples that happen to be printable, as grey levels from 32 to 126 are.
import { encodingOf } from "./text.js";

/** Land seldom has a step between neighbours that is larger than this, out of 256 levels. */
const MIN_JUMP = 8;
/** At least this share of a text's characters is readable. */
const MIN_LEGIBLE_SHARE = 0.85;
const END_OF_WORD = /[^\0-/][ \r\n]|[!.]\r?\n/;

const hasByteOrderMark = ([first, second]: Uint8Array): boolean => first + second === 0xfe + 0xff;

/**
 * Whether most of the text is readable. Any bytes decode to something: in UTF-16 to letters of any script, and in UTF-8
 * to replacement characters.
 */
function isLegible(text: string, bytes: Uint8Array): boolean {
  const strange = hasByteOrderMark(bytes) || encodingOf(bytes) === "utf-8" ? /\uFFFD/g : /[^\0-~]/g;
  return text.replace(strange, "").length >= MIN_LEGIBLE_SHARE * text.length;
}

/**
 * Whether the values jump about as letters do. Land has a few flat levels, or else each sample is mostly near the one
 * before.
 */
function isErratic(text: string): boolean {
  let changes = 0;
  let jumps = 0;
  for (let i = 1; i < text.length; i++) {
    const step = Math.abs(text.charCodeAt(i) - text.charCodeAt(i - 1));
    if (step > 0) changes++;
    if (step > MIN_JUMP) jumps++;
  }
  return jumps > changes / 4 && (new Set(text).size > 3 || text.includes("\n"));
}

/** `text` is what the bytes decode to, and has no control characters. */
export function isText(text: string, bytes: Uint8Array, isNamed8Bit: boolean): boolean {
  if (!isLegible(text, bytes) || !isErratic(text)) return false;
  // Small, rugged maps are erratic too, so bytes that are laid out like levels must also have words.
  const isWidened = encodingOf(bytes) !== "utf-8" || bytes.every((byte, i) => byte === bytes[i - (i % 2)]);
  const isMarkedAscii = hasByteOrderMark(bytes) && !/[^\0-~]/.test(text);
  return END_OF_WORD.test(text) || isMarkedAscii || !(isWidened || isNamed8Bit);
}
