// Dunes are a formula. Each patch removes its parent's dunes before it erodes, and adds its own afterwards.
import type { CommonLayers, LayersWith } from "../coarse/map.js";
import { length2 } from "../math/portable.js";
import type { PatchBuffers } from "./patch-buffers.js";
import type { PatchInputs, PatchStep } from "./sources.js";

/** One level's rules for the steps in this file. */
export interface DuneRules {
  /** The share of the dunes' height that this level shows. */
  dunes: number;
}

/** The mean wind over the dunes, of length 1. One direction for all of them leaves no seams between them. */
function duneWindOf({ dunes, windX, windZ }: LayersWith<"dunes">): { x: number; z: number } {
  let x = 0.001;
  let z = 0;
  for (let i = 0; i < dunes.length; i += 3) {
    x += dunes[i] * windX[i];
    z += dunes[i] * windZ[i];
  }
  return { x: x / length2(x, z), z: z / length2(x, z) };
}

/** Makes the step for one world. It must come before any step that moves the ground. */
export function removeParentDunes(layers: LayersWith<"dunes">): PatchStep<DuneRules, CommonLayers> {
  const wind = duneWindOf(layers);
  return ({ kernels, hasDunes }, { key, parentRules }) => {
    if (hasDunes) kernels.removeParentDunes(key, wind.x, wind.z, parentRules.dunes);
  };
}

/** It comes after `breachPits`, because the hollows between dunes need no outlet: water soaks away there. */
export function addDunes({ kernels, hasDunes }: PatchBuffers, { rules }: PatchInputs<DuneRules>): void {
  if (hasDunes) kernels.addDunes(rules.dunes);
}
