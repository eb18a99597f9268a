// Where the beds decide the shape of the land: the steps of a plateau, and the ridges of a fold belt.
import { columnRow } from "../../geology/bedding.js";
import { COLUMN_DEPTH } from "../../geology/constants.js";
import { COLLISION, CRATON } from "../../geology/contexts.js";
import type { Strata } from "../../geology/strata.js";
import { blurred, mapped, quantile, everyNth, xOf, zOf } from "../../math/grid.js";
import { clamp, lerp, smoothstep } from "../../math/portable.js";
import { scaleOf } from "../settings.js";
import type { CoarseWorld } from "../world.js";

/** Of a plateau, the share that keeps its caprock. */
const CAPPED_SHARE = 0.42;
/** The factor on a slope in soft beds. */
const SOFT_SLOPE = 0.75;
/** The factor on a slope in hard beds. */
const HARD_SLOPE = 5;
/** The factor on a slope on top of the caprock. */
const CAP_SLOPE = 0.13;
/** Metres, in the default world, by which a hard bed may stand above the land around it, and a soft one lie below. */
const RIDGE_RELIEF = 85;
/** Metres of beds over which hardness is averaged: thinner ones make ledges, not ridges. */
const THICK_BED = 25;

export const plateauShare = (maturity: number): number => smoothstep(0.45, 0.15, maturity);

/** From 0 to 1 by nominal depth: how far a thick, hard bed lies there. */
function hardBeds(strata: Strata, context: number): Float32Array {
  const { bedOfRow, rockOfBed } = strata.beddings[context];
  return new Float32Array(COLUMN_DEPTH).map((_, row) => {
    let sum = 0;
    for (let k = 0; k < THICK_BED; k++)
      sum += strata.hardness[rockOfBed[bedOfRow[columnRow(row + k - (THICK_BED >> 1))]]];
    return smoothstep(0.36, 0.5, sum / THICK_BED);
  });
}

/**
 * Maps the eroded heights of a plateau through its level beds, so that hard ones become cliffs and the top a tableland.
 * The mapping only ever rises, so every valley drains as before, and the scarps follow the valleys.
 */
export function stepPlateaus({ map, datumLevel }: CoarseWorld, strata: Strata): void {
  const { elevation, maturity } = map.layers;
  const inner = everyNth(elevation, 3, (i) => elevation[i] > 0 && maturity[i] < 0.2);
  if (inner.length === 0 || datumLevel < 1) return;
  const hard = hardBeds(strata, CRATON);
  // For each metre of the result, the height before.
  const before = new Float32Array(datumLevel + 1);
  for (let y = 1; y <= datumLevel; y++)
    before[y] =
      before[y - 1] +
      1 /
        lerp(
          SOFT_SLOPE * lerp(0.4, 1, smoothstep(0, 0.3, y / datumLevel)),
          HARD_SLOPE,
          hard[datumLevel - y] * smoothstep(0.1, 0.25, y / datumLevel),
        );
  const threshold = quantile(inner, 1 - CAPPED_SHARE);
  for (let i = 0; i < elevation.length; i++) {
    const share = plateauShare(maturity[i]);
    if (share === 0 || elevation[i] <= 0) continue;
    const wanted = (before[datumLevel] * elevation[i]) / threshold;
    let low = 0;
    let high = datumLevel;
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (before[middle] < wanted) low = middle;
      else high = middle;
    }
    const over = elevation[i] - threshold;
    const stepped =
      over > 0
        ? datumLevel + over * lerp(CAP_SLOPE, 1, smoothstep(1.5, 5, over / threshold))
        : low + (wanted - before[low]) / (before[high] - before[low]);
    elevation[i] = lerp(elevation[i], stepped, share);
  }
}

/**
 * Strips folded land down to the first hard bed, which leaves a dip slope along its top and a scarp where it ends.
 * Large rivers keep their beds, and so cross the ridges in gaps. `drained` is in cells.
 */
export function etchFolds({ map, settings }: CoarseWorld, strata: Strata, depth: number, drained?: Float32Array): void {
  const { elevation, context } = map.layers;
  const { horizontal, vertical } = scaleOf(settings.size);
  const cellsPer = (metres: number): number => (metres * horizontal) / map.cellSize;
  const belt = blurred(
    mapped(elevation, (_, i) => Number(context[i] === COLLISION)),
    cellsPer(600),
  );
  const smooth = blurred(elevation, cellsPer(800));
  const riverCells = cellsPer(1800) * cellsPer(1800);
  const byRiver =
    drained &&
    blurred(
      mapped(drained, (cells) => smoothstep(0.6, 1.6, cells / riverCells)),
      Math.max(cellsPer(130), 1),
    );
  const hard = hardBeds(strata, COLLISION);
  const relief = RIDGE_RELIEF * vertical;
  // By depth: the metres that would be stripped from there, at most twice the relief.
  const stripped = new Float32Array(COLUMN_DEPTH);
  for (let row = COLUMN_DEPTH - 2; row >= 0; row--)
    stripped[row] = Math.min(stripped[row + 1] + 1, 2 * relief) * (1 - 0.03 * hard[row]);
  for (let i = 0; i < elevation.length; i++) {
    if (belt[i] < 0.5 || elevation[i] <= 0) continue;
    strata.sample(xOf(map, i), smooth[i] + relief, zOf(map, i));
    const ridge = strata.intruded ? 0 : 1.15 * relief - stripped[columnRow(strata.depth)];
    const foothills = smoothstep(0, 2 * relief, smooth[i]) * lerp(1, 0.35, smoothstep(500, 1100, smooth[i] / vertical));
    const share = smoothstep(0.5, 0.9, belt[i]) * foothills * clamp(1 - 3.2 * (byRiver?.[i] ?? 0), 0, 1);
    elevation[i] = Math.max(elevation[i] + share * depth * ridge, 0.3 * elevation[i]);
  }
}
