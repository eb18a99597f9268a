import * as v from "valibot";
import { TerraneError, type TerraneErrorCode } from "../errors.js";

export function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (ArrayBuffer.isView(value)) return `a ${value.constructor.name}`;
  if (Array.isArray(value))
    return value.length <= 4
      ? `[${value.map((item) => (Array.isArray(item) ? "[…]" : describe(item))).join(", ")}]`
      : `a list of ${value.length}`;
  if (value instanceof Promise) return "a Promise that was not awaited";
  return typeof value === "function" ? "a function" : typeof value === "object" && value ? "an object" : String(value);
}

// Each schema's message is what it allows, and `checked` builds the sentence around it.

export function numberIn(low: number, high: number): v.GenericSchema<number> {
  return v.custom<number>(
    (value) => typeof value === "number" && value >= low && value <= high,
    `a number from ${low} to ${high}`,
  );
}

export function positiveUpTo(high: number): v.GenericSchema<number> {
  return v.custom<number>(
    (value) => typeof value === "number" && value > 0 && value <= high,
    `a number above 0, up to ${high}`,
  );
}

export function integerIn(low: number, high: number): v.GenericSchema<number> {
  return v.custom<number>(
    (value) => Number.isInteger(value) && Number(value) >= low && Number(value) <= high,
    `a whole number from ${low} to ${high}`,
  );
}

export function oneOf<const Choice extends string>(choices: readonly Choice[]): v.GenericSchema<Choice> {
  return v.picklist(choices, `one of ${choices.map((choice) => `"${choice}"`).join(", ")}`);
}

export const finite = v.custom<number>((value) => Number.isFinite(value), "a finite number");
/** A mask of 32 bits. It may be negative, since `~layer` and `1 << 31` are. */
export const bitMask = integerIn(-0x80000000, 0xffffffff);
export const flag = v.boolean("true or false");

/** It tests the tag and not the class, so that an array from another realm passes. */
export const isFloats = (value: unknown): boolean => Object.prototype.toString.call(value) === "[object Float32Array]";

export function callback<Signature>(): v.GenericSchema<Signature> {
  return v.custom<Signature>((value) => typeof value === "function", "a function");
}

/** An object with these keys and no others. */
export function only<const Entries extends v.ObjectEntries>(
  entries: Entries,
): v.StrictObjectSchema<Entries, v.ErrorMessage<v.StrictObjectIssue>> {
  return v.strictObject(entries, (issue) =>
    issue.expected === "never"
      ? Object.keys(entries).join(", ")
      : `an object, with the keys ${Object.keys(entries).join(", ")}`,
  );
}

export function listOf<Item extends v.GenericSchema>(
  item: Item,
  fewest: number,
  most: number,
): v.GenericSchema<v.InferInput<Item>[], v.InferOutput<Item>[]> {
  const allowed = `a list of ${fewest} to ${most} items`;
  const fits = v.custom<v.InferInput<Item>[]>(
    (value) => Array.isArray(value) && value.length >= fewest && value.length <= most,
    allowed,
  );
  return v.pipe(fits, v.array(item, allowed));
}

/**
 * Whether two words are equal apart from case and one letter left out of either or both. That covers most typing
 * errors.
 */
function isTypoOf(typed: string, key: string): boolean {
  const forms = (word: string): string[] =>
    Array.from({ length: word.length + 1 }, (_, k) => (word.slice(0, k) + word.slice(k + 1)).toLowerCase());
  return key.length > 2 && typed.length <= key.length + 1 && forms(typed).some((form) => forms(key).includes(form));
}

function adviceOnKey(typed: string, keys: string): string {
  if (typed === "_isDirty" || typed === "_x")
    return "Spreading a Babylon vector loses its coordinates: write { x: v.x, z: v.z }.";
  if (typed === "0" && keys.startsWith("x, "))
    return `An array cannot be passed or spread here: write const [x, y, z] = point. The keys there are: ${keys}.`;
  const meant = keys.split(", ").find((key) => isTypoOf(typed, key));
  return `${meant ? `Did you mean ${meant}? ` : ""}The keys there are: ${keys}.`;
}

/** Parses a value, or throws an error that names the key, its value and what is allowed. */
export function checked<Schema extends v.GenericSchema>(
  schema: Schema,
  value: unknown,
  name: string,
  code: TerraneErrorCode,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, value, { abortPipeEarly: true });
  if (result.success) return result.output;
  const isUnknownKey = (issue: v.BaseIssue<unknown>): boolean =>
    issue.type === "strict_object" && issue.expected === "never";
  // A misspelt key also shows as a missing one, and the misspelling is the cause.
  const issue = result.issues.find(isUnknownKey) ?? result.issues[0];
  const path = [name, v.getDotPath(issue)].filter(Boolean).join(".");
  if (isUnknownKey(issue))
    throw new TerraneError(code, `${path} is not known. ${adviceOnKey(String(issue.input), issue.message)}`);
  if (issue.input === undefined && issue.path) throw new TerraneError(code, `${path} is missing.`);
  throw new TerraneError(code, `${path} is ${describe(issue.input)}, but must be ${issue.message}.`);
}

/**
 * Throws for the first coordinate that is not finite. It serves the queries that run too often to go through a schema.
 */
export function refuseCoordinates(method: string, coordinates: Record<string, unknown>): never {
  const [name, value] = Object.entries(coordinates).find(([, given]) => !Number.isFinite(given)) ?? [];
  throw new TerraneError("invalid-argument", `${method}: ${name} is ${describe(value)}, but must be a finite number.`);
}
