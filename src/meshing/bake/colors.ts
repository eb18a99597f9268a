// Colours are blended in linear space, and stored as sRGB bytes.
import { BASE_LAYERS, type BaseLayer, type GroundLayers } from "../../ecology/layers.js";
import { pow } from "../../math/portable.js";

/** Converts a channel from 0 to 1. The shaders use the same curve, which is within 0.004 of the power 2.2. */
const toLinear = (encoded: number): number => encoded * encoded * (0.6 + encoded * (0.7 - 0.3 * encoded));

export function toSrgbByte(linear: number): number {
  let byte = 0;
  while (byte < 255 && toLinear((byte + 0.5) / 255) < linear) byte++;
  return byte;
}

/** A layer's linear colour. The climate and the rock colour most base layers, so theirs is a factor on that colour. */
export function colorOfLayer({ rows }: GroundLayers, name: string): number[] {
  const base = name in BASE_LAYERS && name !== "snow" ? BASE_LAYERS[name as BaseLayer].color : [255, 255, 255];
  return (rows[name] ?? rows.dirt).color.map((byte, k) => toLinear(byte / 255) / toLinear(base[k] / 255));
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
