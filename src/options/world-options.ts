import * as v from "valibot";
import type { LandformSettings } from "../coarse/landforms/settings.js";
import { BIOME_SCHEMES, DEFAULT_SIZE, ISLAND_SIZE } from "../coarse/settings.js";
import { STAGE_NAMES } from "../coarse/stage-names.js";
import type { EcologyOptions } from "../ecology/tables.js";
import { TerraneError } from "../errors.js";
import type { RecipeFlags, RecipeTables } from "../generators/recipe.js";
import { GENERATOR_VERSIONS, type GeneratorVersion, type WorldSettings } from "../generators/settings.js";
import { RECIPES } from "../generators/versions.js";
import { type GeologyOptions, geologyTables } from "../geology/tables.js";
import type { Feature } from "../ground/feature.js";
import type { WorkerLike } from "../jobs/endpoint.js";
import { abortSignal } from "./abort-signal.js";
import { ecologySchema, resolveEcology } from "./ecology.js";
import { checkGeology, geologySchema } from "./geology.js";
import { type Erosion, erosionSettings, type Landform, landformSettings } from "./landform.js";
import type { Progress, Stage } from "./stages.js";
import { type Store, storeSchema } from "./store.js";
import { callback, checked, integerIn, listOf, numberIn, oneOf, only } from "./validate.js";

/**
 * Options for how a world runs. None of them changes what the world is. `createWorld` and `loadWorld` both take them.
 */
export interface RuntimeOptions {
  /**
   * The number of workers, from 0 to 64. With 0, everything runs on the calling thread. The default is one fewer than
   * the number of cores, but at least 1 and at most 4. Unless you pass `createWorker`, one more runs for a second or so, to
   * make a terrain's built-in art or to fill the `cache`.
   */
  workers?: number;
  /**
   * Starts one worker on the script `terrane/worker`. Use it on a page whose Content-Security-Policy forbids `blob:`
   * workers.
   */
  createWorker?: () => WorkerLike;
  /**
   * How many bytes of generated ground to keep over all threads, from 8 million to 16 billion. The default is 39
   * million, plus 25 million for a single worker or 14 million for each of several. A terrain that starts at the
   * `"lowest"` quality gives its own world 16 million.
   */
  cacheBytes?: number;
  /** Cancels the making or loading of the world. Its promise then rejects with the code `"aborted"`. */
  signal?: AbortSignal;
}

/** The climate of a world. */
export interface ClimateOptions {
  /**
   * The latitudes of the south edge and the north edge, in degrees north, each from -90 to 90. By default the seed
   * picks them, and generator 1 uses `[20, 62]`. A world smaller than the default size spans less, and a heightmap
   * spans `[37, 39]`.
   */
  latitude?: readonly [number, number];
  /**
   * The world's mean temperature at sea level before `warming`, from -40 to 50 °C. By default it follows from the
   * latitude.
   */
  averageTemperature?: number;
  /** Degrees Celsius that are added everywhere, from -40 to 40. The default is 0. */
  warming?: number;
  /** A factor on all rain, from 0.05 to 5. The default is 1. */
  wetness?: number;
  /**
   * How far humid places are drawn towards the world's mean temperature, from 0 to 1. The default is 0, or 0.4 for the
   * `"crust"` landform.
   */
  softening?: number;
  /** How climate becomes biomes: by Whittaker's diagram, which is the default, or by Holdridge's 38 life zones. */
  biomes?: "whittaker" | "holdridge";
}

/**
 * The options of {@link createWorld}. One that is misspelt, of the wrong type or out of range gives the error
 * `"invalid-option"`.
 */
export interface WorldOptions extends RuntimeOptions {
  /**
   * The version of the rules that make the land: 1 or 2. Each version gives the same world from the same options in
   * every release. Use 2, the newest, in a new game. The default is 1, so that old games keep their land, and leaving
   * the option out prints a notice to the console once.
   */
  generator?: GeneratorVersion;
  /** Any finite number, bigint or text. `42`, `42n` and `"42"` give the same world. The default is 0. */
  seed?: number | bigint | string;
  /**
   * The length of a side in metres, from 2,048 to 262,144. A heightmap may be as small as 256. The default is 65,536,
   * or 4,096 for an island.
   */
  size?: number;
  /**
   * The most samples across the coarse map, from 64 to 2,048. A lower number gives a quick preview of the same world.
   * The default is 512, or 1,024 for a heightmap.
   */
  resolution?: number;
  /** The shape that the world starts from. The default is `"tectonic"`. */
  landform?: Landform;
  /** How the land is worn down. The default is `"stream-power"`, or `"droplets"` for the `"layered"` landform. */
  erosion?: Erosion;
  /** The latitude, temperature and rain, and how they become biomes. */
  climate?: ClimateOptions;
  /** The game's own rocks, ores and strata, and how much ore and how many caves there are. */
  geology?: GeologyOptions;
  /** The game's own species, biomes and ground layers. It needs generator 2. */
  ecology?: EcologyOptions;
  /**
   * Up to 20,000 features, which are added in order as `addFeature` would add them. The default is none. The choice of
   * the spawn point takes no account of them.
   */
  features?: readonly Feature[];
  /** Up to 64 of the game's own steps in the coarse pass. They run on the calling thread. The default is none. */
  stages?: readonly Stage[];
  /**
   * Where to keep the result of the coarse pass, so that the next world with the same options starts without it. It holds
   * the last four worlds, and cannot be given with `stages`. By default nothing is kept.
   */
  cache?: Store;
  /** Is called before each stage of the coarse pass, and once more when the world is ready. */
  onProgress?: (progress: Progress) => void;
}

/** It never changes, so that a game that names no generator keeps its land. */
export const DEFAULT_GENERATOR = 1;

export const runtimeEntries = {
  workers: v.optional(integerIn(0, 64)),
  createWorker: v.optional(callback<() => WorkerLike>()),
  cacheBytes: v.optional(numberIn(8e6, 16e9)),
  signal: v.optional(abortSignal),
};

const isSeed = (value: unknown): boolean =>
  typeof value === "string" || typeof value === "bigint" || Number.isFinite(value);
const degrees = numberIn(-90, 90);
const stageName = v.optional(oneOf(STAGE_NAMES));

const stage = v.pipe(
  only({
    name: v.string("text"),
    before: stageName,
    after: stageName,
    replace: stageName,
    run: callback<Stage["run"]>(),
  }),
  v.check(
    (given) => [given.before, given.after, given.replace].filter(Boolean).length === 1,
    "a stage with exactly one of before, after and replace",
  ),
);

const schema = only({
  generator: v.optional(
    v.picklist(GENERATOR_VERSIONS, `one of the versions that this release has: ${GENERATOR_VERSIONS.join(", ")}`),
    DEFAULT_GENERATOR,
  ),
  seed: v.optional(v.custom<number | bigint | string>(isSeed, "a finite number, a bigint or text"), 0),
  size: v.optional(v.unknown()),
  resolution: v.optional(integerIn(64, 2048)),
  landform: v.optional(v.unknown()),
  erosion: v.optional(v.unknown()),
  climate: v.optional(
    only({
      latitude: v.optional(v.strictTuple([degrees, degrees], "[south, north], in degrees")),
      averageTemperature: v.optional(numberIn(-40, 50)),
      warming: v.optional(numberIn(-40, 40), 0),
      wetness: v.optional(numberIn(0.05, 5), 1),
      softening: v.optional(numberIn(0, 1)),
      biomes: v.optional(oneOf(BIOME_SCHEMES), "whittaker"),
    }),
    {},
  ),
  geology: v.optional(geologySchema, {}),
  ecology: v.optional(ecologySchema),
  features: v.optional(v.unknown()),
  stages: v.optional(listOf(stage, 0, 64)),
  cache: v.optional(storeSchema),
  onProgress: v.optional(callback<WorldOptions["onProgress"]>()),
  ...runtimeEntries,
} satisfies Record<keyof WorldOptions, v.GenericSchema>);

/** The plugin uses this list to tell a world's options from its own. */
export const WORLD_OPTION_NAMES = Object.keys(schema.entries);

/** A heightmap shows one place, so it spans little latitude. */
function defaultLatitude(
  recipe: RecipeTables,
  seed: string,
  size: number,
  { type }: LandformSettings,
): [number, number] {
  return type === "heightmap" ? [37, 39] : recipe.defaultLatitude(seed, Math.min(size / DEFAULT_SIZE, 1));
}

/** Refuses an option that only a newer generator has. */
function checkSupport(generator: GeneratorVersion, option: string, flag: keyof RecipeFlags): void {
  if (RECIPES[generator][flag]) return;
  const first = GENERATOR_VERSIONS.find((version) => RECIPES[version][flag]);
  const note = generator === DEFAULT_GENERATOR ? ", which is the default" : "";
  throw new TerraneError(
    "invalid-option",
    `options.${option} needs generator ${first}, but options.generator is ${generator}${note}.`,
  );
}

const DEFAULTS = { leastSize: 2048, size: DEFAULT_SIZE, resolution: 512, softening: 0 };
const DEFAULTS_BY_LANDFORM: Partial<Record<LandformSettings["type"], Partial<typeof DEFAULTS>>> = {
  crust: { softening: 0.4 },
  island: { size: ISLAND_SIZE },
  heightmap: { leastSize: 256, resolution: 1024 },
};

/** Checks all options, and returns those that decide the world. Nothing large is allocated before it passes. */
export function resolveSettings(options: unknown): WorldSettings {
  const given = checked(schema, options, "options", "invalid-option");
  const recipe = RECIPES[given.generator];
  if (given.cache && given.stages?.length)
    throw new TerraneError(
      "invalid-option",
      "options.cache cannot be given with options.stages, because it could not tell when their code changes. Keep world.save() instead.",
    );
  checkGeology(recipe.geology, given.geology);
  const soluble = Object.entries(given.geology.rocks ?? {}).find(([, rock]) => rock?.soluble !== undefined);
  if (given.ecology) checkSupport(given.generator, "ecology", "acceptsEcology");
  if (given.geology.caves !== undefined) checkSupport(given.generator, "geology.caves", "hasCaves");
  if (soluble) checkSupport(given.generator, `geology.rocks.${soluble[0]}.soluble`, "hasCaves");
  const geology = geologyTables(recipe.geology, given.geology);
  const landform = landformSettings(given.landform);
  const defaults = { ...DEFAULTS, ...DEFAULTS_BY_LANDFORM[landform.type] };
  const sizes = v.optional(numberIn(defaults.leastSize, 262144), defaults.size);
  const size = checked(sizes, given.size, "options.size", "invalid-option");
  // Through BigInt, so that a large whole number is not written with an exponent.
  const seed = String(Number.isInteger(given.seed) ? BigInt(given.seed) : given.seed);
  const { latitude = defaultLatitude(recipe, seed, size, landform), softening = defaults.softening } = given.climate;
  return {
    generator: given.generator,
    seed,
    size,
    resolution: given.resolution ?? defaults.resolution,
    landform,
    erosion: erosionSettings(given.erosion, landform),
    climate: { ...given.climate, latitude, softening },
    geology: given.geology,
    ecology: recipe.acceptsEcology && resolveEcology(recipe.ecology, given.ecology ?? {}, geology),
  } satisfies Record<keyof WorldSettings, unknown>;
}
