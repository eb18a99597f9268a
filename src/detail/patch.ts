import type { CoarseWorld } from "../coarse/world.js";
import type { Strata } from "../geology/strata.js";
import { hash2, type NoiseQuartet } from "../math/hash.js";
import { clamp, smoothstep } from "../math/portable.js";
import { holdShores, shapeShores } from "./beaches.js";
import type { Benches } from "./benches.js";
import type { GroundBounds } from "./bounds.js";
import { Canvas, parentSide } from "./canvas.js";
import { marginOf, PATCH_OFFSET, PATCH_STRIDE, rulesOf } from "./levels.js";
import { inherit, meetRock, roughen } from "./relief.js";
import type { RiverIndex } from "./river-index.js";
import { findRivers, stampRivers } from "./riverbeds.js";
import type { Shores } from "./shores.js";
import { settleCover, slump } from "./soil.js";
import { breachPits, cutStreams } from "./streams.js";
import { blankWindow, GROUND_FIELDS, type GroundWindow, type Region } from "./window.js";

/** What a patch is made from, besides its parent. */
export interface Terrain {
  coarse: CoarseWorld;
  key: number;
  strata: Strata;
  benches: Benches;
  rivers: RiverIndex;
  shores: Shores;
  bounds: GroundBounds;
  /** Varies gullies, benches, soil and beaches from one hillside to the next. */
  character: NoiseQuartet;
}

const canvases = new Map<number, Canvas>();

function patchRegion(level: number, x: number, z: number): Region {
  const margin = marginOf(rulesOf(level));
  const start = (patch: number): number => patch * PATCH_STRIDE + PATCH_OFFSET - margin;
  return { level, column: start(x), row: start(z), side: PATCH_STRIDE + 2 * margin };
}

export function parentRegion(level: number, x: number, z: number): Region {
  const { column, row, side } = patchRegion(level, x, z);
  return { level: level + 1, column: column / 2 - 1, row: row / 2 - 1, side: parentSide(side) };
}

/** A pure function of the terrain and the parent window. The result has lost its rim, and is weighted for blending. */
export function makePatch(terrain: Terrain, level: number, x: number, z: number, parent: GroundWindow): GroundWindow {
  const { column, row, side } = patchRegion(level, x, z);
  const canvas = canvases.get(side) ?? new Canvas(side);
  canvases.set(side, canvas);
  Object.assign(canvas, {
    level,
    cell: 1 << level,
    column,
    row,
    rules: rulesOf(level),
    key: hash2(terrain.key, level, 0),
  });

  inherit(canvas, terrain, parent);
  roughen(canvas);
  meetRock(canvas, terrain, parent);
  shapeShores(canvas, terrain);
  const hasRivers = findRivers(canvas, terrain.rivers);
  if (hasRivers) stampRivers(canvas, terrain.rivers);
  for (let round = 0; round < canvas.rules.rounds; round++) {
    breachPits(canvas);
    cutStreams(canvas);
  }
  slump(canvas);
  holdShores(canvas);
  if (hasRivers) stampRivers(canvas, terrain.rivers);
  settleCover(canvas);
  breachPits(canvas);
  if (level === 0) keepWithinBounds(canvas, terrain.bounds);
  return weighted(canvas);
}

/** Seldom changes anything, but queries rely on it. */
function keepWithinBounds({ side, column, row, height }: Canvas, bounds: GroundBounds): void {
  // Room for the blend's rounding, and for the difference between triangles and a bilinear surface.
  const slack = 1;
  for (let z = 0, i = 0; z < side; z++) {
    for (let x = 0; x < side; x++, i++) {
      height[i] = clamp(
        height[i],
        bounds.floorAt(column + x, row + z) + slack,
        bounds.ceilingAt(column + x, row + z) - slack,
      );
    }
  }
}

function weighted(canvas: Canvas): GroundWindow {
  const { rim, blend } = canvas.rules;
  const span = PATCH_STRIDE + blend;
  const patch = blankWindow(span);
  // Multiples of 1/256, so that the weights of overlapping patches sum to exactly one.
  const rising = (k: number): number => Math.round(256 * smoothstep(0, blend, k + 0.5)) / 256;
  const weights = Float32Array.from({ length: span }, (_, k) => rising(k) - rising(k - PATCH_STRIDE));
  for (const field of GROUND_FIELDS) {
    const [from, to] = [canvas[field], patch[field]];
    for (let z = 0, o = 0; z < span; z++) {
      for (let x = 0, i = (z + rim) * canvas.side + rim; x < span; x++) to[o++] = from[i++] * weights[x] * weights[z];
    }
  }
  return patch;
}
