import { encode } from "fast-png";
import type { Bytes } from "../math/bytes.js";
import type { Picture } from "./picture.js";

/**
 * Encodes a picture as a PNG file, and returns the file's bytes.
 *
 * @param picture - A map or a cross-section.
 */
export function encodePicture({ width, height, pixels }: Picture): Bytes {
  return encode({ width, height, data: pixels }, { zlib: { level: 6 } }) as Bytes;
}
