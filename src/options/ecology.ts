import * as v from "valibot";
import { WATER_KINDS } from "../detail/water.js";
import { GroundLayers } from "../ecology/layers.js";
import { SCATTER_KINDS } from "../ecology/kinds.js";
import {
  ecologyWith,
  type Ecology,
  type EcologyOptions,
  FORMS,
  GRAINS,
  MAX_SOLID_RADIUS,
  OBJECT_HEIGHTS,
} from "../ecology/tables.js";
import { UNBOUNDED, LISTS, MEASURES, type Range, type Where } from "../ecology/where.js";
import { TerraneError } from "../errors.js";
import type { GeologyTables } from "../geology/tables.js";
import { byName, color, name } from "./tables.js";
import { describe, listOf, numberIn, oneOf, only } from "./validate.js";

/**
 * The most rows in each table. A biome's index must fit a byte, and a chunk's paint map must be able to name any layer.
 */
const MAX_ROWS = { species: 128, biomes: 255, layers: 32 };
/** The most layers that rules may lay, since a chunk's maps must hold them all. */
const MAX_OVERLAYS = 24;
/** A game cannot remove these, because the rest of the land falls back on them. */
const NEVER_DROPPED = { species: [], biomes: ["ocean", "lake"], layers: ["dirt", "rock"] };
const REQUIRED_KEYS = {
  species: ["kind", "perHectare", "height"],
  biomes: ["color", "where"],
  layers: ["color"],
};

const rises = (values: readonly number[]): boolean => values.every((value, k) => k === 0 || value >= values[k - 1]);
const range = v.pipe(
  v.custom<Range>(
    (value) =>
      Array.isArray(value) &&
      (value.length === 2 || value.length === 4) &&
      [...value].every((bound) => typeof bound === "number") &&
      rises(value),
    "[least, most] or [least, full, full, most], in rising order",
  ),
  v.transform((bounds) => bounds.map((bound) => Math.min(Math.max(bound, -UNBOUNDED), UNBOUNDED))),
);
const whereWith = (keys: readonly string[]): v.GenericSchema =>
  v.optional(
    only(
      Object.fromEntries(
        keys.map((key) => [key, v.optional(LISTS.some((list) => list === key) ? listOf(name, 1, 255) : range)]),
      ),
    ),
  );
const share = v.optional(numberIn(0, 1));
const metres = numberIn(...OBJECT_HEIGHTS);
const rowsOf = (entries: v.ObjectEntries): v.GenericSchema =>
  v.optional(byName(v.lazy((row) => (row === false ? v.literal(false) : only(entries)))));

export const ecologySchema = only({
  species: rowsOf({
    kind: v.optional(oneOf(SCATTER_KINDS)),
    perHectare: v.optional(numberIn(0, 2500)),
    height: v.optional(
      v.pipe(
        v.strictTuple([metres, metres], "[least, most], in metres"),
        v.check((heights) => rises(heights), "[least, most], in that order"),
      ),
    ),
    width: v.optional(numberIn(0.02, 20)),
    solidRadius: v.optional(numberIn(0, MAX_SOLID_RADIUS)),
    clumping: share,
    form: v.optional(oneOf(FORMS)),
    where: whereWith([...MEASURES, ...LISTS]),
  }),
  biomes: rowsOf({
    color: v.optional(color),
    trees: share,
    grass: share,
    layer: v.optional(name),
    where: whereWith(["slope", "height", "temperature", "rainfall", "biomes", "rocks"]),
  }),
  layers: rowsOf({
    color: v.optional(color),
    grain: v.optional(oneOf(GRAINS)),
    where: whereWith([...MEASURES, ...LISTS.filter((list) => list !== "layers")]),
  }),
}) as v.GenericSchema<EcologyOptions>;

function refuse(path: string, problem: string): never {
  throw new TerraneError("invalid-option", `options.ecology.${path} ${problem}.`);
}

function requireKnown(path: string, given: string, known: readonly string[]): void {
  if (!known.includes(given)) refuse(path, `names ${describe(given)}, but must name one of: ${known.join(", ")}`);
}

/**
 * Applies a game's changes, and checks what a schema cannot: that new rows are complete, and that every name in the
 * tables is known.
 */
export function resolveEcology(builtIn: Ecology, options: EcologyOptions, geology: GeologyTables): Ecology {
  const ecology = ecologyWith(builtIn, options);
  const known = {
    waters: WATER_KINDS,
    rocks: geology.rockNames,
    biomes: Object.keys(ecology.biomes),
    layers: Object.keys(ecology.layers),
    signs: [...geology.oreNames, "stain", "loose-stones"],
  };
  for (const table of ["species", "biomes", "layers"] as const) {
    const count = new Set([...Object.keys(ecology[table]), ...(table === "species" ? [] : Object.keys(builtIn[table]))])
      .size;
    if (count > MAX_ROWS[table])
      refuse(table, `makes ${count} with the built-in ones, but there may be at most ${MAX_ROWS[table]}`);
    for (const [key, change] of Object.entries(options[table] ?? {})) {
      if (change === false) requireKnown(table, key, Object.keys(builtIn[table]));
      if (change === false && NEVER_DROPPED[table].some((kept) => kept === key))
        refuse(`${table}.${key}`, "is false, but it cannot be dropped");
      if (!change) continue;
      const row: Partial<Record<string, unknown>> = { ...ecology[table][key] };
      const missing = !(key in builtIn[table]) && REQUIRED_KEYS[table].find((needed) => row[needed] === undefined);
      if (missing)
        refuse(`${table}.${key}.${missing}`, `is missing; a new entry needs ${REQUIRED_KEYS[table].join(", ")}`);
      if (row.where && NEVER_DROPPED.biomes.includes(key) && table === "biomes")
        refuse(`biomes.${key}.where`, "is given, but that biome lies where its water does");
      if (typeof row.layer === "string") requireKnown(`biomes.${key}.layer`, row.layer, known.layers);
      for (const list of LISTS)
        for (const item of (row.where as Where | undefined)?.[list] ?? [])
          requireKnown(`${table}.${key}.where.${list}`, item, known[list]);
    }
  }
  const { length } = new GroundLayers(ecology, builtIn).overlays;
  if (length > MAX_OVERLAYS)
    refuse("layers", `makes ${length} that a where or a biome lays, but there may be at most ${MAX_OVERLAYS}`);
  return ecology;
}

/** Checks the complete tables from a save, by turning them into the changes that would produce them. */
export function checkSavedEcology(builtIn: Ecology, saved: EcologyOptions, geology: GeologyTables): Ecology {
  const changes = Object.entries(builtIn).map(([table, rows]) => [
    table,
    { ...Object.fromEntries(Object.keys(rows).map((key) => [key, false])), ...saved[table as keyof Ecology] },
  ]);
  return resolveEcology(builtIn, Object.fromEntries(changes), geology);
}
