import { POINT_DEPTH, POINT_STRIDE, POINT_WIDTH, POINT_X, POINT_Y, POINT_Z } from "../../coarse/world.js";
import type { Site } from "../../detail/cover-site.js";
import { RIVER, type WaterWindow } from "../../detail/water.js";
import { clamp, length2 } from "../../math/portable.js";
import type { Ground } from "../ground.js";
import { RIVER_SPILL } from "../surface.js";
import { WATER_FLOATS } from "./layout.js";

export interface WaterMesh {
  vertices: Float32Array;
  indices: Uint16Array;
  minY: number;
  maxY: number;
}

/** From this level up a river may be narrower than a cell, and is drawn as a ribbon along its line. */
const FIRST_RIBBON_LEVEL = 2;
/** Metres of water through which nothing shows, so that one quad can stand for many cells. */
const OPAQUE_DEPTH = 40;
/** A river narrower than this share of a cell would be thinner than a pixel. */
const THINNEST_RIBBON = 1 / 24;
/** Cells by which a ribbon is drawn nearer the eye, so that coarse ground does not swallow it. */
const RIBBON_LIFT = 0.9;

class Builder {
  readonly vertices: number[] = [];
  readonly indices: number[] = [];

  vertex(...floats: number[]): number {
    return this.vertices.push(...floats) / WATER_FLOATS - 1;
  }

  /** Split as the ground is, so that depth reaches zero just where the two meet. */
  quad(southWest: number, southEast: number, northWest: number, northEast: number): void {
    this.indices.push(southWest, southEast, northWest, southEast, northEast, northWest);
  }
}

function addSheet(builder: Builder, site: Site, water: WaterWindow): void {
  const { side, cell } = site;
  const { height } = site.ground;
  const { level } = water;
  const numbers = site.memory.floats(side * side).fill(-1);
  const vertexAt = (column: number, row: number): number => {
    const i = site.index(column, row);
    if (numbers[i] >= 0) return numbers[i];
    let y = level[i];
    // Beyond the water's reach the surface runs on level from beside it, and fades out.
    for (let k = 0; k < 9 && water.kind[i] === 0; k++)
      y = Math.max(y, level[i + (k % 3) - 1 + (Math.floor(k / 3) - 1) * side]);
    const depth = water.kind[i] === 0 ? -Math.abs(y - height[i]) - 0.05 : y - height[i];
    numbers[i] = builder.vertex(column * cell, y, row * cell, depth, water.flowX[i], water.flowZ[i], 0);
    return numbers[i];
  };
  const addBlock = (column: number, row: number, span: number): void => {
    let least = Number.POSITIVE_INFINITY;
    let most = Number.NEGATIVE_INFINITY;
    for (let z = row; z <= row + span; z++) {
      for (let i = site.index(column, z), end = i + span; i <= end; i++) {
        least = Math.min(least, level[i] - height[i]);
        most = Math.max(most, level[i] - height[i]);
      }
    }
    if (most <= 0) return;
    const [east, north] = [column + span, row + span];
    if (span === 1 || least > OPAQUE_DEPTH)
      builder.quad(vertexAt(column, row), vertexAt(east, row), vertexAt(column, north), vertexAt(east, north));
    else for (let k = 0; k < 4; k++) addBlock(column + ((k & 1) * span) / 2, row + ((k >> 1) * span) / 2, span / 2);
  };
  addBlock(0, 0, site.cells);
}

function addRibbons(builder: Builder, ground: Ground, site: Site): void {
  const { points, courses } = ground.generator.coarse.rivers;
  const { left, bottom, cell } = site;
  const size = site.cells * cell;
  const value = (point: number, field: number): number => points[point * POINT_STRIDE + field];
  const stride = Math.max(cell >> 5, 1);
  for (const { first, count } of courses) {
    const last = first + count - 1;
    const addRung = (point: number): number => {
      const [before, after] = [Math.max(point - stride, first), Math.min(point + stride, last)];
      const [dx, dz] = [POINT_X, POINT_Z].map((field) => value(after, field) - value(before, field));
      const length = length2(dx, dz) || 1;
      const depth = value(point, POINT_DEPTH);
      const fall = Math.max(value(before, POINT_Y) - value(after, POINT_Y), 0) / length;
      const pace = Math.min(0.3 + 12 * Math.sqrt(fall * depth), 4) / length;
      const [x, z] = [value(point, POINT_X), value(point, POINT_Z)];
      const under = site.heightAt(clamp(x, left, left + size), clamp(z, bottom, bottom + size));
      const y = value(point, POINT_Y);
      const lift = RIBBON_LIFT * cell + 2 * clamp(under - y, 0, cell);
      const [start] = [-1, 0, 1].map((across) => {
        const out = (across * value(point, POINT_WIDTH) * 0.55) / length;
        return builder.vertex(
          x - left - dz * out,
          y,
          z - bottom + dx * out,
          across ? 0 : 2 * depth + 1,
          dx * pace,
          dz * pace,
          lift,
        );
      });
      return start;
    };
    let rung = -1;
    for (let point = first; point < last; point += stride) {
      const x = value(point, POINT_X) - left;
      const z = value(point, POINT_Z) - bottom;
      if (x < 0 || z < 0 || x >= size || z >= size || value(point, POINT_WIDTH) < THINNEST_RIBBON * cell) {
        rung = -1;
        continue;
      }
      const from = rung < 0 ? addRung(point) : rung;
      rung = addRung(Math.min(point + stride, last));
      for (let k = 0; k < 2; k++) builder.quad(from + k, from + k + 1, rung + k, rung + k + 1);
    }
  }
}

/** The sea, lakes and rivers of a chunk, or null if it is dry. */
export function buildWaterMesh(ground: Ground, site: Site): WaterMesh | null {
  const { left, bottom, cell, side } = site;
  const hasRibbons = site.level >= FIRST_RIBBON_LEVEL;
  // A reach far inside the banks finds no river, which leaves the sea and the lakes.
  const reach = hasRibbons ? -1e6 : RIVER_SPILL;
  const water = site.water.kind.includes(RIVER)
    ? ground.generator.water(left - cell, bottom - cell, cell, side, reach, site.memory)
    : site.water;
  const builder = new Builder();
  if (water.kind.some((kind) => kind > 0)) addSheet(builder, site, water);
  if (hasRibbons) addRibbons(builder, ground, site);
  if (builder.indices.length === 0) return null;
  const vertices = Float32Array.from(builder.vertices);
  let [minY, maxY] = [vertices[1], vertices[1]];
  for (let k = 1; k < vertices.length; k += WATER_FLOATS) {
    minY = Math.min(minY, vertices[k]);
    maxY = Math.max(maxY, vertices[k]);
  }
  return { vertices, indices: Uint16Array.from(builder.indices), minY, maxY };
}
