import { blurred, coarsened, fillGrid, type Grid } from "../math/grid.js";
import { resample } from "../math/resample.js";
import { fbmOver } from "../math/noise.js";
import { bell, clamp, lerp, smoothstep } from "../math/portable.js";
import { forkRandom } from "../math/random.js";
import { runKernel } from "../math/run-kernel.js";
import { quantize } from "./map.js";
import { gridIn, scaleOf, type CoarseSettings } from "./settings.js";
import type { CoarseWorld } from "./world.js";

const WORKING_RESOLUTION = 128;
/** The temperature towards which sea air pulls the land's. */
const MARITIME_MEAN = 13;
/** Cells that the wind moves north or south for each it moves east or west. */
const WIND_SLANT = 0.35;

export function latitudeAt({ size, climate }: CoarseSettings, z: number): number {
  return lerp(climate.latitude[0], climate.latitude[1], clamp(z / size + 0.5, 0, 1));
}

/** 1 between 30° and 60°; 0 in the trade winds and the polar easterlies. */
function westerlyShare(latitude: number): number {
  return smoothstep(25, 35, Math.abs(latitude)) * smoothstep(65, 55, Math.abs(latitude));
}

function seaLevelTemperature(latitude: number): number {
  return 27.8 - 0.008 * latitude * latitude;
}

/** Wet at the equator and in the storm belt; dry under the subtropical highs and at the poles. */
function rainBelt(latitude: number): number {
  const away = Math.abs(latitude);
  return (1 + 0.9 * bell(away / 20) - 0.74 * bell((away - 27) / 9)) * lerp(1, 0.35, smoothstep(58, 80, away));
}

/** The rain of a wind that blows eastward for `direction` 1, and westward for -1. */
function rainFromWind(settings: CoarseSettings, grid: Grid, heights: Float32Array, direction: number): Float32Array {
  const rain = new Float32Array(heights.length);
  const slants = Float64Array.from({ length: grid.resolution }, (_, row) => {
    const poleward = clamp(latitudeAt(settings, grid.origin + row * grid.cellSize) / 5, -1, 1);
    return direction * poleward * WIND_SLANT;
  });
  runKernel("carryMoisture", [rain], heights, slants, direction, gridIn(settings, grid));
  return rain;
}

function workingHeights({ map }: CoarseWorld): [Grid, Float32Array] {
  const grid = coarsened(map, WORKING_RESOLUTION);
  const heights = resample(map.layers.elevation, grid.resolution).map((height) => Math.max(height, 0));
  return [grid, blurred(heights, 1)];
}

function fillRainfall({ map, settings }: CoarseWorld, grid: Grid, heights: Float32Array): void {
  // By name, because the rain before erosion and the rain after must share their patches.
  const patches = fbmOver(grid, forkRandom(settings.seed, "rain"), settings.size / 6, 3);
  const [eastward, westward] = [1, -1].map((direction) => rainFromWind(settings, grid, heights, direction));
  const rain = fillGrid(grid, (_, z, i) => {
    const patch = patches[i];
    const latitude = latitudeAt(settings, z) + 3 * patch;
    return (
      lerp(westward[i], eastward[i], westerlyShare(latitude)) *
      rainBelt(latitude) *
      (1 + 0.3 * patch) *
      settings.climate.wetness
    );
  });
  runKernel("fillRainfall", [map.layers.rainfall], blurred(rain, 1));
}

/** The rain on the uneroded land, which drives erosion. */
export function rainStage(world: CoarseWorld): void {
  fillRainfall(world, ...workingHeights(world));
}

/** Fills the layers rainfall, temperature, windX and windZ. */
export function climateStage(world: CoarseWorld): void {
  const { map, settings } = world;
  const { layers } = map;
  const [grid, heights] = workingHeights(world);
  fillRainfall(world, grid, heights);

  const patches = fbmOver(grid, forkRandom(settings.seed, "temperature"), settings.size / 5, 3);
  const seaNearby = blurred(
    heights.map((height) => (height > 0.5 ? 0 : 1)),
    grid.resolution / 24,
  );
  const atSeaLevel = fillGrid(grid, (_, z, i) => {
    const inland = seaLevelTemperature(latitudeAt(settings, z)) + 2 * patches[i];
    return lerp(inland, MARITIME_MEAN, 0.22 * seaNearby[i]) + settings.climate.warming;
  });
  runKernel("fillTemperature", [layers.temperature], atSeaLevel, layers.elevation);

  const { vertical } = scaleOf(settings.size);
  const windX = fillGrid(
    grid,
    (_, z, i) => lerp(-6, 8, westerlyShare(latitudeAt(settings, z))) / (1 + heights[i] / vertical / 3000),
  );
  const windZ = fillGrid(grid, (_, z, i) => windX[i] * WIND_SLANT * clamp(latitudeAt(settings, z) / 5, -1, 1));
  resample(windX, map.resolution, layers.windX);
  resample(windZ, map.resolution, layers.windZ);
  for (const layer of [layers.windX, layers.windZ]) quantize(layer, 1 / 16);
}
