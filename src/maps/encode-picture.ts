import { encode } from "fast-png";
import type { Bytes } from "../math/bytes.js";
import type { Picture } from "./picture.js";

/** A picture as the bytes of a PNG file. */
export function encodePicture({ width, height, pixels }: Picture): Bytes {
  return encode({ width, height, data: pixels }, { zlib: { level: 6 } }) as Bytes;
}
