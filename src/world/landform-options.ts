import * as v from "valibot";
import type { ErosionSettings, LandformSettings, TectonicSettings } from "../coarse/settings.js";
import { checked, integerIn, numberIn, oneOf, only } from "./validate.js";

/** The shape that a world starts from: a name, or a name with settings. */
export type Landform = "tectonic" | TectonicSettings;

/** How the coarse land is worn down: a name, or a name with settings. */
export type Erosion =
  | "stream-power"
  | "none"
  | { type: "none" }
  | {
      type: "stream-power";
      /** How deep valleys cut, from 0.01 to 4. Default 1. */
      strength?: number;
    };

const LANDFORMS = {
  tectonic: only({
    type: v.literal("tectonic"),
    plates: v.optional(integerIn(4, 200)),
    seaRatio: v.optional(numberIn(0.15, 0.95)),
  }),
};

const EROSIONS = {
  "stream-power": only({ type: v.literal("stream-power"), strength: v.optional(numberIn(0.01, 4), 1) }),
  none: only({ type: v.literal("none") }),
};

/** Reads a bare name as `{ type: name }`, and then checks the settings of that type. */
function checkedChoice<Schemas extends Record<string, v.GenericSchema>>(
  schemas: Schemas,
  value: unknown,
  name: string,
): v.InferOutput<Schemas[keyof Schemas]> {
  const types = oneOf(Object.keys(schemas));
  const isNamed = typeof value !== "object" || value === null;
  const given = isNamed ? { type: checked(types, value, name, "invalid-option") } : value;
  const { type } = checked(v.object({ type: types }), given, name, "invalid-option");
  return checked(schemas[type], given, name, "invalid-option");
}

export function landformSettings(landform: unknown = "tectonic"): LandformSettings {
  return checkedChoice(LANDFORMS, landform, "options.landform");
}

export function erosionSettings(erosion: unknown = "stream-power"): ErosionSettings {
  return checkedChoice(EROSIONS, erosion, "options.erosion");
}
