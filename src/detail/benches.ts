import { columnRow } from "../geology/bedding.js";
import { COLUMN_DEPTH } from "../geology/constants.js";
import type { Strata } from "../geology/strata.js";
import { runKernel } from "../math/run-kernel.js";

/** A column as one level sees it, by nominal depth in metres. */
export interface BedProfile {
  /** Averaged over the beds that one cell of a hillside spans. */
  hardness: Float32Array;
  /** Metres to lower the ground so that hard beds steepen and soft ones flatten; only this level's share. */
  setback: Float32Array;
}

/** Metres of beds that a cell spans, per metre of its width. */
const SPAN = 0.45;

/**
 * A hillside whose slope follows hardness departs from a straight one by the integral of hardness.
 * Each level adds one octave of that integral, so cliffs sharpen as the levels get finer.
 */
export class Benches {
  private readonly profiles = new Map<number, BedProfile>();
  private readonly strata: Strata;

  constructor(strata: Strata) {
    this.strata = strata;
  }

  profile(context: number, level: number): BedProfile {
    let profile = this.profiles.get(level * 8 + context);
    if (!profile) {
      const [radius, broadRadius] = [level, level + 1].map((octave) => Math.floor(SPAN * (1 << octave)));
      profile = { hardness: this.strata.hardnessByDepth(context), setback: new Float32Array(COLUMN_DEPTH) };
      runKernel("findBedProfile", [profile.setback, profile.hardness], radius, broadRadius);
      this.profiles.set(level * 8 + context, profile);
    }
    return profile;
  }
}

export function setbackAt({ setback }: BedProfile, depth: number): number {
  const here = setback[columnRow(depth - 1)];
  return here + (setback[columnRow(depth)] - here) * (depth - Math.floor(depth));
}
