import * as v from "valibot";
import { BIOME_SCHEMES, MOST_SAMPLES, type WorldSettings } from "../coarse/settings.js";
import { MOST_CARVED_BLOCKS, MOST_EDIT_BLOCKS, MOST_FEATURE_BYTES } from "../ground/limits.js";
import { scatterIdSchema } from "../options/arguments.js";
import { ecologySchema } from "../options/ecology.js";
import { MOST_FEATURE_ID } from "../options/features.js";
import { geologySchema } from "../options/geology.js";
import { finite, integerIn, listOf, numberIn, oneOf } from "../options/validate.js";

/** Limits far above real use, which keep a forged file from asking for much memory. */
export const MOST_RESOLUTION = MOST_SAMPLES;
export const MOST_RIVER_POINTS = 4_000_000;

const spot = v.object({ x: numberIn(-1e6, 1e6), z: numberIn(-1e6, 1e6) });
/** Kept for the record: after the coarse pass, nothing reads more of a landform or an erosion than its type. */
const named = <Settings>() =>
  v.custom<Settings>((value) => v.is(v.object({ type: v.string() }), value), "an object with a type");
const isCellSize = (value: number): boolean => (value & (value - 1)) === 0;

/** The JSON at the head of a save. */
export const headerSchema = v.object({
  settings: v.object({
    seed: v.string("text"),
    size: numberIn(256, 262144),
    resolution: integerIn(1, MOST_RESOLUTION),
    landform: named<WorldSettings["landform"]>(),
    erosion: named<WorldSettings["erosion"]>(),
    climate: v.looseObject({
      latitude: v.tuple([finite, finite]),
      warming: finite,
      wetness: finite,
      softening: finite,
      biomes: oneOf(BIOME_SCHEMES),
    }),
    geology: geologySchema,
    /** In format 2, from generator 2 on. */
    ecology: v.optional(ecologySchema),
  }),
  grid: v.pipe(
    v.object({
      resolution: integerIn(4, MOST_RESOLUTION),
      cellSize: v.pipe(integerIn(2, 8192), v.check(isCellSize, "a power of two")),
      origin: integerIn(-1e6, 0),
    }),
    v.check(({ origin, cellSize }) => origin % cellSize === 0, "a grid whose origin is a whole number of cells"),
  ),
  datumLevel: numberIn(-20000, 30000),
  spawn: spot,
  lakes: listOf(
    v.object({ level: numberIn(0, 30000), area: finite, center: spot, depth: finite, outlet: spot }),
    0,
    65535,
  ),
  rivers: listOf(
    v.object({
      count: integerIn(2, MOST_RIVER_POINTS),
      mouth: v.picklist(["sea", "lake", "river"], "sea, lake or river"),
      fords: listOf(integerIn(0, MOST_RIVER_POINTS), 0, 1000),
      isOxbow: v.optional(v.literal(true, "true")),
    }),
    0,
    MOST_RIVER_POINTS,
  ),
  editBlocks: integerIn(0, MOST_EDIT_BLOCKS),
  removedScatter: v.array(scatterIdSchema, "a list"),
  /** These two are there from format 2 on. */
  features: v.optional(
    v.object({
      nextId: integerIn(1, MOST_FEATURE_ID + 1),
      textBytes: integerIn(2, MOST_FEATURE_BYTES),
      stampHeights: integerIn(0, MOST_FEATURE_BYTES / 4),
    }),
  ),
  carvedBlocks: v.optional(integerIn(0, MOST_CARVED_BLOCKS)),
  /** What only some landforms have. */
  extras: v.object({ islandRepairs: v.optional(listOf(v.string("text"), 0, 100)) }),
});

export type Header = v.InferOutput<typeof headerSchema>;
export type FeatureCounts = NonNullable<Header["features"]>;
