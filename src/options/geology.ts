import * as v from "valibot";
import { TerraneError } from "../errors.js";
import { COLUMN_DEPTH } from "../geology/constants.js";
import { TECTONIC_CONTEXTS } from "../geology/contexts.js";
import { DEPOSIT_SHAPES } from "../geology/ores.js";
import { ROCK_GROUPS } from "../geology/rocks.js";
import { type BuiltInGeology, type GeologyOptions, geologyTables } from "../geology/tables.js";
import { byName, color, name } from "./tables.js";
import { describe, flag, integerIn, listOf, numberIn, oneOf, only } from "./validate.js";

/** Ids are bytes, and 0 means none. */
const MAX_KINDS = 255;

const context = oneOf(TECTONIC_CONTEXTS);
const rock = only({
  group: v.optional(oneOf(ROCK_GROUPS)),
  hardness: v.optional(numberIn(0, 1)),
  color: v.optional(color),
  ores: v.optional(listOf(name, 0, MAX_KINDS)),
  gems: v.optional(listOf(name, 0, MAX_KINDS)),
  soluble: v.optional(flag),
});
const ore = only({
  color: v.optional(color),
  shapes: v.optional(listOf(oneOf(DEPOSIT_SHAPES), 1, DEPOSIT_SHAPES.length)),
  frequency: v.optional(numberIn(0, 1)),
  contexts: v.optional(listOf(context, 1, TECTONIC_CONTEXTS.length)),
});
const column = v.optional(listOf(only({ rock: name, thickness: integerIn(1, COLUMN_DEPTH) }), 1, 1000));

export const geologySchema: v.GenericSchema<GeologyOptions> = only({
  fantasy: v.optional(flag),
  rocks: v.optional(byName(rock)),
  ores: v.optional(byName(ore)),
  columns: v.optional(only(Object.fromEntries(TECTONIC_CONTEXTS.map((key) => [key, column])))),
  abundance: v.optional(byName(numberIn(0, 100))),
  caves: v.optional(numberIn(0, 6)),
  context: v.optional(context),
});

/** Checks what a schema cannot: that every name in the tables is known, and that new rows are complete. */
export function checkGeology(builtIn: BuiltInGeology, options: GeologyOptions): void {
  const { rocks, ores, rockNames, oreNames } = geologyTables(builtIn, options);
  const refuse = (path: string, problem: string): never => {
    throw new TerraneError("invalid-option", `options.geology.${path} ${problem}.`);
  };
  const requireKnown = (path: string, given: string, known: readonly string[]): void => {
    if (!known.includes(given)) refuse(path, `names ${describe(given)}, but must name one of: ${known.join(", ")}`);
  };
  const requireComplete = (table: "rocks" | "ores", keys: string[]): void => {
    for (const [key, row] of Object.entries(options[table] ?? {})) {
      const missing =
        row &&
        !(key in builtIn[table]) &&
        keys.find((needed) => (row as Record<string, unknown>)[needed] === undefined);
      if (missing) refuse(`${table}.${key}.${missing}`, `is missing; a new entry needs ${keys.join(", ")}`);
    }
  };
  requireComplete("rocks", ["hardness", "color"]);
  requireComplete("ores", ["color", "shapes", "frequency"]);
  if (rockNames.length > MAX_KINDS)
    refuse("rocks", `makes ${rockNames.length} rocks, but there may be at most ${MAX_KINDS}`);
  if (oreNames.length > MAX_KINDS)
    refuse("ores", `makes ${oreNames.length} ores, but there may be at most ${MAX_KINDS}`);
  for (const key of Object.keys(options.abundance ?? {})) requireKnown("abundance", key, oreNames);
  for (const [key, { ores: hosted, gems }] of Object.entries(rocks)) {
    for (const hostedOre of hosted) requireKnown(`rocks.${key}.ores`, hostedOre, oreNames);
    if (hosted.includes("gemstone") && gems.length === 0)
      refuse(`rocks.${key}.gems`, 'is empty, but the rock hosts "gemstone"');
  }
  for (const key of Object.keys(ores)) {
    const isHosted = key in builtIn.ores || Object.values(rocks).some((host) => host.ores.includes(key));
    if (!isHosted) refuse(`ores.${key}`, "has no host; list it in the ores of a rock");
  }
  for (const [key, beds] of Object.entries(options.columns ?? {})) {
    beds?.forEach((bed, index) => requireKnown(`columns.${key}.${index}.rock`, bed.rock, rockNames));
  }
}
