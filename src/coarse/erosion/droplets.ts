import { maximum, neighbourOffsets } from "../../math/grid.js";
import { hashUnit } from "../../math/hash.js";
import { length2, pow } from "../../math/portable.js";
import type { DropletSettings } from "./settings.js";

/** Samples a side of the map for which the settings are given. */
const REFERENCE_SIDE = 512;
const MIN_WATER = 0.001;
/** The slope whose pull is weighed against a droplet's heading as its inertia says. Steeper ones pull harder. */
const HEADING_SLOPE = 0.1;
/** Metres above the sea that droplets leave the land. */
const LOWEST_LAND = 0.3;

interface Brush {
  offsets: Int32Array;
  /** They sum to one. */
  weights: Float64Array;
}

function makeBrush(radius: number, side: number): Brush {
  const cells: [offset: number, weight: number][] = [];
  const reach = Math.ceil(radius);
  for (let dz = -reach; dz <= reach; dz++) {
    for (let dx = -reach; dx <= reach; dx++)
      if (length2(dx, dz) < radius) cells.push([dz * side + dx, radius - length2(dx, dz)]);
  }
  const total = cells.reduce((sum, [, weight]) => sum + weight, 0);
  return {
    offsets: Int32Array.from(cells, ([offset]) => offset),
    weights: Float64Array.from(cells, ([, weight]) => weight / total),
  };
}

/** Takes up to `amount` from the land around a cell, and returns what it got. */
function wear(heights: Float32Array, { offsets, weights }: Brush, cell: number, amount: number): number {
  let taken = 0;
  for (let k = 0; k < offsets.length; k++) {
    const i = cell + offsets[k];
    const before = heights[i];
    if (!(before > LOWEST_LAND)) continue;
    heights[i] = Math.max(before - amount * weights[k], LOWEST_LAND);
    taken += before - heights[i];
  }
  return taken;
}

/**
 * Lets droplets fall on the land and run downhill. What they still carry when they reach the sea is added to
 * `delivered` at that cell, so the sum of `heights` and `delivered` stays as it was.
 */
export function rainDroplets(
  heights: Float32Array,
  delivered: Float32Array,
  cellSize: number,
  settings: DropletSettings,
  key: number,
): void {
  const side = Math.sqrt(heights.length);
  const { inertia, capacity, erosionRate, depositionRate } = settings;
  const fineness = side / REFERENCE_SIDE;
  const count = settings.droplets * fineness * fineness;
  const lifetime = Math.ceil(settings.lifetime * fineness);
  const waterKept = pow(1 - settings.evaporationRate, 1 / fineness);
  const brush = makeBrush(Math.max(settings.radius * Math.min(fineness, 1), 1.2), side);
  // A fall from the summit gives the same speed in a world of any height.
  const gravity = settings.gravity / Math.max(maximum(heights), 1);
  const minFall = settings.minSlope * cellSize;
  const headingFall = HEADING_SLOPE * cellSize;

  const lay = (cell: number, u: number, v: number, amount: number): void => {
    for (let corner = 0; corner < 4; corner++) {
      const i = cell + (corner & 1) + (corner >> 1) * side;
      (heights[i] > 0 ? heights : delivered)[i] += amount * (corner & 1 ? u : 1 - u) * (corner >> 1 ? v : 1 - v);
    }
  };
  const heightAt = (cell: number, u: number, v: number): number =>
    (heights[cell] * (1 - u) + heights[cell + 1] * u) * (1 - v) +
    (heights[cell + side] * (1 - u) + heights[cell + side + 1] * u) * v;

  for (let droplet = 0; droplet < count; droplet++) {
    let x = 1 + hashUnit(key, droplet, 0) * (side - 3);
    let z = 1 + hashUnit(key, droplet, 1) * (side - 3);
    let headingX = 0;
    let headingZ = 0;
    let speed = 1;
    let water = 1;
    let load = 0;
    for (let step = 0; step < lifetime && water > MIN_WATER; step++) {
      const cell = (z | 0) * side + (x | 0);
      const u = x - (x | 0);
      const v = z - (z | 0);
      const here = heightAt(cell, u, v);
      if (here <= 0) break;
      headingX = headingX * inertia - ((heightAt(cell, 1, v) - heightAt(cell, 0, v)) / headingFall) * (1 - inertia);
      headingZ = headingZ * inertia - ((heightAt(cell, u, 1) - heightAt(cell, u, 0)) / headingFall) * (1 - inertia);
      const length = length2(headingX, headingZ);
      headingX /= length;
      headingZ /= length;
      const nextX = x + headingX;
      const nextZ = z + headingZ;
      // Level ground gives no heading, which also ends here.
      if (!(nextX >= 1 && nextZ >= 1 && nextX < side - 2 && nextZ < side - 2)) break;
      x = nextX;
      z = nextZ;
      const fall = here - Math.max(heightAt((z | 0) * side + (x | 0), x - (x | 0), z - (z | 0)), 0);
      const room = Math.max(fall, minFall) * speed * water * capacity - load;
      if (fall < 0 || room < 0) {
        const laid = fall < 0 ? Math.min(-fall, load) : -room * depositionRate;
        lay(cell, u, v, laid);
        load -= laid;
      } else {
        const nearest = cell + (u > 0.5 ? 1 : 0) + (v > 0.5 ? side : 0);
        load += wear(heights, brush, nearest, Math.min(room * erosionRate, fall));
      }
      speed = Math.sqrt(Math.max(speed * speed + fall * gravity, 0));
      water *= waterKept;
    }
    const last = (z | 0) * side + (x | 0);
    // Spread out, because a load dropped on one spot would stand as a pimple.
    for (let k = 0; k < brush.offsets.length && load > 0; k++) {
      const i = heights[last + brush.offsets[k]] === undefined ? last : last + brush.offsets[k];
      (heights[i] > 0 && heights[last] > 0 ? heights : delivered)[i] += load * brush.weights[k];
    }
  }
}

/** Each round, land that stands too steeply over its lowest neighbour sheds half the excess onto it. */
export function collapseSlopes(
  heights: Float32Array,
  delivered: Float32Array,
  cellSize: number,
  { talusSlope, collapseRounds }: DropletSettings,
): void {
  const side = Math.sqrt(heights.length);
  const offsets = neighbourOffsets(side);
  for (let round = 0; round < collapseRounds; round++) {
    const before = heights.map((height) => Math.max(height, 0));
    for (let i = side + 1; i < heights.length - side - 1; i++) {
      let most = 0;
      let below = i;
      for (let k = 0; k < 8 && before[i] > 0; k++) {
        const excess = before[i] - before[i + offsets[k]] - talusSlope * cellSize * (k & 1 ? Math.SQRT2 : 1);
        if (excess <= most) continue;
        most = excess;
        below = i + offsets[k];
      }
      if (below === i) continue;
      heights[i] -= most / 2;
      (before[below] > 0 ? heights : delivered)[below] += most / 2;
    }
  }
}
