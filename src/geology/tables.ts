import type { Bed } from "./columns.js";
import { TECTONIC_CONTEXTS, type TectonicContext } from "./contexts.js";
import type { Ore, OreName } from "./ores.js";
import type { Rock, RockName } from "./rocks.js";
import type { Structure } from "./structures.js";

/** What lies underground. All of it is plain data, and is saved with the world. */
export interface GeologyOptions {
  /** `false` leaves out the rocks of the fantasy group. Default `true`. */
  fantasy?: boolean;
  /** New rocks (with at least `hardness` and `color`), or changes to built-in ones. */
  rocks?: Partial<Record<RockName, Partial<Rock>>>;
  /** New ores (with `color`, `shapes` and `frequency`), or changes to built-in ones. A rock must list an ore to host it. */
  ores?: Partial<Record<OreName, Partial<Ore>>>;
  /** Beds from the top down, in place of a context's built-in column. The last bed goes on without end. */
  columns?: Partial<Record<TectonicContext, readonly Bed[]>>;
  /** A factor on how often each ore occurs, from 0 (never) to 100. Default 1. */
  abundance?: Partial<Record<OreName, number>>;
  /** A factor on how many natural caves there are, from 0 (none) to 6. Default 1. It needs generator 2. */
  caves?: number;
  /** One context for the rock of the whole world, in place of those that the plates give. */
  context?: TectonicContext;
}

/** The tables of one generator version, before a game's changes. */
export interface BuiltInGeology {
  rocks: Readonly<Record<string, Rock>>;
  ores: Readonly<Record<string, Ore>>;
  columnOf(context: TectonicContext): Bed[];
  /** In the order of `TECTONIC_CONTEXTS`. */
  structures: readonly Structure[];
}

/** The built-in tables with a game's changes applied. Arrays of ids index the name lists. */
export interface GeologyTables {
  rocks: Readonly<Record<string, Rock>>;
  ores: Readonly<Record<string, Ore>>;
  rockNames: readonly RockName[];
  oreNames: readonly OreName[];
  /** In the order of `TECTONIC_CONTEXTS`. */
  columns: readonly (readonly Bed[])[];
  structures: readonly Structure[];
}

const PLAIN_ROCK: Rock = { group: "sedimentary", hardness: 0.5, color: [128, 128, 128], ores: [], gems: [] };

function merge<T extends object>(
  builtIn: Readonly<Record<string, T>>,
  changes: Partial<Record<string, Partial<T>>>,
  blank: T,
): Record<string, T> {
  // No prototype, so that looking up a name such as "constructor" finds nothing.
  const table: Record<string, T> = Object.assign(Object.create(null), builtIn);
  // Sorted, so that the order in which a game wrote its keys cannot change the world.
  for (const name of Object.keys(changes).sort()) {
    const given = Object.entries(changes[name] ?? {}).filter(([, value]) => value !== undefined);
    if (changes[name]) table[name] = { ...(table[name] ?? blank), ...Object.fromEntries(given) };
  }
  return table;
}

export function geologyTables(builtIn: BuiltInGeology, options: GeologyOptions): GeologyTables {
  const rocks = merge<Rock>(builtIn.rocks, options.rocks ?? {}, PLAIN_ROCK);
  const ores = merge<Ore>(builtIn.ores, options.ores ?? {}, { color: [128, 128, 128], shapes: [], frequency: 0 });
  for (const [name, factor = 1] of Object.entries(options.abundance ?? {})) {
    if (ores[name]) ores[name] = { ...ores[name], frequency: ores[name].frequency * factor };
  }
  if (options.fantasy === false) {
    for (const [name, rock] of Object.entries(builtIn.rocks)) if (rock.group === "fantasy") delete rocks[name];
  }
  const columns = TECTONIC_CONTEXTS.map(
    (context) => options.columns?.[context] ?? builtIn.columnOf(context).filter((bed) => bed.rock in rocks),
  );
  return {
    rocks,
    ores,
    rockNames: Object.keys(rocks),
    oreNames: Object.keys(ores),
    columns,
    structures: builtIn.structures,
  };
}
