import { riverSpeed } from "../coarse/physical.js";
import { gridIn } from "../coarse/settings.js";
import {
  type CoarseWorld,
  POINT_DEPTH,
  POINT_PLAIN,
  POINT_STRIDE,
  POINT_WIDTH,
  POINT_X,
  POINT_Y,
  POINT_Z,
} from "../coarse/world.js";
import { clamp, length2, lerp, levelOf } from "../math/portable.js";
import { runKernel } from "../math/run-kernel.js";
import { type PatchBuffers, patchBuffers } from "./patch-buffers.js";

/** A square of samples, and how far from the rivers they are wanted. */
export interface RasterRequest {
  /** Of the whole raster's first sample, in metres. */
  x: number;
  z: number;
  spacing: number;
  /** The square's place in that raster, and its samples a side, which are at most `MAX_SIDE`. */
  column: number;
  row: number;
  side: number;
  /** Metres past the banks; and as many more as the floodplain is wide, up to `plainReach`. */
  reach: number;
  plainReach: number;
  /** Whether stretches far shorter than the spacing are drawn several at a time. */
  isThinned: boolean;
  /** Whether to fill `levelSum` and `weightSum`. */
  withLevels: boolean;
}

/** As a power of two. */
const LONGEST_STRIDE = 4;

/** Finds the stretches of river near a place. A stretch runs from a point of the network to the next. */
export class RiverIndex {
  readonly points: Float32Array;
  private readonly bucketSize: number;
  private readonly buckets: number;
  private readonly origin: number;
  /** The stretches sorted by bucket, and where each bucket's start. */
  private readonly starts: Int32Array;
  private readonly stretches: Int32Array;
  /** The farthest that any bank lies from the point by which its stretch is filed. */
  private readonly slack: number;
  private readonly firstOxbow: number;
  /** For each point, the last byte of how many come after it on its course. */
  private readonly toMouth: Uint8Array;
  private readonly meanLength: number;

  constructor({ map, rivers: { points, courses }, settings }: CoarseWorld) {
    this.points = points;
    this.firstOxbow = courses.find(({ isOxbow }) => isOxbow)?.first ?? points.length;
    this.origin = map.origin;
    this.bucketSize = Math.max(map.cellSize * 2, 32);
    this.buckets = Math.ceil((map.resolution * map.cellSize) / this.bucketSize);
    this.starts = new Int32Array(this.buckets * this.buckets + 1);
    this.stretches = new Int32Array(courses.reduce((sum, { count }) => sum + Math.max(count - 1, 0), 0));
    this.toMouth = new Uint8Array(points.length / POINT_STRIDE);
    const measures = new Float64Array(2);
    const ranges = Int32Array.from(courses.flatMap(({ first, count }) => [first, count]));
    const buckets = gridIn(settings, { resolution: this.buckets, cellSize: this.bucketSize, origin: this.origin });
    runKernel("indexRivers", [this.starts, this.stretches, this.toMouth, measures], points, ranges, buckets);
    this.slack = measures[0];
    this.meanLength = measures[1] / this.stretches.length;
  }

  private bucketAt(coordinate: number): number {
    return clamp(Math.floor((coordinate - this.origin) / this.bucketSize), 0, this.buckets - 1);
  }

  /** One of the `POINT_` values at a place along a river. */
  valueAt(place: number, value: number): number {
    const point = place | 0;
    const k = point * POINT_STRIDE + value;
    return place === point
      ? this.points[k]
      : this.points[k] + (this.points[k + POINT_STRIDE] - this.points[k]) * (place - point);
  }

  /** The change in one of the `POINT_` values along the stretch that holds a place. */
  changeAlong(place: number, value: number): number {
    const k = (place | 0) * POINT_STRIDE + value;
    return this.points[k + POINT_STRIDE] - this.points[k];
  }

  lengthOf(place: number): number {
    return length2(this.changeAlong(place, POINT_X), this.changeAlong(place, POINT_Z));
  }

  /** One over the radius of the bend at a place: positive to the left. */
  bendAt(place: number): number {
    const point = place | 0;
    return lerp(this.bendAtPoint(point), this.bendAtPoint(point + 1), place - point);
  }

  private bendAtPoint(point: number): number {
    if (point < 1 || (point + 2) * POINT_STRIDE > this.points.length) return 0;
    const turn =
      this.changeAlong(point - 1, POINT_X) * this.changeAlong(point, POINT_Z) -
      this.changeAlong(point - 1, POINT_Z) * this.changeAlong(point, POINT_X);
    // Between one river's mouth and the next one's source lies a long stretch, which gives next to no bend.
    const run = Math.max(this.lengthOf(point - 1), this.lengthOf(point), 1);
    return turn / (run * run * run);
  }

  /** In m/s. */
  speedAt(place: number): number {
    if (place >= this.firstOxbow) return 0;
    const gradient = -this.changeAlong(place, POINT_Y) / (this.lengthOf(place) || 1);
    return riverSpeed(gradient, this.valueAt(place, POINT_DEPTH));
  }

  /** Fills the rivers' arrays of the `PatchBuffers` of that side. Returns whether any river came within reach. */
  rasterize(request: RasterRequest): boolean {
    const { spacing, column, row: firstRow, side } = request;
    const { kernels } = patchBuffers(side);
    const stride = request.isThinned ? 1 << clamp(levelOf((1.2 * spacing) / this.meanLength), 0, LONGEST_STRIDE) : 1;
    const margin = request.reach + request.plainReach + stride * this.slack;
    const x = request.x + column * spacing;
    const z = request.z + firstRow * spacing;
    const size = spacing * (side - 1);
    let found = false;
    kernels.beginRivers(column, firstRow, side, spacing, request.withLevels);
    for (let row = this.bucketAt(z - margin); row <= this.bucketAt(z + size + margin); row++) {
      const end = this.starts[row * this.buckets + this.bucketAt(x + size + margin) + 1];
      for (let k = this.starts[row * this.buckets + this.bucketAt(x - margin)]; k < end; k++)
        if ((this.toMouth[this.stretches[k]] & (stride - 1)) === 0)
          found = this.drawStretch(kernels, this.stretches[k], stride, request) || found;
    }
    return found;
  }

  private drawStretch(
    kernels: PatchBuffers["kernels"],
    point: number,
    stride: number,
    request: RasterRequest,
  ): boolean {
    const { points } = this;
    const k = point * POINT_STRIDE;
    const end = k + stride * POINT_STRIDE;
    const plain = Math.min(Math.max(points[k + POINT_PLAIN], points[end + POINT_PLAIN]), request.plainReach);
    const isNearest = kernels.drawStretch(
      point,
      stride,
      points[k + POINT_X] - request.x,
      points[k + POINT_Z] - request.z,
      points[end + POINT_X] - points[k + POINT_X],
      points[end + POINT_Z] - points[k + POINT_Z],
      points[k + POINT_Y],
      points[k + POINT_Y] - points[end + POINT_Y],
      points[k + POINT_WIDTH] / 2,
      (points[end + POINT_WIDTH] - points[k + POINT_WIDTH]) / 2,
      request.reach + plain,
    );
    return isNearest !== 0;
  }
}
