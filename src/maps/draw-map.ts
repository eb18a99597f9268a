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

/** The maps that `drawMap` draws. */
// biome-ignore format: a table
export const MAP_LAYERS = [
  "satellite", "hillshade", "elevation", "plates", "wind", "temperature", "rainfall", "biomes", "watersheds", "geology", "ore", "caves", "currents",
] as const;
/** One of {@link MAP_LAYERS}. */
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

/** What `drawMap` takes. */
export interface MapOptions {
  /** Default `"satellite"`. */
  layer?: MapLayer;
  /** Pixels a side, from 16 to 4,096. Default 512. */
  width?: number;
  /** The workers make its ground at about one height a pixel. Default: the whole world, from the coarse map alone. */
  region?: MapRegion;
  /** Aborting it rejects the promise with the code `"aborted"`. */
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

/** Draws a square map with north up. It works in slices of a few milliseconds, so a running game keeps its frames. */
export async function drawMap(world: World, options: MapOptions = {}): Promise<Picture> {
  const { built } = groundOf(world, "drawMap");
  const { layer, width, region, signal } = checked(schema, options, "drawMap", "invalid-argument");
  const drawing = await startDrawing({ world, built, inSlices: timeSlicer(signal) }, width, region);
  return { ...drawing.picture, legend: await PAINTERS[layer](drawing) };
}
