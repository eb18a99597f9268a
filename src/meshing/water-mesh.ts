import { riverSpeed } from "../coarse/physical.js";
import {
  POINT_DEPTH,
  POINT_STRIDE,
  POINT_WIDTH,
  POINT_X,
  POINT_Y,
  POINT_Z,
  type RiverCourse,
  type RiverNetwork,
} from "../coarse/world.js";
import { RIVER, type WaterWindow } from "../detail/water.js";
import type { Site } from "../ecology/site.js";
import { type Box, overlap, squareOf } from "../ground/area.js";
import type { Ground } from "../ground/ground.js";
import { POOL_SHORE, type Station } from "../geology/caves/plan.js";
import { tileOf } from "../ground/tiles.js";
import { holdsWater } from "../queries/caves.js";
import { clamp, cosTurns, length2, sinTurns } from "../math/portable.js";
import { RIVER_SPILL } from "../queries/surface.js";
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
/** A river narrower than this fraction of a cell would be thinner than a pixel. */
const MIN_RIBBON_WIDTH = 1 / 24;
/** A ribbon is moved this many cells towards the camera, so that coarse ground does not hide it. */
const RIBBON_DEPTH_BIAS = 0.9;
/** No two consecutive points of a river are farther apart than this, in metres. */
const MAX_SEGMENT_LENGTH = 150;
const POOL_SIDES = 16;

/**
 * The steps are methods, not closures, because a JavaScript engine drops a closure's compiled code with the closure.
 */
class WaterMeshBuilder {
  readonly vertices: number[] = [];
  readonly indices: number[] = [];
  private readonly site: Site;
  private readonly water: WaterWindow;
  /** By sample: the index of its vertex plus 1, or 0 if it has none yet. */
  private readonly vertexIndices: Float32Array;

  constructor(site: Site, water: WaterWindow) {
    this.site = site;
    this.water = water;
    this.vertexIndices = site.memory.floats(site.side * site.side);
  }

  private get vertexCount(): number {
    return this.vertices.length / WATER_FLOATS;
  }

  /** Uses the same diagonal as the ground, so that the depth reaches zero exactly where the two meet. */
  private quad(southWest: number, southEast: number, northWest: number, northEast: number): void {
    this.indices.push(southWest, southEast, northWest, southEast, northEast, northWest);
  }

  private vertexAt(column: number, row: number): number {
    const { site, vertexIndices } = this;
    const i = site.index(column, row);
    if (vertexIndices[i] > 0) return vertexIndices[i] - 1;
    const { level, kind, flowX, flowZ } = this.water;
    let y = level[i];
    // Beyond the water's edge, the surface continues at the level of its neighbours and fades out.
    for (let k = 0; k < 9 && kind[i] === 0; k++)
      y = Math.max(y, level[i + (k % 3) - 1 + (Math.floor(k / 3) - 1) * site.side]);
    const depth = y - site.ground.height[i];
    const shown = kind[i] === 0 ? -Math.abs(depth) - 0.05 : depth;
    this.vertices.push(column * site.cell, y, row * site.cell, shown, flowX[i], flowZ[i], 0);
    vertexIndices[i] = this.vertexCount;
    return vertexIndices[i] - 1;
  }

  /** Adds the water over a square of cells. */
  addBlock(column: number, row: number, span: number): void {
    const { height } = this.site.ground;
    const { level } = this.water;
    let min = Number.POSITIVE_INFINITY;
    let max = Number.NEGATIVE_INFINITY;
    for (let z = row; z <= row + span; z++) {
      for (let i = this.site.index(column, z), end = i + span; i <= end; i++) {
        min = Math.min(min, level[i] - height[i]);
        max = Math.max(max, level[i] - height[i]);
      }
    }
    if (max <= 0) return;
    const east = column + span;
    const north = row + span;
    if (span === 1 || min > OPAQUE_DEPTH)
      this.quad(
        this.vertexAt(column, row),
        this.vertexAt(east, row),
        this.vertexAt(column, north),
        this.vertexAt(east, north),
      );
    else
      for (let k = 0; k < 4; k++)
        this.addBlock(column + (k & 1) * (span >> 1), row + (k >> 1) * (span >> 1), span >> 1);
  }

  /** Adds three vertices across a river, and returns the first. The points `before` and `after` give its direction. */
  private addCrossSection(points: Float32Array, before: number, point: number, after: number): number {
    const { site } = this;
    const { left, bottom, cell } = site;
    const size = site.cells * cell;
    const k = point * POINT_STRIDE;
    const dx = points[after * POINT_STRIDE + POINT_X] - points[before * POINT_STRIDE + POINT_X];
    const dz = points[after * POINT_STRIDE + POINT_Z] - points[before * POINT_STRIDE + POINT_Z];
    const drop = points[before * POINT_STRIDE + POINT_Y] - points[after * POINT_STRIDE + POINT_Y];
    const length = length2(dx, dz) || 1;
    const depth = points[k + POINT_DEPTH];
    const flowScale = riverSpeed(Math.max(drop, 0) / length, depth) / length;
    const x = points[k + POINT_X] - left;
    const y = points[k + POINT_Y];
    const z = points[k + POINT_Z] - bottom;
    const under = site.heightAt(left + clamp(x, 0, size), bottom + clamp(z, 0, size));
    const depthBias = RIBBON_DEPTH_BIAS * cell + 2 * clamp(under - y, 0, cell);
    for (let across = -1; across <= 1; across++) {
      const out = (across * points[k + POINT_WIDTH] * 0.55) / length;
      this.vertices.push(
        x - dz * out,
        y,
        z + dx * out,
        across ? 0 : 2 * depth + 1,
        dx * flowScale,
        dz * flowScale,
        depthBias,
      );
    }
    return this.vertexCount - 3;
  }

  /** Adds a cave pool as concentric rings. The outermost lies inside the rock. */
  addPool({ x, y, z, radius, height }: Station, sky: number): void {
    const first = this.vertexCount;
    for (const out of [0, radius / 2, radius, radius + POOL_SHORE]) {
      const depth = Math.max(height * (1 - (out * out) / (radius * radius)), 0.15);
      for (let side = 0; side <= POOL_SIDES; side++) {
        const east = x + out * cosTurns(side / POOL_SIDES);
        const north = z + out * sinTurns(side / POOL_SIDES);
        this.vertices.push(east - this.site.left, y, north - this.site.bottom, depth, 0, 0, sky - 1);
        const at = this.vertexCount - 1;
        if (side > 0 && at - first > POOL_SIDES) this.quad(at - POOL_SIDES - 2, at - 1, at - POOL_SIDES - 1, at);
      }
    }
  }

  addRibbon(points: Float32Array, { first, count, isOxbow }: RiverCourse): void {
    const { left, bottom, cell, cells } = this.site;
    const stride = Math.max(cell >> 5, 1);
    const last = first + count - 1;
    const widest = points[last * POINT_STRIDE + POINT_WIDTH];
    if (!isOxbow && widest < MIN_RIBBON_WIDTH * cell) return;
    for (let point = first, section = -1; point < last; point += stride) {
      const x = points[point * POINT_STRIDE + POINT_X] - left;
      const z = points[point * POINT_STRIDE + POINT_Z] - bottom;
      const isOutside = x < 0 || z < 0 || x >= cells * cell || z >= cells * cell;
      if (isOutside || points[point * POINT_STRIDE + POINT_WIDTH] < MIN_RIBBON_WIDTH * cell) {
        section = -1;
        const distance = Math.max(-x, -z, x - cells * cell, z - cells * cell);
        if (distance > 0) point += stride * Math.floor(distance / (stride * MAX_SEGMENT_LENGTH));
        continue;
      }
      const next = Math.min(point + stride, last);
      const from = section < 0 ? this.addCrossSection(points, Math.max(point - stride, first), point, next) : section;
      section = this.addCrossSection(points, Math.max(next - stride, first), next, Math.min(next + stride, last));
      for (let k = 0; k < 2; k++) this.quad(from + k, from + k + 1, section + k, section + k + 1);
    }
  }
}

const courseBoxes = new WeakMap<RiverNetwork, Box[]>();

function boxAroundCourse(points: Float32Array, { first, count }: RiverCourse): Box {
  const box = squareOf({ x: points[first * POINT_STRIDE + POINT_X], z: points[first * POINT_STRIDE + POINT_Z] }, 0);
  for (let k = first * POINT_STRIDE; k < (first + count) * POINT_STRIDE; k += POINT_STRIDE) {
    box.minX = Math.min(box.minX, points[k + POINT_X]);
    box.minZ = Math.min(box.minZ, points[k + POINT_Z]);
    box.maxX = Math.max(box.maxX, points[k + POINT_X]);
    box.maxZ = Math.max(box.maxZ, points[k + POINT_Z]);
  }
  return box;
}

/** A box around each course, found once for each world. */
function boxesOf(rivers: RiverNetwork): Box[] {
  const boxes = courseBoxes.get(rivers) ?? rivers.courses.map((course) => boxAroundCourse(rivers.points, course));
  courseBoxes.set(rivers, boxes);
  return boxes;
}

/** The cave pools whose centres lie in a chunk at level 0. */
function poolsIn(ground: Ground, left: number, bottom: number): Station[] {
  const pools = ground.generator.caves.planAt(left, bottom)?.pools ?? [];
  return pools.filter(
    (pool) => tileOf(pool.x) === tileOf(left) && tileOf(pool.z) === tileOf(bottom) && holdsWater(ground, pool),
  );
}

/** The sea, lakes, rivers and pools of a chunk, or null if it is dry. */
export function buildWaterMesh(ground: Ground, site: Site): WaterMesh | null {
  const { left, bottom, cell, side } = site;
  const hasRibbons = site.level >= FIRST_RIBBON_LEVEL;
  // A large negative reach excludes rivers, which leaves the sea and the lakes.
  const reach = hasRibbons ? -1e6 : RIVER_SPILL;
  const water = site.water.kind.includes(RIVER)
    ? ground.water(left - cell, bottom - cell, cell, side, reach, site.memory)
    : site.water;
  const builder = new WaterMeshBuilder(site, water);
  const { points, courses } = ground.generator.coarse.rivers;
  builder.addBlock(0, 0, site.cells);
  const square = squareOf({ x: left, z: bottom }, site.cells * cell);
  const boxes = hasRibbons ? boxesOf(ground.generator.coarse.rivers) : [];
  for (let k = 0; k < boxes.length; k++) if (overlap(boxes[k], square, 1)) builder.addRibbon(points, courses[k]);
  for (const pool of site.level === 0 ? poolsIn(ground, left, bottom) : [])
    builder.addPool(pool, ground.daylight.at(pool.x, pool.y, pool.z));
  if (builder.indices.length === 0) return null;
  const vertices = new Float32Array(builder.vertices);
  let minY = vertices[1];
  let maxY = vertices[1];
  for (let k = 1; k < vertices.length; k += WATER_FLOATS) {
    minY = Math.min(minY, vertices[k]);
    maxY = Math.max(maxY, vertices[k]);
  }
  return { vertices, indices: new Uint16Array(builder.indices), minY, maxY };
}
