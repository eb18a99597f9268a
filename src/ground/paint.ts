// The ground layers that players have painted.
import { tileKey } from "../math/cache.js";
import { type Area, type Box, Outline, type Piece, type Point } from "./area.js";
import { effectAt } from "./fade.js";
import { Footprint } from "./footprint.js";
import { BLOCK_SIDE, cornerOf, squareHolding, type SquareMap } from "./square-map.js";

/** Metres between samples of paint. */
export const PAINT_SPACING = 0.5;
/** Samples a side of a square. */
export const PAINT_SAMPLES = BLOCK_SIDE / PAINT_SPACING;
/** The share of a sample that paint covers when it hides all that is under it. */
export const OPAQUE = 255;

export interface PaintSquare extends Point {
  /**
   * Four bytes a sample: the share and the index of the layer that covers most of it, and then those of the next. The
   * ground itself shows in what they leave of `OPAQUE`. A layer with no share is 0.
   */
  samples: Uint8Array;
}

export const hasNoPaint = ({ samples }: PaintSquare): boolean => samples.every((byte) => byte === 0);

/** A square that may be changed: a copy of `original`, or else one without paint. */
export const copyOfPaint = (original: PaintSquare | undefined, x: number, z: number): PaintSquare => ({
  x,
  z,
  samples: original?.samples.slice() ?? new Uint8Array(4 * PAINT_SAMPLES * PAINT_SAMPLES),
});

/** An `Edit` that `paint` made. */
export interface Painting {
  /** The kind of edit. */
  type: "paint";
  /** Where the paint was laid. */
  area: Area;
  /** The name of the ground layer. */
  layer: string;
  /** From 0 to 1. */
  opacity: number;
  /** The metres over which it fades, if the call gave them. */
  edge?: number;
}

/** Gives the sample at `at` two layers, the greater first. */
function setLayers(samples: Uint8Array, at: number, share: number, layer: number, other: number, otherLayer: number) {
  if (other > share) return setLayers(samples, at, other, otherLayer, share, layer);
  samples[at] = share;
  samples[at + 1] = share > 0 ? layer : 0;
  samples[at + 2] = other;
  samples[at + 3] = other > 0 ? otherLayer : 0;
}

/** Of two other layers, the greater takes the share of both. Rounding favours the new one, so faint coats add up. */
function coat(samples: Uint8Array, at: number, layer: number, opacity: number): void {
  const total = samples[at] + samples[at + 2];
  const first = samples[at + 1] === layer ? 0 : samples[at];
  const second = samples[at + 3] === layer ? 0 : samples[at + 2];
  const other = Math.floor((first + second) * (1 - opacity));
  const bare = Math.floor((OPAQUE - total) * (1 - opacity));
  setLayers(samples, at, OPAQUE - bare - other, layer, other, samples[first > 0 ? at + 1 : at + 3]);
}

/** Takes away all but a share of the paint of a square's sample `i`. */
export function thin({ samples }: PaintSquare, i: number, kept: number): void {
  const at = 4 * i;
  setLayers(
    samples,
    at,
    Math.round(samples[at] * kept),
    samples[at + 1],
    Math.round(samples[at + 2] * kept),
    samples[at + 3],
  );
}

/** The squares that an outline may reach, each with the pieces that reach it. */
export function squaresUnder({ pieces }: Outline): Iterable<Point & { pieces: Piece[] }> {
  const squares = new Map<number, Point & { pieces: Piece[] }>();
  for (const piece of pieces) {
    const first = squareHolding({ x: piece.minX, z: piece.minZ });
    const last = squareHolding({ x: piece.maxX, z: piece.maxZ });
    for (let z = first.z; z <= last.z; z++) {
      for (let x = first.x; x <= last.x; x++) {
        const square = squares.get(tileKey(0, x, z)) ?? { x, z, pieces: [] };
        squares.set(tileKey(0, x, z), square);
        square.pieces.push(piece);
      }
    }
  }
  return squares.values();
}

const footprint = new Footprint({ x: 0, z: 0, spacing: PAINT_SPACING, side: PAINT_SAMPLES });

/** The footprint of a square's samples. The next call moves it. */
export function footprintOn(square: Point): Footprint {
  Object.assign(footprint.lattice, cornerOf(square));
  return footprint;
}

/** `layer` is the index of the edit's layer. Returns a box around all that may have changed. */
export function applyPaint(paint: SquareMap<PaintSquare>, { area, opacity, edge }: Painting, layer: number): Box {
  const outline = new Outline(area);
  // Even a crisp edge fades over one sample, or it would show the grid.
  const fade = edge ?? Math.min(PAINT_SPACING, outline.thickness / 4);
  for (const { x, z, pieces } of squaresUnder(outline)) {
    const { distance, samples: near } = footprintOn({ x, z });
    footprint.trace(outline, pieces, outline.kind === "polygon" ? Math.max(fade, PAINT_SPACING) : PAINT_SPACING);
    if (footprint.count === 0) continue;
    const square = paint.draft(x, z, copyOfPaint);
    for (const i of near.subarray(0, footprint.count)) {
      const share = opacity * effectAt(distance[i], fade);
      if (OPAQUE * share >= 0.5) coat(square.samples, 4 * i, layer, share);
    }
    paint.commit(square);
  }
  return outline.box;
}

/** Where the sample at a column and a row of the whole world's paint starts, in the bytes of its square. */
export const offsetOfSample = (column: number, row: number): number =>
  4 * ((row & (PAINT_SAMPLES - 1)) * PAINT_SAMPLES + (column & (PAINT_SAMPLES - 1)));

/** The index of the painted layer that covers most of the ground at a point, or -1 if the ground itself does. */
export function paintedLayerAt(paint: SquareMap<PaintSquare>, x: number, z: number): number {
  const column = Math.round(x / PAINT_SPACING);
  const row = Math.round(z / PAINT_SPACING);
  const samples = paint.at(Math.floor(column / PAINT_SAMPLES), Math.floor(row / PAINT_SAMPLES))?.samples;
  const at = offsetOfSample(column, row);
  return samples && samples[at] > OPAQUE - samples[at] - samples[at + 2] ? samples[at + 1] : -1;
}
