import { blurred } from "../../math/grid.js";
import { runKernel } from "../../math/run-kernel.js";

/** Cells a step, in whole numbers, so that crust moves without blurring. */
export interface Drift {
  x: number;
  z: number;
}

/** What each cell of crust carries with it. The last four count the cells lost or made there in this epoch. */
const CARRIED = ["plate", "thickness", "age", "worn", "suture", "crumpled", "melted", "sunk", "torn"] as const;
type Carried = Record<(typeof CARRIED)[number], Float32Array>;

function blank(count: number): Carried {
  return Object.fromEntries(CARRIED.map((name) => [name, new Float32Array(count)])) as Carried;
}

/** A square of crust, in plates that move. Thickness runs from 0 (ocean floor) to 1 (a continent). */
export class Crust {
  readonly side: number;
  readonly cells: Carried;

  constructor(thickness: Float32Array) {
    this.side = Math.sqrt(thickness.length);
    this.cells = blank(thickness.length);
    this.cells.thickness.set(thickness);
    this.cells.age.fill(8);
  }

  /** Where two cells arrive together one goes under, and where none does, new crust wells up. */
  step(drifts: readonly Drift[]): void {
    const carried = CARRIED.map((name) => this.cells[name]);
    runKernel("moveCrust", carried, Int32Array.from(drifts.flatMap(({ x, z }) => [x, z])));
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
}
