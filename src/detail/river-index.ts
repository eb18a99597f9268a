import { riverSpeed } from "../coarse/physical.js";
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

/** For each sample of a square, the river whose bank is nearest. Only `edge` is set where there is none. */
export interface RiverRaster {
  /** Metres outside the bank, negative in the channel, and infinite out of reach. */
  edge: Float32Array;
  /** The index of the point at the upstream end of the nearest stretch, plus the share of the way along it. */
  place: Float64Array;
  /** If given, they get sums whose ratio is the water level of all stretches nearby, the nearer counting more. */
  levelSum?: Float32Array;
  weightSum?: Float32Array;
}

type RasterRequest = Record<"x" | "z" | "spacing" | "side" | "reach" | "plainReach" | "stride", number>;

/** As a power of two. */
const LONGEST_STRIDE = 4;

/** Finds the stretches of river near a place. A stretch runs from a point of the network to the next. */
export class RiverIndex {
  readonly points: Float32Array;
  private readonly bucketSize: number;
  private readonly buckets: number;
  private readonly origin: number;
  private readonly starts: Int32Array;
  private readonly stretches: Int32Array;
  /** The farthest that any bank lies from the point by which its stretch is filed. */
  private readonly slack: number;
  private readonly firstOxbow: number;
  /** For each point, the last byte of how many come after it on its course. */
  private readonly toMouth: Uint8Array;
  private readonly meanLength: number;

  constructor({ map, rivers: { points, courses } }: CoarseWorld) {
    this.points = points;
    this.firstOxbow = courses.find(({ isOxbow }) => isOxbow)?.first ?? points.length;
    this.origin = map.origin;
    this.bucketSize = Math.max(map.cellSize * 2, 32);
    this.buckets = Math.ceil((map.resolution * map.cellSize) / this.bucketSize);
    const all: number[] = [];
    this.toMouth = new Uint8Array(points.length / POINT_STRIDE);
    for (const { first, count } of courses) {
      for (let point = first; point < first + count - 1; point++) {
        all.push(point);
        this.toMouth[point] = first + count - 1 - point;
      }
    }
    const bucketOf = (point: number): number =>
      this.bucketAt(points[point * POINT_STRIDE + POINT_Z]) * this.buckets +
      this.bucketAt(points[point * POINT_STRIDE + POINT_X]);
    this.starts = new Int32Array(this.buckets * this.buckets + 1);
    let slack = 0;
    let length = 0;
    for (const point of all) {
      this.starts[bucketOf(point) + 1]++;
      length += this.lengthOf(point);
      slack = Math.max(slack, this.lengthOf(point) + this.valueAt(point + 1, POINT_WIDTH) / 2);
    }
    this.slack = slack;
    this.meanLength = length / all.length;
    for (let k = 1; k < this.starts.length; k++) this.starts[k] += this.starts[k - 1];
    const next = this.starts.slice();
    this.stretches = new Int32Array(all.length);
    for (const point of all) this.stretches[next[bucketOf(point)]++] = point;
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

  /**
   * Fills `raster` for `side`² samples from (x, z), out to `reach` metres past the banks, and to as much
   * as `plainReach` more where there is floodplain. Returns whether any river came that near.
   * With `isThinned`, stretches far shorter than the spacing are drawn several at a time.
   */
  rasterize(
    x: number,
    z: number,
    spacing: number,
    side: number,
    reach: number,
    plainReach: number,
    raster: RiverRaster,
    isThinned = false,
  ): boolean {
    raster.levelSum?.fill(0);
    raster.weightSum?.fill(0);
    raster.edge.fill(Number.POSITIVE_INFINITY, 0, side * side);
    const stride = isThinned ? 1 << clamp(levelOf((1.2 * spacing) / this.meanLength), 0, LONGEST_STRIDE) : 1;
    const square = { x, z, spacing, side, reach, plainReach, stride };
    const margin = reach + plainReach + stride * this.slack;
    const size = spacing * (side - 1);
    let found = false;
    for (let row = this.bucketAt(z - margin); row <= this.bucketAt(z + size + margin); row++) {
      const end = this.starts[row * this.buckets + this.bucketAt(x + size + margin) + 1];
      for (let k = this.starts[row * this.buckets + this.bucketAt(x - margin)]; k < end; k++)
        if ((this.toMouth[this.stretches[k]] & (stride - 1)) === 0)
          found = this.drawStretch(this.stretches[k], square, raster) || found;
    }
    return found;
  }

  /** Returns whether it is the nearest so far to any sample. */
  private drawStretch(
    point: number,
    square: RasterRequest,
    { edge, place, levelSum, weightSum }: RiverRaster,
  ): boolean {
    const { points } = this;
    const { x, z, spacing, side, reach, plainReach, stride } = square;
    let found = false;
    const k = point * POINT_STRIDE;
    const fromX = points[k + POINT_X] - x;
    const fromZ = points[k + POINT_Z] - z;
    const end = k + stride * POINT_STRIDE;
    const dx = points[end + POINT_X] - points[k + POINT_X];
    const dz = points[end + POINT_Z] - points[k + POINT_Z];
    const fall = points[k + POINT_Y] - points[end + POINT_Y];
    const half = points[k + POINT_WIDTH] / 2;
    const widening = (points[end + POINT_WIDTH] - points[k + POINT_WIDTH]) / 2;
    const limit = reach + Math.min(Math.max(points[k + POINT_PLAIN], points[end + POINT_PLAIN]), plainReach);
    const radius = limit + half + Math.max(widening, 0);
    const inverse = 1 / (dx * dx + dz * dz || 1);
    const firstColumn = Math.max(Math.ceil((fromX + Math.min(dx, 0) - radius) / spacing), 0);
    const lastColumn = Math.min(Math.floor((fromX + Math.max(dx, 0) + radius) / spacing), side - 1);
    const lastRow = Math.min(Math.floor((fromZ + Math.max(dz, 0) + radius) / spacing), side - 1);
    for (let row = Math.max(Math.ceil((fromZ + Math.min(dz, 0) - radius) / spacing), 0); row <= lastRow; row++) {
      const pz = row * spacing - fromZ;
      for (let column = firstColumn, i = row * side + column; column <= lastColumn; column++, i++) {
        const px = column * spacing - fromX;
        // Short of 1, so that the place still names this stretch.
        const t = clamp((px * dx + pz * dz) * inverse, 0, 0.9999);
        const outside = Math.fround(length2(px - t * dx, pz - t * dz) - half - t * widening);
        if (outside > limit) continue;
        if (levelSum && weightSum) {
          const nearness = (limit - outside + 0.1) / (Math.max(outside, 0) + 4);
          const weight = nearness * nearness * nearness;
          levelSum[i] += weight * (points[k + POINT_Y] - t * fall);
          weightSum[i] += weight;
        }
        if (outside >= edge[i]) continue;
        edge[i] = outside;
        place[i] = point + t * stride;
        found = true;
      }
    }
    return found;
  }
}
