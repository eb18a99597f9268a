import type { Color } from "../geology/ores.js";
import { clamp } from "../math/portable.js";

/** What one colour of a picture stands for. */
export interface LegendEntry {
  /** What the colour stands for, in English. */
  label: string;
  /** The colour as `[red, green, blue]`, each from 0 to 255, in sRGB. */
  color: Color;
}

/** An image, ready for `new ImageData(pixels, width, height)` or {@link encodePicture}. */
export interface Picture {
  /** Its width in pixels. */
  width: number;
  /** Its height in pixels. */
  height: number;
  /** The red, green, blue and alpha of each pixel, row by row from the top. On a map, north is up. */
  pixels: Uint8ClampedArray<ArrayBuffer>;
  /** What each of its colours stands for. */
  legend: LegendEntry[];
}

export function blankPicture(width: number, height: number): Picture {
  return { width, height, pixels: new Uint8ClampedArray(4 * width * height).fill(255), legend: [] };
}

/** Lays a colour over pixel `i`; `coverage` runs from 0 to 1. */
export function tint({ pixels }: Picture, i: number, color: Color, coverage = 1): void {
  for (let k = 0; k < 3; k++) pixels[4 * i + k] += (color[k] - pixels[4 * i + k]) * coverage;
}

export function brighten({ pixels }: Picture, i: number, factor: number): void {
  for (let k = 0; k < 3; k++) pixels[4 * i + k] *= factor;
}

export function mix(from: Color, to: Color, t: number): Color {
  return [from[0] + (to[0] - from[0]) * t, from[1] + (to[1] - from[1]) * t, from[2] + (to[2] - from[2]) * t];
}

/** Colours at rising values. */
export type Ramp = readonly (readonly [value: number, color: Color])[];

export function rampColor(ramp: Ramp, value: number): Color {
  let k = 1;
  while (k < ramp.length - 1 && value > ramp[k][0]) k++;
  return mix(ramp[k - 1][1], ramp[k][1], clamp((value - ramp[k - 1][0]) / (ramp[k][0] - ramp[k - 1][0]), 0, 1));
}

export function rampLegend(ramp: Ramp, unit: string): LegendEntry[] {
  return ramp.map(([value, color]) => ({ label: `${Math.round(value) + 0} ${unit}`, color }));
}

/** A soft colour for each whole number. Steps of the golden angle keep neighbouring numbers apart. */
export function distinctColor(index: number): Color {
  const channel = (phase: number): number => Math.round(172 + 58 * Math.cos(index * 2.39996 + phase));
  return [channel(0), channel(2.1), channel(4.2)];
}

/**
 * Draws line segments with round ends, in pixels. Overlaps do not darken, because coverage is gathered first and
 * painted once.
 */
export class Strokes {
  private readonly coverage: Float32Array;
  private readonly picture: Picture;

  constructor(picture: Picture) {
    this.picture = picture;
    this.coverage = new Float32Array(picture.width * picture.height);
  }

  add(fromX: number, fromY: number, toX: number, toY: number, thickness: number): void {
    const { width, height } = this.picture;
    const reach = Math.max(thickness, 1) / 2 + 0.5;
    const dx = toX - fromX;
    const dy = toY - fromY;
    const left = Math.max(Math.ceil(Math.min(fromX, toX) - reach), 0);
    const right = Math.min(Math.max(fromX, toX) + reach, width - 1);
    const bottom = Math.min(Math.max(fromY, toY) + reach, height - 1);
    for (let y = Math.max(Math.ceil(Math.min(fromY, toY) - reach), 0); y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const t = clamp(((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy || 1), 0, 1);
        const away = Math.hypot(x - fromX - t * dx, y - fromY - t * dy);
        const coverage = Math.min(reach - away, 1) * Math.min(thickness, 1);
        if (coverage > this.coverage[y * width + x]) this.coverage[y * width + x] = coverage;
      }
    }
  }

  paint(color: Color): void {
    for (let i = 0; i < this.coverage.length; i++)
      if (this.coverage[i] > 0) tint(this.picture, i, color, this.coverage[i]);
  }
}
