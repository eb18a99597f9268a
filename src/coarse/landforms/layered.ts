import { coarsened, fillGrid, maximum, quantile } from "../../math/grid.js";
import { resample } from "../../math/resample.js";
import { fbm } from "../../math/noise.js";
import { lerp, pow, smoothstep } from "../../math/portable.js";
import type { Random } from "../../math/random.js";
import { scaleOf } from "../settings.js";
import type { CoarseWorld } from "../world.js";
import { edgeFraction, sinkRim } from "./coast.js";
import { aboveSea, ageLand, raiseLandTo, seaFloor } from "./sea-level.js";
import type { LayeredSettings } from "./settings.js";

const WORKING_RESOLUTION = 512;
/** Metres, in the default world. */
const PEAK = 3000;
/** Of the warp's wavelength, the push at a strength of 1. Much more folds the noise over itself, into marbling. */
const WARP_SHARE = 0.075;
/** How much the terrain's own noise moves the coast, which gives it headlands and bays. */
const COAST_DETAIL = 0.6;

/** Warped octaves, scaled from 0 to 1 and raised to a power, then multiplied by a mask of continents. */
export function shapeLayered({ map, settings }: CoarseWorld, landform: LayeredSettings, random: Random): void {
  const { size } = settings;
  const grid = coarsened(map, WORKING_RESOLUTION);
  const octaves = fbm(random, size / landform.frequency, landform.octaves, landform.persistence, landform.lacunarity);
  const continents = fbm(random, size / landform.continentFrequency, 3);
  const warpLength = size / landform.warpFrequency;
  const [warpX, warpZ] = [0, 1].map(() => fbm(random, warpLength, 1));
  const push = landform.warpStrength * WARP_SHARE * warpLength;

  const mask = new Float32Array(grid.resolution * grid.resolution);
  const terrain = fillGrid(grid, (x, z, i) => {
    const bentX = x + push * warpX(x, z);
    const bentZ = z + push * warpZ(x, z);
    const edge = edgeFraction(x, z, size);
    const value = octaves(bentX, bentZ);
    const drowning = 0.8 * smoothstep(0.62, 1.02, edge) + 1.6 * smoothstep(0.88, 1.04, edge);
    mask[i] = continents(bentX, bentZ) + COAST_DETAIL * value - drowning;
    return value;
  });
  const lowest = quantile(terrain, 0);
  const highest = maximum(terrain);
  // However high the sea is set, some land stays above it.
  const inland = aboveSea(mask, Math.min(quantile(mask, 0.5) + landform.seaLevel, quantile(mask, 0.93)));
  const heartland = quantile(inland, 0.97);
  const elevation = inland.map((value, i) => {
    if (value <= 0) return seaFloor(-value / 0.9, size);
    const relief = pow((terrain[i] - lowest) / (highest - lowest), landform.exponent);
    // The mask goes on rising inland, so that hollows in the noise have somewhere to drain to.
    const rise = Math.min(value / heartland, 1.3);
    return relief * lerp(rise, smoothstep(-0.05, 0.5, rise), 0.35) + 0.03 * rise;
  });
  const peak = landform.height ?? PEAK * scaleOf(size).vertical;
  raiseLandTo(elevation, peak);
  resample(elevation, map.resolution, map.layers.elevation);
  ageLand(map, peak, () => 0);
  sinkRim(map, size, map.resolution / 40);
}
