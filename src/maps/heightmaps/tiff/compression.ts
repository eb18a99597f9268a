import { unzlibSync } from "fflate";
import { TO_GEOTIFF } from "../foreign.js";
import { refuse } from "../raster.js";
import type { Unpacked, Unpacker, Unpackers } from "./unpacker.js";

export const LERC = 34887;
export const ZSTANDARD = 50000;
const CLEAR = 256;
const END = 257;
const MOST_CODES = 4096;
const ADLER_MODULUS = 65521;

/** Every string of the table has been written already, so a code needs only to say where. */
function unpackLzw(packed: Uint8Array, out: Uint8Array): Unpacked {
  const starts = new Int32Array(MOST_CODES + 1);
  let length = 0;
  let next = END;
  let width = 9;
  let bit = 0;
  while (bit + width <= 8 * packed.length && length < out.length) {
    const window = (packed[bit >>> 3] << 16) | (packed[(bit >>> 3) + 1] << 8) | packed[(bit >>> 3) + 2];
    const code = (window >>> (24 - width - (bit & 7))) & ((1 << width) - 1);
    bit += width;
    if (code === END) break;
    if (code === CLEAR) {
      next = END;
      width = 9;
      continue;
    }
    if (code > next) throw new Error("it has an LZW code that cannot be");
    if (next < MOST_CODES) starts[++next] = length;
    if (code < CLEAR) out[length++] = code;
    else for (let i = starts[code], last = starts[code + 1]; i <= last; i++) out[length++] = out[i];
    if (next + 1 === 1 << width && width < 12) width++;
  }
  return { length };
}

export function unpackDeflate(packed: Uint8Array, out: Uint8Array): Unpacked {
  const { length } = unzlibSync(packed, { out });
  // The library does not test the checksum, and most damage shows in no other way.
  let sum = 1;
  let sumOfSums = 0;
  for (let i = 0; i < length; i++) {
    sum = (sum + out[i]) % ADLER_MODULUS;
    sumOfSums = (sumOfSums + sum) % ADLER_MODULUS;
  }
  const checksum = [sumOfSums >> 8, sumOfSums & 255, sum >> 8, sum & 255];
  // Some writers pad a block, so it is not always last.
  if (length < out.length && packed.findLastIndex((_, i) => checksum.every((byte, k) => packed[i + k] === byte)) < 0)
    throw new Error("a checksum is wrong");
  return { length };
}

function unpackRuns(packed: Uint8Array, out: Uint8Array): Unpacked {
  let length = 0;
  for (let i = 0; i + 1 < packed.length && length < out.length; ) {
    const count = packed[i++];
    if (count < 128) for (let k = 0; k <= count && i < packed.length; k++) out[length++] = packed[i++];
    else if (count > 128) out.fill(packed[i++], length, (length += 257 - count));
  }
  return { length };
}

function copy(packed: Uint8Array, out: Uint8Array): Unpacked {
  out.set(packed.subarray(0, out.length));
  return { length: Math.min(packed.length, out.length - 1) };
}

// biome-ignore format: a table
const UNPACKERS: Unpackers = { 1: copy, 5: unpackLzw, 8: unpackDeflate, 32946: unpackDeflate, 32773: unpackRuns };
// biome-ignore format: a table
const OTHERS: Record<number, string | undefined> = { 6: "JPEG", 7: "JPEG", [LERC]: "LERC", 34925: "LZMA", [ZSTANDARD]: "Zstandard", 50001: "WebP" };

export function unpackerFor(compression: number, loaded: Unpackers = {}): Unpacker {
  const unpacker = UNPACKERS[compression] ?? loaded[compression];
  if (unpacker) return unpacker;
  const problem = [LERC, ZSTANDARD].includes(compression) ? "which only readHeightmapAsync reads" : "which is not read";
  return refuse(
    `The TIFF is compressed with ${OTHERS[compression] ?? `method ${compression}`}, ${problem}. ${TO_GEOTIFF}`,
  );
}
