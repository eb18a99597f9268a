import { restingSoil } from "../detail/slow-fields.js";
import { RIVER, type WaterWindow } from "../detail/water.js";
import type { GroundWindow, Region } from "../detail/window.js";
import type { Generator } from "../generators/generator.js";
import { bilinear } from "../math/grid.js";
import { clamp, length2, lerp, smoothstep } from "../math/portable.js";
import { cutAt, fillAt, pondShore, UNCHANGED_RIM, SHOULDER, softMin } from "./banks.js";
import type { NearFeature } from "./feature-list.js";
import { JOIN_DISTANCE, type PlacedFeature } from "./feature.js";
import { Footprint, latticeOf, type SegmentSamples } from "./footprint.js";
import { type Stamp, stampAt } from "./stamp.js";

/** The height to which a feature levels, at one point of its outline. */
export type LevelOf = (placed: PlacedFeature, point: number) => number;

/** Metres of height over which a bank's crest is rounded. */
const CREST = 1.2;
/** Within this many metres of an earlier level area, later banks give way to it. */
const YIELD_DISTANCE = 4;
/**
 * Two roads are joined fully if their heights differ by less than the first number of metres, and not at all above the
 * second.
 */
const JOINABLE_GAP = [2, 4];
/** The range of metres from a river's edge over which a road's earthworks fade out, to leave room for its bridge. */
export const ABUTMENT = [0.5, 3.5];
/** Metres that a bank stays above the water that it holds in. */
export const FREEBOARD = 0.3;
/** The width of a dam's crest, in metres. */
const DAM_CREST = 2.5;
/** With `keepRivers`, a pond's water begins this many metres from a river's edge. */
export const POND_SETBACK = ABUTMENT[1] + DAM_CREST - 1;
/** The dam between that river and the pond ends this many metres from the river's edge. */
const LEVEE_FOOT = 20;

/**
 * Moves ground towards `height` by the share `dry`, from 0 to 1, but never so low that the water beside it would spill.
 */
function besideWater(ground: number, height: number, water: number, dry: number): number {
  return lerp(ground, Math.max(height, Math.min(ground, water + FREEBOARD)), dry);
}

/**
 * Builds features into a window of ground, one after another. A sample's height depends on no other sample. Only its
 * soil depends on its neighbours.
 */
export class Earthworks {
  private readonly ground: GroundWindow;
  private readonly footprint: Footprint;
  private readonly generator: Generator;
  private readonly levelOf: LevelOf;
  private water: WaterWindow | null = null;
  private rivers: WaterWindow | null = null;
  /** For the current feature: the lower bound that its banks set on each sample. */
  private readonly lowest: Float64Array;
  /** The upper bound. */
  private readonly highest: Float64Array;
  /** For the current road: `levelSum / weightSum` is the height of its surface. */
  private readonly levelSum: Float64Array;
  private readonly weightSum: Float64Array;
  /** Metres to the nearest level area among the earlier features. */
  private readonly toLevelled: Float32Array;
  /** Metres to the nearest earlier road. */
  private readonly toRoad: Float32Array;
  /** The height of that road. */
  private readonly roadHeight: Float32Array;
  /** How much each sample has been lifted, from 0 to 1. */
  private readonly lifted: Float32Array;

  /** `ground` has all its fields, and is changed in place. */
  constructor(generator: Generator, region: Region, ground: GroundWindow, levelOf: LevelOf) {
    const count = region.side * region.side;
    this.generator = generator;
    this.ground = ground;
    this.footprint = new Footprint(latticeOf(region));
    this.levelOf = levelOf;
    const doubles = new Float64Array(4 * count);
    [this.lowest, this.highest, this.levelSum, this.weightSum] = [0, 1, 2, 3].map((k) =>
      doubles.subarray(k * count, (k + 1) * count),
    );
    const floats = new Float32Array(4 * count).fill(Number.POSITIVE_INFINITY, 0, 2 * count);
    [this.toLevelled, this.toRoad, this.roadHeight, this.lifted] = [0, 1, 2, 3].map((k) =>
      floats.subarray(k * count, (k + 1) * count),
    );
    this.lowest.fill(Number.NEGATIVE_INFINITY);
    this.highest.fill(Number.POSITIVE_INFINITY);
  }

  build(features: readonly NearFeature[]): void {
    for (const { placed, pieces } of features) {
      const { level, lift, water } = placed.feature;
      const visit = (near: SegmentSamples): void => this.accumulateSegment(placed, near);
      this.footprint.trace(placed.outline, pieces, placed.reach, placed.isRoad ? visit : undefined);
      if (this.footprint.count === 0) continue;
      if (level !== undefined) this.level(placed);
      if (lift) this.lift(placed, lift);
      if (water !== undefined) this.dam(placed, water);
    }
    if (features.some(({ placed }) => placed.feature.lift)) this.settleSoil();
  }

  private accumulateSegment(
    placed: PlacedFeature,
    { segment, count, indices, distances, shares }: SegmentSamples,
  ): void {
    const { lowest, highest, levelSum, weightSum } = this;
    const { height, soil } = this.ground;
    const { reach, outline } = placed;
    const from = this.levelOf(placed, segment);
    const rise = this.levelOf(placed, segment + 1) - from;
    const room = placed.falloff - SHOULDER - UNCHANGED_RIM;
    // Each segment's plane runs on past its ends, so that an even grade stays even whatever their lengths.
    const before = segment === 0 ? 0 : -1.5;
    const beyond = segment === outline.points.length - 2 ? 1 : 2.5;
    for (let k = 0; k < count; k++) {
      const i = indices[k];
      const distance = distances[k];
      const out = Math.max(distance - SHOULDER, 0);
      if (out < room) {
        const level = from + rise * clamp(shares[k], 0, 1);
        const fill = fillAt(level, height[i], out, room);
        const cut = cutAt(level, height[i], soil[i], out, room);
        if (fill > lowest[i]) lowest[i] = fill;
        if (cut < highest[i]) highest[i] = cut;
      }
      const fromMiddle = distance + outline.radius;
      const nearness = 1 / (fromMiddle * fromMiddle + 3);
      const weight = nearness * nearness * nearness * nearness * (reach - distance);
      levelSum[i] += weight * (from + rise * clamp(shares[k], before, beyond));
      weightSum[i] += weight;
    }
  }

  private level(placed: PlacedFeature): void {
    const { samples, count, distance } = this.footprint;
    const { isRoad } = placed;
    const room = placed.falloff - SHOULDER - UNCHANGED_RIM;
    const own = isRoad ? 0 : this.levelOf(placed, 0);
    for (let k = 0; k < count; k++) {
      const i = samples[k];
      const out = Math.max(distance[i] - SHOULDER, 0);
      if (!isRoad && out < room) {
        this.lowest[i] = fillAt(own, this.ground.height[i], out, room);
        this.highest[i] = cutAt(own, this.ground.height[i], this.ground.soil[i], out, room);
      }
      const level = isRoad ? this.levelSum[i] / this.weightSum[i] : own;
      const joined = isRoad ? this.joined(i, level) : level;
      if (out < room) {
        const banked = this.banked(i, level, (joined - level) * smoothstep(room, 0, out), out, room);
        const share =
          out === 0 ? 1 : smoothstep(0, Math.min(YIELD_DISTANCE, this.toLevelled[i] + out), this.toLevelled[i]);
        const height = lerp(this.ground.height[i], banked, share);
        this.move(
          i,
          this.clearOfRivers(placed, i, isRoad ? this.clearOfWater(i, height) : height),
          smoothstep(0, 1.5, out),
        );
      }
      if (out < YIELD_DISTANCE) this.toLevelled[i] = Math.min(this.toLevelled[i], out);
      if (isRoad && out < Math.min(JOIN_DISTANCE, this.toRoad[i] + 0.01)) {
        this.toRoad[i] = out;
        this.roadHeight[i] = joined;
      }
      this.lowest[i] = Number.NEGATIVE_INFINITY;
      this.highest[i] = Number.POSITIVE_INFINITY;
      this.levelSum[i] = 0;
      this.weightSum[i] = 0;
    }
  }

  /** A road takes on the surface of an earlier one as it nears it, so that a wheel feels no step between them. */
  private joined(i: number, level: number): number {
    if (this.toRoad[i] >= JOIN_DISTANCE) return level;
    const gap = this.roadHeight[i] - level;
    return (
      level +
      gap * smoothstep(JOIN_DISTANCE, 0, this.toRoad[i]) * smoothstep(JOINABLE_GAP[1], JOINABLE_GAP[0], Math.abs(gap))
    );
  }

  /** Clamps the ground between the banks, after moving them all up by `shift`. */
  private banked(i: number, level: number, shift: number, out: number, room: number): number {
    if (out === 0) return level + shift;
    const ground = this.ground.height[i];
    const lowest = this.lowest[i] + shift;
    const highest = this.highest[i] + shift;
    const blend = Math.min(CREST * smoothstep(room, room - 3, out), Math.abs(ground - level), highest - lowest);
    // Between the legs of a hairpin, the fill of the one may lie above the cut of the other.
    const between =
      lowest >= highest ? (lowest + highest) / 2 : -softMin(-softMin(ground, highest, blend), -lowest, blend);
    return lerp(level + shift, between, smoothstep(0, Math.min(1.5, room), out));
  }

  /** A road neither fills a river or a lake, nor cuts through its bank. */
  private clearOfWater(i: number, height: number): number {
    const { x, z, spacing, side } = this.footprint.lattice;
    const { riverEdge, kind, level } = (this.water ??= this.generator.water(x, z, spacing, side, ABUTMENT[1]));
    if (kind[i] === 0) return height;
    const ground = this.ground.height[i];
    const dry =
      kind[i] === RIVER
        ? smoothstep(ABUTMENT[0], ABUTMENT[1], riverEdge[i])
        : smoothstep(0, 2 * FREEBOARD, ground - level[i]);
    return besideWater(ground, height, level[i], dry);
  }

  private riversNear(): WaterWindow {
    const { x, z, spacing, side } = this.footprint.lattice;
    return (this.rivers ??= this.generator.water(x, z, spacing, side, LEVEE_FOOT));
  }

  /** A feature with `keepRivers` neither fills a river nor cuts through its bank. */
  private clearOfRivers({ feature }: PlacedFeature, i: number, height: number): number {
    if (!feature.keepRivers) return height;
    const { riverEdge, level } = this.riversNear();
    if (riverEdge[i] >= ABUTMENT[1]) return height;
    return besideWater(this.ground.height[i], height, level[i], smoothstep(ABUTMENT[0], ABUTMENT[1], riverEdge[i]));
  }

  /**
   * Sets a sample's height. `soilLoss` is the share of a cut that comes off the soil. It is 0 on a level area, which
   * gets its topsoil back.
   */
  private move(i: number, to: number, soilLoss: number): void {
    const { height, soil, flow, scree } = this.ground;
    const rise = to - height[i];
    const kept = smoothstep(0.5, 0, Math.abs(rise));
    height[i] = to;
    soil[i] = Math.max(soil[i] + rise * (rise < 0 ? soilLoss : 1), 0);
    flow[i] *= kept;
    scree[i] *= kept;
  }

  private lift(placed: PlacedFeature, lift: number | Stamp): void {
    const { footprint } = this;
    const { height, flow } = this.ground;
    for (let k = 0; k < footprint.count; k++) {
      const i = footprint.samples[k];
      const share = smoothstep(placed.falloff - UNCHANGED_RIM, SHOULDER, footprint.distance[i]);
      if (share === 0) continue;
      const whole =
        share *
        (typeof lift === "number" ? lift : stampAt(lift, placed.outline.box, footprint.xOf(i), footprint.zOf(i)));
      const rise = placed.feature.keepRivers ? this.clearOfRivers(placed, i, height[i] + whole) - height[i] : whole;
      height[i] += rise;
      this.roadHeight[i] += rise;
      this.lifted[i] = Math.max(this.lifted[i], smoothstep(0, 2, Math.abs(rise)));
      flow[i] *= smoothstep(4, 0, Math.abs(rise));
    }
  }

  private dam(placed: PlacedFeature, water: number): void {
    const { samples, count, distance } = this.footprint;
    const { height } = this.ground;
    const inner = pondShore(placed) - 1;
    const outer = inner + DAM_CREST;
    // A levelled bed stays level to its edge.
    const innerRoom = placed.feature.level === undefined ? placed.reach : inner - SHOULDER;
    for (let k = 0; k < count; k++) {
      const i = samples[k];
      const isInside = distance[i] < inner;
      const out = isInside ? inner - distance[i] : Math.max(distance[i] - outer, 0);
      const room = isInside ? innerRoom : placed.falloff - UNCHANGED_RIM - outer;
      const ring = out < room ? fillAt(water + FREEBOARD, height[i], out, room) : Number.NEGATIVE_INFINITY;
      const dam = placed.feature.keepRivers && isInside ? Math.max(ring, this.leveeAt(i, water)) : ring;
      if (dam > height[i]) this.move(i, this.clearOfRivers(placed, i, dam), 0);
    }
  }

  /** Where a river cuts into a pond's ring, a dam along its bank closes the gap. */
  private leveeAt(i: number, water: number): number {
    const crest = ABUTMENT[1] + DAM_CREST;
    const out = Math.max(this.riversNear().riverEdge[i] - crest, 0);
    const room = LEVEE_FOOT - crest;
    return out < room ? fillAt(water + FREEBOARD, this.ground.height[i], out, room) : Number.NEGATIVE_INFINITY;
  }

  /** Gives lifted ground the soil and the scree that its new slopes would hold. */
  private settleSoil(): void {
    const { footprint, lifted } = this;
    const { height, soil, scree } = this.ground;
    const { side, spacing } = footprint.lattice;
    const { map } = this.generator.coarse;
    for (let i = side + 1; i < lifted.length - side - 1; i++) {
      if (lifted[i] === 0) continue;
      const slope = length2(height[i + 1] - height[i - 1], height[i + side] - height[i - side]) / (2 * spacing);
      const resting = restingSoil(bilinear(map, map.layers.rainfall, footprint.xOf(i), footprint.zOf(i)));
      soil[i] = lerp(soil[i], resting * smoothstep(1.05, 0.45, slope), lifted[i]);
      scree[i] = lerp(scree[i], 0.5 * smoothstep(0.6, 0.8, slope) * smoothstep(1.1, 0.85, slope), lifted[i]);
    }
  }
}
