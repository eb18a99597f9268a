import { RIFT } from "../../geology/contexts.js";
import { cellsAbove, xOf, zOf } from "../../math/grid.js";
import { hashUnit, Noise4 } from "../../math/hash.js";
import { bell, length2 } from "../../math/portable.js";
import type { Random } from "../../math/random.js";
import type { CoarseMap } from "../map.js";
import { scaleOf } from "../settings.js";
import type { CoarseWorld } from "../world.js";
import type { Drainage } from "./stream-power.js";

// Lengths and areas here are the default world's.
const BASIN_SPACING = 8000;
const MIN_CATCHMENT = 9e6;
const BASIN_CHANCE = 0.35;
/** The share of the land around a river's mouth that may drown, which keeps the sea's share of the world as it was asked for. */
const DROWNED_SHARE = 0.13;

interface Site {
  cell: number;
  rank: number;
  atMouth: boolean;
}

function rankSites({ map, settings }: CoarseWorld, { receivers, area }: Drainage, key: number): Site[] {
  const { elevation, context } = map.layers;
  const { horizontal, vertical } = scaleOf(settings.size);
  const minCells = (MIN_CATCHMENT * horizontal * horizontal) / (map.cellSize * map.cellSize);
  const sites: Site[] = [];
  for (const cell of cellsAbove(area, minCells / 2)) {
    if (area[cell] < minCells || elevation[cell] <= 0) continue;
    const atMouth = elevation[receivers[cell]] <= 0;
    const slope = (elevation[cell] - elevation[receivers[cell]]) / map.cellSize;
    if (!atMouth && (elevation[cell] < 28 * vertical || slope > 0.05)) continue;
    // Ranked by place, not by cell, so that a preview at a lower resolution picks much the same valleys.
    const roll = hashUnit(
      key,
      Math.floor(xOf(map, cell) / horizontal / 2000),
      Math.floor(zOf(map, cell) / horizontal / 2000),
    );
    sites.push({ cell, atMouth, rank: roll - (context[cell] === RIFT || atMouth ? 0.35 : 0) });
  }
  return sites.filter(({ rank }) => rank < BASIN_CHANCE).sort((a, b) => a.rank - b.rank || a.cell - b.cell);
}

/** The ground around a cell, each sample with its share of a ragged bowl's depth. */
function bowlAround(
  map: CoarseMap,
  centre: number,
  radius: number,
  outline: Noise4,
): { cells: number[]; shares: number[] } {
  const { resolution: side, cellSize } = map;
  const reach = Math.floor((1.4 * radius) / cellSize);
  const column = centre % side;
  const row = Math.floor(centre / side);
  const cells: number[] = [];
  const shares: number[] = [];
  for (let z = Math.max(row - reach, 1); z <= Math.min(row + reach, side - 2); z++) {
    for (let x = Math.max(column - reach, 1); x <= Math.min(column + reach, side - 2); x++) {
      outline.sample(x * cellSize, z * cellSize);
      const share = bell(
        length2(
          ((x - column) * cellSize) / radius + 0.4 * outline.a,
          ((z - row) * cellSize) / radius + 0.4 * outline.b,
        ),
      );
      if (share <= 0) continue;
      cells.push(z * side + x);
      shares.push(share * (1 + 0.35 * outline.c));
    }
  }
  return { cells, shares };
}

function sinkEstuary(elevation: Float32Array, cells: number[], shares: number[], deepest: number): void {
  const depths = cells.map((i, k) => elevation[i] / shares[k]).filter((metres) => metres > 0);
  const depth = Math.min(new Float64Array(depths).sort()[Math.floor(DROWNED_SHARE * depths.length)] ?? 0, deepest);
  for (let k = 0; k < cells.length; k++) elevation[cells[k]] -= depth * shares[k];
}

function sinkLake(elevation: Float32Array, cells: number[], shares: number[], depth: number): void {
  for (let k = 0; k < cells.length; k++) {
    const height = elevation[cells[k]];
    if (height > 0) elevation[cells[k]] *= Math.max(1 - (depth * shares[k]) / Math.max(height, 1.3 * depth), 0.05);
  }
}

/**
 * Erosion run to its steady state leaves no hollows. Real ones come from ground that sank, or that ice dug,
 * after the valleys were cut, so stretches of valley are lowered here: they flood as branching lakes and estuaries.
 */
export function sinkBasins(world: CoarseWorld, drainage: Drainage, random: Random): void {
  const { map } = world;
  const { elevation, context } = map.layers;
  const { horizontal, vertical } = scaleOf(world.settings.size);
  const outline = new Noise4(random.int32(), 1300 * horizontal);
  const sunk: [number, number][] = [];
  for (const { cell, atMouth } of rankSites(world, drainage, random.int32())) {
    const x = xOf(map, cell);
    const z = zOf(map, cell);
    if (sunk.some(([atX, atZ]) => length2(atX - x, atZ - z) < BASIN_SPACING * horizontal)) continue;
    sunk.push([x, z]);
    const radius = random.range(1600, 2800) * (context[cell] === RIFT || atMouth ? 1.4 : 1) * horizontal;
    const { cells, shares } = bowlAround(map, cell, radius, outline);
    const gradient = (elevation[cell] - elevation[drainage.receivers[cell]]) / map.cellSize;
    if (atMouth) sinkEstuary(elevation, cells, shares, 140 * vertical);
    else sinkLake(elevation, cells, shares, random.range(28, 55) * vertical + 1.7 * radius * gradient);
  }
}
