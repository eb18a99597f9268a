// AssemblyScript. Coasts and fields of sand; sculpting/ and landforms/coast.ts bind them.
import { Bytes, Floats, floats, Shorts } from "../../math/kernels/arrays.as";
import { blur, spreadDistances } from "../../math/kernels/raster.as";
import { length2, lerp, smoothstep } from "../../math/kernels/scalars.as";
import { Grid, hillsOf, noiseOf } from "./grid.as";

/** Metres, in the default world. */
const HIGHEST_CLIFF = 55.0;
/** Metres, from trough to crest. */
const HIGHEST_DUNE = 16.0;
/** The ground's bounds leave room for dunes of no more than this share of a cell. */
const CELL_SHARE = 0.125;

/** Finds each cell's distance in cells from the sea, and the height of the land around it. */
export function surveyCoasts(inland: Floats, hills: Floats, elevation: Floats, grid: Grid): void {
  const far = 2 * grid.resolution;
  for (let i = 0, count = inland.length; i < count; i++) if (elevation[i] > 0) inland[i] = far;
  spreadDistances(inland);
  hills.copyFrom(hillsOf(elevation, 500 * (grid.horizontal / grid.cellSize)));
}

/** Waves plane away what is low, where `wanted` says so. */
export function cutSeaCliffs(elevation: Floats, seaCliff: Bytes, wanted: Floats, hills: Floats, grid: Grid): void {
  const vertical = grid.vertical;
  const shares = blur(wanted, max(250 * (grid.horizontal / grid.cellSize), 1));
  for (let i = 0, count = shares.length; i < count; i++) {
    if (shares[i] <= 0.25) continue;
    const share = smoothstep(0.25, 0.6, shares[i]);
    const cliff = min(min(22 * vertical + 0.5 * hills[i], HIGHEST_CLIFF * vertical), 255) * share;
    seaCliff[i] = <i32>Math.round(cliff);
    const up = elevation[i] / cliff;
    if (up <= 0 || up >= 1.6) continue;
    elevation[i] = lerp(elevation[i], up < 0.4 ? -2 * vertical : cliff * lerp(0.85, 1.6, (up - 0.4) / 1.2), share);
  }
}

/** `wet` starts as 1 along the rivers. */
export function gatherSand(dunes: Bytes, wet: Floats, elevation: Floats, lake: Shorts, rainfall: Floats, temperature: Floats, grid: Grid, key: i32): void {
  const side = grid.side;
  const count = dunes.length;
  const patches = noiseOf(key, 30 * grid.cellSize);
  const suited = floats(count);
  for (let i = 0; i < count; i++) {
    if (elevation[i] <= 0 || lake[i] > 0) wet[i] = 1;
    if (wet[i] > 0 || temperature[i] < 10) continue;
    const humidity = rainfall[i] / (330 + 26 * temperature[i]);
    if (humidity > 0.4 || i < side || i >= count - side) continue;
    patches.sample(grid.placeOf(i % side), grid.placeOf(i / side));
    const slope = length2(elevation[i + 1] - elevation[i - 1], elevation[i + side] - elevation[i - side]) / (2 * grid.cellSize);
    suited[i] = smoothstep(0.36, 0.24, humidity + 0.1 * patches.a) * smoothstep(0.15, 0.07, slope);
  }
  blur(suited, 2);
  blur(wet, 1);
  const highest = min(HIGHEST_DUNE, CELL_SHARE * grid.cellSize);
  for (let i = 0; i < count; i++) dunes[i] = wet[i] > 0.001 ? 0 : <i32>Math.round(highest * smoothstep(0.4, 0.8, suited[i]));
}

/** Lowers the land and the shallows by `depth`, times each cell's share of it. */
export function sinkCoasts(elevation: Floats, shares: Floats, depth: f64, grid: Grid): void {
  const deepest = -150 * grid.vertical;
  for (let i = 0, count = elevation.length; i < count; i++) elevation[i] -= depth * shares[i] * smoothstep(deepest, 0, elevation[i]);
}

/** Takes the outermost samples down to `floor`. */
export function sinkRim(elevation: Floats, floor: f64, rimCells: f64): void {
  const side = elevation.side;
  for (let row = 0, i = 0; row < side; row++) {
    for (let column = 0; column < side; column++, i++) {
      const inward = <f64>min(min(column, row), side - 1 - max(column, row));
      if (inward < rimCells) elevation[i] += (floor - elevation[i]) * smoothstep(rimCells, 1, inward);
    }
  }
}
