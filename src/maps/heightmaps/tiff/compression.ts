import { unzlibSync } from "fflate";
import { TO_GEOTIFF } from "../unsupported.js";
import { refuse } from "../raster.js";
import type { Decompressed, Decompressor, Decompressors } from "./decompressor.js";

export const LERC = 34887;
export const ZSTANDARD = 50000;
const CLEAR = 256;
const END = 257;
const MAX_CODES = 4096;
const ADLER_MODULUS = 65521;

/** Every string in the table has already been written to the output, so the table stores only where each starts. */
function decompressLzw(packed: Uint8Array, out: Uint8Array): Decompressed {
  const starts = new Int32Array(MAX_CODES + 1);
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
    if (next < MAX_CODES) starts[++next] = length;
    if (code < CLEAR) out[length++] = code;
    else for (let i = starts[code], last = starts[code + 1]; i <= last; i++) out[length++] = out[i];
    if (next + 1 === 1 << width && width < 12) width++;
  }
  return { length };
}

export function decompressDeflate(packed: Uint8Array, out: Uint8Array): Decompressed {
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

function decompressPackBits(packed: Uint8Array, out: Uint8Array): Decompressed {
  let length = 0;
  for (let i = 0; i + 1 < packed.length && length < out.length; ) {
    const count = packed[i++];
    if (count < 128) for (let k = 0; k <= count && i < packed.length; k++) out[length++] = packed[i++];
    else if (count > 128) out.fill(packed[i++], length, (length += 257 - count));
  }
  return { length };
}

function copy(packed: Uint8Array, out: Uint8Array): Decompressed {
  out.set(packed.subarray(0, out.length));
  return { length: Math.min(packed.length, out.length - 1) };
}

// biome-ignore format: a table
const DECOMPRESSORS: Decompressors = { 1: copy, 5: decompressLzw, 8: decompressDeflate, 32946: decompressDeflate, 32773: decompressPackBits };
// biome-ignore format: a table
const OTHERS: Record<number, string | undefined> = { 6: "JPEG", 7: "JPEG", [LERC]: "LERC", 34925: "LZMA", [ZSTANDARD]: "Zstandard", 50001: "WebP" };

export function decompressorFor(compression: number, loaded: Decompressors = {}): Decompressor {
  const decompressor = DECOMPRESSORS[compression] ?? loaded[compression];
  if (decompressor) return decompressor;
  const problem = [LERC, ZSTANDARD].includes(compression) ? "which only readHeightmapAsync reads" : "which is not read";
  return refuse(
    `The TIFF is compressed with ${OTHERS[compression] ?? `method ${compression}`}, ${problem}. ${TO_GEOTIFF}`,
  );
}
