import * as v from "valibot";
import { abortSignal } from "../options/abort-signal.js";
import { checked, integerIn, numberIn, oneOf, only } from "../options/validate.js";
import type { World } from "../world/world.js";
import { drawCurrents, drawRainfall, drawTemperature, drawWind } from "./climate-maps.js";
import { type MapDrawing, type MapRegion, startDrawing } from "./drawing.js";
import { drawCaves } from "./cave-map.js";
import { groundOf } from "./internals.js";
import { drawBiomes, drawElevation, drawHillshade, drawSatellite, drawWatersheds } from "./land-maps.js";
import { timeSlicer } from "./time-slicing.js";
import type { LegendEntry, Picture } from "./picture.js";
import { drawGeology, drawOre, drawPlates } from "./rock-maps.js";

/** The names of the maps that {@link drawMap} draws. */
// biome-ignore format: a table
export const MAP_LAYERS = [
  "satellite", "hillshade", "elevation", "plates", "wind", "temperature", "rainfall", "biomes", "watersheds", "geology", "ore", "caves", "currents",
] as const;
/**
 * The name of a map, from {@link MAP_LAYERS}.
 *
 * - `"satellite"` shows plants, rock, sand, snow and water.
 * - `"hillshade"` shows relief, lit from the north-west.
 * - `"elevation"` shows height as tints, stretched over the land in view.
 * - `"plates"` shows plate boundaries and tectonic contexts.
 * - `"wind"` and `"currents"` show the prevailing wind and the sea's currents, with arrows. Generator 1 has no
 *   currents.
 * - `"temperature"` and `"rainfall"` show the yearly climate.
 * - `"biomes"` shows the biomes of the coarse map.
 * - `"watersheds"` shows each river's basin, with rivers and lakes.
 * - `"geology"` shows the bedrock at the surface.
 * - `"ore"` shows deposits at any depth. A map over 12,800 m wide shows a sample of those under land.
 * - `"caves"` shows passages and entrances. It plans every cave in view, which is slow for a whole world.
 */
export type MapLayer = (typeof MAP_LAYERS)[number];

const PAINTERS: Record<MapLayer, (drawing: MapDrawing) => Promise<LegendEntry[]>> = {
  satellite: drawSatellite,
  hillshade: drawHillshade,
  elevation: drawElevation,
  plates: drawPlates,
  wind: drawWind,
  temperature: drawTemperature,
  rainfall: drawRainfall,
  biomes: drawBiomes,
  watersheds: drawWatersheds,
  geology: drawGeology,
  ore: drawOre,
  caves: drawCaves,
  currents: drawCurrents,
};

/** The options of {@link drawMap}. */
export interface MapOptions {
  /** Which map to draw. The default is `"satellite"`. */
  layer?: MapLayer;
  /** The width and the height of the picture, from 16 to 4,096 pixels. The default is 512. */
  width?: number;
  /**
   * The square to draw, given by its middle. The workers generate its ground at about one height a pixel. By default
   * the whole world is drawn, from the coarse map alone.
   */
  region?: MapRegion;
  /** Stops the drawing. Its promise then rejects with the code `"aborted"`. */
  signal?: AbortSignal;
}

export const coordinate = numberIn(-400_000, 400_000);
export const pixelCount = integerIn(16, 4096);

const schema = only({
  layer: v.optional(oneOf(MAP_LAYERS), "satellite"),
  width: v.optional(pixelCount, 512),
  region: v.optional(only({ x: coordinate, z: coordinate, size: numberIn(16, 524_288) })),
  signal: v.optional(abortSignal),
});

/**
 * Draws a square map with north up. It works in slices of a few milliseconds, so a running game keeps its frame rate.
 *
 * @throws A `TerraneError`, as a rejection, with the code `"invalid-argument"`, `"aborted"` or `"disposed"`.
 */
export async function drawMap(world: World, options: MapOptions = {}): Promise<Picture> {
  const { built } = groundOf(world, "drawMap");
  const { layer, width, region, signal } = checked(schema, options, "drawMap", "invalid-argument");
  const drawing = await startDrawing({ world, built, inSlices: timeSlicer(signal) }, width, region);
  return { ...drawing.picture, legend: await PAINTERS[layer](drawing) };
}
