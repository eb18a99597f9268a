import { SUBDUCTION } from "../../geology/contexts.js";
import { coarsened, fillGrid, maximum, quantile, resample, xOf, zOf } from "../../math/grid.js";
import { fbm, ridged } from "../../math/noise.js";
import { clamp, length2, lerp, smoothstep } from "../../math/portable.js";
import type { Random } from "../../math/random.js";
import { ARC_DISTANCE } from "../plates.js";
import { scaleOf, type TectonicSettings } from "../settings.js";
import type { CoarseWorld } from "../world.js";
import { edgeward, sinkRim } from "./coast.js";
import { raiseVolcano, type Volcano } from "./volcanoes.js";

const WORKING_RESOLUTION = 224;
const VOLCANO_SPACING = 6500;

/** Metres, from `inland`, which is 0 at the coast: a shelf, a continental slope and the deep; or a rising plain. */
function platform(inland: number): number {
  if (inland > 0) return 190 * inland;
  return 170 * Math.max(inland, -0.4) - 850 * smoothstep(-0.32, -1.05, inland);
}

/** Land from the plates: continents on their crust, ranges on their uplift, and tablelands and hills between. */
export function shapeTectonic(world: CoarseWorld, settings: TectonicSettings, random: Random): void {
  const { map } = world;
  const { size } = world.settings;
  const { horizontal, vertical } = scaleOf(size);
  const grid = coarsened(map, WORKING_RESOLUTION);
  const [crust, stress, uplift] = [map.layers.crust, map.layers.stress, map.layers.uplift].map((layer) =>
    resample(layer, grid.resolution),
  );
  const outline = fbm(random, 24000 * horizontal, 6, 0.54);
  const crests = ridged(random, 11000 * horizontal, 4);
  const tablelands = fbm(random, 21000 * horizontal, 4, 0.45);
  const hilliness = fbm(random, 17000 * horizontal, 2);
  const hills = fbm(random, 5200 * horizontal, 4, 0.55);
  const peak = random.range(2500, 3100);

  const upliftGain = peak / Math.max(maximum(uplift), 600 * vertical);
  const continent = fillGrid(grid, (x, z, i) => {
    const edge = edgeward(x, z, size);
    const buoyancy = clamp((uplift[i] * upliftGain) / 1500, -0.9, 0.9);
    return (
      0.55 * crust[i] +
      buoyancy +
      0.95 * outline(x, z) -
      1.5 * smoothstep(0.6, 1.05, edge) -
      2.2 * smoothstep(0.86, 1, edge)
    );
  });
  const drawnSeaRatio = random.range(0.42, 0.52);
  const coast = quantile(continent, settings.seaRatio ?? drawnSeaRatio);

  const maturity = new Float32Array(continent.length).fill(0.6);
  const elevation = fillGrid(grid, (x, z, i) => {
    const inland = continent[i] - coast;
    const lift = uplift[i] * upliftGain;
    if (inland <= 0) {
      const relief = lift * (lift > 0 ? 0.22 : 0.7) + 90 * hills(x, z);
      return Math.min(platform(inland) + relief * smoothstep(-0.2, -0.9, inland), 40 * inland) * vertical;
    }
    const rolling = hills(x, z);
    const mountainous = smoothstep(350, 1100, lift);
    const ridges =
      lift > 0 ? lerp(1, 0.62 + 0.62 * crests(x + 900 * horizontal * rolling, z), Math.min(1, 1.5 * stress[i])) : 1;
    const sunken = smoothstep(0, -120, lift);
    const table = tablelands(x, z) - 0.5 * sunken;
    const tableShare = smoothstep(0.07, 0.15, table) * (1 - mountainous);
    const tableHeight = 290 * tableShare + 210 * smoothstep(0.3, 0.36, table) * (1 - mountainous);
    const hillHeight =
      (45 + 260 * smoothstep(-0.2, 0.6, hilliness(x, z))) *
      (0.55 + rolling) *
      (1 - 0.85 * tableShare) *
      (1 - 0.8 * sunken);
    maturity[i] = lerp(lerp(0.8, 0.05, tableShare), 1, mountainous);
    const relief = Math.max(lift, -0.8 * platform(inland)) * ridges * smoothstep(0, 0.75, inland);
    return (
      (platform(inland) +
        relief +
        tableHeight * smoothstep(0.02, 0.22, inland) +
        Math.max(hillHeight, 0) * smoothstep(0, 0.3, inland)) *
      vertical
    );
  });
  const gain = (peak * vertical) / maximum(elevation);
  for (let i = 0; i < elevation.length; i++)
    elevation[i] *= lerp(1, gain, smoothstep(300, 1500, elevation[i] / vertical));
  map.layers.elevation.set(resample(elevation, map.resolution));
  map.layers.maturity.set(resample(maturity, map.resolution));
  for (const volcano of arcVolcanoes(world, random)) raiseVolcano(map, volcano);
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
    const [x, z] = [xOf(map, i), zOf(map, i)];
    if (edgeward(x, z, settings.size) > 0.84) continue;
    if (volcanoes.some((other) => length2(other.x - x, other.z - z) < VOLCANO_SPACING * horizontal)) continue;
    const bulk = random.range(0.65, 1.1);
    volcanoes.push({ x, z, radius: 3900 * bulk * horizontal, height: 1150 * bulk * vertical });
  }
  return volcanoes;
}
