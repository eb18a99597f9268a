import { messageOf } from "../errors.js";
import { decodeText, encodingOf, lineAt } from "../maps/heightmaps/text.js";
import { readBytes } from "./files.js";
import { UsageError } from "./flags.js";

/** What a decoder puts for bytes that it cannot read. */
export const UNREADABLE = "\uFFFD";

export function parseObject(text: string, source: string): object {
  try {
    const value: unknown = JSON.parse(text);
    if (typeof value === "object" && value && !Array.isArray(value)) return value;
    throw new Error("it is something else");
  } catch (error) {
    throw new UsageError(`${source} must hold a JSON object: ${messageOf(error)}`);
  }
}

/** A code page cannot be told from its bytes, and one wrong letter in a seed makes another world, so none is guessed. */
export async function readObject(path: string): Promise<object> {
  const bytes = await readBytes(path);
  const [text, encoding] = [decodeText(bytes), encodingOf(bytes)];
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
