import type { CommonLayers } from "../coarse/map.js";
import type { Grid } from "../math/grid.js";
import { hash2 } from "../math/hash.js";
import { smoothstep } from "../math/portable.js";
import { inherit } from "./inherit.js";
import { type LevelRules, marginOf, PATCH_OFFSET, PATCH_STRIDE, rulesOf } from "./levels.js";
import { parentSide, PatchBuffers } from "./patch-buffers.js";
import type { PatchSources, PyramidRecipe } from "./sources.js";
import { GROUND_FIELDS, type GroundWindow, type Region } from "./window.js";

const buffersBySide = new Map<number, PatchBuffers>();

/** Metres from the origin, on either axis, past which a patch is the open sea's level floor. */
export function mapReach({ origin, resolution, cellSize }: Grid): number {
  return Math.max(-origin, origin + resolution * cellSize) + 2 * cellSize;
}

function patchRegion(rules: LevelRules, level: number, x: number, z: number): Region {
  const margin = marginOf(rules);
  const start = (patch: number): number => patch * PATCH_STRIDE + PATCH_OFFSET - margin;
  return { level, column: start(x), row: start(z), side: PATCH_STRIDE + 2 * margin };
}

export function parentRegion(rules: LevelRules, level: number, x: number, z: number): Region {
  const { column, row, side } = patchRegion(rules, level, x, z);
  return { level: level + 1, column: column / 2 - 1, row: row / 2 - 1, side: parentSide(side) };
}

/** A pure function of the sources and the parent window. The result, written over `result`, has lost its rim, and is weighted for blending. */
export function makePatch<Rules extends LevelRules, Layers extends CommonLayers>(
  sources: PatchSources<Layers>,
  { levels, steps }: PyramidRecipe<Rules, Layers>,
  level: number,
  x: number,
  z: number,
  parent: GroundWindow,
  result: GroundWindow,
): GroundWindow {
  const rules = rulesOf(levels, level);
  const { column, row, side } = patchRegion(rules, level, x, z);
  const patch = buffersBySide.get(side) ?? new PatchBuffers(side);
  buffersBySide.set(side, patch);
  const { kernels } = Object.assign(patch, {
    level,
    cell: 1 << level,
    column,
    row,
    key: hash2(sources.key, level, 0),
  });
  kernels.begin(side, patch.cell, column, row, patch.key);

  inherit(patch, parent);
  const { map } = sources.coarse;
  if (Math.max(column, row, -column - side, -row - side) * patch.cell > mapReach(map)) {
    patch.height.fill(map.layers.elevation[0]);
    return weighted(patch, rules, result);
  }
  const inputs = { ...sources, rules, parentRules: rulesOf(levels, level + 1), parent };
  for (const step of steps) step(patch, inputs);
  return weighted(patch, rules, result);
}

function weighted(patch: PatchBuffers, { rim, blend }: LevelRules, result: GroundWindow): GroundWindow {
  const { kernels, sourceA: weights, resultA: cropped } = patch;
  const span = PATCH_STRIDE + blend;
  // Multiples of 1/256, so that the weights of overlapping patches sum to exactly one.
  const rising = (k: number): number => Math.round(256 * smoothstep(0, blend, k + 0.5)) / 256;
  for (let k = 0; k < span; k++) weights[k] = rising(k) - rising(k - PATCH_STRIDE);
  for (const field of GROUND_FIELDS) {
    kernels.cropWeighted(patch[field].byteOffset, rim, weights.byteOffset, cropped.byteOffset);
    result[field].set(cropped.subarray(0, span * span));
  }
  return result;
}
