import * as v from "valibot";
import { type Feature, MAX_FALLOFF } from "../ground/feature.js";
import { featureArea, height } from "./areas.js";
import { integerIn, isFloats, numberIn, only } from "./validate.js";

export const MAX_FEATURES = 20_000;
export const MAX_FEATURE_ID = 0x7fffffff;
const MAX_STAMP_SIDE = 1025;

const lift = numberIn(-5000, 5000);
const stamp = v.pipe(
  only({
    heights: v.custom<ArrayLike<number>>(
      (value) =>
        (Array.isArray(value) || isFloats(value)) &&
        (value as ArrayLike<number>).length <= MAX_STAMP_SIDE * MAX_STAMP_SIDE,
      `a Float32Array or a list, of at most ${MAX_STAMP_SIDE}² heights`,
    ),
    columns: integerIn(2, MAX_STAMP_SIDE),
    rows: integerIn(2, MAX_STAMP_SIDE),
  }),
  v.check(({ heights, columns, rows }) => heights.length === columns * rows, "one with columns × rows heights"),
  v.check(
    ({ heights }) => Array.from(heights).every((metres) => typeof metres === "number" && Math.abs(metres) <= 5000),
    "one whose heights are all from -5000 to 5000",
  ),
  // The heights are stored as a plain array, so that they survive JSON.
  v.transform((given) => ({ ...given, heights: Array.from(given.heights, Math.fround) })),
);

/** Its output is a copy, so the game's later changes to its own objects do not reach the world. */
export const featureSchema: v.GenericSchema<unknown, Feature> = v.pipe(
  only({
    id: v.optional(integerIn(1, MAX_FEATURE_ID)),
    area: featureArea,
    falloff: v.optional(numberIn(0, MAX_FALLOFF)),
    level: v.optional(
      v.custom<number | true>(
        (value) => value === true || v.is(height, value),
        "true, or a height from -20000 to 30000",
      ),
    ),
    lift: v.optional(v.lazy((value) => (typeof value === "object" && value ? stamp : lift))),
    paint: v.optional(v.string("the name of a ground layer")),
    clear: v.optional(
      v.custom<Feature["clear"]>(
        (value) => value === true || value === "grass" || value === "scatter",
        'true, "grass" or "scatter"',
      ),
    ),
    water: v.optional(height),
    hole: v.optional(v.literal(true, "true")),
    keepRivers: v.optional(v.literal(true, "true")),
  }),
  v.check(
    ({ level, lift, paint, clear, water, hole }) =>
      [level, lift, paint, clear, water, hole].some((effect) => effect !== undefined),
    "one with at least one of level, lift, paint, clear, water and hole",
  ),
);
