import { columnRow } from "../geology/bedding.js";
import { COLUMN_DEPTH } from "../geology/constants.js";
import type { Strata } from "../geology/strata.js";
import { clamp, smoothstep } from "../math/portable.js";

/** A column as one level sees it, by nominal depth in metres. */
export interface BedProfile {
  /** Averaged over the beds that one cell of a hillside spans. */
  hardness: Float32Array;
  /** Metres to lower the ground so that hard beds steepen and soft ones flatten; only this level's share. */
  setback: Float32Array;
}

/** By nominal depth: the hardness, and the sum of the resistance down to there. */
interface Column {
  hardness: Float64Array;
  integral: Float64Array;
}

/** Metres of beds that a cell spans, per metre of its width. */
const SPAN = 0.45;

/** A step in hardness shows most among soft rocks: sandstone stands out from shale more than granite does from gneiss. */
function resistance(hardness: number): number {
  return 0.55 * hardness + 0.3 * smoothstep(0.16, 0.42, hardness);
}

function boxFiltered(values: Float64Array, radius: number): Float64Array {
  const last = COLUMN_DEPTH - 1;
  const result = new Float64Array(COLUMN_DEPTH);
  let sum = 0;
  for (let k = -radius; k <= radius; k++) sum += values[clamp(k, 0, last)];
  for (let row = 0; row <= last; row++) {
    result[row] = sum / (2 * radius + 1);
    sum += values[row + radius < last ? row + radius + 1 : last] - values[row > radius ? row - radius : 0];
  }
  return result;
}

function smoothed(values: Float64Array, radius: number): Float64Array {
  return boxFiltered(boxFiltered(values, radius), radius);
}

/**
 * A hillside whose slope follows hardness departs from a straight one by the integral of hardness.
 * Each level adds one octave of that integral, so cliffs sharpen as the levels get finer.
 */
export class Benches {
  private readonly profiles = new Map<number, BedProfile>();
  private readonly columns: Column[] = [];
  private readonly strata: Strata;

  constructor(strata: Strata) {
    this.strata = strata;
  }

  private readColumn(context: number): Column {
    const { bedOfRow, rockOfBed } = this.strata.beddings[context];
    const hardness = new Float64Array(COLUMN_DEPTH);
    const integral = new Float64Array(COLUMN_DEPTH);
    for (let row = 0, sum = 0; row < COLUMN_DEPTH; row++) {
      hardness[row] = this.strata.hardness[rockOfBed[bedOfRow[row]]];
      sum += resistance(hardness[row]);
      integral[row] = sum;
    }
    return { hardness, integral };
  }

  profile(context: number, level: number): BedProfile {
    let profile = this.profiles.get(level * 8 + context);
    if (!profile) {
      const { hardness, integral } = (this.columns[context] ??= this.readColumn(context));
      const [radius, broadRadius] = [level, level + 1].map((octave) => Math.floor(SPAN * (1 << octave)));
      const fine = smoothed(integral, radius);
      const broad = smoothed(integral, broadRadius);
      const setback = new Float32Array(COLUMN_DEPTH);
      for (let row = 0; row < COLUMN_DEPTH; row++) {
        // Near the ends the smoothing is one-sided, and would read the integral's climb as a bed.
        const fade = clamp(Math.min(row, COLUMN_DEPTH - 1 - row) / (2 * broadRadius + 1) - 0.5, 0, 1);
        setback[row] = (fine[row] - broad[row]) * fade;
      }
      profile = { hardness: new Float32Array(smoothed(hardness, radius >> 1)), setback };
      this.profiles.set(level * 8 + context, profile);
    }
    return profile;
  }
}

export function setbackAt({ setback }: BedProfile, depth: number): number {
  const here = setback[columnRow(depth - 1)];
  return here + (setback[columnRow(depth)] - here) * (depth - Math.floor(depth));
}
