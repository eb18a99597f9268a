import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createWorld, type HeightmapLandform, type World, type WorldOptions } from "terrane";
import { readHeightmap } from "terrane/maps";
import { NEWEST_GENERATOR } from "../../src/generators/versions.js";
import { bilinear, nearestIndex } from "../../src/math/grid.js";
import { flood } from "./landform-stats.js";
import { sharedFolder } from "./reference-data.js";

export function heightmapOf(
  columns: number,
  rows: number,
  heightAt: (u: number, v: number) => number,
): HeightmapLandform {
  const heights = new Float32Array(columns * rows).map((_, i) =>
    heightAt((i % columns) / (columns - 1), Math.floor(i / columns) / (rows - 1)),
  );
  return { type: "heightmap", heights, columns, rows };
}

/** Hills of up to about 400 m that differ with `phase`, on ground that rises to the east. */
export function paintedHills(columns: number, rows: number, phase = 0): HeightmapLandform {
  return heightmapOf(
    columns,
    rows,
    (u, v) =>
      120 + 200 * u + 70 * Math.sin(9 * u + phase) * Math.cos(7 * v + 2 * phase) + 20 * Math.sin(23 * v + 11 * u),
  );
}

export interface Survey {
  name: string;
  file: string;
  size: number;
  cellSize: number;
  min: number;
  max: number;
}

export function realSurveys(): Survey[] {
  return JSON.parse(readFileSync(join(sharedFolder, "data/dems/index.json"), "utf8"));
}

const THINNING = 4;

/** A world from every fourth sample of a real survey, and all of its samples, south first. */
export async function thinnedWorld(
  survey: Survey,
  options: WorldOptions = {},
): Promise<{ world: World; full: Float32Array }> {
  const full = readHeightmap(readFileSync(join(sharedFolder, "data/dems", survey.file))).landform.heights;
  const side = Math.floor((survey.size - 1) / THINNING) + 1;
  const heights = new Float32Array(side * side).map(
    (_, i) => full[THINNING * (Math.floor(i / side) * survey.size + (i % side))],
  );
  const size = (side - 1) * THINNING * survey.cellSize;
  return {
    full,
    world: await createWorld({
      generator: NEWEST_GENERATOR,
      workers: 0,
      ...options,
      size,
      landform: { type: "heightmap", heights, columns: side, rows: side },
    }),
  };
}

/** Per cent of a window, lakes apart, that lies under closed hollows. */
function pondedIn(world: World, heights: Float32Array, corner: { x: number; z: number }, spacing: number): number {
  const side = Math.sqrt(heights.length);
  const { filled } = flood(heights, side);
  let ponded = 0;
  let dry = 0;
  for (let i = 0; i < heights.length; i++) {
    if (
      world.map.layers.lake[
        nearestIndex(world.map, corner.x + (i % side) * spacing, corner.z + Math.floor(i / side) * spacing)
      ]
    )
      continue;
    dry++;
    if (filled[i] - heights[i] > 0.01 * spacing) ponded++;
  }
  return (100 * ponded) / dry;
}

/** Per cent: the RMS departure from the full survey as a share of its relief, and the ponding of all of it and of 2 m ground. */
export async function compareWithSurvey(
  survey: Survey,
  options: WorldOptions = {},
): Promise<{ departure: number; ponded: number; pondedAt2m: number; lakes: number }> {
  const { world, full } = await thinnedWorld(survey, options);
  const spacing = 2 ** Math.floor(Math.log2(survey.cellSize));
  const origin = -Math.floor(world.size / 2 / spacing) * spacing;
  const grid = { origin, cellSize: spacing, resolution: 1 - (2 * origin) / spacing };
  const heights = await world.sampleHeights({ x: origin, z: origin, spacing, count: grid.resolution });
  let squares = 0;
  let count = 0;
  for (let i = 0; i < full.length; i++) {
    const [x, z] = [i % survey.size, Math.floor(i / survey.size)].map((k) => k * survey.cellSize - world.size / 2);
    if (Math.max(Math.abs(x), Math.abs(z)) > -origin) continue;
    squares += (bilinear(grid, heights, x, z) - full[i]) ** 2;
    count++;
  }
  const fine = [];
  for (const corner of [-0.3, 0, 0.25].map((share) => ({
    x: 2 * Math.round((share * world.size) / 2),
    z: 2 * Math.round((share * world.size) / 4),
  })))
    fine.push(pondedIn(world, await world.sampleHeights({ ...corner, spacing: 2, count: 384 }), corner, 2));
  const result = {
    departure: (100 * Math.sqrt(squares / count)) / (survey.max - survey.min),
    ponded: pondedIn(world, heights, { x: origin, z: origin }, spacing),
    pondedAt2m: Math.max(...fine),
    lakes: world.lakes.length,
  };
  world.dispose();
  return result;
}
