import type { CoarseWorld } from "../coarse/world.js";
import type { Strata } from "../geology/strata.js";
import type { Grid } from "../math/grid.js";
import { hash2, type NoiseQuartet } from "../math/hash.js";
import { smoothstep } from "../math/portable.js";
import { shapeShores } from "./beaches.js";
import { meetRock } from "./bedrock.js";
import { readCharacter } from "./character.js";
import { bend, inherit } from "./inherit.js";
import { breachPits } from "./pits.js";
import type { Benches } from "./benches.js";
import type { GroundBounds } from "./bounds.js";
import { Canvas, parentSide } from "./canvas.js";
import { marginOf, PATCH_OFFSET, PATCH_STRIDE, rulesOf } from "./levels.js";
import type { RiverIndex } from "./river-index.js";
import { findRivers, stampRivers } from "./riverbeds.js";
import type { Shores } from "./shores.js";
import { GROUND_FIELDS, type GroundWindow, type Region } from "./window.js";

/** What a patch is made from, besides its parent. */
export interface Terrain {
  coarse: CoarseWorld;
  key: number;
  strata: Strata;
  benches: Benches;
  rivers: RiverIndex;
  shores: Shores;
  bounds: GroundBounds;
  /** Varies gullies, benches, soil and beaches from one hillside to the next. */
  character: NoiseQuartet;
}

const canvases = new Map<number, Canvas>();

/** Metres from the origin, on either axis, past which a patch is the open sea's level floor. */
export function mapReach({ origin, resolution, cellSize }: Grid): number {
  return Math.max(-origin, origin + resolution * cellSize) + 2 * cellSize;
}

function patchRegion(level: number, x: number, z: number): Region {
  const margin = marginOf(rulesOf(level));
  const start = (patch: number): number => patch * PATCH_STRIDE + PATCH_OFFSET - margin;
  return { level, column: start(x), row: start(z), side: PATCH_STRIDE + 2 * margin };
}

export function parentRegion(level: number, x: number, z: number): Region {
  const { column, row, side } = patchRegion(level, x, z);
  return { level: level + 1, column: column / 2 - 1, row: row / 2 - 1, side: parentSide(side) };
}

/** A pure function of the terrain and the parent window. The result, written over `patch`, has lost its rim, and is weighted for blending. */
export function makePatch(
  terrain: Terrain,
  level: number,
  x: number,
  z: number,
  parent: GroundWindow,
  patch: GroundWindow,
): GroundWindow {
  const { column, row, side } = patchRegion(level, x, z);
  const canvas = canvases.get(side) ?? new Canvas(side);
  canvases.set(side, canvas);
  const rules = rulesOf(level);
  const { kernels } = Object.assign(canvas, {
    level,
    cell: 1 << level,
    column,
    row,
    rules,
    key: hash2(terrain.key, level, 0),
  });
  kernels.begin(side, canvas.cell, column, row, canvas.key);

  inherit(canvas, parent);
  const { map } = terrain.coarse;
  if (Math.max(column, row, -column - side, -row - side) * canvas.cell > mapReach(map)) {
    canvas.height.fill(map.layers.elevation[0]);
    return weighted(canvas, patch);
  }
  if (rules.bend > 0) bend(canvas, terrain, parent);
  kernels.measureSlope();
  kernels.roughen(rules.warp, rules.sharpen, ...rules.roughness);
  readCharacter(canvas, terrain);
  // No bed is thin enough to show at 1 m that did not at 2 m, so the finest level keeps its parent's hardness.
  if (level > 0) meetRock(canvas, terrain, parent);
  shapeShores(canvas, terrain);
  const hasRivers = findRivers(canvas, terrain.rivers);
  if (hasRivers) stampRivers(canvas, terrain.rivers);
  for (let round = 0; round < rules.rounds; round++) {
    breachPits(canvas);
    kernels.cutStreams(...rules.cut);
  }
  kernels.slump(rules.creep);
  if (hasRivers) stampRivers(canvas, terrain.rivers);
  kernels.settleCover();
  breachPits(canvas);
  if (level === 0) terrain.bounds.clamp(canvas.height, column, row, side);
  return weighted(canvas, patch);
}

function weighted(canvas: Canvas, patch: GroundWindow): GroundWindow {
  const { kernels, sourceA: weights, resultA: cropped } = canvas;
  const { rim, blend } = canvas.rules;
  const span = PATCH_STRIDE + blend;
  // Multiples of 1/256, so that the weights of overlapping patches sum to exactly one.
  const rising = (k: number): number => Math.round(256 * smoothstep(0, blend, k + 0.5)) / 256;
  for (let k = 0; k < span; k++) weights[k] = rising(k) - rising(k - PATCH_STRIDE);
  for (const field of GROUND_FIELDS) {
    kernels.cropWeighted(canvas[field].byteOffset, rim, weights.byteOffset, cropped.byteOffset);
    patch[field].set(cropped.subarray(0, span * span));
  }
  return patch;
}
