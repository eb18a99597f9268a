// Where the beds decide the shape of the land: the steps of a plateau, and the ridges of a fold belt.
import { columnRow } from "../../geology/bedding.js";
import { COLUMN_DEPTH } from "../../geology/constants.js";
import { COLLISION, CRATON } from "../../geology/contexts.js";
import type { Strata } from "../../geology/strata.js";
import { quantile, everyNth, xOf, zOf } from "../../math/grid.js";
import { runKernel } from "../../math/run-kernel.js";
import { gridIn, scaleOf } from "../settings.js";
import type { CoarseWorld } from "../world.js";

/** Of a plateau, the share that keeps its caprock. */
const CAPPED_SHARE = 0.42;
/** Metres, in the default world, by which a hard bed may stand above the land around it, and a soft one lie below. */
const RIDGE_RELIEF = 85;

/** From 0 to 1 by nominal depth: how far a thick, hard bed lies there. */
function hardBeds(strata: Strata, context: number): Float32Array {
  const hard = new Float32Array(COLUMN_DEPTH);
  runKernel("findHardBeds", [hard], strata.hardnessByDepth(context));
  return hard;
}

/**
 * Maps the eroded heights of a plateau through its level beds, so that hard ones become cliffs and the top a tableland.
 * The mapping only ever rises, so every valley drains as before, and the scarps follow the valleys.
 */
export function stepPlateaus({ map, datumLevel }: CoarseWorld, strata: Strata): void {
  const { elevation, maturity } = map.layers;
  const inner = everyNth(elevation, 3, (i) => elevation[i] > 0 && maturity[i] < 0.2);
  if (inner.length === 0 || datumLevel < 1) return;
  runKernel(
    "stepPlateaus",
    [elevation],
    maturity,
    hardBeds(strata, CRATON),
    datumLevel,
    quantile(inner, 1 - CAPPED_SHARE),
  );
}

/**
 * Strips folded land down to the first hard bed, which leaves a dip slope along its top and a scarp where it ends.
 * Large rivers keep their beds, and so cross the ridges in gaps. `drained` is in cells.
 */
export function etchFolds(
  { map, settings }: CoarseWorld,
  strata: Strata,
  depth: number,
  drained: Float32Array = new Float32Array(0),
): void {
  const { elevation, context } = map.layers;
  const hard = hardBeds(strata, COLLISION);
  const relief = RIDGE_RELIEF * scaleOf(settings.size).vertical;
  const shares = new Float64Array(elevation.length);
  const smooth = elevation.slice();
  const cells = new Int32Array(elevation.length);
  const grid = gridIn(settings, map);
  const count = runKernel("findEtching", [cells, shares, smooth], context, COLLISION, drained, relief, grid);
  // By depth: the metres that would be stripped from there, at most twice the relief.
  const stripped = new Float32Array(COLUMN_DEPTH);
  for (let row = COLUMN_DEPTH - 2; row >= 0; row--)
    stripped[row] = Math.min(stripped[row + 1] + 1, 2 * relief) * (1 - 0.03 * hard[row]);
  for (let k = 0; k < count; k++) {
    const i = cells[k];
    strata.sample(xOf(map, i), smooth[i] + relief, zOf(map, i));
    const ridge = strata.intruded ? 0 : 1.15 * relief - stripped[columnRow(strata.depth)];
    elevation[i] = Math.max(elevation[i] + shares[k] * depth * ridge, 0.3 * elevation[i]);
  }
}
