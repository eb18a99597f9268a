import type { WorldMap } from "../coarse/map.js";
import type { Color } from "../geology/ores.js";
import { clamp } from "../math/portable.js";
import { cornerAt, type MapDrawing, type PixelSample } from "./drawing.js";
import { brighten, type LegendEntry, Strokes, tint } from "./picture.js";

export const WATER: Color = [74, 128, 178];
export const PALE_WATER: Color = [190, 208, 222];

/** Colours every pixel, and shades the land; `relief` runs from 0 (flat colour) to 1. */
export function paintShaded(
  drawing: MapDrawing,
  relief: number,
  colorAt: (pixel: PixelSample) => Color,
): Promise<void> {
  return drawing.forEachPixel((pixel, i) => {
    tint(drawing.picture, i, colorAt(pixel));
    if (pixel.depth === 0) brighten(drawing.picture, i, 1 + relief * (pixel.light - 1));
  });
}

/** Rivers are drawn true to width, but never so thin that they vanish. */
export async function paintRivers(drawing: MapDrawing, color: Color, boldness = 1): Promise<void> {
  const { world, metresPerPixel, columnOf, rowOf } = drawing;
  const strokes = new Strokes(drawing.picture);
  await drawing.inSlices(world.rivers.length, (index) => {
    const { points } = world.rivers[index];
    for (let k = 1; k < points.length; k++) {
      const from = points[k - 1];
      const to = points[k];
      const thickness = Math.max(to.width / metresPerPixel, boldness * Math.min(0.5 + to.width / 28, 1.4));
      strokes.add(columnOf(from.x), rowOf(from.z), columnOf(to.x), rowOf(to.z), thickness);
    }
  });
  strokes.paint(color);
}

/** Calls `take` with each of the four coarse samples around a point, and its weight there. */
export function forEachCorner(
  map: WorldMap,
  { x, z }: Pick<PixelSample, "x" | "z">,
  take: (cell: number, weight: number) => void,
): void {
  const { resolution, cellSize, origin } = map;
  const first = cornerAt(map, x, z);
  const u = clamp((x - origin) / cellSize - (first % resolution), 0, 1);
  const v = clamp((z - origin) / cellSize - Math.floor(first / resolution), 0, 1);
  take(first, (1 - u) * (1 - v));
  take(first + 1, u * (1 - v));
  take(first + resolution, (1 - u) * v);
  take(first + resolution + 1, u * v);
}

/** The value with the most weight around a point, which rounds off the grid's steps. */
export function dominantValue(map: WorldMap, layer: Uint8Array | Uint32Array, pixel: PixelSample): number {
  const south = cornerAt(map, pixel.x, pixel.z);
  const north = south + map.resolution;
  let best = layer[south];
  if (best === layer[south + 1] && best === layer[north] && best === layer[north + 1]) return best;
  let most = 0;
  forEachCorner(map, pixel, (cell) => {
    let total = 0;
    forEachCorner(map, pixel, (peer, weight) => {
      if (layer[peer] === layer[cell]) total += weight;
    });
    if (total > most) {
      best = layer[cell];
      most = total;
    }
  });
  return best;
}

/** Counts the colours that a picture uses, for a legend that lists only those, commonest first. */
export class LegendBuilder {
  private readonly entries = new Map<string, { color: Color; count: number }>();

  count(label: string, color: Color): Color {
    const entry = this.entries.get(label);
    if (entry) entry.count++;
    else this.entries.set(label, { color, count: 1 });
    return color;
  }

  build(): LegendEntry[] {
    return [...this.entries].sort((a, b) => b[1].count - a[1].count).map(([label, { color }]) => ({ label, color }));
  }
}
