import type { World } from "terrane";
import { type LandformStats, landformStats } from "./landform-stats.js";
import { TEXTURE_WINDOW, textureStats } from "./texture-stats.js";

export const WINDOW = 384;
export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

export function slopesOf(heights: Float32Array, spacing: number): number[] {
  const side = Math.sqrt(heights.length);
  const slopes: number[] = [];
  for (let i = side; i < heights.length - side; i++) {
    if (i % side === 0 || i % side === side - 1 || heights[i] <= 0) continue;
    const rise = Math.hypot(heights[i + 1] - heights[i - 1], heights[i + side] - heights[i - side]) / (2 * spacing);
    slopes.push((Math.atan(rise) * 180) / Math.PI);
  }
  return slopes;
}

/** Corners of windows with no sea, at most 1% lake, and a mean coarse slope of 8° or more: an even spread of them. */
export function hillyWindows(
  { map }: World,
  spacing: number,
  count: number,
  window = WINDOW,
): { x: number; z: number }[] {
  const { resolution: side, cellSize, origin, layers } = map;
  const span = Math.ceil((window * spacing) / cellSize) + 1;
  const found: { x: number; z: number }[] = [];
  for (let row = 1; row + span < side; row += 7) {
    for (let column = 1; column + span < side; column += 7) {
      let wet = 0;
      let rise = 0;
      for (let k = 0; k < span * span && wet <= 0.01 * span * span; k++) {
        const i = (row + Math.floor(k / span)) * side + column + (k % span);
        wet += layers.elevation[i] <= 0 ? Number.POSITIVE_INFINITY : Math.sign(layers.lake[i]);
        rise +=
          Math.hypot(layers.elevation[i + 1] - layers.elevation[i], layers.elevation[i + side] - layers.elevation[i]) /
          cellSize;
      }
      if (wet <= 0.01 * span * span && rise / (span * span) > 0.14)
        found.push({ x: origin + column * cellSize, z: origin + row * cellSize });
    }
  }
  return Array.from(
    { length: Math.min(count, found.length) },
    (_, k) => found[Math.floor(((k + 0.5) * found.length) / Math.min(count, found.length))],
  );
}

/** A world of narrow lands may have no room for the usual window. */
const widestWindow = (world: World, spacing: number, count: number): number =>
  [WINDOW, 256].find((window) => hillyWindows(world, spacing, count, window).length === count) ?? 192;

/** The medians of the landform statistics over hilly windows. */
export async function landStats(world: World, spacing: number, count: number): Promise<LandformStats> {
  const all: LandformStats[] = [];
  const window = widestWindow(world, spacing, count);
  for (const corner of hillyWindows(world, spacing, count, window))
    all.push(landformStats(await world.sampleHeights({ ...corner, spacing, count: window }), spacing));
  const names = Object.keys(all[0]) as (keyof LandformStats)[];
  return Object.fromEntries(
    names.map((name) => [name, median(all.map((stats) => stats[name]).filter(Number.isFinite))]),
  ) as LandformStats;
}

/** The statistics that lie outside the range of real land. */
export function misses(stats: LandformStats, spacing: number): string[] {
  const ranges: Partial<Record<keyof LandformStats, [number, number]>> = {
    ponded: [0, 2],
    valleys: [0.85, 1.7],
    smoothness: [1, 1.6],
    gridBias: [0, 0.06],
    slope99: [0, 57],
    ...(spacing >= 8 && { concavity: [0.12, 0.5] }),
  };
  return Object.entries(ranges).flatMap(([name, [low, high]]) => {
    const value = stats[name as keyof LandformStats];
    return value >= low && value <= high ? [] : [`${name} ${value.toFixed(3)} at ${spacing} m`];
  });
}

/** The shares of the world that are land and, of that, gentler than 15°, and the highest peak, all at 32 m. */
export async function worldStats(world: World): Promise<{ land: number; gentle: number; peak: number }> {
  const heights = await world.sampleHeights({
    x: -world.size / 2,
    z: -world.size / 2,
    spacing: 32,
    count: world.size / 32,
  });
  const slopes = slopesOf(heights, 32);
  return {
    land: slopes.length / heights.length,
    gentle: slopes.filter((slope) => slope < 15).length / slopes.length,
    peak: heights.reduce((most, height) => Math.max(most, height), 0),
  };
}

/** The medians of the texture statistics over hilly windows. */
export async function landTexture(
  world: World,
  spacing: number,
  count: number,
): Promise<{ focus: number; grain: number }> {
  const all = [];
  for (const corner of hillyWindows(world, spacing, count))
    all.push(textureStats(await world.sampleHeights({ ...corner, spacing, count: TEXTURE_WINDOW })));
  return { focus: median(all.map(({ focus }) => focus)), grain: median(all.map(({ grain }) => grain)) };
}

/** The texture statistics that fall short of real land's. */
export function textureMisses({ focus, grain }: { focus: number; grain: number }, spacing: number): string[] {
  return [
    ...(spacing <= 8 && !(grain >= (spacing > 2 ? 0.37 : 0.43)) ? [`grain ${grain.toFixed(3)} at ${spacing} m`] : []),
    ...(spacing <= 2 && !(focus >= 7.4) ? [`focus ${focus.toFixed(2)} at ${spacing} m`] : []),
  ];
}
