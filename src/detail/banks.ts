import { POINT_PLAIN, POINT_WIDTH, POINT_X, POINT_Z } from "../coarse/world.js";
import { valueNoise } from "../math/hash.js";
import { clamp, lerp, smoothstep } from "../math/portable.js";
import type { PatchBuffers } from "./patch-buffers.js";
import type { PatchInputs } from "./sources.js";

/** Of a river's half-width, the most that a bar takes. */
const WIDEST_BAR = 0.62;
/** Metres of a terrace's riser. */
const RISER_RUN = 5;

/**
 * Tells `stampRivers` how the two sides of a river differ: a low bar on the inside of a bend, a cut bank on the outside,
 * and a terrace along parts of the floodplain's edge. Call after `findRivers`.
 */
export function varyBanks(patch: PatchBuffers, { rivers, key }: PatchInputs): void {
  if (!patch.hasRivers) return;
  const { side, cell, column, row, edge, place, aside, terrace } = patch;
  for (let i = 0; i < edge.length; i++) {
    if (edge[i] === Number.POSITIVE_INFINITY) continue;
    const at = place[i];
    const x = (column + (i % side)) * cell;
    const z = (row + ((i / side) | 0)) * cell;
    const half = rivers.valueAt(at, POINT_WIDTH) / 2;
    const plain = rivers.valueAt(at, POINT_PLAIN);
    const outside = edge[i];
    if (plain > 12 && outside > 0.25 * plain) {
      const riser = plain * (0.72 + 0.45 * valueNoise(key + 1, x / 170, z / 170));
      terrace[i] = (1.4 + 0.22 * half) * smoothstep(riser, riser + RISER_RUN, outside) * smoothstep(12, 30, plain);
    }
    const beach = 2 * half + 4;
    if (outside > beach || cell > 2 * half) continue;
    const leftward =
      rivers.changeAlong(at, POINT_X) * (z - rivers.valueAt(at, POINT_Z)) -
      rivers.changeAlong(at, POINT_Z) * (x - rivers.valueAt(at, POINT_X));
    const inside = clamp(
      9 * half * rivers.bendAt(at) * Math.sign(leftward) +
        0.7 * valueNoise(key, x / (7 * half + 9), z / (7 * half + 9)),
      -1,
      1,
    );
    const bar = WIDEST_BAR * Math.max(inside, 0) * half * smoothstep(1, 3, half);
    const ashore = outside + bar;
    const steepness = lerp(1, inside > 0 ? 0.16 : 2.2, Math.abs(inside));
    const shaped =
      ashore < 0 ? (ashore * half) / (half - bar) : ashore * lerp(steepness, 1, smoothstep(0, beach, outside));
    aside[i] = (shaped - outside) * smoothstep(beach, 0.5 * beach, outside);
  }
}
