import type { CommonLayers } from "../coarse/map.js";
import type { CoarseWorld } from "../coarse/world.js";
import type { Strata } from "../geology/strata.js";
import type { Noise4 } from "../math/hash.js";
import type { Benches } from "./benches.js";
import type { GroundBounds } from "./bounds.js";
import type { LevelRules } from "./levels.js";
import type { PatchBuffers } from "./patch-buffers.js";
import type { RiverIndex } from "./river-index.js";
import type { Shores } from "./shores.js";

/** What all patches of one world are made from. */
export interface PatchSources<Layers extends CommonLayers = CommonLayers> {
  coarse: CoarseWorld<Layers>;
  key: number;
  strata: Strata;
  benches: Benches;
  rivers: RiverIndex;
  shores: Shores;
  bounds: GroundBounds;
  /** Noise that varies gullies, benches, soil and beaches from one hillside to the next. */
  variation: Noise4;
}

/** What one patch is made from. `Rules` and `Layers` name what a step reads, so the compiler checks that its recipe has them. */
export interface PatchInputs<Rules = unknown, Layers extends CommonLayers = CommonLayers> extends PatchSources<Layers> {
  /** The rules of the patch's level, and of the level above. */
  rules: Rules;
  parentRules: Rules;
}

/** One pass over a patch. It must depend on its arguments alone, and write only to `patch`. */
export type PatchStep<Rules, Layers extends CommonLayers> = (
  patch: PatchBuffers,
  inputs: PatchInputs<Rules, Layers>,
) => void;

/** How a recipe makes the levels below the coarse map, for one world. */
export interface PyramidRecipe<Rules extends LevelRules, Layers extends CommonLayers> {
  /** From 1 m up. */
  levels: readonly Rules[];
  steps: readonly PatchStep<Rules, Layers>[];
  /** The square metres that drain through a cell of the coarse map. */
  drainedAreaAt: (cell: number) => number;
}
