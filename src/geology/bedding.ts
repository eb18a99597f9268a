import { hashUnit } from "../math/hash.js";
import type { Bed } from "./columns.js";
import { COLUMN_DEPTH, COVER_DEPTH } from "./constants.js";
import type { RockName } from "./rocks.js";

const THICKNESS_SWING = 0.15;

/** The row of a column's lookup tables for a depth below the datum. */
export function columnRow(depth: number): number {
  return depth < 0 ? Math.floor(depth) & (COVER_DEPTH - 1) : Math.min(depth | 0, COLUMN_DEPTH - 1);
}

/**
 * A column ready for lookup. Each bed swells and thins by its own mix of three smooth fields, so the
 * depth of its top is a dot product with sums made here, and a lookup need not add up the beds above.
 */
export class Bedding {
  readonly bedCount: number;
  readonly rockOfBed: Uint8Array;
  /** For each bed's top: its nominal depth, and that depth's response to the three fields. */
  readonly tops: Float64Array;
  /** By nominal depth in whole metres. */
  readonly bedOfRow = new Uint16Array(COLUMN_DEPTH);

  constructor(beds: readonly Bed[], rockNames: readonly RockName[], key: number) {
    this.bedCount = beds.length;
    this.rockOfBed = Uint8Array.from(beds, (bed) => rockNames.indexOf(bed.rock));
    this.tops = new Float64Array(4 * (beds.length + 1));
    beds.forEach(({ thickness }, bed) => {
      const mix = [0, 1, 2].map((field) => hashUnit(key, bed, field) - 0.499);
      const swing = (thickness * THICKNESS_SWING) / (Math.abs(mix[0]) + Math.abs(mix[1]) + Math.abs(mix[2]));
      [thickness, ...mix.map((share) => share * swing)].forEach((step, k) => {
        this.tops[4 * bed + 4 + k] = this.tops[4 * bed + k] + step;
      });
      this.bedOfRow.fill(bed, this.tops[4 * bed]);
    });
  }
}
