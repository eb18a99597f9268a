import type { Generator } from "../generators/generator.js";
import type { BuiltGround } from "../ground/built-ground.js";
import { bilinear, type Grid } from "../math/grid.js";
import { clamp } from "../math/portable.js";
import type { World } from "../world/world.js";
import type { SlicedLoop } from "./time-slicing.js";
import { blankPicture, type Picture } from "./picture.js";

/** A square of the world to draw. It is given by its middle, and not by a corner. */
export interface MapRegion {
  /** The x of its middle, from -400,000 to 400,000 m. */
  x: number;
  /** The z of its middle, from -400,000 to 400,000 m. */
  z: number;
  /** The length of a side, from 16 to 524,288 m. */
  size: number;
}

/** The ground under one pixel. */
export interface PixelSample {
  x: number;
  z: number;
  height: number;
  /** Rise over run. */
  slope: number;
  /** Sunlight from the north-west: 1 on level ground, and 0 on ground that faces away. */
  light: number;
  /** Metres of sea or lake over it; 0 on land. */
  depth: number;
  isLake: boolean;
}

/** A map being drawn. */
export interface MapDrawing {
  world: World;
  generator: Generator;
  built: BuiltGround;
  region: MapRegion;
  picture: Picture;
  metresPerPixel: number;
  inSlices: SlicedLoop;
  /** From world coordinates to pixels. */
  columnOf: (x: number) => number;
  rowOf: (z: number) => number;
  /** Visits every pixel. The same sample object is reused for each. */
  forEachPixel(visit: (pixel: PixelSample, i: number) => void): Promise<void>;
}

interface Heights {
  at: (x: number, z: number) => number;
  spacing: number;
}

/** The level of detail whose samples are about a pixel apart. */
export function spacingFor(metresPerPixel: number): number {
  return 2 ** clamp(Math.round(Math.log2(metresPerPixel)), 0, 12);
}

async function heightsOf(world: World, { x, z, size }: MapRegion, spacing: number): Promise<Heights> {
  const { map } = world;
  if (spacing >= map.cellSize && world.features.length === 0)
    return { at: (atX, atZ) => bilinear(map, map.layers.elevation, atX, atZ), spacing: map.cellSize };
  const [left, bottom] = [x, z].map((middle) => (Math.floor((middle - size / 2) / spacing) - 1) * spacing);
  const grid: Grid = { resolution: Math.ceil(size / spacing) + 4, cellSize: spacing, origin: 0 };
  const heights = await world.sampleHeights({ x: left, z: bottom, spacing, count: grid.resolution });
  return { at: (atX, atZ) => bilinear(grid, heights, atX - left, atZ - bottom), spacing };
}

/** The first of the four coarse samples around a point. */
export function cornerAt({ resolution, cellSize, origin }: Grid, x: number, z: number): number {
  const below = (coordinate: number): number => clamp(Math.floor((coordinate - origin) / cellSize), 0, resolution - 2);
  return below(z) * resolution + below(x);
}

function lakeLevelAt({ map, lakes }: World, x: number, z: number): number {
  const { lake } = map.layers;
  const south = cornerAt(map, x, z);
  const north = south + map.resolution;
  return lakes[Math.max(lake[south], lake[south + 1], lake[north], lake[north + 1]) - 1]?.level ?? 0;
}

/** Without a region it covers the whole world, from the coarse map and the features alone. */
export async function startDrawing(
  { world, built, inSlices }: Pick<MapDrawing, "world" | "built" | "inSlices">,
  width: number,
  given: MapRegion | undefined,
): Promise<MapDrawing> {
  const region = given ?? { x: 0, z: 0, size: world.size };
  const metresPerPixel = region.size / width;
  const { at, spacing } = await heightsOf(world, region, given ? spacingFor(metresPerPixel) : world.map.cellSize);
  const west = region.x - (region.size - metresPerPixel) / 2;
  const north = region.z + (region.size - metresPerPixel) / 2;
  const step = Math.max(spacing, metresPerPixel) / 2;
  // Wide pixels average slopes away, and the relief would fade with them.
  const boost = 1 + Math.min(step / 200, 0.5);
  const pixel: PixelSample = {
    x: 0,
    z: 0,
    height: 0,
    slope: 0,
    light: 0,
    depth: 0,
    isLake: false,
  };
  const moveTo = (x: number, z: number): PixelSample => {
    const eastward = (at(x + step, z) - at(x - step, z)) / (2 * step);
    const northward = (at(x, z + step) - at(x, z - step)) / (2 * step);
    const isByPond = built.features.at(x, z).some(({ placed }) => placed.feature.water !== undefined);
    const lakeLevel = Math.max(lakeLevelAt(world, x, z), isByPond ? built.water(x, z, 1, 1, 0).level[0] : 0);
    pixel.x = x;
    pixel.z = z;
    pixel.height = at(x, z);
    pixel.slope = Math.sqrt(eastward * eastward + northward * northward);
    const facing = 1 + boost * Math.SQRT1_2 * (eastward - northward);
    pixel.light = Math.max(facing, 0) / Math.sqrt(1 + (boost * pixel.slope) ** 2);
    pixel.depth = Math.max(lakeLevel - pixel.height, 0);
    pixel.isLake = lakeLevel > 0 && pixel.depth > 0;
    return pixel;
  };
  return {
    world,
    built,
    generator: built.generator,
    region,
    metresPerPixel,
    inSlices,
    picture: blankPicture(width, width),
    columnOf: (x) => (x - west) / metresPerPixel,
    rowOf: (z) => (north - z) / metresPerPixel,
    forEachPixel: (visit) =>
      inSlices(width, (row) => {
        for (let column = 0; column < width; column++)
          visit(moveTo(west + column * metresPerPixel, north - row * metresPerPixel), row * width + column);
      }),
  };
}
