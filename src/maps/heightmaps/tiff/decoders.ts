// Zstandard and LERC, whose libraries are loaded only for a file that needs them.
import type { Decompress } from "fzstd";
import type lercLibrary from "lerc";
import { TO_GEOTIFF } from "../unsupported.js";
import { refuse } from "../raster.js";
import { LERC, decompressDeflate, ZSTANDARD } from "./compression.js";
import { type Directory, isTiff, readDirectories } from "./directory.js";
import type { Decompressor, Decompressors } from "./decompressor.js";

/** The second number of the LERC tag has this value when deflate is applied on top. */
const LERC_DEFLATE = 1;
/** It has this value when Zstandard is. */
const LERC_ZSTANDARD = 2;
/** Room for a blob's header and mask, beside samples that did not shrink. */
const LERC_OVERHEAD = 1024;

/**
 * Shrinks the window that a block declares. The library allocates and moves a whole window for each block, and writers
 * declare megabytes for a strip of one row.
 */
function withWindowOf(length: number, packed: Uint8Array): Uint8Array {
  const hasWindow = (packed[4] & 0x20) === 0;
  const enough = Math.max(Math.ceil(Math.log2(length)) - 10, 0) << 3;
  return hasWindow && packed[5] > enough ? Uint8Array.from(packed).fill(enough, 5, 6) : packed;
}

function zstandardDecompressor(Stream: typeof Decompress): Decompressor {
  return (packed, out) => {
    let length = 0;
    const stream = new Stream((piece) => {
      if (length + piece.length > out.length) throw new Error("a block holds more data than its samples");
      out.set(piece, length);
      length += piece.length;
    });
    stream.push(withWindowOf(out.length, packed), true);
    return { length };
  };
}

/** The library sets aside room for as many samples as a blob claims, so the claim is tested first. */
function checkLercHeader(blob: Uint8Array, room: number): void {
  const view = new DataView(blob.buffer, blob.byteOffset, blob.length);
  if (String.fromCharCode(...blob.subarray(0, 5)) !== "Lerc2") throw new Error("a block is not LERC");
  const [version, rows, columns, depth, length] = [6, 14, 18, 22, 34].map((offset) => view.getUint32(offset, true));
  if (version !== 4 && version !== 5)
    refuse(`The TIFF has LERC of version 2.${version}, which is not read. ${TO_GEOTIFF}`);
  if (rows * columns * depth > room) throw new Error("a block holds more data than its samples");
  if (length < blob.length) refuse(`The TIFF has LERC with a mask for each band, which is not read. ${TO_GEOTIFF}`);
}

function lercDecompressor(lerc: typeof lercLibrary, outer?: Decompressor): Decompressor {
  return (packed, out) => {
    const room = new Uint8Array(outer ? 2 * out.length + LERC_OVERHEAD : 0);
    // A copy, since the library takes a whole buffer.
    const blob = Uint8Array.from(outer ? room.subarray(0, outer(packed, room).length) : packed);
    checkLercHeader(blob, out.length);
    const { pixels, mask } = lerc.decode(blob.buffer, { returnPixelInterleavedDims: true });
    const samples = new Uint8Array(pixels[0].buffer, pixels[0].byteOffset, pixels[0].byteLength);
    out.set(samples.subarray(0, out.length));
    return { length: samples.length, mask: mask ?? undefined };
  };
}

const loadZstandard = async (): Promise<Decompressor> => zstandardDecompressor((await import("fzstd")).Decompress);

async function loadLerc(image: Directory): Promise<Decompressor> {
  if (image.numbers("extraSamples").at(-1) === 2 && image.number("bits") === 8 && image.number("planar") !== 2)
    refuse(`The TIFF has LERC with alpha, which is not read. ${TO_GEOTIFF}`);
  const method = image.numbers("lerc").at(1);
  const outer =
    method === LERC_ZSTANDARD ? await loadZstandard() : method === LERC_DEFLATE ? decompressDeflate : undefined;
  return lercDecompressor((await import("lerc")).default, outer);
}

/** Loads what a file needs, which is nothing unless it is a TIFF in one of these methods. */
export async function loadDecompressors(bytes: Uint8Array): Promise<Decompressors> {
  const decompressors: Decompressors = {};
  for (const image of isTiff(bytes) ? readDirectories(bytes) : []) {
    const method = image.number("compression");
    if (method === ZSTANDARD) decompressors[method] ??= await loadZstandard();
    if (method === LERC) decompressors[method] ??= await loadLerc(image);
  }
  return decompressors;
}
