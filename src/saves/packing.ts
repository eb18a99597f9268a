import { Deflate, deflateSync, Inflate, inflateSync } from "fflate";
import { atOnce, forRuns, type Steps } from "../math/steps.js";
import { joinBytes } from "../math/bytes.js";

export type Numbers = Uint8Array | Uint16Array | Uint32Array | Float32Array;

const TYPES = { Uint8Array, Uint16Array, Uint32Array, Float32Array };
export type NumbersName = keyof typeof TYPES;
export type NumbersNamed<Name extends NumbersName> = InstanceType<(typeof TYPES)[Name]>;

/** An array to pack. Each of its words is stored as the difference from the one `stride` before it. */
export interface Unpacked {
  values: Numbers;
  stride: number;
  /** Whether nothing else reads the array, so that a worker may take it over. */
  isSpare?: boolean;
}

/** A packed array, and what it must hold. */
export interface Packed<Name extends NumbersName = NumbersName> {
  bytes: Uint8Array;
  type: Name;
  length: number;
  stride: number;
}

/** Deflate cannot shrink data more than this, so a small file that claims a large world is refused unread. */
const MAX_COMPRESSION_RATIO = 1040;
/** So many words or bytes take about a millisecond. */
const RUN = 16_384;
/**
 * How many compressed bytes are inflated at a time. Deflate expands at most about a thousandfold, so this bounds any
 * overrun.
 */
const INFLATE_CHUNK_BYTES = 4096;

export const bytesIn = ({ type, length }: Packed): number => length * TYPES[type].BYTES_PER_ELEMENT;

function wordsOf(values: Numbers): Uint8Array | Uint16Array | Uint32Array {
  return values instanceof Float32Array ? new Uint32Array(values.buffer, values.byteOffset, values.length) : values;
}

/**
 * Subtracts from each word the one `stride` before it, splits the results into byte planes from the lowest up, and
 * deflates them. Neighbours are alike, so the differences are mostly zero bytes. The result is the same on any byte
 * order.
 */
export function* packInSteps(unpacked: Unpacked): Steps<Uint8Array> {
  const planes = yield* planesOf(unpacked);
  if (planes.length <= 2 * RUN) return deflateSync(planes, { level: 4 });
  const chunks: Uint8Array[] = [];
  // The default hash table takes 2 MB, and finds no more in a window of 32 kB.
  const deflate = new Deflate({ level: 4, mem: 4 }, (chunk) => chunks.push(chunk));
  yield* forRuns(planes.length, 2 * RUN, (start, end) =>
    deflate.push(planes.subarray(start, end), end === planes.length),
  );
  return joinBytes(chunks);
}

function* planesOf({ values, stride }: Unpacked): Steps<Uint8Array> {
  if (values instanceof Uint8Array && stride >= values.length) return values;
  const words = wordsOf(values);
  const count = words.length;
  const planes = new Uint8Array(values.byteLength);
  yield* forRuns(count, RUN, (start, end) => {
    for (let i = start; i < end; i++) {
      let difference = words[i] - (i >= stride ? words[i - stride] : 0);
      for (let at = i; at < planes.length; at += count, difference >>= 8) planes[at] = difference;
    }
  });
  return planes;
}

/** Call it before any memory is taken for an array. */
export function checkClaim(packed: Packed): void {
  if (bytesIn(packed) > packed.bytes.length * MAX_COMPRESSION_RATIO)
    throw new Error("it claims more data than it holds.");
}

function* inflated(bytes: Uint8Array, length: number): Steps<Uint8Array> {
  // The spare byte shows an overrun.
  const planes = new Uint8Array(length + 1);
  let filled = 0;
  // A stream takes 160 kB for its own buffers, which a server that saves twenty times a second would feel.
  if (bytes.length > 0 && bytes.length <= INFLATE_CHUNK_BYTES) filled = inflateSync(bytes, { out: planes }).length;
  else {
    const inflate = new Inflate((part) => {
      planes.set(part.subarray(0, planes.length - filled), filled);
      filled = Math.min(filled + part.length, planes.length);
    });
    for (let start = 0; start < bytes.length && filled <= length; start += INFLATE_CHUNK_BYTES) {
      inflate.push(bytes.subarray(start, start + INFLATE_CHUNK_BYTES), start + INFLATE_CHUNK_BYTES >= bytes.length);
      yield;
    }
  }
  if (filled !== length) throw new Error(`a section is ${filled > length ? "longer" : "shorter"} than it should be`);
  return planes.subarray(0, length);
}

/** It throws if the bytes hold any other amount. */
export function* unpackInSteps<Name extends NumbersName>(packed: Packed<Name>): Steps<NumbersNamed<Name>> {
  const { bytes, type, length: count, stride } = packed;
  checkClaim(packed);
  const planes = yield* inflated(bytes, bytesIn(packed));
  if (type === "Uint8Array" && stride >= count) return planes as NumbersNamed<Name>;
  const values = new TYPES[type](count);
  const words = wordsOf(values);
  yield* forRuns(count, RUN, (start, end) => {
    for (let i = start; i < end; i++) {
      let difference = 0;
      for (let at = i, shift = 0; at < planes.length; at += count, shift += 8) difference |= planes[at] << shift;
      words[i] = difference + (i >= stride ? words[i - stride] : 0);
    }
  });
  return values as NumbersNamed<Name>;
}

export const pack = (unpacked: Unpacked): Uint8Array => atOnce(packInSteps(unpacked));
export const unpack = (packed: Packed): Numbers => atOnce(unpackInSteps(packed));

/** Bytes that are no series of like numbers, such as text, gain nothing from differences. */
export const plainBytes = (values: Uint8Array): Unpacked => ({ values, stride: values.length, isSpare: true });
export const packedBytes = (bytes: Uint8Array, length: number): Packed<"Uint8Array"> => ({
  bytes,
  type: "Uint8Array",
  length,
  stride: length,
});
