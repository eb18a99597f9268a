import { bankHeight } from "../coarse/physical.js";
import { POINT_DEPTH, POINT_PLAIN, POINT_WIDTH, POINT_Y } from "../coarse/world.js";
import { clamp, lerp, smoothstep } from "../math/portable.js";
import type { PatchBuffers } from "./patch-buffers.js";
import type { PatchInputs } from "./sources.js";

/** One level's rules for the steps in this file. */
export interface RiverbedRules {
  /** Cells from a river within which its floodplain is shaped. */
  plainReach: number;
  /** Whether rivers are drawn from fewer of their points, where those lie far closer together than the samples. */
  thinsRivers: boolean;
}

/** Cells past the bank that a level reshapes. Coarser levels have shaped the rest. */
const REACH_CELLS = 3.5;
/** A floodplain rises this much per metre from the river, so that it drains. */
const PLAIN_SLOPE = 0.014;
const VALLEY_SIDE_SLOPE = 0.8;
const FLOODPLAIN_SOIL = 4.5;
/** Metres by which erosion must leave a bank above its water. */
const FREEBOARD = 0.3;

/** Metres from the water's edge to the top of the bank. */
export function bankWidth(width: number): number {
  return 1.2 + 0.09 * width;
}

function reachOf(cell: number): number {
  return REACH_CELLS * cell + 6;
}

/** Finds the rivers in and near the patch. */
export function findRivers(patch: PatchBuffers, { rivers, rules }: PatchInputs<RiverbedRules>): void {
  const { cell, side, column, row } = patch;
  patch.hasRivers = rivers.rasterize({
    x: column * cell,
    z: row * cell,
    spacing: cell,
    column: 0,
    row: 0,
    side,
    reach: reachOf(cell),
    plainReach: rules.plainReach * cell,
    isThinned: rules.thinsRivers,
    withLevels: true,
  });
  if (patch.hasRivers) for (const field of [patch.aside, patch.terrace]) field.fill(0);
}

/** Shapes channels, banks and floodplains around the rivers' lines, and keeps erosion out of them. */
export function stampRivers(patch: PatchBuffers, { rivers, rules }: PatchInputs<RiverbedRules>): void {
  if (!patch.hasRivers) return;
  const { cell, height, soil, floor, wet, edge, aside, terrace, place, levelSum, weightSum, stillLevel } = patch;
  for (let i = 0; i < height.length; i++) {
    if (edge[i] === Number.POSITIVE_INFINITY) continue;
    const water = rivers.valueAt(place[i], POINT_Y);
    const width = rivers.valueAt(place[i], POINT_WIDTH);
    const plain = rivers.valueAt(place[i], POINT_PLAIN);
    const outside = edge[i] + aside[i];
    const ground = height[i];
    // At its mouth a river has no banks of its own: the shore of the lake or sea takes over.
    const ownBanks = smoothstep(0, 0.25, water - stillLevel[i]);
    const drowned = ownBanks < 1 && ground < stillLevel[i];

    // A channel too narrow for this level still needs an unbroken line of cells to drain along.
    if (outside < Math.max(0, 0.72 * cell - width / 2)) {
      const across = Math.min(1 + outside / (width / 2), 1);
      const bed =
        water -
        rivers.valueAt(place[i], POINT_DEPTH) * (1 - across * across) * smoothstep(1.5 * width, 0.7 * width, cell);
      height[i] = drowned ? Math.min(ground, bed) : bed;
      floor[i] = water;
      wet[i] = 1;
      continue;
    }
    const reach = reachOf(cell) + Math.min(plain, rules.plainReach * cell);
    const hold = smoothstep(reach, reach - 2 * cell - 2, edge[i]);
    const rise = Math.min(outside / bankWidth(width), 1);
    // The nearest stretch alone would leave a step wherever two stretches are equally near.
    const valley = lerp(water, levelSum[i] / weightSum[i], smoothstep(0, 12, outside - bankWidth(width)));
    const bank = valley + bankHeight(width) * rise * (2 - rise);
    const highest =
      bank +
      terrace[i] +
      PLAIN_SLOPE * outside +
      (0.016 * outside + VALLEY_SIDE_SLOPE * Math.max(outside - plain, 0) * smoothstep(0, 5, outside - plain));
    const lowest = bank + 0.5 * PLAIN_SLOPE * Math.min(outside, plain + cell);
    const built = lerp(
      Math.min(lowest, Math.max(ground, stillLevel[i] + 3 * (ground - stillLevel[i]))),
      lowest,
      ownBanks,
    );
    height[i] = lerp(ground, clamp(ground, ownBanks < 1 ? built : lowest, highest), hold);
    if (!drowned)
      floor[i] = Math.max(
        Math.min(floor[i], height[i]),
        Math.min(height[i], lerp(water - cell, water + FREEBOARD, hold)),
      );
    soil[i] = Math.max(
      soil[i],
      FLOODPLAIN_SOIL * hold * smoothstep(plain, 0.7 * plain - 1, outside) * smoothstep(2, 25, plain),
    );
  }
}
