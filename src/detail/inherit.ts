import type { PatchBuffers } from "./patch-buffers.js";
import { GROUND_FIELDS, type GroundWindow } from "./window.js";

/** Doubles the parent's fields into the patch. */
export function inherit(patch: PatchBuffers, parent: GroundWindow): void {
  const { kernels, sourceA } = patch;
  for (const field of GROUND_FIELDS) {
    sourceA.set(parent[field]);
    if (field === "height") kernels.upsampleCubic(sourceA.byteOffset, patch.height.byteOffset);
    else kernels.upsample(sourceA.byteOffset, patch[field].byteOffset, field === "flow");
  }
}
