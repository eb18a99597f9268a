// Binary samples, and telling by their values how they were written.
import { MAX_HEIGHT } from "../../options/landform.js";
import type { ByteOrder } from "./options.js";

export interface SampleType {
  kind: "unsigned" | "signed" | "float";
  bits: number;
}
/** Reads sample `i`. */
export type SampleReader = (i: number) => number;

/** What surveys write for a missing height, besides NaN and numbers near the float's limit. */
const NO_DATA = new Set([-9999, -32767, -32768]);
/** A sample this large or larger counts as missing. */
export const FLOAT_LIMIT = 3e38;
/** Samples looked at to tell one reading from another. */
const PROBES = 20000;
/** How many times more like land big-endian must be before it is believed. */
const BIG_ENDIAN_MARGIN = 2;
/**
 * A limit on the mean step to the next byte, divided by that to a farther byte. The ratio is under this for 8-bit land,
 * 1 for noise, and higher for parts of wider samples.
 */
const MAX_BYTE_STEP_RATIO = 0.9;

const GETTERS = {
  unsigned8: "getUint8",
  unsigned16: "getUint16",
  unsigned32: "getUint32",
  signed8: "getInt8",
  signed16: "getInt16",
  signed32: "getInt32",
  // Bits, which `halfFloat` turns into a number: Node 20 has no `getFloat16`.
  float16: "getUint16",
  float32: "getFloat32",
  float64: "getFloat64",
} as const;

function halfFloat(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = (bits & 1023) / 1024;
  if (exponent === 31) return Number.NaN;
  return (bits >> 15 ? -1 : 1) * (exponent === 0 ? 2 ** -14 * fraction : 2 ** (exponent - 15) * (1 + fraction));
}

/** Whether `half` is what 16 bits keep of a number, which writers round either way. */
const isHalfOf = (number: number, half: number): boolean =>
  Math.abs(number - half) < 2 ** (Math.floor(Math.log2(Math.abs(number))) - 10);

export const isReadable = ({ kind, bits }: SampleType): boolean => `${kind}${bits}` in GETTERS;

export const possibleScaleOf = ({ kind, bits }: SampleType): number | undefined =>
  kind === "unsigned" && bits <= 16 ? 2 ** bits - 1 : undefined;

/** Gives NaN for `noData`, and for the usual marks of missing data. */
export function sampleReader(bytes: Uint8Array, type: SampleType, order: ByteOrder, noData = Number.NaN): SampleReader {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const get: (offset: number, isLittle: boolean) => number =
    view[GETTERS[`${type.kind}${type.bits}` as keyof typeof GETTERS]].bind(view);
  const size = type.bits / 8;
  const isLittle = order === "little";
  const isHalf = type.kind === "float" && type.bits === 16;
  // The mark is written as text, often with fewer digits than the samples have, or with more.
  const mark = Math.fround(noData);
  const halfMarks = isHalf ? [mark, ...NO_DATA].filter(Number.isFinite) : [];
  return (i) => {
    const value = isHalf ? halfFloat(get(size * i, isLittle)) : get(size * i, isLittle);
    if (isHalf && halfMarks.some((other) => isHalfOf(other, value))) return Number.NaN;
    const isMissing =
      Math.fround(value) === mark || !(Math.abs(value) < FLOAT_LIMIT) || (value < 0 && NO_DATA.has(value));
    return isMissing ? Number.NaN : value;
  };
}

/** The step between neighbours over the spread of all: small for land, and near 1 for bytes read the wrong way. */
function roughness(at: SampleReader, count: number): number {
  const stride = Math.ceil(count / PROBES);
  let steps = 0;
  let spread = 0;
  for (let i = 0; i + 1 < count; i += stride) {
    steps += Math.abs(at(i + 1) - at(i)) || 0;
    spread += Math.abs(at(Math.floor(i + 0.382 * count) % count) - at(i)) || 0;
  }
  return steps / (spread || 1);
}

/** The share of floats too large or too small to be a height, as most are when read the wrong way. */
export function implausibleShare(at: SampleReader, count: number): number {
  const stride = Math.ceil(count / PROBES);
  let implausible = 0;
  for (let i = 0; i < count; i += stride) if (at(i) && Math.abs(Math.log10(Math.abs(at(i)))) > 6) implausible++;
  return (implausible * stride) / count;
}

export function likelyByteOrder(bytes: Uint8Array, type: SampleType): ByteOrder {
  const count = Math.floor((8 * bytes.length) / type.bits);
  const oddness = (order: ByteOrder): number =>
    (type.kind === "float" ? implausibleShare : roughness)(sampleReader(bytes, type, order), count);
  return BIG_ENDIAN_MARGIN * oddness("big") < oddness("little") ? "big" : "little";
}

/** Whether every 16-bit sample, read as signed, is a height on Earth or a void. */
export function couldBeSignedMetres(bytes: Uint8Array, order: ByteOrder): boolean {
  const at = sampleReader(bytes, { kind: "signed", bits: 16 }, order);
  for (let i = 0; 2 * i + 1 < bytes.length; i++) if (Math.abs(at(i)) > MAX_HEIGHT) return false;
  return true;
}

/**
 * Whether each byte is a sample, and not a part of one that has `size` bytes. Then a byte is as like the next one as
 * like the one `size` on, and where it lies in such a group makes no difference.
 */
export function hasByteSamples(bytes: Uint8Array, size: number): boolean {
  const steps = new Float64Array(size);
  let wideSteps = 0;
  for (let i = 0; i + size < bytes.length; i++) {
    steps[i % size] += Math.abs(bytes[i + 1] - bytes[i]);
    wideSteps += Math.abs(bytes[i + size] - bytes[i]);
  }
  const total = steps.reduce((sum, step) => sum + step);
  return total < MAX_BYTE_STEP_RATIO * wideSteps && Math.min(...steps) * size > total / 4;
}
