import type { PatchBuffers } from "./patch-buffers.js";
import { GROUND_FIELDS } from "./window.js";

/** Doubles the parent's fields into the patch. */
export function inherit(patch: PatchBuffers): void {
  const { kernels, parent } = patch;
  for (const field of GROUND_FIELDS) {
    if (field === "height") kernels.upsampleCubic(parent.height.byteOffset, patch.height.byteOffset);
    else kernels.upsample(parent[field].byteOffset, patch[field].byteOffset, field === "flow");
  }
}
