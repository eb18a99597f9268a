// The patch steps that are little more than a call of a kernel.
import type { Canvas } from "./canvas.js";
import type { GullyRules } from "./levels.js";
import { breachPits } from "./pits.js";
import type { PatchSources } from "./sources.js";

/** Sharpens crests, and adds hashed roughness. */
export function roughen({ kernels, rules }: Canvas): void {
  kernels.measureSlope();
  kernels.roughen((rules as GullyRules).warp, rules.sharpen, ...rules.roughness);
}

/** Routes water, and cuts by stream power. */
export function cutGullies(canvas: Canvas): void {
  for (let round = 0; round < canvas.rules.rounds; round++) {
    breachPits(canvas);
    canvas.kernels.cutStreams(...(canvas.rules as GullyRules).cut);
  }
}

export function slump({ kernels, rules }: Canvas): void {
  kernels.slump(rules.creep);
}

export function keepFlow({ kernels }: Canvas): void {
  kernels.keepFlow();
}

export function settleSoil({ kernels }: Canvas): void {
  kernels.settleCover();
}

/** It must come last: queries rely on the bounds. */
export function holdWithinBounds(canvas: Canvas, { bounds }: PatchSources): void {
  const { level, height, column, row, side, resultA } = canvas;
  if (level > 0) return;
  canvas.kernels.heightRange(resultA.byteOffset);
  const low = Math.min(...resultA.subarray(0, 4));
  const high = Math.max(...resultA.subarray(4, 8));
  if (!bounds.surelyHold(low, high, column, row, side)) bounds.clamp(height, column, row, side);
}
