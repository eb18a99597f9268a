import type { Color } from "../geology/ores.js";
import type { Biome, BiomeName } from "./biome-table.js";
import type { ScatterKind } from "./kinds.js";
import type { Where } from "./where.js";

// biome-ignore format: a table
export const FORMS = [
  "oak", "beech", "birch", "willow", "spruce", "pine", "olive", "acacia", "palm", "fig", "giant", "mangrove", "cactus",
  "snag", "shrub", "sage", "fern", "heather", "reeds", "agave", "taro", "log", "stump", "stone", "block",
] as const;
/** The name of a built-in model for a species. */
export type Form = (typeof FORMS)[number];

/** The limits on any object, in metres. */
export const MAX_SOLID_RADIUS = 2.5;
export const OBJECT_HEIGHTS = [0.01, 100] as const;

/** A type of tree, bush or rock that is scattered over the land. The defaults are those of a new species. */
export interface Species {
  /**
   * Whether it is one of the four kinds of tree, a bush or a rock. Trees are drawn far into the distance, and bushes
   * and rocks only near the camera. A rock is made of the bedrock under it.
   */
  readonly kind: ScatterKind;
  /** How many stand on a hectare where `where` is fully met, from 0 to 2,500. With 0, it stands only where
   * `addScatter` plants it. */
  readonly perHectare: number;
  /** Its range of heights as `[min, max]`, each from 0.01 to 100 m. */
  readonly height: readonly [number, number];
  /**
   * Its usual width as a multiple of its height, from 0.02 to 20. The default is 0.46 for a conifer, 0.82 for a
   * broadleaf, 0.72 for a palm, 1.3 for a dryland tree, 1.5 for a bush and 1.9 for a rock.
   */
  readonly width: number;
  /**
   * The radius of the collider of the tallest ones, from 0 to 2.5 m. Smaller ones get less. The default is 0, which
   * lets bodies pass through.
   */
  readonly solidRadius: number;
  /** How much they cluster, from 0 for an even spread to 1 for thickets with gaps between them. The default is 0.5. */
  readonly clumping: number;
  /**
   * The built-in model that is drawn if the game gives it no mesh. The default is `"spruce"` for a conifer, `"oak"` for
   * a broadleaf, `"palm"` for a palm, `"acacia"` for a dryland tree, `"shrub"` for a bush and `"stone"` for a rock.
   */
  readonly form: Form;
  /** Where it grows. The default is all dry land. */
  readonly where: Where;
}

export const GRAINS = ["grass", "dirt", "gravel", "sand", "snow", "leaves", "needles", "cobbles"] as const;

/** A surface material of the ground, such as grass or sand. */
export interface GroundLayer {
  /** Its colour on maps and from afar. It is also its colour close up, unless the game gives it a texture. */
  readonly color: Color;
  /** The built-in texture that is drawn if the game gives it none. The default is `"dirt"`. */
  readonly grain: (typeof GRAINS)[number];
  /**
   * Where it lies. The rule may use any condition except `layers`. A new layer with no rule appears only where a
   * feature paints it, or where a biome names it.
   */
  readonly where?: Where;
}

/** A world's complete tables of species, biomes and ground layers, as `world.ecology` gives them. */
export interface Ecology {
  /** Every species, by name. */
  readonly species: Readonly<Record<string, Species>>;
  /** Every biome, by name. */
  readonly biomes: Readonly<Record<string, Biome>>;
  /** Every ground layer, by name. */
  readonly layers: Readonly<Record<string, GroundLayer>>;
}

/**
 * The `ecology` option, which sets what grows on the land and what covers it. It needs generator 2. It is plain data,
 * and is saved with the world.
 *
 * Under each name, pass a new entry, changes to a built-in one, or `false` to remove a built-in one. Each key that you
 * pass replaces the old value entirely. The limits include the built-in entries.
 */
export interface EcologyOptions {
  /** The species to add, change or remove. A new one needs `kind`, `perHectare` and `height`. A world can have 128. */
  species?: Partial<Record<string, Partial<Species> | false>>;
  /**
   * The biomes to add, change or remove. A new one needs `color` and `where`. A world can have 255. You cannot remove
   * `ocean` or `lake`, or give them a `where`.
   */
  biomes?: Partial<Record<BiomeName, Partial<Biome> | false>>;
  /**
   * The ground layers to add, change or remove. A new one needs `color`. A world can have 32, of which rules and biomes
   * can place 24. You cannot remove `dirt` or `rock`.
   */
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
