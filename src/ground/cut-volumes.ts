// What a change to the height field moved: its rock and ore, less what caves and carvings had taken already.
import { BLOCK, blockOf, stackKey } from "../math/blocks.js";
import { lerp } from "../math/portable.js";
import type { Ground } from "./ground.js";
import type { EditTotals } from "./edit-result.js";
import type { GroundState, Volumes } from "./volumes/volumes.js";

/** The stretch over one sample that an edit took away or added. */
export interface Cut {
  x: number;
  z: number;
  top: number;
  bottom: number;
  /** Above this the ground had been dug or piled before. */
  untouched: number;
  isRaised: boolean;
}

/** Metres between the heights at which a cut is sampled. */
const FINEST_STEP = 0.2;
/** Large edits are sampled more coarsely, so that none takes long. */
const MAX_SAMPLES = 400_000;
/** A field value, in metres, that is far enough from any surface to stand for plain rock or plain air. */
const FAR_INSIDE = 4;

/** The caves and carvings over one sample, read a block at a time, since a cut may be kilometres high. */
class VoidColumn {
  /** The heights, in blocks and from the bottom up, at which the cut may meet any. */
  readonly levels: number[];
  private readonly volumes: Volumes;
  private readonly cut: Cut;
  private level = Number.NaN;
  private asRock?: Float64Array;
  private asAir?: Float64Array;
  private unmined?: Float64Array;

  constructor(volumes: Volumes, cut: Cut, levels: number[]) {
    this.volumes = volumes;
    this.cut = cut;
    this.levels = levels;
  }

  /** Whether a height is outside every cave, carving and fill. Those stay in place when the land moves. */
  isOutsideVoids(y: number): boolean {
    if (!this.moveTo(y)) return true;
    this.asRock ??= this.read(-FAR_INSIDE, "present");
    this.asAir ??= this.read(FAR_INSIDE, "present");
    return this.valueAt(this.asRock, y) <= 0 && this.valueAt(this.asAir, y) > 0;
  }

  isUnmined(y: number): boolean {
    if (!this.moveTo(y)) return true;
    this.unmined ??= this.read(-FAR_INSIDE, "unmined");
    return this.valueAt(this.unmined, y) <= 0;
  }

  /** Moves to the block at a height, and returns whether a cave or a carving may lie in it. */
  private moveTo(y: number): boolean {
    if (blockOf(y) === this.level) return true;
    if (!this.levels.includes(blockOf(y))) return false;
    this.level = blockOf(y);
    this.asRock = this.asAir = this.unmined = undefined;
    return true;
  }

  private read(value: number, state: GroundState): Float64Array {
    const box = { x: this.cut.x, y: this.level * BLOCK, z: this.cut.z, wide: 1, high: BLOCK + 1, long: 1 };
    return this.volumes.applyVoids(new Float64Array(box.high).fill(value), box, state);
  }

  private valueAt(values: Float64Array, y: number): number {
    const below = Math.floor(y) - this.level * BLOCK;
    return lerp(values[below], values[below + 1], y - Math.floor(y));
  }
}

/** Gives a column for each cut, or null for a cut that meets no cave or carving. */
function voidColumnsOf(volumes: Volumes, cuts: readonly Cut[]): (VoidColumn | null)[] {
  const byStack = new Map<number, number[]>();
  return cuts.map((cut) => {
    const key = stackKey(blockOf(cut.x), blockOf(cut.z));
    const touched = byStack.get(key) ?? volumes.touchedLevels(blockOf(cut.x), blockOf(cut.z));
    byStack.set(key, touched);
    const levels = touched.filter((level) => level >= blockOf(cut.bottom) && level <= blockOf(cut.top));
    return levels.length > 0 ? new VoidColumn(volumes, cut, levels) : null;
  });
}

function measureDug(cut: Cut, column: VoidColumn | null, step: number, totals: EditTotals): void {
  const { x, z, top, bottom, untouched } = cut;
  const count = (from: number, to: number, mayHoldOre: boolean): void => {
    const steps = Math.ceil((to - from) / step);
    const volume = (to - from) / steps;
    for (let k = 0; k < steps; k++) {
      const y = from + (k + 0.5) * volume;
      if (column && !column.isOutsideVoids(y)) {
        totals.volume -= volume;
        continue;
      }
      totals.addRock(x, y, z, volume);
      if (mayHoldOre && (!column || column.isUnmined(y))) totals.addOre(x, y, z, volume);
    }
  };
  count(bottom, Math.min(top, untouched), true);
  count(Math.max(bottom, untouched), top, false);
}

/** Raised ground has no rock to identify, so it is sampled only where a void may be. */
function measureRaised({ top, bottom }: Cut, column: VoidColumn, step: number, totals: EditTotals): void {
  const steps = Math.ceil((top - bottom) / step);
  const volume = (top - bottom) / steps;
  const firstIn = (level: number): number => Math.max(Math.ceil((level * BLOCK - bottom) / volume - 0.5), 0);
  for (const level of column.levels) {
    for (let k = firstIn(level); k < Math.min(firstIn(level + 1), steps); k++)
      if (!column.isOutsideVoids(bottom + (k + 0.5) * volume)) totals.added -= volume;
  }
}

/**
 * Adds the rock and ore that were dug to the totals. It also subtracts the volume of caves and carvings from what was
 * removed and added.
 */
export function measureCuts({ volumes }: Ground, cuts: readonly Cut[], totals: EditTotals): void {
  const columns = voidColumnsOf(volumes, cuts);
  const raisedAmongVoids = cuts.reduce(
    (sum, { top, bottom, isRaised }, k) =>
      isRaised ? sum + Math.min(top - bottom, BLOCK * (columns[k]?.levels.length ?? 0)) : sum,
    0,
  );
  const dugStep = Math.max(FINEST_STEP, totals.volume / MAX_SAMPLES);
  const raisedStep = Math.max(dugStep, raisedAmongVoids / MAX_SAMPLES);
  cuts.forEach((cut, k) => {
    const column = columns[k];
    if (!cut.isRaised) measureDug(cut, column, dugStep, totals);
    else if (column) measureRaised(cut, column, raisedStep, totals);
  });
}
