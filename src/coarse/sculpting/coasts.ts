// What the sea does to the land once the rivers have cut it: drowned valleys, deltas and cliffs.
import type { Strata } from "../../geology/strata.js";
import {
  blurred,
  cellsAbove,
  coarsened,
  distanceField,
  mapped,
  nearestIndex,
  quantile,
  everyNth,
  xOf,
  zOf,
} from "../../math/grid.js";
import { Noise4 } from "../../math/hash.js";
import { fbmOver } from "../../math/noise.js";
import { length2, lerp, smoothstep } from "../../math/portable.js";
import type { Random } from "../../math/random.js";
import { resample } from "../../math/resample.js";
import { runKernel } from "../../math/run-kernel.js";
import type { Drainage } from "../erosion/stream-power.js";
import type { LayersWith } from "../map.js";
import { gridIn, scaleOf } from "../settings.js";
import type { CoarseWorld } from "../world.js";

// Lengths and areas are the default world's.
/** Of the land that erosion meets, the share that the sea then drowns. */
export const DROWNED_SHARE = 0.05;
const MAX_SINKING = 130;
const DELTA_CATCHMENT = 18e6;
/** Metres above the sea of a delta's head. */
export const DELTA_TOP = 3;

/** Some coasts sink, until the sea has its share of the world. It runs up their valleys, and makes islands of their hills. */
export function drownCoasts({ map, settings }: CoarseWorld, seaRatio: number, random: Random): void {
  const { elevation } = map.layers;
  const { horizontal, vertical } = scaleOf(settings.size);
  const grid = coarsened(map, 64);
  const noise = fbmOver(grid, random, 24000 * horizontal, 2);
  const coarse = resample(elevation, grid.resolution);
  const inland = distanceField(grid.resolution, (i) => coarse[i] <= 0);
  const sinking = resample(
    mapped(
      inland,
      (cells, i) => lerp(0.08, 1, smoothstep(-0.3, 0.4, noise[i])) * lerp(1, 0.05, smoothstep(1.5, 6, cells)),
    ),
    map.resolution,
  );
  const depths = everyNth(sinking, 7).map((share, k) => elevation[7 * k] / Math.max(share, 0.001));
  const depth = Math.min(quantile(depths, seaRatio), MAX_SINKING * vertical);
  if (depth > 0) runKernel("sinkCoasts", [elevation], sinking, depth, gridIn(settings, map));
}

/** A large river fills the shallows at its mouth with a low, lobed plain. */
export function buildDeltas({ map, settings }: CoarseWorld, { receivers, area }: Drainage, key: number): void {
  const {
    resolution: side,
    cellSize,
    layers: { elevation, sediment },
  } = map;
  const { horizontal, vertical } = scaleOf(settings.size);
  const lobes = new Noise4(key, 450 * horizontal);
  const minCells = (DELTA_CATCHMENT * horizontal * horizontal) / (cellSize * cellSize);
  const mouths = cellsAbove(area, minCells).filter((i) => elevation[i] > 0 && elevation[receivers[i]] <= 0);
  for (const mouth of mouths) {
    const radius = (Math.min(900 * Math.sqrt(area[mouth] / minCells), 2000) * horizontal) / cellSize;
    const reach = Math.ceil(2 * radius);
    const column = mouth % side;
    const row = Math.floor(mouth / side);
    if (Math.min(column, row, side - column, side - row) < reach + side / 40) continue;
    for (let z = -reach; z <= reach; z++) {
      for (let x = -reach, i = mouth + z * side - reach; x <= reach; x++, i++) {
        lobes.sample(xOf(map, i), zOf(map, i));
        // Deep water takes more filling, so the delta stops sooner there.
        const out = (length2(x, z) / radius) * (1 + 0.22 * lobes.a) + Math.max(-elevation[i] / vertical - 25, 0) / 120;
        const built = out < 1 ? lerp(DELTA_TOP, 0.5, out) : -(out - 1) * (8 + 160 * (out - 1)) * vertical;
        if (built <= elevation[i] || out > 1.5) continue;
        sediment[i] += built - elevation[i];
        elevation[i] = built;
      }
    }
  }
}

/** Where hard, high ground faces the open sea and its wind, waves plane away what is low. Fills the layer seaCliff. */
export function cutSeaCliffs(
  { map, settings }: CoarseWorld<LayersWith<"seaCliff">>,
  strata: Strata,
  key: number,
): void {
  const {
    cellSize,
    layers: { elevation, windX, windZ, sediment },
  } = map;
  const { horizontal, vertical } = scaleOf(settings.size);
  const cellsPer = horizontal / cellSize;
  const grid = coarsened(map, 128);
  const coarse = resample(elevation, grid.resolution);
  const open = blurred(
    mapped(coarse, (height) => Number(height <= 0)),
    (2200 * horizontal) / grid.cellSize,
  );
  const [inland, hills, wanted] = [0, 1, 2].map(() => new Float32Array(elevation.length));
  runKernel("surveyCoasts", [inland, hills], elevation, gridIn(settings, map));
  const variety = new Noise4(key, 3000 * horizontal);
  for (let i = 0; i < wanted.length; i++) {
    if (hills[i] < 0.5 * vertical || inland[i] > 1100 * cellsPer) continue;
    const x = xOf(map, i);
    const z = zOf(map, i);
    const upwind = (1500 * horizontal) / (length2(windX[i], windZ[i]) + 1);
    const exposure = open[nearestIndex(grid, x - upwind * windX[i], z - upwind * windZ[i])];
    variety.sample(x, z);
    const hardness = strata.hardness[strata.sample(x, 12, z)];
    const cliffScore = exposure + 0.5 * hardness + 0.15 * variety.a + 0.3 * smoothstep(5, 40, hills[i] / vertical);
    wanted[i] =
      smoothstep(0.88, 1.08, cliffScore) * smoothstep(6, 1, sediment[i]) * smoothstep(1100, 600, inland[i] / cellsPer);
  }
  runKernel("cutSeaCliffs", [elevation, map.layers.seaCliff], wanted, hills, gridIn(settings, map));
}
