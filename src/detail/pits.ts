import type { PatchBuffers } from "./patch-buffers.js";

/** Opens each closed hollow by cutting the lowest way out of it. */
export function breachPits({ kernels }: PatchBuffers): void {
  kernels.breachPits();
}
