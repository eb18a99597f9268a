import * as v from "valibot";
import { BIOME_SCHEMES, MAX_SAMPLES } from "../coarse/settings.js";
import type { WorldSettings } from "../generators/settings.js";
import {
  MAX_CARVED_BLOCKS,
  MAX_EDIT_BLOCKS,
  MAX_FEATURE_BYTES,
  MAX_PAINT_SQUARES,
  MAX_PLANTED_OBJECTS,
} from "../ground/limits.js";
import { ecologySchema } from "../options/ecology.js";
import { MAX_FEATURE_ID } from "../options/features.js";
import { geologySchema } from "../options/geology.js";
import { finite, integerIn, listOf, numberIn, oneOf } from "../options/validate.js";

/** The limit on a save's coarse map, which keeps a forged file from asking for much memory. */
export const MAX_RESOLUTION = MAX_SAMPLES;
/** The limit on its rivers, for the same reason. It is far above real use. */
export const MAX_RIVER_POINTS = 4_000_000;

const point = v.object({ x: numberIn(-1e6, 1e6), z: numberIn(-1e6, 1e6) });
/**
 * These settings are kept only for the record. After the coarse pass, nothing reads more of a landform or an erosion
 * than its type.
 */
const withType = <Settings>() =>
  v.custom<Settings>((value) => v.is(v.object({ type: v.string() }), value), "an object with a type");
const isCellSize = (value: number): boolean => (value & (value - 1)) === 0;

/** The JSON at the head of a save. */
export const headerSchema = v.object({
  settings: v.object({
    seed: v.string("text"),
    size: numberIn(256, 262144),
    resolution: integerIn(1, MAX_RESOLUTION),
    landform: withType<WorldSettings["landform"]>(),
    erosion: withType<WorldSettings["erosion"]>(),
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
  } satisfies Record<Exclude<keyof WorldSettings, "generator">, v.GenericSchema>),
  grid: v.pipe(
    v.object({
      resolution: integerIn(4, MAX_RESOLUTION),
      cellSize: v.pipe(integerIn(2, 8192), v.check(isCellSize, "a power of two")),
      origin: integerIn(-1e6, 0),
    }),
    v.check(({ origin, cellSize }) => origin % cellSize === 0, "a grid whose origin is a whole number of cells"),
  ),
  datumLevel: numberIn(-20000, 30000),
  spawn: point,
  lakes: listOf(
    v.object({ level: numberIn(0, 30000), area: finite, center: point, depth: finite, outlet: point }),
    0,
    65535,
  ),
  rivers: listOf(
    v.object({
      count: integerIn(2, MAX_RIVER_POINTS),
      mouth: v.picklist(["sea", "lake", "river"], "sea, lake or river"),
      fords: listOf(integerIn(0, MAX_RIVER_POINTS), 0, 1000),
      isOxbow: v.optional(v.literal(true, "true")),
    }),
    0,
    MAX_RIVER_POINTS,
  ),
  editBlocks: integerIn(0, MAX_EDIT_BLOCKS),
  /** Its ids are checked as they are read, since there may be millions. */
  removedScatter: v.custom<unknown[]>(Array.isArray, "a list"),
  /** It is there from format 2 on. */
  features: v.optional(
    v.object({
      nextId: integerIn(1, MAX_FEATURE_ID + 1),
      textBytes: integerIn(2, MAX_FEATURE_BYTES),
      stampHeights: integerIn(0, MAX_FEATURE_BYTES / 4),
    }),
  ),
  /** It is there from format 2 on. */
  carvedBlocks: v.optional(integerIn(0, MAX_CARVED_BLOCKS)),
  /** It is there from format 3 on. */
  building: v.optional(
    v.object({ paintSquares: integerIn(0, MAX_PAINT_SQUARES), planted: integerIn(0, MAX_PLANTED_OBJECTS) }),
  ),
  /** What only some landforms have. */
  extras: v.object({ islandRepairs: v.optional(listOf(v.string("text"), 0, 100)) }),
});

export type Header = v.InferOutput<typeof headerSchema>;
export type FeatureCounts = NonNullable<Header["features"]>;
export type BuildingCounts = NonNullable<Header["building"]>;
