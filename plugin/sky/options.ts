import type { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import type { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import * as v from "valibot";
import { numberIn } from "../../src/adapter.js";
import { flagOr, type Quality, qualitySchema } from "../common/look-options.js";

/** The weather of `sky`. */
export interface SkyOptions {
  /** Hours, from 0 to 24. The sun rises at 6 and sets at 18. Default 15.5. */
  timeOfDay?: number;
  /** From 0, clear, to 1, overcast. Default 0.35. */
  clouds?: number;
  /** A factor on the haze, from 0 to 1,000. Default 1. */
  haze?: number;
  /** How sharp the shadows are, and how far they fall; `"low"` has none. Default: the terrain's `quality`. */
  shadows?: Quality;
}

/** The sun, sky, haze, environment light and shadows that `sky` adds to a scene. */
export interface Sky {
  /** Hours. Any finite number may be set, and is taken round the clock. */
  timeOfDay: number;
  /** By night it is the moon. */
  readonly sun: DirectionalLight;
  /** Add the game's own casters to it. Null where there are no shadows. */
  readonly shadows: ShadowGenerator | null;
}

export const skySchema = flagOr({
  timeOfDay: v.optional(numberIn(0, 24)),
  clouds: v.optional(numberIn(0, 1)),
  haze: v.optional(numberIn(0, 1000)),
  shadows: v.optional(qualitySchema),
}) as v.GenericSchema<boolean | SkyOptions | undefined>;
