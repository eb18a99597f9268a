import type { Region } from "../detail/window.js";
import { type Box, crossingOf, distanceToSegment, type Outline, type Piece, type Point } from "./area.js";
import { ON_EDGE } from "./fade.js";

/**
 * A square of `side` × `side` samples, `spacing` metres apart, with its south-west corner at (x, z). They run row by
 * row, with x fastest.
 */
export interface Lattice extends Point {
  spacing: number;
  side: number;
}

export function latticeOf({ level, column, row, side }: Region): Lattice {
  return { x: column * (1 << level), z: row * (1 << level), spacing: 1 << level, side };
}

export function boxOf({ x, z, spacing, side }: Lattice): Box {
  return { minX: x, minZ: z, maxX: x + spacing * (side - 1), maxZ: z + spacing * (side - 1) };
}

/** The samples within reach of one segment. Only the first `count` items of each array are valid. */
export interface SegmentSamples {
  segment: number;
  count: number;
  indices: Int32Array;
  /** Metres outside the segment's part of the area. */
  distances: Float64Array;
  /** The position along the segment, 0 at its start and 1 at its end. It is not clamped. */
  shares: Float64Array;
}

/** How far the samples of a lattice lie from an area. A sample's distance is the same in every lattice that holds it. */
export class Footprint {
  readonly lattice: Lattice;
  /** After `trace`, for the first `count` of `samples`: metres outside the area, and negative inside. */
  readonly distance: Float32Array;
  readonly samples: Int32Array;
  count = 0;
  private near: SegmentSamples | null = null;

  constructor(lattice: Lattice) {
    this.lattice = lattice;
    this.distance = new Float32Array(lattice.side * lattice.side).fill(Number.POSITIVE_INFINITY);
    this.samples = new Int32Array(this.distance.length);
  }

  xOf(i: number): number {
    return this.lattice.x + (i % this.lattice.side) * this.lattice.spacing;
  }

  zOf(i: number): number {
    return this.lattice.z + Math.floor(i / this.lattice.side) * this.lattice.spacing;
  }

  /** Lists the samples less than `reach` metres outside an area. Deeper than that inside a polygon, the distance stays `-reach`. */
  trace(outline: Outline, pieces: readonly Piece[], reach: number, visit?: (near: SegmentSamples) => void): void {
    const { length } = this.samples;
    const near = visit
      ? (this.near ??= {
          segment: 0,
          count: 0,
          indices: new Int32Array(length),
          distances: new Float64Array(length),
          shares: new Float64Array(length),
        })
      : null;
    this.reset();
    for (const { first, end } of pieces) {
      for (let k = first; k < end; k++) {
        this.traceSegment(outline, k, reach, near);
        if (near && near.count > 0) visit?.(near);
      }
    }
    if (outline.kind === "polygon") this.fillPolygon(outline, reach);
  }

  /**
   * The samples in an area or on its edge. It traces only the segments whose edge crosses the lattice, so a small
   * lattice costs little under a wide path of many points.
   */
  inside(outline: Outline, pieces: readonly Piece[]): Int32Array {
    const { points, radius, kind } = outline;
    const { x, z, spacing, side } = this.lattice;
    const half = (spacing * (side - 1)) / 2;
    const toCorner = Math.SQRT2 * half + 2 * ON_EDGE;
    this.reset();
    for (const { first, end } of pieces) {
      for (let k = first; k < end; k++) {
        const outside = distanceToSegment(points[k], points[k + 1], x + half, z + half) - radius;
        if (outside < -toCorner) return this.samples.map((_, i) => i);
        if (outside < toCorner) this.traceSegment(outline, k, ON_EDGE, null);
      }
    }
    if (kind === "polygon") this.fillPolygon(outline, ON_EDGE);
    return this.samples.subarray(0, this.count);
  }

  private reset(): void {
    for (let k = 0; k < this.count; k++) this.distance[this.samples[k]] = Number.POSITIVE_INFINITY;
    this.count = 0;
  }

  private traceSegment({ points, radius }: Outline, segment: number, reach: number, near: SegmentSamples | null): void {
    if (near) {
      near.segment = segment;
      near.count = 0;
    }
    const { distance, samples } = this;
    const { x, z, spacing, side } = this.lattice;
    const from = points[segment];
    const to = points[segment + 1];
    const limit = radius + reach;
    const dx = to.x - from.x;
    const dz = to.z - from.z;
    const inverse = 1 / (dx * dx + dz * dz || 1);
    const firstColumn = Math.max(Math.ceil((Math.min(from.x, to.x) - limit - x) / spacing), 0);
    const lastColumn = Math.min(Math.floor((Math.max(from.x, to.x) + limit - x) / spacing), side - 1);
    const lastRow = Math.min(Math.floor((Math.max(from.z, to.z) + limit - z) / spacing), side - 1);
    for (let row = Math.max(Math.ceil((Math.min(from.z, to.z) - limit - z) / spacing), 0); row <= lastRow; row++) {
      const north = z + row * spacing - from.z;
      for (let column = firstColumn, i = row * side + column; column <= lastColumn; column++, i++) {
        const east = x + column * spacing - from.x;
        const along = (east * dx + north * dz) * inverse;
        const t = along < 0 ? 0 : along > 1 ? 1 : along;
        const squared = (east - t * dx) * (east - t * dx) + (north - t * dz) * (north - t * dz);
        if (squared >= limit * limit) continue;
        const outside = Math.sqrt(squared) - radius;
        if (distance[i] === Number.POSITIVE_INFINITY) samples[this.count++] = i;
        if (outside < distance[i]) distance[i] = outside;
        if (!near) continue;
        near.indices[near.count] = i;
        near.distances[near.count] = outside;
        near.shares[near.count++] = along;
      }
    }
  }

  private fillPolygon({ points, box }: Outline, reach: number): void {
    const { distance, samples } = this;
    const { x, z, spacing, side } = this.lattice;
    const lastRow = Math.min(Math.floor((box.maxZ - z) / spacing), side - 1);
    for (let row = Math.max(Math.ceil((box.minZ - z) / spacing), 0); row <= lastRow; row++) {
      const crossings: number[] = [];
      for (let k = 0; k < points.length - 1; k++) {
        const crossing = crossingOf(points[k], points[k + 1], z + row * spacing);
        if (!Number.isNaN(crossing)) crossings.push(crossing);
      }
      crossings.sort((a, b) => a - b);
      for (let k = 0; k < crossings.length; k += 2) {
        const end = Math.min(Math.ceil((crossings[k + 1] - x) / spacing), side);
        for (let column = Math.max(Math.ceil((crossings[k] - x) / spacing), 0); column < end; column++) {
          const i = row * side + column;
          if (distance[i] === Number.POSITIVE_INFINITY) samples[this.count++] = i;
          distance[i] = -Math.min(distance[i], reach);
        }
      }
    }
  }
}
