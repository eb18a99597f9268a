// The patch steps that erode by the area drained within a few cells. They give short gullies.
import { bilinear, blendCell } from "../math/grid.js";
import { clamp, lerp, smoothstep } from "../math/portable.js";
import { parentSide, type PatchBuffers } from "./patch-buffers.js";
import { breachPits } from "./pits.js";
import { VARIATION_WAVELENGTH, restingSoil, fillSlowFields } from "./slow-fields.js";
import type { PatchInputs } from "./sources.js";

/** One level's rules for the steps in this file. Lengths are in the level's cells. */
export interface GullyRules {
  /** Rounds of routing and cutting. */
  rounds: number;
  /** Stream power on ground that resists gullies, and on ground that gullies readily. */
  cut: readonly [number, number];
  /** Random roughness, as a share of the fall across a cell, under soil and on bare rock. */
  roughness: readonly [number, number];
  /** How far the parent's slopes are pushed sideways. */
  warp: number;
  /** How far the parent's valleys are bent. */
  bend: number;
  /** How much crests are sharpened. */
  sharpen: number;
  /** Hillslope creep under soil. */
  creep: number;
}

type Inputs = PatchInputs<GullyRules>;

/** Cells from one bend of a valley to the next. */
const BEND_CELLS = 7;
const MAX_DAMPING = 0.6;

/** Bends the parent's valleys and ridges, which would otherwise run straight along its grid. Shores move less. */
export function bend(patch: PatchBuffers, { variation, shores, rules }: Inputs): void {
  const { side, cell, column, row, level, parent, height, flow, sourceA, sourceB, resultA, resultB } = patch;
  if (rules.bend === 0) return;
  const from = parentSide(side);
  const nearShore = shores.touches((column - 2) * cell, (row - 2) * cell, 2 * from * cell);
  // The variation noise, shrunk to a few cells, and shifted so that levels do not bend alike.
  const shrink = VARIATION_WAVELENGTH / BEND_CELLS;
  for (let z = 0, p = 0; z < from; z++) {
    for (let x = 0; x < from; x++, p++) {
      const sampleX = column + 2 * x - 2;
      const sampleZ = row + 2 * z - 2;
      variation.sample((sampleX + 97 * level) * shrink, sampleZ * shrink);
      const inside = nearShore ? shores.insideAt(sampleX * cell, sampleZ * cell) : -1;
      const reach = rules.bend * lerp(1, 0.3, Math.min(inside + 1, 1));
      const east = parent.height[x < from - 1 ? p + 1 : p] - parent.height[x > 0 ? p - 1 : p];
      const north = parent.height[z < from - 1 ? p + from : p] - parent.height[z > 0 ? p - from : p];
      const squared = east * east + north * north + 1e-9;
      // A steep face pushed along its fall line would only ripple, so there the push is mostly across it.
      const damping = MAX_DAMPING * smoothstep(0.05, 0.45, squared / (16 * cell * cell));
      const downhill = (damping * (variation.a * east + variation.b * north)) / squared;
      sourceA[p] = reach * (variation.a - downhill * east);
      sourceB[p] = reach * (variation.b - downhill * north);
    }
  }
  patch.upsampleSources();
  sourceA.set(height);
  sourceB.set(flow);
  for (let z = 0, i = 0; z < side; z++) {
    for (let x = 0; x < side; x++, i++) {
      const px = clamp(x + resultA[i], 0, side - 1.001);
      const pz = clamp(z + resultB[i], 0, side - 1.001);
      const corner = (pz | 0) * side + (px | 0);
      height[i] = blendCell(sourceA, corner, side, px - (px | 0), pz - (pz | 0));
      flow[i] = blendCell(sourceB, corner, side, px - (px | 0), pz - (pz | 0));
    }
  }
}

/** Sharpens crests, and adds random roughness. */
export function roughen({ kernels }: PatchBuffers, { rules }: Inputs): void {
  kernels.measureSlope();
  kernels.roughen(rules.warp, rules.sharpen, ...rules.roughness);
}

/** Fills the patch's weathering, gullying and prominence. */
export function fillGullyFields(patch: PatchBuffers, { variation, coarse: { map } }: Inputs): void {
  fillSlowFields(patch, [patch.weathering, patch.gullying, patch.prominence], (x, z) => {
    const rainfall = bilinear(map, map.layers.rainfall, x, z);
    const dryness = smoothstep(1000, 250, rainfall);
    variation.sample(x, z);
    return [
      restingSoil(rainfall) * (1 + 0.4 * variation.c),
      smoothstep(-0.35, 0.75, variation.a + 0.25 * dryness - 0.1),
      0.5 + 0.6 * dryness + 0.45 * variation.b,
    ];
  });
}

/** Routes water, and cuts by stream power. */
export function cutGullies(patch: PatchBuffers, { rules }: Inputs): void {
  for (let round = 0; round < rules.rounds; round++) {
    breachPits(patch);
    patch.kernels.cutStreams(...rules.cut);
  }
}

/** Lets slopes that are too steep fail, and soil creep. */
export function slump({ kernels }: PatchBuffers, { rules }: Inputs): void {
  kernels.slump(rules.creep);
}

/** Fills the flow from the last routing. */
export function keepFlow({ kernels }: PatchBuffers): void {
  kernels.keepFlow();
}
