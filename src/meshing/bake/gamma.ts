// Colours are blended in linear space, and stored as sRGB bytes.
import { pow } from "../../math/portable.js";

/** Converts a channel from 0 to 1. The shaders use the same curve, which is within 0.004 of the power 2.2. */
export const toLinear = (encoded: number): number => encoded * encoded * (0.6 + encoded * (0.7 - 0.3 * encoded));

const STEPS = 1023;
/** By the square root of a linear value, which gives dark colours as many steps as they need. */
const BYTES = new Uint8Array(STEPS + 1);
for (let step = 0, byte = 0; step <= STEPS; step++) {
  while (byte < 255 && Math.sqrt(toLinear((byte + 0.5) / 255)) < step / STEPS) byte++;
  BYTES[step] = byte;
}

export function toSrgbByte(linear: number): number {
  return linear > 0 ? BYTES[linear < 1 ? (Math.sqrt(linear) * STEPS + 0.5) | 0 : STEPS] : 0;
}

const WEATHERED_GREY = [1.06, 1, 0.9];

/**
 * The linear colour that a rock of some sRGB colour takes in the open. Weathering desaturates it a little, and lessens
 * the contrast between pale and dark rocks.
 */
export function weathered(fresh: readonly number[]): number[] {
  const color = fresh.map((byte) => toLinear(byte / 255));
  const light = 0.3 * color[0] + 0.55 * color[1] + 0.15 * color[2] + 0.002;
  const gain = 0.47 * pow(light, -0.3);
  return color.map((channel, k) => (0.8 * channel + 0.2 * WEATHERED_GREY[k] * light) * gain);
}
