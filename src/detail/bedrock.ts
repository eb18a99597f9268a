import { columnRow } from "../geology/bedding.js";
import { CRATON, RIFT } from "../geology/contexts.js";
import { clamp, smoothstep } from "../math/portable.js";
import { type BedProfile, setbackAt } from "./benches.js";
import { type Canvas, parentSide } from "./canvas.js";
import type { PatchSources } from "./sources.js";
import type { GroundWindow } from "./window.js";

const BENCH_GAIN = 3.5;
/** Level beds make benches; folded ones break the surface less cleanly. */
const LEVEL_BOOST = 0.35;
const FOLDED_BOOST = -0.4;

/** Finds the hardness of the bed at each sample, and steps slopes into cliffs and benches. Call after `readCharacter`. */
export function meetRock(canvas: Canvas, { strata, benches }: PatchSources, parent: GroundWindow): void {
  const { side, cell, column, row, level, height, hardness, slope } = canvas;
  const { sourceA: tops, sourceB: sites, resultA: fineTops, prominence } = canvas;
  // No bed is thin enough to show at 1 m that did not at 2 m, so the finest level keeps its parent's hardness.
  if (level === 0) return;
  const { ledges } = canvas.rules;
  const from = parentSide(side);
  const profiles: (BedProfile | null)[] = [null, null, null, null, null, null, null];
  // The strata are smooth between faults, so the parent's samples are enough to place the beds.
  for (let z = 1; z < from - 1; z++) {
    for (let x = 1, p = z * from + 1; x < from - 1; x++, p++) {
      const rock = strata.sample((column + 2 * x - 2) * cell, parent.height[p], (row + 2 * z - 2) * cell);
      profiles[strata.context] ??= benches.profile(strata.context, level);
      sites[p] = strata.intruded ? -1 - rock : strata.context;
      tops[p] = strata.depth + parent.height[p];
    }
  }
  canvas.kernels.upsample(tops.byteOffset, fineTops.byteOffset, false);
  for (let z = 0, i = 0; z < side; z++) {
    for (let x = 0, start = ((z >> 1) + 1) * from + 1; x < side; x++, i++) {
      const p = start + (x >> 1);
      const site = sites[p] | 0;
      const profile = site < 0 ? null : profiles[site];
      if (profile === null) {
        hardness[i] = strata.hardness[-1 - site];
        continue;
      }
      // Across a fault the blended top belongs to neither side.
      let depth = (Math.abs(fineTops[i] - tops[p]) < 3 * cell ? fineTops[i] : tops[p]) - height[i];
      if (slope[i] > 0.05) {
        const isLevel = site === CRATON || site === RIFT;
        const standing = clamp(prominence[i] + (isLevel ? LEVEL_BOOST : FOLDED_BOOST), 0.1, 1);
        const onFace = ledges * smoothstep(0.6, 1, slope[i]) * Number(prominence[i] > -1);
        // Level ground has no edge of a bed to show, and a mountain face is steep enough already.
        const gain =
          BENCH_GAIN *
            standing *
            smoothstep(0.05, 0.3, slope[i]) *
            (1 - (isLevel ? 0.5 : 0.75) * smoothstep(0.65, 1.25, slope[i])) +
          onFace;
        // Looked up again where the ground ends up, or a cliff would spill over onto the soft beds around it.
        const drop = gain * setbackAt(profile, depth + gain * setbackAt(profile, depth));
        height[i] -= drop;
        depth += drop;
      }
      hardness[i] = profile.hardness[columnRow(depth)];
    }
  }
}
