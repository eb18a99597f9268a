import { blendCell } from "../math/grid.js";
import { clamp, lerp, smoothstep } from "../math/portable.js";
import { type Canvas, parentSide } from "./canvas.js";
import { CHARACTER_WAVELENGTH } from "./character.js";
import type { PatchSources } from "./sources.js";
import { GROUND_FIELDS, type GroundWindow } from "./window.js";

/** Cells from one bend of a valley to the next. */
const BEND_CELLS = 7;
const MOST_HELD = 0.6;

/** Doubles the parent's fields into the canvas. */
export function inherit(canvas: Canvas, parent: GroundWindow): void {
  const { kernels, sourceA } = canvas;
  for (const field of GROUND_FIELDS) {
    sourceA.set(parent[field]);
    if (field === "height") kernels.upsampleCubic(sourceA.byteOffset, canvas.height.byteOffset);
    else kernels.upsample(sourceA.byteOffset, canvas[field].byteOffset, field === "flow");
  }
}

/** Bends the parent's valleys and ridges, which would otherwise run straight along its grid. Shores move less. */
export function bend(canvas: Canvas, { character, shores }: PatchSources, parent: GroundWindow): void {
  const { side, cell, column, row, level, height, flow, rules, sourceA, sourceB, resultA, resultB } = canvas;
  if (rules.bend === 0) return;
  const from = parentSide(side);
  const nearShore = shores.touches((column - 2) * cell, (row - 2) * cell, 2 * from * cell);
  // The character noise, shrunk to a few cells, and shifted so that levels do not bend alike.
  const shrink = CHARACTER_WAVELENGTH / BEND_CELLS;
  for (let z = 0, p = 0; z < from; z++) {
    for (let x = 0; x < from; x++, p++) {
      const sampleX = column + 2 * x - 2;
      const sampleZ = row + 2 * z - 2;
      character.sample((sampleX + 97 * level) * shrink, sampleZ * shrink);
      if (nearShore) shores.sample(sampleX * cell, sampleZ * cell);
      const reach = nearShore ? rules.bend * lerp(1, 0.3, Math.min(shores.inside + 1, 1)) : rules.bend;
      const east = parent.height[x < from - 1 ? p + 1 : p] - parent.height[x > 0 ? p - 1 : p];
      const north = parent.height[z < from - 1 ? p + from : p] - parent.height[z > 0 ? p - from : p];
      const squared = east * east + north * north + 1e-9;
      // A steep face pushed along its fall line would only ripple, so there the push is mostly across it.
      const held = MOST_HELD * smoothstep(0.05, 0.45, squared / (16 * cell * cell));
      const downhill = (held * (character.a * east + character.b * north)) / squared;
      sourceA[p] = reach * (character.a - downhill * east);
      sourceB[p] = reach * (character.b - downhill * north);
    }
  }
  canvas.upsampleSources();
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
