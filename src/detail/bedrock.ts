import { columnRow } from "../geology/bedding.js";
import { COLUMN_DEPTH } from "../geology/constants.js";
import { CRATON, RIFT } from "../geology/contexts.js";
import type { Strata } from "../geology/strata.js";
import { intrudedRockOf, sampleStrata } from "../geology/strata-raster.js";
import { INTRUSION_STEP } from "../geology/constants.js";
import { clamp, smoothstep } from "../math/portable.js";
import { type BedProfile, setbackAt } from "./benches.js";
import { parentSide, type PatchBuffers } from "./patch-buffers.js";
import type { PatchInputs } from "./sources.js";

/** One level's rules for `stepBeds`. */
export interface LedgeRules {
  /** How much more the beds stand out on a steep face than elsewhere. */
  ledges: number;
}

const BENCH_GAIN = 3.5;
/** Level beds make benches; folded ones break the surface less cleanly. */
const LEVEL_BOOST = 0.35;
const FOLDED_BOOST = -0.4;

const isLevel = (context: number): boolean => context === CRATON || context === RIFT;
/** Of the beds' prominence, the share that a mountain face loses: it is steep enough already. */
const lossOnFaces = (context: number): number => (isLevel(context) ? 0.5 : 0.75);

/** Leaves the tops and the units of the parent's samples in `sourceA` and `sourceB`, and the tops of the patch's own in `resultA`. */
function placeBeds(patch: PatchBuffers, strata: Strata, isSparse: boolean): void {
  const { cell, column, row, sourceA: tops, sourceB: units } = patch;
  // The strata are smooth between faults, so the parent's samples are enough to place the beds.
  const raster = {
    side: parentSide(patch.side),
    x: column * cell,
    z: row * cell,
    spacing: 2 * cell,
    heights: patch.parent.height,
    tops,
    units,
  };
  sampleStrata(strata, raster, isSparse);
  patch.kernels.upsample(tops.byteOffset, patch.resultA.byteOffset, false);
}

/** As `shapeBenches`, in a kernel, and with ledges on steep faces. Call after `fillValleyFields`. */
export function stepBeds(patch: PatchBuffers, { strata, benches, rules }: PatchInputs<LedgeRules>): void {
  const { level, sourceB: units, bedTables } = patch;
  if (level === 0) return;
  placeBeds(patch, strata, true);
  const from = parentSide(patch.side);
  let contexts = 0;
  for (let z = 1; z < from - 1; z++) {
    for (let p = z * from + 1; p < (z + 1) * from - 1; p++) {
      const unit = units[p] | 0;
      contexts |= 1 << (unit % INTRUSION_STEP);
      if (unit >= INTRUSION_STEP) units[p] = -1 - strata.hardness[intrudedRockOf(unit)];
    }
  }
  for (let context = 0; contexts >> context; context++) {
    if (!((contexts >> context) & 1)) continue;
    const { setback, hardness } = benches.profile(context, level);
    bedTables.set(setback);
    bedTables.set(hardness, COLUMN_DEPTH);
    const boost = isLevel(context) ? LEVEL_BOOST : FOLDED_BOOST;
    patch.kernels.stepBeds(context, boost, lossOnFaces(context), rules.ledges);
  }
}

/** Finds the hardness of the bed at each sample, and steps slopes into cliffs and benches. Call after `fillGullyFields`. */
export function shapeBenches(patch: PatchBuffers, { strata, benches }: PatchInputs): void {
  const { side, cell, level, height, hardness, slope } = patch;
  const { sourceA: tops, sourceB: units, resultA: fineTops, prominence } = patch;
  // No bed is thin enough to show at 1 m that did not at 2 m, so the finest level keeps its parent's hardness.
  if (level === 0) return;
  const from = parentSide(side);
  const profiles: (BedProfile | null)[] = [null, null, null, null, null, null, null];
  placeBeds(patch, strata, false);
  for (let z = 0, i = 0; z < side; z++) {
    for (let x = 0, start = ((z >> 1) + 1) * from + 1; x < side; x++, i++) {
      const p = start + (x >> 1);
      const unit = units[p] | 0;
      if (unit >= INTRUSION_STEP) {
        hardness[i] = strata.hardness[intrudedRockOf(unit)];
        continue;
      }
      const profile = (profiles[unit] ??= benches.profile(unit, level));
      // Across a fault the blended top belongs to neither side.
      let depth = (Math.abs(fineTops[i] - tops[p]) < 3 * cell ? fineTops[i] : tops[p]) - height[i];
      if (slope[i] > 0.05) {
        const standing = clamp(prominence[i] + (isLevel(unit) ? LEVEL_BOOST : FOLDED_BOOST), 0.1, 1);
        // Level ground has no edge of a bed to show.
        const gain =
          BENCH_GAIN *
          standing *
          smoothstep(0.05, 0.3, slope[i]) *
          (1 - lossOnFaces(unit) * smoothstep(0.65, 1.25, slope[i]));
        // Looked up again where the ground ends up, or a cliff would spill over onto the soft beds around it.
        const drop = gain * setbackAt(profile, depth + gain * setbackAt(profile, depth));
        height[i] -= drop;
        depth += drop;
      }
      hardness[i] = profile.hardness[columnRow(depth)];
    }
  }
}
