import type { Color, GemName } from "../../geology/ores.js";
import type { Ground } from "../../ground/ground.js";
import { TILE_CELLS } from "../../ground/tiles.js";
import { clamp } from "../../math/portable.js";
import type { Vector } from "../../math/vector.js";
import { FRESH_CUT, INTRUSION_STEP, WALL, WALL_FLOATS } from "../layout.js";
import { calciteAt } from "./dripstone.js";

/** `WALL_FLOATS` for each vertex. Its triangles are wound as the chunk's are. */
export interface WallMesh {
  vertices: Float32Array;
  indices: Uint32Array;
  minY: number;
  maxY: number;
}

/** A vertex, in world space. */
export interface WallPoint extends Vector {
  normal: Vector;
  /** The daylight, as `skyAt` gives it. */
  sky: number;
  /** Whether it lies on the land's surface. */
  isLand: boolean;
  /** Whether no carving or fill has moved it. */
  isNatural: boolean;
}

// biome-ignore format: a table
const GEM_COLORS: Partial<Record<GemName, Color>> = {
  diamond: [225, 240, 250], emerald: [20, 190, 110], ruby: [215, 20, 60], sapphire: [30, 80, 225], jade: [90, 180, 120], lapis: [35, 60, 190],
  amethyst: [150, 80, 220], garnet: [150, 20, 45], onyx: [26, 24, 30], opal: [150, 225, 220], topaz: [245, 170, 60],
};
/** Rock and ore are sampled this many metres behind a wall. */
const SAMPLE_DEPTH = 0.15;
/** How strongly the lowest grade of ore shows, where the highest is 1. */
const MIN_ORE_STRENGTH = 0.45;
/** This many metres above or below the bottom of the soil, a wall is all soil or all rock. */
const SOIL_RANGE = 4;

/** Collects triangles, and gives each vertex the rock and the ore that lie there. */
export class WallBuilder {
  private readonly vertices: number[] = [];
  private readonly indices: number[] = [];
  private readonly vertexIndices = new Map<WallPoint, number>();
  private readonly ground: Ground;
  private readonly left: number;
  private readonly bottom: number;

  constructor(ground: Ground, left: number, bottom: number) {
    this.ground = ground;
    this.left = left;
    this.bottom = bottom;
  }

  /** (b − a) × (c − a) points into the air. */
  addTriangle(a: WallPoint, b: WallPoint, c: WallPoint): void {
    const { vertices } = this;
    const corners = [a, c, b].map((point) => this.vertexIndices.get(point) ?? this.addVertex(point));
    const units = corners.map((corner) => vertices[corner * WALL_FLOATS + WALL.unit]);
    // Rock ids cannot be interpolated, so a triangle across a contact takes one rock at all three corners.
    const source = corners[units[1] === units[2] ? 1 : 0] * WALL_FLOATS;
    for (const corner of corners) {
      const isAlike = vertices[corner * WALL_FLOATS + WALL.unit] === vertices[source + WALL.unit];
      this.indices.push(isAlike ? corner : vertices.length / WALL_FLOATS);
      if (isAlike) continue;
      const copy = vertices.slice(corner * WALL_FLOATS, (corner + 1) * WALL_FLOATS);
      for (const field of [WALL.unit, WALL.depth]) copy[field] = vertices[source + field];
      vertices.push(...copy);
    }
  }

  /** A vertex of pure calcite, for `addFace`. */
  addCalcite(x: number, y: number, z: number, normal: Vector, sky: number): number {
    const east = x - this.left;
    const north = z - this.bottom;
    this.vertices.push(
      east,
      y,
      north,
      normal.x,
      normal.y,
      normal.z,
      east / TILE_CELLS,
      north / TILE_CELLS,
      sky,
      SOIL_RANGE,
    );
    return this.vertices.push(0, 0, 1, 0, 0, 0, 0, 0) / WALL_FLOATS - 1;
  }

  addFace(a: number, b: number, c: number): void {
    this.indices.push(a, c, b);
  }

  finish(): WallMesh | null {
    if (this.indices.length === 0) return null;
    const vertices = new Float32Array(this.vertices);
    let minY = vertices[1];
    let maxY = vertices[1];
    for (let k = 1; k < vertices.length; k += WALL_FLOATS)
      [minY, maxY] = [Math.min(minY, vertices[k]), Math.max(maxY, vertices[k])];
    return { vertices, indices: new Uint32Array(this.indices), minY, maxY };
  }

  private addVertex(point: WallPoint): number {
    const { ground } = this;
    const { strata, deposits, tables } = ground.generator;
    const { normal, sky, isLand, isNatural } = point;
    const x = point.x - SAMPLE_DEPTH * normal.x;
    const y = point.y - SAMPLE_DEPTH * normal.y;
    const z = point.z - SAMPLE_DEPTH * normal.z;
    const body = deposits.bodyAt(x, y, z);
    const grade = MIN_ORE_STRENGTH + (1 - MIN_ORE_STRENGTH) * deposits.grade;
    const strength = body && ground.isUntouched(x, y, z) ? grade : 0;
    const color = body ? ((body.gem && GEM_COLORS[body.gem]) ?? tables.ores[body.ore].color) : [0, 0, 0];
    const calcite = isNatural && !isLand && strength === 0 ? calciteAt(ground, point) : 0;
    const under = ground.landAt(point.x, point.z) - point.y;
    // A fill over the land is bare rock.
    const underSoil =
      under < -0.5 ? SOIL_RANGE : clamp(under - ground.soilAt(point.x, point.z), -SOIL_RANGE, SOIL_RANGE);
    const rock = strata.sample(x, y, z);
    const east = point.x - this.left;
    const north = point.z - this.bottom;
    this.vertexIndices.set(point, this.vertices.length / WALL_FLOATS);
    this.vertices.push(
      east,
      point.y,
      north,
      normal.x,
      normal.y,
      normal.z,
      east / TILE_CELLS,
      north / TILE_CELLS,
      isLand ? 2 : sky,
      underSoil,
    );
    this.vertices.push(
      strata.depth,
      strata.context + (strata.intruded ? INTRUSION_STEP * (rock + 1) : 0),
      calcite,
      body?.gem ? strength : 0,
    );
    this.vertices.push(...color.map((byte) => (byte / 255) * strength), strength || (isNatural ? 0 : FRESH_CUT));
    return this.vertices.length / WALL_FLOATS - 1;
  }
}

/** One new mesh of several. */
export function mergeMeshes(meshes: readonly (WallMesh | null)[]): WallMesh | null {
  const parts = meshes.filter((mesh) => mesh !== null);
  if (parts.length === 0) return null;
  const vertices = new Float32Array(parts.reduce((sum, part) => sum + part.vertices.length, 0));
  const indices = new Uint32Array(parts.reduce((sum, part) => sum + part.indices.length, 0));
  let floats = 0;
  let corners = 0;
  for (const part of parts) {
    vertices.set(part.vertices, floats);
    for (const index of part.indices) indices[corners++] = index + floats / WALL_FLOATS;
    floats += part.vertices.length;
  }
  return {
    vertices,
    indices,
    minY: Math.min(...parts.map(({ minY }) => minY)),
    maxY: Math.max(...parts.map(({ maxY }) => maxY)),
  };
}
