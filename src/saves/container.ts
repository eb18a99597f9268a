import { TerraneError } from "../errors.js";
import { forRuns, type Steps } from "../math/steps.js";
import { describe } from "../options/validate.js";
import { crc32 } from "../math/checksums.js";
import { type Bytes, bytesOf } from "../math/bytes.js";

const MAGIC = Uint8Array.from("TERRANE\x1a", (character) => character.charCodeAt(0));
export const FORMAT_VERSION = 3;
/** The magic, two 16-bit versions and the file's 32-bit length. */
const PREAMBLE_BYTES = 16;
/** Room for the largest world with every limit on edits reached, even if nothing in it compresses. */
const MAX_BYTES = 2.14e9;

export function damaged(problem: string, cause?: unknown): TerraneError {
  return new TerraneError("invalid-save", `The save is damaged: ${problem}`, { cause });
}

function* checksumOf(bytes: Uint8Array): Steps<number> {
  let crc = 0;
  yield* forRuns(bytes.length, 65_536, (start, end) => (crc = crc32(bytes.subarray(start, end), crc)));
  return crc;
}

/** Writes the preamble, each section after its length, and a checksum of all that. Numbers are little-endian. */
export function* writeContainer(generator: number, sections: Uint8Array[], format = 1): Steps<Bytes> {
  const bytes = new Uint8Array(sections.reduce((sum, section) => sum + 4 + section.length, PREAMBLE_BYTES + 4));
  if (bytes.length > MAX_BYTES)
    throw new TerraneError("invalid-save", `The save would be ${bytes.length} bytes, but may be at most ${MAX_BYTES}.`);
  const view = new DataView(bytes.buffer);
  bytes.set(MAGIC);
  view.setUint16(8, format, true);
  view.setUint16(10, generator, true);
  view.setUint32(12, bytes.length, true);
  let at = PREAMBLE_BYTES;
  for (const section of sections) {
    view.setUint32(at, section.length, true);
    yield* forRuns(section.length, 1e6, (start, end) => bytes.set(section.subarray(start, end), at + 4 + start));
    at += 4 + section.length;
  }
  view.setUint32(at, yield* checksumOf(bytes.subarray(0, at)), true);
  return bytes;
}

function asBytes(input: unknown): Uint8Array {
  if (ArrayBuffer.isView(input) || input instanceof ArrayBuffer) return bytesOf(input);
  throw new TerraneError(
    "invalid-argument",
    `loadWorld: bytes is ${describe(input)}, but must be a Uint8Array, an ArrayBuffer or a store.`,
  );
}

/** Splits a save into its sections, which are views of the input. It checks all that it can without unpacking them. */
export function* readContainer(
  input: unknown,
  mostSections: number,
): Steps<{ format: number; generator: number; sections: Uint8Array[] }> {
  const bytes = asBytes(input);
  if (bytes.length === 0) throw new TerraneError("invalid-save", "The save is empty.");
  if (MAGIC.some((byte, i) => i < bytes.length && bytes[i] !== byte))
    throw new TerraneError("invalid-save", "This is not a Terrane save: it starts with other bytes.");
  if (bytes.length < PREAMBLE_BYTES + 4) throw damaged(`it is cut off after ${bytes.length} bytes.`);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const format = view.getUint16(8, true);
  if (format > FORMAT_VERSION) {
    throw new TerraneError(
      "unsupported-version",
      `The save has format version ${format}, and this release reads up to ${FORMAT_VERSION}. It needs a newer Terrane.`,
    );
  }
  const length = view.getUint32(12, true);
  if (Math.max(length, bytes.length) > MAX_BYTES)
    throw new TerraneError(
      "invalid-save",
      `The save is too large: ${Math.max(length, bytes.length)} bytes, and the most is ${MAX_BYTES}.`,
    );
  if (bytes.length < length) throw damaged(`it is cut off after ${bytes.length} of ${length} bytes.`);
  if (bytes.length > length) throw damaged(`it has ${bytes.length - length} bytes after its end.`);
  const end = length - 4;
  if ((yield* checksumOf(bytes.subarray(0, end))) !== view.getUint32(end, true))
    throw damaged("its checksum does not match.");
  const sections: Uint8Array[] = [];
  for (let at = PREAMBLE_BYTES; at < end; ) {
    const next = at + 4 + view.getUint32(at, true);
    if (next > end || sections.length === mostSections) throw damaged("its sections do not fit it.");
    sections.push(bytes.subarray(at + 4, next));
    at = next;
  }
  return { format, generator: view.getUint16(10, true), sections };
}
