import { RIFT } from "../../geology/contexts.js";
import { xOf, zOf } from "../../math/grid.js";
import { hashUnit } from "../../math/hash.js";
import { bell, length2 } from "../../math/portable.js";
import type { Random } from "../../math/random.js";
import { scaleOf } from "../settings.js";
import type { CoarseWorld } from "../world.js";
import type { Drainage } from "./stream-power.js";

/** Lengths and areas here are the default world's. */
const BASIN_SPACING = 8000;
const LEAST_CATCHMENT = 9e6;

/**
 * Erosion run to its steady state leaves no hollows. Real ones come from ground that sank, or that ice dug,
 * after the valleys were cut, so stretches of valley are lowered here: they flood as branching lakes.
 */
export function sinkBasins({ map, settings }: CoarseWorld, { receivers, area }: Drainage, random: Random): void {
  const { elevation, context } = map.layers;
  const { horizontal, vertical } = scaleOf(settings.size);
  const { resolution: side, cellSize } = map;
  const leastCells = (LEAST_CATCHMENT * horizontal * horizontal) / (cellSize * cellSize);
  const key = random.int32();
  const sites: { cell: number; rank: number }[] = [];
  for (let cell = 0; cell < elevation.length; cell++) {
    const slope = (elevation[cell] - elevation[receivers[cell]]) / cellSize;
    if (area[cell] < leastCells || elevation[cell] < 28 * vertical || slope > 0.05) continue;
    // Ranked by place, not by cell, so that a preview at a lower resolution picks much the same valleys.
    const luck = hashUnit(
      key,
      Math.floor(xOf(map, cell) / horizontal / 2000),
      Math.floor(zOf(map, cell) / horizontal / 2000),
    );
    sites.push({ cell, rank: luck - (context[cell] === RIFT ? 0.35 : 0) });
  }
  sites.sort((a, b) => a.rank - b.rank || a.cell - b.cell);

  const sunk: [number, number][] = [];
  for (const { cell, rank } of sites) {
    const [x, z] = [xOf(map, cell), zOf(map, cell)];
    if (rank > 0.35 || sunk.some(([atX, atZ]) => length2(atX - x, atZ - z) < BASIN_SPACING * horizontal)) continue;
    sunk.push([x, z]);
    const radius = random.range(1300, 2300) * (context[cell] === RIFT ? 1.4 : 1) * horizontal;
    const fall = elevation[cell] - elevation[receivers[cell]];
    const depth = random.range(22, 40) * vertical + (1.25 * radius * fall) / cellSize;
    const reach = Math.floor(radius / cellSize);
    for (let dz = -reach; dz <= reach; dz++) {
      for (let dx = -reach; dx <= reach; dx++) {
        const i = cell + dz * side + dx;
        if (elevation[i] > 0)
          elevation[i] = Math.max(
            elevation[i] - depth * bell((length2(dx, dz) * cellSize) / radius),
            0.15 * elevation[i],
          );
      }
    }
  }
}
