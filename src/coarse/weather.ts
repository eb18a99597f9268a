import { blurred, maximum, meanOf, quantile } from "../math/grid.js";
import { lerp, smoothstep } from "../math/portable.js";
import { climateStage, rainStage } from "./climate.js";
import { type CommonLayers, quantize } from "./map.js";
import { LAPSE_RATE } from "./constants.js";
import { scaleOf } from "./settings.js";
import type { CoarseWorld } from "./world.js";

/** Metres of relief, in the default world, that the winds are tuned for. */
const MODEL_RELIEF = 2000;
/** Millimetres of rain a year at which air counts as dry, and as humid. */
const HUMIDITY_RANGE = [200, 1500];

/**
 * A heightmap may stand on a plateau that would wring all rain from the wind at its edge.
 * So the wind meets a model of it that starts at sea level, and is no higher than a world of its size.
 */
function windModelOf<Layers extends CommonLayers>(world: CoarseWorld<Layers>): CoarseWorld<Layers> {
  const { map, settings } = world;
  if (settings.landform.type !== "heightmap") return world;
  const { elevation } = map.layers;
  const base = Math.max(quantile(elevation, 0.6), 0);
  const { vertical } = scaleOf(settings.size);
  const gain = Math.min((MODEL_RELIEF * vertical) / Math.max(maximum(elevation) - base, 1), 1);
  const model = elevation.map((height) => (height > 0 ? 2 * vertical + Math.max(height - base, 0) * gain : height));
  return { ...world, map: { ...map, layers: { ...map.layers, elevation: model } } };
}

/** Fills the layer rainfall, for erosion. */
export function earlyRainStage(world: CoarseWorld): void {
  rainStage(windModelOf(world));
}

/**
 * Fills the layers rainfall, temperature, windX and windZ. It then runs the `adjustments`, and last applies the game's
 * options for the temperature.
 */
export function weatherStage<Layers extends CommonLayers>(
  world: CoarseWorld<Layers>,
  adjustments: readonly ((world: CoarseWorld<Layers>) => void)[],
): void {
  const model = windModelOf(world);
  climateStage(model);
  for (const adjust of adjustments) adjust(model);
  const { averageTemperature, warming, softening } = world.settings.climate;
  if (model === world && softening === 0 && averageTemperature === undefined) return;
  const { temperature, elevation, rainfall } = world.map.layers;
  const modelHeights = model.map.layers.elevation;
  const atSeaLevel = temperature.map((degrees, i) => degrees + LAPSE_RATE * Math.max(modelHeights[i], 0));
  const mean = meanOf(atSeaLevel);
  const humidity = blurred(rainfall, world.map.resolution / 64);
  const softened = atSeaLevel.map((degrees, i) =>
    lerp(degrees, mean, softening * smoothstep(HUMIDITY_RANGE[0], HUMIDITY_RANGE[1], humidity[i])),
  );
  const shift = averageTemperature === undefined ? 0 : averageTemperature + warming - meanOf(softened);
  for (let i = 0; i < temperature.length; i++)
    temperature[i] = softened[i] + shift - LAPSE_RATE * Math.max(elevation[i], 0);
  quantize(temperature, 1 / 16);
}
