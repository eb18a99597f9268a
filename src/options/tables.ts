// The checks that the geology and ecology tables share.
import * as v from "valibot";
import { numberIn } from "./validate.js";

const NAME_RULE = "a name of 1 to 64 characters that JavaScript objects do not already have";
export const name = v.custom<string>(
  (value) =>
    typeof value === "string" &&
    value.length > 0 &&
    value.length <= 64 &&
    !(value in Object.prototype) &&
    value !== "prototype",
  NAME_RULE,
);
const channel = numberIn(0, 255);
export const color = v.strictTuple([channel, channel, channel], "[red, green, blue], each from 0 to 255");

export function byName<Value extends v.GenericSchema>(
  value: Value,
): v.GenericSchema<Record<string, v.InferOutput<Value> | undefined>> {
  // Valibot's record silently drops keys such as "constructor", so they are refused first.
  const hasPlainKeys = (given: unknown): boolean =>
    typeof given === "object" &&
    given !== null &&
    !Array.isArray(given) &&
    Object.keys(given).every((key) => v.is(name, key));
  const table = v.custom<Record<string, unknown>>(hasPlainKeys, `an object whose every key is ${NAME_RULE}`);
  return v.pipe(table, v.record(name, v.optional(value))) as v.GenericSchema<
    Record<string, v.InferOutput<Value> | undefined>
  >;
}
