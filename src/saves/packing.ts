import { deflateSync, Inflate } from "fflate";

export type Numbers = Uint8Array | Uint16Array | Uint32Array | Float32Array;

export type NumbersType<Values> = { new (length: number): Values; BYTES_PER_ELEMENT: number };

/** Deflate cannot shrink data more than this, so a small file that claims a large world is refused unread. */
export const MAX_COMPRESSION_RATIO = 1040;

function wordsOf(values: Numbers): Uint8Array | Uint16Array | Uint32Array {
  return values instanceof Float32Array ? new Uint32Array(values.buffer, values.byteOffset, values.length) : values;
}

/**
 * Subtracts from each word the one `stride` before it, splits the results into byte planes from the lowest up, and
 * deflates them. Neighbours are alike, so the differences are mostly zero bytes. The result is the same on any byte
 * order.
 */
export function pack(values: Numbers, stride: number): Uint8Array {
  const words = wordsOf(values);
  const count = words.length;
  const planes = new Uint8Array(values.byteLength);
  for (let i = 0; i < count; i++) {
    let difference = words[i] - (i >= stride ? words[i - stride] : 0);
    for (let at = i; at < planes.length; at += count, difference >>= 8) planes[at] = difference;
  }
  return deflateSync(planes, { level: 4 });
}

/**
 * How many compressed bytes are inflated at a time. Deflate expands at most about a thousandfold, so this bounds any
 * overrun.
 */
const INFLATE_CHUNK_BYTES = 4096;

/** Fills `values`; throws if `packed` holds any other amount. */
export function unpack(packed: Uint8Array, values: Numbers, stride: number): void {
  const planes = new Uint8Array(values.byteLength);
  let filled = 0;
  const inflate = new Inflate((part) => {
    if (filled + part.length > planes.length) throw new Error("a section is longer than it should be");
    planes.set(part, filled);
    filled += part.length;
  });
  for (let at = 0; at < packed.length; at += INFLATE_CHUNK_BYTES)
    inflate.push(packed.subarray(at, at + INFLATE_CHUNK_BYTES), at + INFLATE_CHUNK_BYTES >= packed.length);
  if (filled !== planes.length) throw new Error("a section is shorter than it should be");
  const words = wordsOf(values);
  const count = words.length;
  for (let i = 0; i < count; i++) {
    let difference = 0;
    for (let at = i, shift = 0; at < planes.length; at += count, shift += 8) difference |= planes[at] << shift;
    words[i] = difference + (i >= stride ? words[i - stride] : 0);
  }
}

/** As `unpack`, into a new array. It refuses a length that `packed` could not hold before it takes the memory. */
export function unpackNew<Values extends Numbers>(
  packed: Uint8Array,
  Type: NumbersType<Values>,
  length: number,
  stride: number,
): Values {
  if (length * Type.BYTES_PER_ELEMENT > packed.length * MAX_COMPRESSION_RATIO)
    throw new Error("it claims more data than it holds.");
  const values = new Type(length);
  unpack(packed, values, stride);
  return values;
}
