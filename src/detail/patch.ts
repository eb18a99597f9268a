import type { CommonLayers } from "../coarse/map.js";
import type { Grid } from "../math/grid.js";
import { hash2 } from "../math/hash.js";
import { smoothstep } from "../math/portable.js";
import { inherit } from "./inherit.js";
import { type LevelRules, marginOf, PATCH_OFFSET, PATCH_STRIDE } from "./levels.js";
import { parentSide, type PatchBuffers } from "./patch-buffers.js";
import type { PatchInputs, PatchStep } from "./sources.js";
import { GROUND_FIELDS, type GroundWindow, type Region } from "./window.js";

/** Metres from the origin, on either axis, past which a patch is the open sea's level floor. */
export function mapReach({ origin, resolution, cellSize }: Grid): number {
  return Math.max(-origin, origin + resolution * cellSize) + 2 * cellSize;
}

export function patchRegion(rules: LevelRules, level: number, x: number, z: number): Region {
  const margin = marginOf(rules);
  const start = (patch: number): number => patch * PATCH_STRIDE + PATCH_OFFSET - margin;
  return { level, column: start(x), row: start(z), side: PATCH_STRIDE + 2 * margin };
}

export function parentRegion({ level, column, row, side }: Region): Region {
  return { level: level + 1, column: column / 2 - 1, row: row / 2 - 1, side: parentSide(side) };
}

/**
 * A pure function of the inputs and of `patch.parent`. The result, written over `result`, has lost its rim, and is
 * weighted for blending.
 */
export function makePatch<Rules extends LevelRules, Layers extends CommonLayers>(
  patch: PatchBuffers,
  { level, column, row, side }: Region,
  steps: readonly PatchStep<Rules, Layers>[],
  inputs: PatchInputs<Rules, Layers>,
  result: GroundWindow,
): GroundWindow {
  patch.level = level;
  patch.cell = 1 << level;
  patch.column = column;
  patch.row = row;
  patch.key = hash2(inputs.key, level, 0);
  patch.needsSoil = result.soil.length > 0;
  patch.kernels.begin(side, patch.cell, column, row, patch.key);
  inherit(patch);
  const { map } = inputs.coarse;
  const isBeyondMap = Math.max(column, row, -column - side, -row - side) * patch.cell > mapReach(map);
  if (isBeyondMap) patch.height.fill(map.layers.elevation[0]);
  else for (const step of steps) step(patch, inputs);
  return weighted(patch, inputs.rules, result);
}

function weighted(patch: PatchBuffers, { rim, blend }: LevelRules, result: GroundWindow): GroundWindow {
  const { kernels, sourceA: weights, resultA: cropped } = patch;
  const span = PATCH_STRIDE + blend;
  weights.fill(1, 0, span);
  for (let k = 0; k < blend; k++) {
    // Multiples of 1/256, so that the weights of overlapping patches sum to exactly one.
    weights[k] = Math.round(256 * smoothstep(0, blend, k + 0.5)) / 256;
    weights[k + PATCH_STRIDE] = 1 - weights[k];
  }
  for (const field of GROUND_FIELDS) {
    if (result[field].length === 0) continue;
    kernels.cropWeighted(patch[field].byteOffset, rim, weights.byteOffset, cropped.byteOffset);
    result[field].set(cropped.subarray(0, span * span));
  }
  return result;
}
