// Binary samples, and telling by their values how they were written.
import { MOST_HEIGHT } from "../../options/landform.js";
import type { ByteOrder } from "./options.js";

export interface SampleType {
  kind: "unsigned" | "signed" | "float";
  bits: number;
}
/** Reads sample `i`. */
export type SampleReader = (i: number) => number;

/** What surveys write for a missing height, besides NaN and numbers near the float's limit. */
const NO_DATA = new Set([-9999, -32767, -32768]);
/** Samples looked at to tell one reading from another. */
const PROBES = 20000;
/** How many times more like land big-endian must be before it is believed. */
const DECISIVE = 2;

const GETTERS = {
  unsigned8: "getUint8",
  unsigned16: "getUint16",
  unsigned32: "getUint32",
  signed8: "getInt8",
  signed16: "getInt16",
  signed32: "getInt32",
  float32: "getFloat32",
  float64: "getFloat64",
} as const;

export const isReadable = ({ kind, bits }: SampleType): boolean => `${kind}${bits}` in GETTERS;

export const possibleScaleOf = ({ kind, bits }: SampleType): number | undefined =>
  kind === "unsigned" && bits <= 16 ? 2 ** bits - 1 : undefined;

/** Gives NaN for `noData`, and for the usual marks of missing data. */
export function sampleReader(bytes: Uint8Array, type: SampleType, order: ByteOrder, noData = Number.NaN): SampleReader {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const get: (offset: number, isLittle: boolean) => number =
    view[GETTERS[`${type.kind}${type.bits}` as keyof typeof GETTERS]].bind(view);
  // The mark is written as text, often with fewer digits than the samples have.
  const [size, isLittle, mark] = [type.bits / 8, order === "little", Math.fround(noData)];
  return (i) => {
    const value = get(size * i, isLittle);
    const isMissing = Math.fround(value) === mark || !(Math.abs(value) < 3e38) || (value < 0 && NO_DATA.has(value));
    return isMissing ? Number.NaN : value;
  };
}

/** The step between neighbours over the spread of all: small for land, and near 1 for bytes read the wrong way. */
function roughness(at: SampleReader, count: number): number {
  const stride = Math.ceil(count / PROBES);
  let [steps, spread] = [0, 0];
  for (let i = 0; i + 1 < count; i += stride) {
    steps += Math.abs(at(i + 1) - at(i)) || 0;
    spread += Math.abs(at(Math.floor(i + 0.382 * count) % count) - at(i)) || 0;
  }
  return steps / (spread || 1);
}

/** The share of floats too large or too small to be a height, as most are when read the wrong way. */
export function strangeShare(at: SampleReader, count: number): number {
  const stride = Math.ceil(count / PROBES);
  let strange = 0;
  for (let i = 0; i < count; i += stride) if (at(i) && Math.abs(Math.log10(Math.abs(at(i)))) > 6) strange++;
  return (strange * stride) / count;
}

export function likelyByteOrder(bytes: Uint8Array, type: SampleType): ByteOrder {
  const count = Math.floor((8 * bytes.length) / type.bits);
  const oddness = (order: ByteOrder): number =>
    (type.kind === "float" ? strangeShare : roughness)(sampleReader(bytes, type, order), count);
  return DECISIVE * oddness("big") < oddness("little") ? "big" : "little";
}

/** Whether every 16-bit sample, read as signed, is a height on Earth or a void. */
export function couldBeSignedMetres(bytes: Uint8Array, order: ByteOrder): boolean {
  const at = sampleReader(bytes, { kind: "signed", bits: 16 }, order);
  for (let i = 0; 2 * i + 1 < bytes.length; i++) if (Math.abs(at(i)) > MOST_HEIGHT) return false;
  return true;
}
