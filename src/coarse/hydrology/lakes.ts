import type { Flooded } from "../../math/drainage.js";
import { neighbourOffsets, xOf, zOf } from "../../math/grid.js";
import type { CoarseMap } from "../map.js";
import type { Lake } from "../world.js";

/** A hollow shallower than this share of a cell's width silts up. */
const MIN_DEPTH = 0.03;
/** Cells kept between lakes, and from the sea, so that each shore belongs to one water level. */
const CLEARANCE = 4;
const MAX_LAKES = 4000;

/** Each connected patch of flooded cells, largest first. */
function hollows(elevation: Float32Array, filled: Float32Array, side: number): number[][] {
  const offsets = neighbourOffsets(side);
  const seen = new Uint8Array(elevation.length);
  const found: number[][] = [];
  for (let start = 0; start < seen.length; start++) {
    if (seen[start] || filled[start] <= elevation[start]) continue;
    const cells = [start];
    seen[start] = 1;
    for (let k = 0; k < cells.length; k++) {
      for (const offset of offsets) {
        const next = cells[k] + offset;
        if (seen[next] || filled[next] <= elevation[next]) continue;
        seen[next] = 1;
        cells.push(next);
      }
    }
    found.push(cells);
  }
  return found.sort((a, b) => b.length - a.length || a[0] - b[0]);
}

/** The largest body that is everywhere two cells wide. Finer levels would break a narrower arm into a string of ponds. */
function openWater(cells: number[], side: number): number[] {
  const flooded = new Set(cells);
  const square = [0, 1, side, side + 1];
  const corners = new Set(cells.filter((cell) => square.every((offset) => flooded.has(cell + offset))));
  const offsets = neighbourOffsets(side);
  let largest: number[] = [];
  for (const start of corners) {
    const body = [start];
    corners.delete(start);
    for (const corner of body)
      for (const offset of offsets) if (corners.delete(corner + offset)) body.push(corner + offset);
    if (body.length > largest.length) largest = body;
  }
  return [...new Set(largest.flatMap((corner) => square.map((offset) => corner + offset)))];
}

/** Makes lakes of the larger hollows and fills the rest with sediment. Writes the layer lake. */
export function findLakes(
  map: CoarseMap,
  sea: Uint8Array,
  { filled, cameFrom }: Flooded,
  minCells: number,
  ice: Uint8Array,
): Lake[] {
  const { elevation, lake, sediment } = map.layers;
  const { resolution: side, cellSize } = map;
  const isCrowded = (cell: number): boolean => {
    for (let dz = -CLEARANCE; dz <= CLEARANCE; dz++) {
      for (let dx = -CLEARANCE; dx <= CLEARANCE; dx++)
        if (sea[cell + dz * side + dx] || lake[cell + dz * side + dx]) return true;
    }
    return false;
  };
  const silt = (cell: number): void => {
    sediment[cell] += filled[cell] - elevation[cell];
    elevation[cell] = filled[cell];
  };
  const lakes: Lake[] = [];
  lake.fill(0);
  for (const hollow of hollows(elevation, filled, side)) {
    const level = filled[hollow[0]];
    const cells =
      hollow.length < minCells || ice[hollow[0]] > 20
        ? []
        : openWater(
            hollow.filter((cell) => !isCrowded(cell)),
            side,
          );
    const deepest = cells.reduce((best, cell) => (elevation[cell] < elevation[best] ? cell : best), cells[0]);
    if (cells.length >= minCells && level - elevation[deepest] >= MIN_DEPTH * cellSize && lakes.length < MAX_LAKES) {
      for (const cell of cells) lake[cell] = lakes.length + 1;
      let outlet = deepest;
      for (let cell = deepest; filled[cell] === level && cameFrom[cell] !== cell; cell = cameFrom[cell]) {
        if (lake[cell] === lakes.length + 1) outlet = cameFrom[cell];
      }
      lakes.push({
        level,
        area: cells.length * cellSize * cellSize,
        center: { x: xOf(map, deepest), z: zOf(map, deepest) },
        depth: level - elevation[deepest],
        outlet: { x: xOf(map, outlet), z: zOf(map, outlet) },
      });
    }
    for (const cell of hollow) if (!lake[cell]) silt(cell);
  }
  return lakes;
}
