import { ABYSS, COLLISION, CRATON, RIFT, SPREAD, SUBDUCTION, TRANSFORM } from "../../geology/contexts.js";
import { coarsened, fillGrid, type Grid, maximum, quantile, xOf, zOf } from "../../math/grid.js";
import { resample } from "../../math/resample.js";
import { fbm, ridged } from "../../math/noise.js";
import { clamp, length2, lerp, pow, smoothstep } from "../../math/portable.js";
import type { Random } from "../../math/random.js";
import { quantize } from "../map.js";
import { findRegions } from "../regions.js";
import { scaleOf } from "../settings.js";
import type { CoarseWorld } from "../world.js";
import { edgeFraction, sinkRim } from "./coast.js";
import { aboveSea, ageLand, coastDistance, levelForSea, raiseLandTo, seaFloor } from "./sea-level.js";
import type { CrustSettings } from "./settings.js";

const WORKING_RESOLUTION = 256;
/** Metres, in the default world. */
const PEAK = 3000;
const BELT_REACH = 3000;
/** How far from its median the crust is when the seam's activity has halved. */
const SEAM_WIDTH = 0.2;

/** Noise over the grid, with its median at 0 and its extremes near ±1. */
function centredNoise(grid: Grid, random: Random, wavelength: number, smoothness: number): Float32Array {
  const values = fillGrid(grid, fbm(random, wavelength, 6, lerp(0.68, 0.25, smoothness)));
  const [low, median, high] = [0.01, 0.5, 0.99].map((share) => quantile(values, share));
  return values.map((value) => clamp((2 * (value - median)) / (high - low), -1, 1));
}

/** Stands in for the plates: each patch of thick or thin crust is one, and they meet where the crust is at its median. */
export function layCrust({ map, settings }: CoarseWorld, landform: CrustSettings, random: Random): void {
  const { layers } = map;
  const { horizontal } = scaleOf(settings.size);
  const grid = coarsened(map, WORKING_RESOLUTION);
  const crust = centredNoise(grid, random, 44000 * horizontal, landform.crustSmoothness);
  const cellsFromSeam = coastDistance(grid.resolution, (cell) => crust[cell] > 0, 2);
  resample(crust, map.resolution, layers.crust);
  layers.boundaryDistance.set(resample(cellsFromSeam, map.resolution).map((cells) => Math.abs(cells) * grid.cellSize));
  quantize(layers.crust, 1 / 512);
  const thick = findRegions(map.resolution, (cell) => layers.crust[cell] > 0);
  const thin = findRegions(map.resolution, (cell) => layers.crust[cell] <= 0);
  const motion = fbm(random, 36000 * horizontal, 2);
  for (let i = 0; i < layers.crust.length; i++) {
    const isThick = layers.crust[i] > 0;
    layers.plate[i] = isThick ? 2 * thick.labels[i] : 2 * thin.labels[i] + 1;
    layers.stress[i] = SEAM_WIDTH / (Math.abs(layers.crust[i]) + SEAM_WIDTH);
    layers.context[i] = isThick ? CRATON : ABYSS;
    if (layers.boundaryDistance[i] > BELT_REACH * horizontal) continue;
    const closing = motion(xOf(map, i), zOf(map, i));
    if (closing > -0.25) layers.context[i] = closing > 0.08 ? COLLISION : SUBDUCTION;
    else layers.context[i] = closing > -0.38 ? TRANSFORM : isThick ? RIFT : SPREAD;
  }
  quantize(layers.stress, 1 / 512);
}

/** Adds noise, crust and the seams' activity, floods the sum to the sea ratio, and flattens what is far from a seam. */
export function shapeCrust({ map, settings }: CoarseWorld, landform: CrustSettings, random: Random): void {
  const { size } = settings;
  const { horizontal, vertical } = scaleOf(size);
  const { noiseWeight, crustWeight, tectonicWeight, pangaea, flatness } = landform;
  const grid = coarsened(map, WORKING_RESOLUTION);
  const [crust, activity] = [map.layers.crust, map.layers.stress].map((layer) => resample(layer, grid.resolution));
  const noise = centredNoise(grid, random, 23000 * horizontal, landform.noiseSmoothness);
  const crests = ridged(random, 10000 * horizontal, 3);
  const hills = fbm(random, 9000 * horizontal, 4, 0.55);
  const tablelands = fbm(random, 18000 * horizontal, 3);
  const totalWeight = noiseWeight + crustWeight + tectonicWeight;
  const sum = fillGrid(grid, (x, z, i) => {
    const edge = edgeFraction(x, z, size);
    const weighted = noiseWeight * noise[i] + crustWeight * crust[i] + tectonicWeight * (4 * activity[i] - 2);
    const drowning = 0.45 * smoothstep(0.68, 1, edge) + 2 * smoothstep(0.86, 1.04, edge);
    return (1.5 * weighted) / totalWeight - 4 * pangaea * (length2(x, z) / size - 0.35) - drowning;
  });
  const inland = aboveSea(sum, levelForSea(sum, landform.seaRatio));
  const top = maximum(inland);
  const peak = landform.height ?? PEAK * vertical;
  const elevation = fillGrid(grid, (x, z, i) => {
    if (inland[i] <= 0) return seaFloor(-inland[i], size);
    const rise = inland[i] / top;
    const range = pow(rise * lerp(0.3, 0.75 + 0.4 * crests(x, z), activity[i]), 1 + 2 * flatness);
    // Even the flattest plain must stand clear of the sea, and fall towards it.
    const plain = Math.sqrt(rise) * smoothstep(0, 0.1, rise);
    return peak * (range + plain * (0.04 + 0.2 * (1 - flatness) * smoothstep(-0.3, 0.7, hills(x, z))));
  });
  raiseLandTo(elevation, peak);
  resample(elevation, map.resolution, map.layers.elevation);
  for (let i = 0; i < map.layers.uplift.length; i++)
    map.layers.uplift[i] = Math.floor(Math.max(map.layers.elevation[i], 0) * map.layers.stress[i]);
  ageLand(map, peak, (cell) => smoothstep(0.1, 0.3, tablelands(xOf(map, cell), zOf(map, cell))));
  sinkRim(map, size, map.resolution / 40);
}
