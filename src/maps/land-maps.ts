import { groundTemperature } from "../coarse/temperature.js";
import { type BiomeName, BIOMES } from "../ecology/biome-table.js";
import type { Color } from "../geology/ores.js";
import { valueNoise } from "../math/hash.js";
import { smoothstep } from "../math/portable.js";
import type { MapDrawing, PixelSample } from "./drawing.js";
import { paintFeatures } from "./paint-features.js";
import {
  forEachCorner,
  paintRivers,
  paintShaded,
  PALE_WATER,
  dominantValue,
  LegendBuilder,
  WATER,
} from "./painting.js";
import { distinctColor, type LegendEntry, mix, type Ramp, rampColor, rampLegend } from "./picture.js";

const SNOW = BIOMES["snow-peak"].color;
const SAND = BIOMES.beach.color;
const STONE: Color = [138, 128, 116];
const SATELLITE_RIVER: Color = [72, 136, 172];
/** By metres of depth. */
// biome-ignore format: a table
const SEA: Ramp = [[0, [112, 178, 178]], [4, [62, 140, 160]], [25, [36, 100, 138]], [160, [24, 68, 112]], [800, [16, 44, 86]]];
/** These biomes are drawn from the height and the water, which are finer than the coarse map. */
const SHORE_BIOMES: readonly BiomeName[] = ["deep-ocean", "ocean", "sea-ice", "reef", "lake", "beach"];

export function temperatureAt({ world: { map } }: MapDrawing, { x, z, height }: PixelSample): number {
  return groundTemperature(map, x, z, height);
}

/**
 * The colour of the plants at a pixel. Biomes merge gradually, so those around it are blended, and noise roughens their
 * borders.
 */
function plantCover({ world: { map } }: MapDrawing, colors: (Color | null)[], pixel: PixelSample): Color {
  const u = (0.8 * pixel.x + 0.6 * pixel.z) / map.cellSize;
  const v = (0.8 * pixel.z - 0.6 * pixel.x) / map.cellSize;
  const jitter = (key: number): number =>
    map.cellSize * (3.5 * valueNoise(key, u / 4, v / 4) + 3 * valueNoise(key, u / 1.3, v / 1.3));
  const dx = jitter(2);
  const dz = jitter(3);
  let color = SAND;
  let total = 1e-3;
  const take = (cell: number, weight: number): void => {
    const cover = colors[map.layers.biome[cell]];
    if (!cover) return;
    total += weight;
    color = mix(color, cover, weight / total);
  };
  forEachCorner(map, pixel, take);
  forEachCorner(map, { x: pixel.x + dx, z: pixel.z + dz }, take);
  forEachCorner(map, { x: pixel.x - dz, z: pixel.z + dx }, take);
  return color;
}

export async function drawSatellite(drawing: MapDrawing): Promise<LegendEntry[]> {
  const { generator, world, metresPerPixel } = drawing;
  const rockColors = generator.tables.rockNames.map((name) => mix(world.rocks[name].color, STONE, 0.45));
  const { names, rows } = generator.biomes;
  const coverColors = names.map((name) => (SHORE_BIOMES.includes(name) ? null : rows[name].color));
  const cliff = 0.85 - 0.22 * smoothstep(4, 128, metresPerPixel);
  await paintShaded(drawing, 0.6, (pixel) => {
    const { x, z, height, slope, depth } = pixel;
    const temperature = temperatureAt(drawing, pixel);
    if (depth > 0)
      return mix(
        rampColor(SEA, pixel.isLake ? depth + 5 : depth),
        BIOMES["sea-ice"].color,
        smoothstep(-1.5, -4, temperature),
      );
    const mottle = valueNoise(1, (0.8 * x + 0.6 * z) / metresPerPixel / 3, (0.8 * z - 0.6 * x) / metresPerPixel / 3);
    let color = mix(plantCover(drawing, coverColors, pixel), STONE, 0.14 + 0.07 * mottle);
    color = mix(color, SAND, smoothstep(2.6, 1.4, height));
    const bare = smoothstep(0.7 * cliff, 1.5 * cliff, slope);
    if (bare > 0) color = mix(color, rockColors[generator.strata.sample(x, height, z)], 0.85 * bare);
    return mix(color, SNOW, smoothstep(-2.5, -5.5, temperature + 0.6 * mottle) * (1 - 0.55 * bare));
  });
  await paintRivers(drawing, SATELLITE_RIVER, 1.1);
  paintFeatures(drawing);
  return [
    { label: "deep water", color: SEA[3][1] },
    { label: "shallows", color: SEA[0][1] },
    { label: "sand", color: SAND },
    { label: "dry land", color: BIOMES.steppe.color },
    { label: "grass", color: BIOMES["temperate-grassland"].color },
    { label: "forest", color: BIOMES["temperate-forest"].color },
    { label: "rock", color: STONE },
    { label: "snow", color: SNOW },
  ];
}

export async function drawHillshade(drawing: MapDrawing): Promise<LegendEntry[]> {
  await paintShaded(drawing, 0.85, ({ depth }) => (depth > 0 ? WATER : [184, 184, 184]));
  return [
    { label: "facing north-west", color: [248, 248, 248] },
    { label: "level", color: [184, 184, 184] },
    { label: "facing south-east", color: [28, 28, 28] },
    { label: "water", color: WATER },
  ];
}

// biome-ignore format: a table
const HEIGHT_TINTS: readonly Color[] = [[92, 148, 96], [160, 186, 116], [226, 212, 146], [188, 144, 98], [150, 118, 104], [244, 242, 240]];

export async function drawElevation(drawing: MapDrawing): Promise<LegendEntry[]> {
  let lowest = Number.POSITIVE_INFINITY;
  let highest = 0;
  await drawing.forEachPixel(({ height }) => {
    lowest = Math.min(lowest, Math.max(height, 0));
    highest = Math.max(highest, height);
  });
  const step = Math.max((highest - lowest) / (HEIGHT_TINTS.length - 1), 1);
  const ramp: Ramp = HEIGHT_TINTS.map((color, k) => [lowest + k * step, color]);
  await paintShaded(drawing, 0.45, ({ height, depth }) =>
    depth > 0 ? rampColor(SEA, depth + 4) : rampColor(ramp, height),
  );
  return [{ label: "water", color: SEA[2][1] }, ...rampLegend(ramp, "m")];
}

export async function drawBiomes(drawing: MapDrawing): Promise<LegendEntry[]> {
  const { map } = drawing.world;
  const { names, rows } = drawing.generator.biomes;
  const legend = new LegendBuilder();
  await paintShaded(drawing, 0.25, (pixel) => {
    const name = names[dominantValue(map, map.layers.biome, pixel)];
    return legend.count(name, rows[name].color);
  });
  return legend.build();
}

export async function drawWatersheds(drawing: MapDrawing): Promise<LegendEntry[]> {
  const { map } = drawing.world;
  const river: Color = [24, 72, 150];
  await paintShaded(drawing, 0.3, (pixel) => {
    if (pixel.depth > 0) return pixel.isLake ? river : PALE_WATER;
    return distinctColor(dominantValue(map, map.layers.watershed, pixel));
  });
  await paintRivers(drawing, river, 1.4);
  return [
    { label: "rivers and lakes", color: river },
    { label: "sea", color: PALE_WATER },
    { label: "a watershed, each in its own colour", color: distinctColor(1) },
  ];
}
