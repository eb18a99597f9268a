// The patch steps that erode by each stream's true drained area. They give valleys that join, with smooth soil between them.
import type { LayersWith } from "../coarse/map.js";
import { bilinear, bytesAt } from "../math/grid.js";
import { lerp, smoothstep } from "../math/portable.js";
import type { PatchBuffers } from "./patch-buffers.js";
import { breachPits } from "./pits.js";
import { restingSoil, fillSlowFields } from "./slow-fields.js";
import type { PatchInputs } from "./sources.js";

/** One level's rules for the steps in this file. Lengths are in the level's cells, and shares run from 0 to 1. */
export interface ValleyRules {
  /** Rounds of routing and regrading. */
  rounds: number;
  /** The roughness that starts new streams. */
  seeding: number;
  /** How strongly the land is graded to the new streams. */
  grading: number;
  /** How much deeper a diagonal groove is cut, which evens out the directions that slopes face. */
  diagonal: number;
  /** Random roughness, as a share of the fall across a cell, under soil and on bare rock. */
  roughness: readonly [number, number];
  /** How far the parent's valleys are bent. */
  bend: number;
  /** The share that stays of what bending does to the broad slope. */
  rippling: number;
  /** How much crests are sharpened. */
  sharpen: number;
  /** Hillslope creep under soil. */
  creep: number;
  /** The rise over run at which walls begin to fail. */
  steepest: number;
  /** The strength of the last smoothing along crests and valleys. */
  along: number;
  /** Metres of unevenness on soil. */
  bumps: number;
  /** The share of a stream's bed that this level digs. */
  bed: number;
  /** Whether streams drop fans where they leave steep ground. */
  hasFans: boolean;
  /** Whether sea stacks are left standing off cliffs. */
  hasStacks: boolean;
}

type Inputs = PatchInputs<ValleyRules>;

/** The root of the area that starts a stream, in metres: on bare ground in a desert, and under grass and trees. */
const HEAD_LENGTHS = [20, 64];
/** Smoothing along crests and valleys in each round. More would overshoot. */
const LENGTHWISE = 0.25;
/** How random the choice of the downhill neighbour is while valleys are cut. */
const CUTTING_JITTER = 0.55;
/** The same while the final streams are traced. */
const TRACING_JITTER = 0.3;

/** Fills what varies slowly: the climate's soil, streams and ledges; ice, dunes and sea cliffs. */
export function fillValleyFields(
  patch: PatchBuffers,
  { variation, coarse: { map } }: PatchInputs<unknown, LayersWith<"ice" | "dunes" | "seaCliff">>,
): void {
  const { rainfall, sediment, ice, dunes, seaCliff } = map.layers;
  const { weathering, gullying, prominence, head, iceOrSand, cliff } = patch;
  patch.hasDunes = patch.hasCliffs = false;
  fillSlowFields(patch, [weathering, gullying, prominence, head, iceOrSand, patch.dunes, cliff], (x, z) => {
    const rain = bilinear(map, rainfall, x, z);
    const dryness = smoothstep(900, 220, rain);
    const sand = bytesAt(map, dunes, x, z);
    const waves = bytesAt(map, seaCliff, x, z);
    const covered = Math.max(bytesAt(map, ice, x, z) / 100, smoothstep(0, 5, sand));
    patch.hasDunes ||= sand > 0;
    patch.hasCliffs ||= waves > 0;
    variation.sample(x, z);
    return [
      restingSoil(rain) * (1 + 0.4 * variation.c),
      (0.8 + 0.25 * variation.d) * (1 - covered) * lerp(1, 0.7, smoothstep(2, 12, bilinear(map, sediment, x, z))),
      0.1 + 0.9 * dryness + 0.35 * variation.b,
      lerp(HEAD_LENGTHS[1], HEAD_LENGTHS[0], dryness) * (1 + 0.35 * variation.a),
      covered,
      sand,
      waves,
    ];
  });
}

/** Bends the parent's valleys, and adds the roughness from which new streams start. */
export function roughenSurface(patch: PatchBuffers, { rules }: Inputs): void {
  const { kernels } = patch;
  const { bend, rippling, seeding, roughness } = rules;
  if (bend > 0) kernels.warp(bend, rippling);
  kernels.measureSlope();
  kernels.findHeads();
  kernels.roughenSurface(seeding, ...roughness);
}

export function steepenCliffs(patch: PatchBuffers, { rules }: Inputs): void {
  if (patch.hasCliffs) patch.kernels.steepenCliffs(rules.hasStacks);
}

/** Routes water, and regrades the land to the streams, which opens new valleys. */
export function cutValleys(patch: PatchBuffers, { rules }: Inputs): void {
  const { kernels } = patch;
  const { rounds, grading, diagonal, creep, steepest } = rules;
  if (rounds > 0) kernels.saveUncutHeights();
  for (let round = 0; round < rounds; round++) {
    breachPits(patch);
    kernels.drain(CUTTING_JITTER);
    kernels.regrade(grading, diagonal);
    kernels.creep(LENGTHWISE, 0, creep, steepest);
  }
}

/** Traces the final streams, and draws their fans, floors and beds. */
export function drawChannels(patch: PatchBuffers, { rules }: Inputs): void {
  const { kernels } = patch;
  const { sharpen, creep, steepest, hasFans, bed, along, bumps } = rules;
  breachPits(patch);
  kernels.drain(TRACING_JITTER);
  kernels.creep(LENGTHWISE, sharpen, creep, steepest);
  if (hasFans) kernels.spreadFans();
  kernels.drawChannels(bed);
  kernels.smoothAlong(along);
  if (bumps > 0) kernels.addBumps(bumps);
}
