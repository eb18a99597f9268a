import type { Ground } from "../../ground/ground.js";
import { isOpenCell } from "../../ground/markings.js";
import { TILE_CELLS, TILE_SIDE } from "../../ground/tiles.js";
import { BLOCK, boxOfBlock, type SampleBox } from "../../math/blocks.js";
import { crossOf, type Isosurface, marchCubes } from "../../math/marching-cubes.js";
import { normalized, type Vector } from "../../math/vector.js";
import { addDripstone } from "./dripstone.js";
import { type ChunkBorder, borderOf } from "./border.js";
import { StackCache, type StackMeshes } from "./stack-cache.js";
import { mergeMeshes, type WallMesh, WallBuilder, type WallPoint } from "./walls.js";

/** The caves and carvings of a chunk at level 0. Its meshes have their origin at the chunk's corner. */
export interface ChunkVolume extends ChunkBorder {
  /** 1 for each sample whose cells these meshes replace, or null if there is none. */
  openings: Uint8Array | null;
  /** What is left of the land's own surface in those cells. */
  land: WallMesh | null;
  walls: WallMesh | null;
  /** Stalactites and stalagmites. They are too thin for the lattice, and have no collider. */
  dripstone: WallMesh | null;
}

interface Builders {
  land: WallBuilder;
  walls: WallBuilder;
  dripstone: WallBuilder;
  light: StackMeshes["light"];
}

/** A floor is drawn as land if it is within `offset` metres of the land, and its normal's y is above `up`. */
const LIKE_LAND = { offset: 0.35, up: 0.6 };

const isInner = (along: number): boolean => along >= 1 && along <= BLOCK;

const cross = new Float64Array(3);

/** Vertex normals, not normalized: the sum of the normals of the triangles around each vertex, weighted by area. */
function normalsOf(facets: Isosurface): Float64Array {
  const sums = new Float64Array(facets.positions.length);
  for (let first = 0; first < facets.indices.length; first += 3) {
    crossOf(facets, first, cross);
    for (let k = 0; k < 9; k++) sums[3 * facets.indices[first + Math.floor(k / 3)] + (k % 3)] += cross[k % 3];
  }
  return sums;
}

/** A block is read with a margin, so that its neighbours find the same normals on the faces that they share. */
function addBlock(ground: Ground, { land, walls, dripstone, light }: Builders, box: SampleBox): void {
  const { volumes } = ground;
  const values = volumes.read(box);
  const facets = marchCubes(values, box);
  if (facets.indices.length === 0) return;
  const { wide } = box;
  const layer = wide * wide;
  const heights = volumes.heightsOver(box);
  const uncarved = volumes.carvings.stacks.size > 0 ? volumes.read(box, "uncarved") : values;
  const normals = normalsOf(facets);
  const coordinatesOf = (sample: number): number[] => [
    sample % wide,
    Math.floor(sample / layer),
    Math.floor((sample % layer) / wide),
  ];
  const isInBlock = (sample: number): boolean =>
    isInner(sample % wide) && isInner(Math.floor(sample / layer)) && isInner(Math.floor((sample % layer) / wide));
  const points: WallPoint[] = [];
  const pointOf = (vertex: number): WallPoint => {
    if (points[vertex]) return points[vertex];
    const from = facets.edges[vertex] >> 2;
    const ends = [from, from + [1, layer, wide][facets.edges[vertex] & 3]];
    const [x, y, z] = [box.x, box.y, box.z].map((corner, axis) => corner + facets.positions[3 * vertex + axis]);
    const [airX, airY, airZ] = coordinatesOf(values[ends[0]] > 0 ? ends[0] : ends[1]);
    const normal = normalized(normals[3 * vertex], normals[3 * vertex + 1] + 1e-9, normals[3 * vertex + 2]);
    const isLand =
      ends.every((end) => values[end] === box.y + Math.floor(end / layer) - heights[end % layer]) ||
      (normal.y > LIKE_LAND.up && Math.abs(y - ground.landAt(x, z)) < LIKE_LAND.offset);
    const sky = ground.daylight.atSample(box.x + airX, box.y + airY, box.z + airZ);
    light.push(box.x + airX, box.y + airY, box.z + airZ, sky);
    const point = { x, y, z, normal, sky, isLand, isNatural: ends.every((end) => values[end] === uncarved[end]) };
    if (point.isNatural && !point.isLand && isInBlock(from)) addDripstone(ground, dripstone, point);
    return (points[vertex] = point);
  };
  facets.cubes.forEach((cube, triangle) => {
    if (!isInBlock(cube)) return;
    const [x, y, z] = coordinatesOf(cube);
    if (volumes.isLand(box.x + x, box.y + y, box.z + z)) return;
    const [a, b, c] = [0, 1, 2].map((k) => pointOf(facets.indices[3 * triangle + k]));
    // Along the edge of an opening both are drawn, and the wall fades out over the land.
    if (a.isLand || b.isLand || c.isLand) land.addTriangle(a, b, c);
    if (!a.isLand || !b.isLand || !c.isLand) walls.addTriangle(a, b, c);
  });
}

/**
 * Where an open cell meets the height field, marching cubes splits the straight edge at every whole metre of height.
 * Degenerate triangles stitch these T-junctions, or rounding would leave pinholes.
 */
function stitchSeam(
  land: WallBuilder,
  heights: Float32Array,
  openings: Uint8Array,
  left: number,
  bottom: number,
): void {
  const point = (x: number, y: number, z: number): WallPoint => ({
    x,
    y,
    z,
    normal: UP,
    sky: 1,
    isLand: true,
    isNatural: true,
  });
  for (let corner = 0; corner < TILE_SIDE * TILE_CELLS; corner++) {
    if (corner % TILE_SIDE === TILE_CELLS || !isOpenCell(openings, corner, TILE_SIDE)) continue;
    for (const [first, step] of [
      [0, 1],
      [0, TILE_SIDE],
      [1, TILE_SIDE],
      [TILE_SIDE, 1],
    ]) {
      const from = corner + first;
      const to = corner + first + step;
      if (openings[from] || openings[to]) continue;
      const at = (share: number, y: number): WallPoint =>
        point(
          left + (from % TILE_SIDE) + (step === 1 ? share : 0),
          y,
          bottom + Math.floor(from / TILE_SIDE) + (step === 1 ? 0 : share),
        );
      const [low, high] =
        heights[from] < heights[to]
          ? [at(0, heights[from]), at(1, heights[to])]
          : [at(1, heights[to]), at(0, heights[from])];
      let upper = high;
      for (let y = Math.floor(high.y); y > low.y; y--) {
        const lower = at((y - heights[from]) / (heights[to] - heights[from]), y);
        land.addTriangle(low, lower, upper);
        land.addTriangle(low, upper, lower);
        upper = lower;
      }
    }
  }
}

const UP: Vector = { x: 0, y: 1, z: 0 };

function buildStack(ground: Ground, blockX: number, blockZ: number, left: number, bottom: number): StackMeshes {
  const [land, walls, dripstone] = [0, 1, 2].map(() => new WallBuilder(ground, left, bottom));
  const light: number[] = [];
  for (const level of ground.volumes.levelsOf(blockX, blockZ))
    addBlock(ground, { land, walls, dripstone, light }, boxOfBlock(blockX, level, blockZ, 1));
  return { meshes: [land.finish(), walls.finish(), dripstone.finish()], light };
}

/** Returns null for a chunk that is only a height field. */
export function buildVolume(ground: Ground, tileX: number, tileZ: number): ChunkVolume | null {
  const { volumes } = ground;
  if (!volumes.mayBeInTile(tileX, tileZ)) return null;
  const left = tileX * TILE_CELLS;
  const bottom = tileZ * TILE_CELLS;
  const cache = volumes.wasCarved(tileX, tileZ) ? StackCache.of(ground) : null;
  const stacks: StackMeshes[] = [];
  for (let z = bottom / BLOCK; z < (bottom + TILE_CELLS) / BLOCK; z++) {
    for (let x = left / BLOCK; x < (left + TILE_CELLS) / BLOCK; x++) {
      const make = (): StackMeshes => buildStack(ground, x, z, left, bottom);
      stacks.push(cache ? cache.get(x, z, make) : make());
    }
  }
  const openings = ground.tileOpenings(tileX, tileZ)?.slice() ?? null;
  const seam = new WallBuilder(ground, left, bottom);
  if (openings) stitchSeam(seam, ground.tileHeights(tileX, tileZ), openings, left, bottom);
  const [land, walls, dripstone] = [0, 1, 2].map((k) => stacks.map((stack) => stack.meshes[k]));
  const meshes = {
    land: mergeMeshes([...land, seam.finish()]),
    walls: mergeMeshes(walls),
    dripstone: mergeMeshes(dripstone),
  };
  return openings || meshes.walls ? { openings, ...meshes, ...borderOf(ground, tileX, tileZ) } : null;
}
