import { COLUMN_DEPTH, columnRow } from "../geology/bedding.js";
import type { Strata } from "../geology/strata.js";
import { clamp, smoothstep } from "../math/portable.js";

/** A column as one level sees it, by nominal depth in metres. */
export interface BedProfile {
  /** Averaged over the beds that one cell of a hillside spans. */
  hardness: Float32Array;
  /** Metres to lower the ground so that hard beds steepen and soft ones flatten; only this level's share. */
  setback: Float32Array;
}

/** Metres of beds that a cell spans, per metre of its width. */
const SPAN = 0.45;

/** A step in hardness tells most among soft rocks: sandstone stands out from shale more than granite does from gneiss. */
function resistance(hardness: number): number {
  return 0.55 * hardness + 0.3 * smoothstep(0.16, 0.42, hardness);
}

function smoothed(values: Float64Array, radius: number): Float64Array {
  const at = (row: number): number => clamp(row, 0, COLUMN_DEPTH - 1);
  let result = values;
  for (let pass = 0; pass < 2; pass++) {
    const source = result;
    let sum = 0;
    for (let k = -radius; k <= radius; k++) sum += source[at(k)];
    result = new Float64Array(COLUMN_DEPTH);
    for (let row = 0; row < COLUMN_DEPTH; row++) {
      result[row] = sum / (2 * radius + 1);
      sum += source[at(row + radius + 1)] - source[at(row - radius)];
    }
  }
  return result;
}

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
      const { bedOfRow, rockOfBed } = this.strata.beddings[context];
      const hardness = Float64Array.from(bedOfRow, (bed) => this.strata.hardness[rockOfBed[bed]]);
      let sum = 0;
      const integral = hardness.map((value) => (sum += resistance(value)));
      const radius = (octave: number): number => Math.floor(SPAN * (1 << octave));
      const [fine, broad] = [smoothed(integral, radius(level)), smoothed(integral, radius(level + 1))];
      // Near the ends the smoothing is one-sided, and would read the integral's climb as a bed.
      const fade = (row: number): number =>
        clamp(Math.min(row, COLUMN_DEPTH - 1 - row) / (2 * radius(level + 1) + 1) - 0.5, 0, 1);
      profile = {
        hardness: new Float32Array(smoothed(hardness, radius(level) >> 1)),
        setback: Float32Array.from(fine, (value, row) => (value - broad[row]) * fade(row)),
      };
      this.profiles.set(level * 8 + context, profile);
    }
    return profile;
  }
}

export function setbackAt({ setback }: BedProfile, depth: number): number {
  const here = setback[columnRow(depth - 1)];
  return here + (setback[columnRow(depth)] - here) * (depth - Math.floor(depth));
}
