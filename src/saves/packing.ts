import { Deflate, deflateSync, Inflate } from "fflate";
import { atOnce, forRuns, type Steps } from "../jobs/steps.js";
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
export function* packInSteps({ values, stride }: Unpacked): Steps<Uint8Array> {
  const words = wordsOf(values);
  const count = words.length;
  const planes = new Uint8Array(values.byteLength);
  yield* forRuns(count, RUN, (start, end) => {
    for (let i = start; i < end; i++) {
      let difference = words[i] - (i >= stride ? words[i - stride] : 0);
      for (let at = i; at < planes.length; at += count, difference >>= 8) planes[at] = difference;
    }
  });
  if (planes.length <= 2 * RUN) return deflateSync(planes, { level: 4 });
  const chunks: Uint8Array[] = [];
  const deflate = new Deflate({ level: 4 }, (chunk) => chunks.push(chunk));
  yield* forRuns(planes.length, 2 * RUN, (start, end) =>
    deflate.push(planes.subarray(start, end), end === planes.length),
  );
  return joinBytes(chunks);
}

/** Call it before any memory is taken for an array. */
export function checkClaim(packed: Packed): void {
  if (bytesIn(packed) > packed.bytes.length * MAX_COMPRESSION_RATIO)
    throw new Error("it claims more data than it holds.");
}

/** It throws if the bytes hold any other amount. */
export function* unpackInSteps<Name extends NumbersName>(packed: Packed<Name>): Steps<NumbersNamed<Name>> {
  const { bytes, type, length: count, stride } = packed;
  checkClaim(packed);
  const planes = new Uint8Array(bytesIn(packed));
  let filled = 0;
  const inflate = new Inflate((part) => {
    if (filled + part.length > planes.length) throw new Error("a section is longer than it should be");
    planes.set(part, filled);
    filled += part.length;
  });
  yield* forRuns(bytes.length, INFLATE_CHUNK_BYTES, (start, end) =>
    inflate.push(bytes.subarray(start, end), end === bytes.length),
  );
  if (filled !== planes.length) throw new Error("a section is shorter than it should be");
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
