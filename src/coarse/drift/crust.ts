import { blurred } from "../../math/grid.js";
import { length2 } from "../../math/portable.js";

/** Cells a step, in whole numbers, so that crust moves without blurring. */
export interface Drift {
  x: number;
  z: number;
}

/** Crust thicker than this floats too high to sink under another plate. */
export const BUOYANT = 0.45;
/** Cells that a slab travels under the upper plate before it melts. */
const SLAB_REACH = 8;
/** Of its thickness, what crust keeps each time that a rift stretches it. */
const STRETCHED = 0.8;

/** What each cell of crust carries with it. The last four count the cells lost or made there in this epoch. */
const CARRIED = ["plate", "thickness", "age", "worn", "suture", "crumpled", "melted", "sunk", "torn"] as const;
type Carried = Record<(typeof CARRIED)[number], Float32Array>;

function blank(count: number): Carried {
  return Object.fromEntries(CARRIED.map((name) => [name, new Float32Array(count)])) as Carried;
}

/** A square of crust, in plates that move. Thickness runs from 0 (ocean floor) to 1 (a continent). */
export class Crust {
  readonly side: number;
  cells: Carried;
  private spare: Carried;

  constructor(thickness: Float32Array) {
    this.side = Math.sqrt(thickness.length);
    this.cells = blank(thickness.length);
    this.cells.thickness.set(thickness);
    this.spare = blank(thickness.length);
    this.cells.age.fill(8);
  }

  /** Where two cells arrive together one goes under, and where none does, new crust wells up. */
  step(drifts: readonly Drift[]): void {
    const { cells: before, spare: after } = this;
    const { plate, thickness } = before;
    const source = new Int32Array(plate.length).fill(-1);
    const lost: [cell: number, loser: number][] = [];
    const rank = (cell: number): number => plate[cell] + (thickness[cell] > BUOYANT ? 256 : 0);
    for (let i = 0; i < plate.length; i++) {
      const to = this.moved(i, drifts[plate[i]].x, drifts[plate[i]].z);
      if (to < 0) continue;
      const rival = source[to];
      if (rival < 0 || rank(i) > rank(rival)) source[to] = i;
      if (rival >= 0) lost.push([to, source[to] === i ? rival : i]);
    }
    for (const name of CARRIED) {
      const from = before[name];
      const to = after[name];
      for (let i = 0; i < to.length; i++) to[i] = source[i] < 0 ? 0 : from[source[i]];
    }
    for (let i = 0; i < source.length; i++) {
      after.age[i]++;
      if (source[i] >= 0) continue;
      after.plate[i] = plate[i];
      // What comes in from beyond the square is old ocean floor.
      if (this.moved(i, -drifts[plate[i]].x, -drifts[plate[i]].z) < 0) after.age[i] = 8;
      else {
        after.thickness[i] = STRETCHED * thickness[i] * thickness[i];
        after.torn[i] = 1;
      }
    }
    for (const [cell, loser] of lost) {
      if (thickness[loser] > BUOYANT) {
        after.crumpled[cell] += 1 + before.crumpled[loser];
        continue;
      }
      after.sunk[cell]++;
      const upper = drifts[after.plate[cell]];
      const lower = drifts[plate[loser]];
      const reach = SLAB_REACH / length2(lower.x - upper.x, lower.z - upper.z);
      const arc = this.moved(cell, Math.round((lower.x - upper.x) * reach), Math.round((lower.z - upper.z) * reach));
      if (arc >= 0 && after.plate[arc] === after.plate[cell]) after.melted[arc]++;
    }
    this.cells = after;
    this.spare = before;
  }

  /** Ends an epoch: its arcs become continent, its ranges wear down, and its seams heal. */
  settle(wear: number): void {
    const { thickness, worn, suture, crumpled, melted, sunk, torn } = this.cells;
    const ranges = blurred(crumpled, 4);
    const arcs = blurred(melted, 2);
    for (let i = 0; i < worn.length; i++) {
      worn[i] = wear * (worn[i] + ranges[i]);
      thickness[i] = Math.min(thickness[i] + 0.33 * arcs[i], 1);
      if (crumpled[i] > 0 && ranges[i] > 0.5) suture[i] = 1;
    }
    for (const counts of [crumpled, melted, sunk, torn]) counts.fill(0);
  }

  /** -1 outside the square. */
  private moved(cell: number, dx: number, dz: number): number {
    const { side } = this;
    const x = (cell % side) + dx;
    const z = ((cell / side) | 0) + dz;
    return x < 0 || z < 0 || x >= side || z >= side ? -1 : z * side + x;
  }
}
