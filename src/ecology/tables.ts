import type { Color } from "../geology/ores.js";
import type { Biome, BiomeName } from "./biome-table.js";
import type { ScatterKind } from "./kinds.js";
import type { Where } from "./where.js";

// biome-ignore format: a table
export const FORMS = [
  "oak", "beech", "birch", "willow", "spruce", "pine", "olive", "acacia", "palm", "fig", "giant", "mangrove", "cactus",
  "snag", "shrub", "sage", "fern", "heather", "reeds", "agave", "taro", "log", "stump", "stone", "block",
] as const;
/** A built-in shape for a species. */
export type Form = (typeof FORMS)[number];

/** A sort of tree, bush or rock. */
export interface Species {
  /** Trees are drawn to the horizon, and bushes and rocks only near by. A rock is made of the rock under it. */
  readonly kind: ScatterKind;
  /** How many stand on a hectare where its rules hold in full, from 0 to 2,500. */
  readonly perHectare: number;
  /** The least and the most, in metres, from 0.01 to 100. */
  readonly height: readonly [number, number];
  /** Its usual width, as a multiple of its height, from 0.02 to 20. Default: by its kind. */
  readonly width: number;
  /** The radius of the tallest one's trunk or stone in metres, up to 2.5; smaller ones have less. Default 0: bodies pass through. */
  readonly solidRadius: number;
  /** From 0, evenly spread, to 1, in thickets with gaps between. Default 0.5. */
  readonly clumping: number;
  /** How it is drawn when the game gives it no mesh. Default: by its kind. */
  readonly form: Form;
  /** Default: all dry land. */
  readonly where: Where;
}

export const GRAINS = ["grass", "dirt", "gravel", "sand", "snow", "leaves", "needles", "cobbles"] as const;

/** Something that the ground is made of. */
export interface GroundLayer {
  /** Its colour from afar and on maps, and near by unless the game gives it a texture. */
  readonly color: Color;
  /** The built-in texture that it has when the game gives it none. Default `"dirt"`. */
  readonly grain: (typeof GRAINS)[number];
  /** Without it, a new layer lies only where it is painted, or named by a biome. */
  readonly where?: Where;
}

/** What grows on a world and covers it, by name. */
export interface Ecology {
  readonly species: Readonly<Record<string, Species>>;
  readonly biomes: Readonly<Record<string, Biome>>;
  readonly layers: Readonly<Record<string, GroundLayer>>;
}

/** By name: a new row, a change to a built-in one, or `false` to drop it. All of it is plain data, and is saved with the world. */
export interface EcologyOptions {
  /** A new one needs `kind`, `perHectare` and `height`. */
  species?: Partial<Record<string, Partial<Species> | false>>;
  /** A new one needs `color` and `where`. */
  biomes?: Partial<Record<BiomeName, Partial<Biome> | false>>;
  /** A new one needs `color`. */
  layers?: Partial<Record<string, Partial<GroundLayer> | false>>;
}

/** The form and the width of a species that names none. */
// biome-ignore format: a table
export const BY_KIND: Readonly<Record<ScatterKind, Pick<Species, "form" | "width">>> = {
  "conifer":      { form: "spruce", width: 0.46 },
  "broadleaf":    { form: "oak",    width: 0.82 },
  "palm":         { form: "palm",   width: 0.72 },
  "dryland-tree": { form: "acacia", width: 1.3 },
  "bush":         { form: "shrub",  width: 1.5 },
  "rock":         { form: "stone",  width: 1.9 },
};

function withChanges<Row>(
  builtIn: Readonly<Record<string, Row>>,
  changes: Partial<Record<string, Partial<Row> | false>> = {},
  defaults: (given: Partial<Row>) => Partial<Row>,
): Record<string, Row> {
  const table = { ...builtIn };
  // Sorted, as a save keeps them.
  for (const name of Object.keys(changes).sort()) {
    const change = changes[name];
    if (change === false) delete table[name];
    if (!change) continue;
    const given = Object.fromEntries(Object.entries(change).filter(([, value]) => value !== undefined));
    table[name] = { ...(table[name] ?? defaults(change)), ...given } as Row;
  }
  return table;
}

/** A game's changes, applied. New rows may yet lack what has no default. */
export function ecologyWith(builtIn: Ecology, { species, biomes, layers }: EcologyOptions): Ecology {
  return {
    species: withChanges(builtIn.species, species, ({ kind = "bush" }) => ({
      ...BY_KIND[kind],
      solidRadius: 0,
      clumping: 0.5,
      where: {},
    })),
    biomes: withChanges(builtIn.biomes, biomes, () => ({ trees: 0, grass: 0 })),
    layers: withChanges(builtIn.layers, layers, () => ({ grain: "dirt" as const })),
  };
}

/** The built-in names in their own order, and then the others sorted, so that the order in which a game wrote its keys changes nothing. */
export function orderedNames(builtIn: readonly string[], table: object): string[] {
  return [...new Set([...builtIn, ...Object.keys(table).sort()])];
}
