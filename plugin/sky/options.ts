import type { DirectionalLight } from "@babylonjs/core/Lights/directionalLight.js";
import type { ShadowGenerator } from "@babylonjs/core/Lights/Shadows/shadowGenerator.js";
import * as v from "valibot";
import { numberIn } from "../../src/adapter.js";
import { flagOr } from "../common/look-options.js";
import { type Quality, qualitySchema } from "../common/quality.js";

/** The settings of the `sky` option. */
export interface SkyOptions {
  /** The time of day, in hours from 0 to 24. The sun rises in the east at 6 and sets at 18. The default is 15.5. */
  timeOfDay?: number;
  /** The cloud cover, from 0 (clear) to 1 (overcast). The default is 0.35. */
  clouds?: number;
  /** A factor on the density of the haze, from 0 to 1,000. The default is 1. */
  haze?: number;
  /**
   * How sharp the shadows are and how far they reach. `"lowest"` and `"low"` have none, `"medium"` reaches 170 m, and `"high"` reaches
   * 280 m. By default they follow the terrain's `quality`.
   */
  shadows?: Quality;
}

/** The sun, sky, haze, environment light and shadows that the `sky` option adds to a scene. */
export interface Sky {
  /** The time of day, in hours from 0 to 24. Set it to move the sun. Any finite number is allowed, and wraps around. */
  timeOfDay: number;
  /** The light of the sun. At night it is the light of the moon. */
  readonly sun: DirectionalLight;
  /**
   * The sun's shadow generator, to which the game can add its own casters. It is null until there are shadows, except
   * that a terrain created with `quality: "auto"` has one from the start.
   */
  readonly shadows: ShadowGenerator | null;
}

export const skySchema = flagOr({
  timeOfDay: v.optional(numberIn(0, 24)),
  clouds: v.optional(numberIn(0, 1)),
  haze: v.optional(numberIn(0, 1000)),
  shadows: v.optional(qualitySchema),
}) as v.GenericSchema<boolean | SkyOptions | undefined>;
