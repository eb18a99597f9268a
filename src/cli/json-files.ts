import { messageOf } from "../errors.js";
import { decodeText, encodingOf, lineAt } from "../maps/heightmaps/text.js";
import { readBytes } from "./files.js";
import { UsageError } from "./flags.js";

/** What a decoder puts for bytes that it cannot read. */
export const UNREADABLE = "\uFFFD";

/** Common mistakes in JSON. Engines name none of these, and some give no line number. */
const MISTAKES: [RegExp, string][] = [
  [/```/, "a Markdown fence"],
  [/\/[/*]|#/, "a comment"],
  [/,\s*[}\]]/, "a comma after the last item"],
  [/['‘’“”]/, "a quotation mark other than a straight double one"],
  [/\b(NaN|Infinity|undefined)\b/, "a word in place of a number"],
  [/[^\S \t\r\n]|\p{Cf}/u, "an invisible character"],
];

function mistakeIn(text: string): string | undefined {
  if (!text.trim()) return "it is empty.";
  const outsideStrings = text.replace(/"(?:[^"\\\r\n]|\\.)*"/g, (string) => "_".repeat(string.length));
  const found = MISTAKES.find(([pattern]) => pattern.test(outsideStrings));
  return found && `line ${lineAt(text, outsideStrings.search(found[0]))} has ${found[1]}, which JSON does not allow.`;
}

export function parseObject(text: string, source: string): object {
  try {
    const value: unknown = JSON.parse(text);
    if (typeof value === "object" && value && !Array.isArray(value)) return value;
    throw new Error("it is something else");
  } catch (error) {
    throw new UsageError(`${source} must hold a JSON object: ${mistakeIn(text) ?? messageOf(error)}`);
  }
}

/**
 * Reads a JSON file in UTF-8 or UTF-16. It never guesses a code page, because one wrong letter in a seed makes another
 * world.
 */
export async function readObject(path: string): Promise<object> {
  const bytes = await readBytes(path);
  const text = decodeText(bytes);
  const encoding = encodingOf(bytes);
  try {
    new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const likely = encoding === "utf-8" ? ' It may be in Windows-1252 ("ANSI") or another code page.' : "";
    const line = lineAt(text, text.indexOf(UNREADABLE));
    throw new UsageError(`Line ${line} of ${path} is not valid ${encoding.toUpperCase()}.${likely} Save it as UTF-8.`);
  }
  if (text.includes("\0")) throw new UsageError(`${path} is not text in UTF-8 or UTF-16. Save it as UTF-8.`);
  return parseObject(text, path);
}
