import * as v from "valibot";
import type { DropletErosion, ErosionSettings, StreamPowerErosion } from "../coarse/erosion/settings.js";
import type {
  CrustLandform,
  HeightmapLandform,
  HeightmapSettings,
  IslandLandform,
  LandformSettings,
  LayeredLandform,
  TectonicLandform,
} from "../coarse/landforms/settings.js";
import { TerraneError } from "../errors.js";
import { checked, integerIn, isFloats, numberIn, oneOf, only } from "./validate.js";

/**
 * The shape that a world starts from: a name, or an object with that name as its `type` and with settings. A heightmap
 * has only the object form.
 */
export type Landform =
  | "tectonic"
  | "crust"
  | "layered"
  | "island"
  | TectonicLandform
  | CrustLandform
  | LayeredLandform
  | IslandLandform
  | HeightmapLandform;

/** How the coarse land is worn down: a name, or an object with that name as its `type` and with settings. */
export type Erosion = "stream-power" | "droplets" | "none" | StreamPowerErosion | DropletErosion | { type: "none" };

/** Samples along either side of a heightmap. */
export const MAX_HEIGHTMAP_SIDE = 8193;
/** Metres above or below sea level. */
export const MAX_HEIGHT = 12000;

const number = (low: number, high: number, fallback: number) => v.optional(numberIn(low, high), fallback);
const integer = (low: number, high: number, fallback: number) => v.optional(integerIn(low, high), fallback);
const seaRatio = numberIn(0.25, 0.95);
const hotSpots = integer(0, 8, 0);
const height = v.optional(numberIn(10, 9000));

const LANDFORMS = {
  tectonic: only({
    type: v.literal("tectonic"),
    plates: v.optional(integerIn(4, 200)),
    seaRatio: v.optional(seaRatio),
    hotSpots,
  }),
  crust: v.pipe(
    only({
      type: v.literal("crust"),
      noiseWeight: number(0, 4, 1),
      crustWeight: number(0, 4, 0.6),
      tectonicWeight: number(0, 4, 0.4),
      noiseSmoothness: number(0, 1, 0.4),
      crustSmoothness: number(0, 1, 0.6),
      pangaea: number(-1, 1, 0),
      seaRatio: v.optional(seaRatio, 0.55),
      flatness: number(0, 1, 0.3),
      height,
      hotSpots,
    }),
    v.check(
      (given) => given.noiseWeight + given.crustWeight + given.tectonicWeight > 0,
      "one with noiseWeight, crustWeight or tectonicWeight above 0",
    ),
  ),
  layered: only({
    type: v.literal("layered"),
    octaves: integer(1, 10, 6),
    persistence: number(0.1, 0.9, 0.5),
    lacunarity: number(1.2, 4, 2),
    frequency: number(0.5, 32, 5.12),
    continentFrequency: number(0.25, 16, 1.536),
    seaLevel: number(-0.5, 0.5, 0),
    warpStrength: number(0, 4, 1.2),
    warpFrequency: number(0.5, 32, 4.096),
    exponent: number(0.5, 5, 1.8),
    height,
    hotSpots,
  }),
  island: only({
    type: v.literal("island"),
    landRatio: number(0.71, 0.77, 0.72),
    mountainRatio: number(0.02, 0.09, 0.08),
    rivers: v.optional(integerIn(2, 4)),
    height: v.optional(numberIn(30, 9000)),
  }),
  heightmap: only({
    type: v.literal("heightmap"),
    heights: v.custom<Float32Array>(isFloats, "a Float32Array of metres"),
    columns: integerIn(2, MAX_HEIGHTMAP_SIDE),
    rows: integerIn(2, MAX_HEIGHTMAP_SIDE),
    seaLevel: number(-MAX_HEIGHT, MAX_HEIGHT, 0),
  }),
};

const EROSIONS = {
  "stream-power": only({
    type: v.literal("stream-power"),
    strength: number(0.01, 4, 1),
    sedimentation: number(0, 1, 1),
  }),
  droplets: only({
    type: v.literal("droplets"),
    droplets: integer(0, 2_000_000, 100_000),
    lifetime: integer(1, 200, 60),
    inertia: number(0, 0.95, 0.05),
    capacity: number(0.1, 32, 4),
    erosionRate: number(0, 1, 0.3),
    depositionRate: number(0, 1, 0.3),
    evaporationRate: number(0, 0.5, 0.01),
    gravity: number(0, 64, 4),
    minSlope: number(0, 1, 0.01),
    radius: number(1, 8, 3),
    talusSlope: number(0.05, 5, 0.7),
    collapseRounds: integer(0, 50, 5),
  }),
  none: only({ type: v.literal("none") }),
};

/** Reads a bare name as `{ type: name }`, and then checks the settings of that type. */
function checkedChoice<Schemas extends Record<string, v.GenericSchema>>(
  schemas: Schemas,
  value: unknown,
  name: string,
): v.InferOutput<Schemas[keyof Schemas]> {
  const types = oneOf(Object.keys(schemas));
  const isNamed = typeof value !== "object" || value === null;
  const given = isNamed ? { type: checked(types, value, name, "invalid-option") } : value;
  const { type } = checked(v.object({ type: types }), given, name, "invalid-option");
  return checked(schemas[type], given, name, "invalid-option");
}

function checkHeights({ heights, columns, rows, seaLevel }: HeightmapSettings): void {
  const refuse = (problem: string): never => {
    throw new TerraneError("invalid-option", `options.landform.heights${problem}`);
  };
  if (heights.length !== columns * rows)
    refuse(` has ${heights.length} samples, but ${columns} columns and ${rows} rows need ${columns * rows}.`);
  let highest = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < heights.length; i++) {
    if (!(Math.abs(heights[i] - seaLevel) <= MAX_HEIGHT)) {
      const place = `column ${i % columns}, row ${Math.floor(i / columns)}`;
      refuse(`[${i}] (${place}) is ${heights[i]}, but must be within ${MAX_HEIGHT} m of sea level.`);
    }
    if (heights[i] > highest) highest = heights[i];
  }
  if (highest <= seaLevel)
    refuse(` has no land: its highest sample is ${highest} m. Set options.landform.seaLevel below that.`);
}

export function landformSettings(landform: unknown = "tectonic"): LandformSettings {
  const settings = checkedChoice(LANDFORMS, landform, "options.landform");
  if (settings.type === "heightmap") checkHeights(settings);
  return settings;
}

export function erosionSettings(erosion: unknown, landform: LandformSettings): ErosionSettings {
  const usual = landform.type === "layered" ? "droplets" : "stream-power";
  return checkedChoice(EROSIONS, erosion === undefined ? usual : erosion, "options.erosion");
}
