import type { Ground } from "../ground/ground.js";
import { tileOf } from "../ground/tiles.js";
import type { Box } from "../ground/area.js";
import { BLOCK, blockOf } from "../math/blocks.js";
import { holesIn, isOpenCell } from "../ground/markings.js";
import { clamp, cosTurns, length2, sinTurns } from "../math/portable.js";
import type { ScatterObject } from "./scatter.js";
import { solidOf, solidsOn, WIDEST_SOLID } from "./solids.js";

/** A square of ground for `sampleMesh`. It is given by its south-west corner, and not by its middle. */
export interface MeshArea {
  /** The x of the corner with the least x and z, in metres. */
  x: number;
  /** The z of that corner, in metres. */
  z: number;
  /** The length of a side in metres, above 0 and up to 1,024. */
  size: number;
  /**
   * Whether to add the trunks and boulders that reach into the square, in the shapes of their colliders. The default is
   * false.
   */
  scatter?: boolean;
}

/** Triangles in world coordinates, as `sampleMesh` gives them. */
export interface Triangles {
  /** The x, y and z of each vertex, in metres. */
  positions: Float32Array;
  /**
   * The indices of three vertices a, b and c for each triangle. (b − a) × (c − a) points out of the ground, as Recast
   * expects.
   */
  indices: Uint32Array;
}

const SOLID_SIDES = 12;
/**
 * The latitudes of a solid's rings of vertices, in turns, from the bottom up. Negative ones belong to the lower end of
 * its axis.
 */
const SOLID_RINGS = [-0.25, -0.12, -1e-6, 0, 0.08, 0.16, 0.25];

/**
 * Adds the triangles of a grid of vertices that starts at index `first`. Its cells are split along the same diagonal as
 * the ground's.
 */
function addGrid(
  indices: number[],
  first: number,
  columns: number,
  rows: number,
  isOpen?: (column: number, row: number) => boolean,
): void {
  for (let row = 0; row < rows - 1; row++) {
    for (let column = 0, i = first + row * columns; column < columns - 1; column++, i++)
      if (!isOpen?.(column, row)) indices.push(i, i + columns, i + 1, i + 1, i + columns, i + columns + 1);
  }
}

function addSolid(positions: number[], indices: number[], object: ScatterObject): void {
  const { radius, bottom, top } = solidOf(object);
  const { x, y, z } = object.position;
  addGrid(indices, positions.length / 3, SOLID_SIDES + 1, SOLID_RINGS.length);
  for (const ring of SOLID_RINGS) {
    const out = radius * cosTurns(ring);
    const up = radius * sinTurns(ring) + (ring < 0 ? bottom : top);
    for (let side = 0; side <= SOLID_SIDES; side++)
      positions.push(x + out * cosTurns(side / SOLID_SIDES), y + up, z + out * sinTurns(side / SOLID_SIDES));
  }
}

/** Adds the facets of the caves and carvings in a box of cells. Returns the cells that they open, numbered row by row. */
function addVolumes(
  positions: number[],
  indices: number[],
  ground: Ground,
  { minX, minZ, maxX, maxZ }: Box,
): Set<number> {
  const { volumes } = ground;
  const opened = new Set<number>();
  for (let blockZ = blockOf(minZ); blockZ <= blockOf(maxZ - 1); blockZ++) {
    for (let blockX = blockOf(minX); blockX <= blockOf(maxX - 1); blockX++) {
      const x = Math.max(blockX * BLOCK, minX);
      const z = Math.max(blockZ * BLOCK, minZ);
      if (!volumes.mayBeInTile(tileOf(x), tileOf(z))) continue;
      const wide = Math.min((blockX + 1) * BLOCK, maxX) - x + 1;
      const long = Math.min((blockZ + 1) * BLOCK, maxZ) - z + 1;
      for (let row = z; row < z + long - 1; row++)
        for (let column = x; column < x + wide - 1; column++)
          if (ground.isOverOpening(column, row)) opened.add((row - minZ) * (maxX - minX) + column - minX);
      for (const level of volumes.levelsOf(blockX, blockZ)) {
        const corner = [x, level * BLOCK, z];
        const facets = volumes.facetsIn({ x, y: corner[1], z, wide, high: BLOCK + 1, long });
        indices.push(...facets.indices.map((index) => index + positions.length / 3));
        positions.push(...facets.positions.map((metres, k) => metres + corner[k % 3]));
      }
    }
  }
  return opened;
}

/** The ground's own triangles: all of each 1 m cell that the square touches, at every depth. */
export function sampleMesh(ground: Ground, { x, z, size, scatter }: MeshArea): Triangles {
  const column = Math.floor(x);
  const row = Math.floor(z);
  const columns = Math.ceil(x + size) - column + 1;
  const rows = Math.ceil(z + size) - row + 1;
  const side = Math.max(columns, rows);
  const region = { level: 0, column, row, side };
  const { height } = ground.window(region, ["height"]);
  const positions: number[] = [];
  const indices: number[] = [];
  for (let j = 0; j < rows; j++)
    for (let i = 0; i < columns; i++) positions.push(column + i, height[j * side + i], row + j);
  const holes = holesIn(ground.built.features, region);
  const opened = addVolumes(positions, indices, ground, {
    minX: column,
    minZ: row,
    maxX: column + columns - 1,
    maxZ: row + rows - 1,
  });
  const isOpen = (i: number, j: number): boolean =>
    opened.has(j * (columns - 1) + i) || (holes !== null && isOpenCell(holes, j * side + i, side));
  addGrid(indices, 0, columns, rows, isOpen);
  for (let tileZ = tileOf(z - WIDEST_SOLID); scatter && tileZ <= tileOf(z + size + WIDEST_SOLID); tileZ++) {
    for (let tileX = tileOf(x - WIDEST_SOLID); tileX <= tileOf(x + size + WIDEST_SOLID); tileX++) {
      for (const object of solidsOn(ground, tileX, tileZ)) {
        const { x: east, z: north } = object.position;
        if (length2(east - clamp(east, x, x + size), north - clamp(north, z, z + size)) < solidOf(object).radius)
          addSolid(positions, indices, object);
      }
    }
  }
  return { positions: new Float32Array(positions), indices: new Uint32Array(indices) };
}
