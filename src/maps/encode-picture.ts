import { encode } from "fast-png";
import type { Picture } from "./picture.js";

/** A picture as the bytes of a PNG file. */
export function encodePicture({ width, height, pixels }: Picture): Uint8Array {
  return encode({ width, height, data: pixels }, { zlib: { level: 6 } });
}
