// Wraps packed bytes, such as a snapshot or an entry of a store, so that damage and mix-ups are noticed.
import { strToU8 } from "fflate";
import { TerraneError } from "../errors.js";
import type { Bytes } from "../math/bytes.js";
import { crc32 } from "../math/checksums.js";
import { type Packed, packedBytes } from "./packing.js";

const MAGIC = strToU8("TRN");
const FORMAT = 3;
/** The magic, the format, the checksum of the owner's name, and the unpacked length. */
const HEAD_BYTES = 12;

/** `owner` names what the bytes belong to. `length` is that of the bytes before they were packed. */
export function seal(owner: string, packed: Uint8Array, length: number): Bytes {
  const bytes = new Uint8Array(HEAD_BYTES + packed.length + 4);
  const view = new DataView(bytes.buffer);
  bytes.set([...MAGIC, FORMAT]);
  view.setUint32(4, crc32(strToU8(owner)), true);
  view.setUint32(8, length, true);
  bytes.set(packed, HEAD_BYTES);
  view.setUint32(bytes.length - 4, crc32(bytes.subarray(0, -4)), true);
  return bytes;
}

/** It throws a plain error if the bytes are damaged, or belong to another owner. */
export function unseal(owner: string, bytes: Uint8Array): Packed<"Uint8Array"> {
  if (MAGIC.some((byte, i) => bytes[i] !== byte)) throw new Error("it starts with other bytes.");
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < HEAD_BYTES + 4 || crc32(bytes.subarray(0, -4)) !== view.getUint32(bytes.length - 4, true))
    throw new Error("its checksum does not match, so it is cut off or changed.");
  if (bytes[3] > FORMAT)
    throw new TerraneError(
      "unsupported-version",
      `The data has format version ${bytes[3]}, and this release reads up to ${FORMAT}. It needs a newer Terrane.`,
    );
  if (view.getUint32(4, true) !== crc32(strToU8(owner))) throw new Error("it belongs to another world.");
  return packedBytes(bytes.subarray(HEAD_BYTES, -4), view.getUint32(8, true));
}
