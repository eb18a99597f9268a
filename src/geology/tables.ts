import type { Bed } from "./columns.js";
import { TECTONIC_CONTEXTS, type TectonicContext } from "./contexts.js";
import type { Ore, OreName } from "./ores.js";
import type { Rock, RockName } from "./rocks.js";
import type { Structure } from "./structures.js";

/**
 * The `geology` option, which sets the rocks, ores, strata and caves. It is plain data, and is saved with the world.
 */
export interface GeologyOptions {
  /** Whether to include the built-in rocks of the `"fantasy"` group. The default is `true`. */
  fantasy?: boolean;
  /**
   * New rocks, or changes to built-in ones, by name. A new rock needs `hardness` and `color`, and appears only if one
   * of the `columns` names it. A world can have 255 rocks.
   */
  rocks?: Partial<Record<RockName, Partial<Rock>>>;
  /**
   * New ores, or changes to built-in ones, by name. A new ore needs `color`, `shapes` and `frequency`, and at least one
   * rock must list it in its `ores`. A world can have 255 ores.
   */
  ores?: Partial<Record<OreName, Partial<Ore>>>;
  /**
   * The strata of a tectonic context, which replace its built-in ones. Each column is a list of 1 to 1,000 beds from
   * the top down, and its last bed has no bottom. Only the top 4,096 m are used.
   */
  columns?: Partial<Record<TectonicContext, readonly Bed[]>>;
  /** A factor on how often each named ore occurs, from 0 (never) to 100. The default is 1. */
  abundance?: Partial<Record<OreName, number>>;
  /** A factor on the number of natural caves, from 0 (none) to 6. The default is 1. It needs generator 2. */
  caves?: number;
  /** One tectonic context for the rock of the whole world. By default the plates decide the context of each place. */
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
