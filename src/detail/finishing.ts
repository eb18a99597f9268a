// The last patch steps, which all recipes share.
import type { PatchBuffers } from "./patch-buffers.js";
import type { PatchInputs } from "./sources.js";

/** It is skipped where only the relief is wanted, so no later step may shape the ground by the soil or the scree. */
export function settleSoil({ kernels, needsSoil }: PatchBuffers): void {
  if (needsSoil) kernels.settleSoil();
}

/** It runs after every recipe's own steps, because queries rely on the bounds. */
export function clampToBounds(patch: PatchBuffers, { bounds }: PatchInputs): void {
  const { level, height, column, row, side, resultA } = patch;
  if (level > 0) return;
  patch.kernels.heightRange(resultA.byteOffset);
  const low = Math.min(...resultA.subarray(0, 4));
  const high = Math.max(...resultA.subarray(4, 8));
  if (!bounds.surelyContain(low, high, column, row, side)) bounds.clamp(height, column, row, side);
}
