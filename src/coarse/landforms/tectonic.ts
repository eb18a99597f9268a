import { RIFT, SUBDUCTION } from "../../geology/contexts.js";
import { blurred, coarsened, fillGrid, nearestIndex, type Grid, maximum, quantile, xOf, zOf } from "../../math/grid.js";
import { resample } from "../../math/resample.js";
import { fbm, ridged } from "../../math/noise.js";
import { clamp, length2, lerp, smoothstep } from "../../math/portable.js";
import type { Random } from "../../math/random.js";
import { ARC_DISTANCE } from "../plates.js";
import { scaleOf, type TectonicSettings } from "../settings.js";
import type { CoarseWorld } from "../world.js";
import { edgeFraction, sinkRim } from "./coast.js";
import { raiseVolcano, type Volcano } from "./volcanoes.js";

const WORKING_RESOLUTION = 192;
const VOLCANO_SPACING = 8000;

/** The share of the land under ranges and their foothills, on every seed. */
const RANGE_SHARE = 0.31;
/** The share of the land under tablelands. The rest is lowland. */
const TABLELAND_SHARE = 0.13;

/** The working grid's fields. Heights are the default world's, in metres. */
interface Fields {
  grid: Grid;
  /** 0 at the coast, and about 1 well inland. */
  inland: Float32Array;
  uplift: Float32Array;
  stress: Float32Array;
}

/** Where the land is: continental crust and uplifted belts, frayed by noise, and sinking towards the world's edge. */
function drawContinent(world: CoarseWorld, seaRatio: number, peak: number, random: Random): Fields {
  const { map, settings } = world;
  const { horizontal, vertical } = scaleOf(settings.size);
  const grid = coarsened(map, WORKING_RESOLUTION);
  const [crust, stress, uplift] = [map.layers.crust, map.layers.stress, map.layers.uplift].map((layer) =>
    resample(layer, grid.resolution),
  );
  const outline = fbm(random, 22000 * horizontal, 6, 0.57);
  const gulfs = fbm(random, 26000 * horizontal, 2);
  const bays = fbm(random, 15000 * horizontal, 2);
  const gain = peak / Math.max(maximum(uplift), 600 * vertical);
  const inland = fillGrid(grid, (x, z, i) => {
    uplift[i] *= gain;
    const outward = (2 * length2(x, z)) / settings.size + 0.3 * gulfs(x, z);
    const falloff =
      2.6 * smoothstep(0.5, 1.2, outward) +
      2.4 * smoothstep(0.78, 1.02, edgeFraction(x, z, settings.size) + 0.11 * (0.45 + bays(x, z)));
    return 0.55 * crust[i] + clamp(uplift[i] / 1500, -0.9, 0.7) + 1.05 * outline(x, z) - falloff;
  });
  const coast = quantile(
    inland.filter((_, i) => i % 5 === 0),
    seaRatio,
  );
  for (let i = 0; i < inland.length; i++) inland[i] -= coast;
  return { grid, inland, uplift, stress };
}

/** A shelf, a continental slope and the deep, with trenches and ridges. */
export function seaFloor(inland: number, uplift: number, swell: number): number {
  const platform = 170 * Math.max(inland, -0.4) - 850 * smoothstep(-0.32, -1.05, inland);
  const relief = uplift * (uplift > 0 ? 0.22 : 0.7) + 90 * swell;
  return Math.min(platform + relief * smoothstep(-0.2, -0.9, inland), 40 * inland);
}

/** The value that a share of the land exceeds. */
function topOfLand({ inland }: Fields, values: Float32Array, share: number): number {
  return quantile(
    values.filter((_, i) => i % 3 === 0 && inland[i] > 0),
    1 - share,
  );
}

/** 1 in and beside a rift, fading to 0 over the back of its shoulders. */
function riftNearness({ map, settings }: CoarseWorld, grid: Grid): Float32Array {
  const inBelt = fillGrid(grid, (x, z) => (map.layers.context[nearestIndex(map, x, z)] === RIFT ? 1 : 0));
  return blurred(inBelt, (3200 * scaleOf(settings.size).horizontal) / grid.cellSize).map((share) =>
    smoothstep(0, 0.4, share),
  );
}

/** Land from the plates: continents on their crust, ranges on their uplift, and tablelands and hills between. */
export function shapeTectonic(world: CoarseWorld, settings: TectonicSettings, random: Random): void {
  const { map } = world;
  const { size } = world.settings;
  const { horizontal, vertical } = scaleOf(size);
  const peak = random.range(2360, 2650);
  const drawnSeaRatio = random.range(0.48, 0.55);
  const fields = drawContinent(world, settings.seaRatio ?? drawnSeaRatio, peak, random);
  const { grid, inland, uplift, stress } = fields;
  const crests = ridged(random, 11000 * horizontal, 4);
  const tableNoise = fbm(random, 25000 * horizontal, 4, 0.42);
  const hilliness = fbm(random, 17000 * horizontal, 2);
  const hills = fbm(random, 5200 * horizontal, 4, 0.55);

  const lift = uplift.map((metres, i) => metres * smoothstep(0, 0.75, inland[i]));
  const foot = Math.max(topOfLand(fields, lift, RANGE_SHARE), 150);
  const rifting = riftNearness(world, grid);
  const tables = fillGrid(grid, (x, z, i) =>
    inland[i] > 0
      ? tableNoise(x, z) - 2 * smoothstep(0.5 * foot, 1.3 * foot, lift[i]) - rifting[i] * smoothstep(100, -40, lift[i])
      : 0,
  );
  const tableEdge = topOfLand(fields, tables, TABLELAND_SHARE);

  const maturity = new Float32Array(inland.length).fill(0.6);
  const elevation = fillGrid(grid, (x, z, i) => {
    const swell = hills(x, z);
    if (inland[i] <= 0) return seaFloor(inland[i], uplift[i], swell);
    const plain = 50 * inland[i];
    const beyondFoot = Math.max(lift[i] - 0.75 * foot, 0);
    const ridges =
      beyondFoot > 0 ? lerp(1, 0.5 + 0.8 * crests(x + 900 * horizontal * swell, z), Math.min(1, 1.5 * stress[i])) : 1;
    // Lesser belts keep a part of their uplift; a rift keeps most, as tilted shoulders over a sunken floor.
    const shoulder = rifting[i] * smoothstep(1.8 * foot, 0.9 * foot, lift[i]);
    const kept = 0.14 + shoulder * (0.36 + 0.3 * swell);
    const belts =
      Math.max(kept * Math.min(lift[i], foot) + 0.14 * Math.max(lift[i] - foot, 0), -0.8 * plain) +
      (ridges * beyondFoot * beyondFoot) / (beyondFoot + 0.4 * foot);
    const table = smoothstep(-0.02, 0.03, tables[i] - tableEdge);
    const tableland =
      (380 * table + 130 * smoothstep(0.17, 0.21, tables[i] - tableEdge)) * smoothstep(0.02, 0.22, inland[i]);
    const hilly = smoothstep(0.1, 0.7, hilliness(x, z));
    const downs =
      (52 + 135 * hilly) * Math.max(0.55 + swell, 0) * (1 - 0.75 * table) * (1 - 0.8 * smoothstep(0, -120, lift[i]));
    maturity[i] = lerp(
      (0.45 + 0.12 * swell + 0.2 * hilly) * smoothstep(-0.02, -0.06, tables[i] - tableEdge),
      1,
      smoothstep(0.8 * foot, 1.5 * foot, lift[i]),
    );
    maturity[i] = lerp(maturity[i], Math.min(maturity[i], 0.3), shoulder);
    return plain + belts + tableland + downs * smoothstep(0, 0.3, inland[i]);
  });
  const highest = maximum(elevation);
  for (let i = 0; i < elevation.length; i++)
    elevation[i] *= vertical * lerp(1, peak / highest, smoothstep(0.25 * highest, highest, elevation[i]));
  resample(elevation, map.resolution, map.layers.elevation);
  resample(maturity, map.resolution, map.layers.maturity);
  for (const volcano of arcVolcanoes(world, random)) raiseVolcano(map, volcano, 0.12);
  sinkRim(map, size, map.resolution / 40);
}

/** A chain of cones behind each trench. */
function arcVolcanoes({ map, settings }: CoarseWorld, random: Random): Volcano[] {
  const { horizontal, vertical } = scaleOf(settings.size);
  const { context, boundaryDistance, uplift } = map.layers;
  const volcanoes: Volcano[] = [];
  for (let i = 0; i < context.length; i++) {
    if (context[i] !== SUBDUCTION || uplift[i] <= 0) continue;
    if (Math.abs(boundaryDistance[i] - ARC_DISTANCE * horizontal) > map.cellSize) continue;
    const x = xOf(map, i);
    const z = zOf(map, i);
    if (edgeFraction(x, z, settings.size) > 0.84) continue;
    if (volcanoes.some((other) => length2(other.x - x, other.z - z) < VOLCANO_SPACING * horizontal)) continue;
    const bulk = random.range(0.65, 1.1);
    volcanoes.push({ x, z, radius: 3500 * bulk * horizontal, height: 1150 * bulk * vertical });
  }
  return volcanoes;
}
