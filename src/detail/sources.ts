import type { CoarseWorld } from "../coarse/world.js";
import type { Strata } from "../geology/strata.js";
import type { NoiseQuartet } from "../math/hash.js";
import type { Benches } from "./benches.js";
import type { GroundBounds } from "./bounds.js";
import type { Canvas } from "./canvas.js";
import type { LevelRules } from "./levels.js";
import type { RiverIndex } from "./river-index.js";
import type { Shores } from "./shores.js";
import type { GroundWindow } from "./window.js";

/** What a patch is made from, besides its parent. */
export interface PatchSources {
  coarse: CoarseWorld;
  key: number;
  levels: readonly LevelRules[];
  strata: Strata;
  benches: Benches;
  rivers: RiverIndex;
  shores: Shores;
  bounds: GroundBounds;
  /** Varies gullies, benches, soil and beaches from one hillside to the next. */
  character: NoiseQuartet;
  /** The way that all dunes travel, of length 1. */
  duneWind: { x: number; z: number };
}

/** One pass over a patch. `parent` is the window of the level above. */
export type PatchStep = (canvas: Canvas, sources: PatchSources, parent: GroundWindow) => void;
