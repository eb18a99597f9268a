import { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import { type ChunkData, isOpenCell, BORDER_SAMPLES, SKIRT_DEPTH, TILE_CELLS, TILE_SIDE } from "../../src/adapter.js";
import { placeMesh } from "../common/meshes.js";
import type { SceneContext } from "../common/scene-context.js";
import type { TerrainMesh } from "../common/terrain-mesh.js";
import { SharedGrid } from "./shared-grid.js";

const GRID_VERTICES = TILE_SIDE * TILE_SIDE;
const SKIRT_VERTICES = 4 * TILE_CELLS;
const VERTICES = GRID_VERTICES + SKIRT_VERTICES;
/** The bytes of the positions and normals. They are on the GPU, and also in memory for picking and morphing. */
export const CHUNK_MESH_BYTES = VERTICES * 2 * 16;
/** The bytes of the two sets of heights between which a loaded chunk morphs. */
export const CHUNK_SHAPE_BYTES = 2 * 4 * GRID_VERTICES;
/** A skirt hangs by `SKIRT_DEPTH` plus this fraction of the chunk's size. */
const SKIRT_SHARE = 0.1;

/**
 * Joins every `step`th sample, and then the skirt. Each cell is split from south-east to north-west, as in Havok's
 * height field and in `heightAt`.
 */
function makeIndices(step: number): Uint16Array {
  const indices: number[] = [];
  const north = step * TILE_SIDE;
  for (let row = 0; row < TILE_CELLS; row += step)
    for (let corner = row * TILE_SIDE; corner < row * TILE_SIDE + TILE_CELLS; corner += step)
      indices.push(corner, corner + step, corner + north, corner + step, corner + north + step, corner + north);
  for (let k = 0; k < SKIRT_VERTICES; k += step) {
    const after = (k + step) % SKIRT_VERTICES;
    indices.push(BORDER_SAMPLES[after], BORDER_SAMPLES[k], GRID_VERTICES + k);
    indices.push(BORDER_SAMPLES[after], GRID_VERTICES + k, GRID_VERTICES + after);
  }
  return Uint16Array.from(indices);
}

const WHOLE = makeIndices(1);
const THINNED = makeIndices(2);

/** Makes the triangles of open cells degenerate, and also the skirt under them. */
function withHoles(holes: Uint8Array): Uint16Array {
  const indices = WHOLE.slice();
  const cells = TILE_CELLS * TILE_CELLS;
  for (let cell = 0; cell < cells; cell++)
    if (isOpenCell(holes, cell + Math.floor(cell / TILE_CELLS), TILE_SIDE)) indices.fill(0, 6 * cell, 6 * cell + 6);
  for (let k = 0; k < SKIRT_VERTICES; k++)
    if (holes[BORDER_SAMPLES[k]] || holes[BORDER_SAMPLES[(k + 1) % SKIRT_VERTICES]])
      indices.fill(0, 6 * (cells + k), 6 * (cells + k + 1));
  return indices;
}

function makeUvs(): Float32Array {
  const uvs = new Float32Array(2 * VERTICES);
  for (let vertex = 0; vertex < VERTICES; vertex++) {
    const sample = vertex < GRID_VERTICES ? vertex : BORDER_SAMPLES[vertex - GRID_VERTICES];
    uvs[2 * vertex] = (sample % TILE_SIDE) / TILE_CELLS;
    uvs[2 * vertex + 1] = Math.floor(sample / TILE_SIDE) / TILE_CELLS;
  }
  return uvs;
}

/**
 * A grid with a skirt that hides cracks. Morphing rewrites its heights on the CPU, not in a shader, so that it works
 * with any material, and in shadow maps and picking.
 */
export class ChunkMesh {
  readonly mesh: TerrainMesh;
  private readonly positions = new Float32Array(3 * VERTICES);
  private readonly normals = new Int8Array(4 * VERTICES);
  private readonly positionBuffer: VertexBuffer;
  private readonly normalBuffer: VertexBuffer;
  private readonly grid: SharedGrid;
  private readonly context: SceneContext;
  /** The holes that it has now, those that it has while it morphs, and those of its final shape. */
  private holes: Record<"current" | "morphing" | "open", Uint8Array | null> = {
    current: null,
    morphing: null,
    open: null,
  };
  /** The shared indices that it is drawn with, or the holes that its own were made from. */
  private drawnWith: Uint16Array | Uint8Array | null = null;
  private skirtFloors: Float32Array | undefined;
  private heights: Float32Array = new Float32Array(0);
  private parentHeights = this.heights;
  /** The side of the last chunk that it held, in metres. */
  size = 0;

  constructor(context: SceneContext, grid: SharedGrid) {
    const engine = context.scene.getEngine();
    const mesh = context.createMesh("terrane");
    this.mesh = mesh;
    this.grid = grid;
    this.context = context;
    this.positionBuffer = new VertexBuffer(engine, this.positions, VertexBuffer.PositionKind, {
      updatable: true,
      size: 3,
    });
    const asBytes = { updatable: true, size: 3, stride: 4, useBytes: true, type: VertexBuffer.BYTE, normalized: true };
    this.normalBuffer = new VertexBuffer(engine, this.normals, VertexBuffer.NormalKind, asBytes);
    // Claim one vertex until the indices are set, so that Babylon does not read them all to compute bounds.
    mesh.setVerticesBuffer(this.positionBuffer, true, 1);
    mesh.setVerticesBuffer(this.normalBuffer);
    grid.attachUvs(mesh);
    this.updateIndices();
    mesh.stopsRays = true;
    mesh.isPickable = true;
    mesh.checkCollisions = context.options.checkCollisions;
    mesh.setEnabled(false);
  }

  get triangles(): number {
    return (this.drawnWith === THINNED ? THINNED : WHOLE).length / 3;
  }

  load(chunk: ChunkData, morph: number): void {
    const { mesh, positions, normals } = this;
    const { uvs } = this.grid;
    const size = TILE_CELLS << chunk.level;
    for (let vertex = 0; vertex < VERTICES && size !== this.size; vertex++) {
      positions[3 * vertex] = uvs[2 * vertex] * size;
      positions[3 * vertex + 2] = uvs[2 * vertex + 1] * size;
    }
    this.size = size;
    normals.set(chunk.normals);
    const words = new Uint32Array(normals.buffer);
    for (let k = 0; k < SKIRT_VERTICES; k++) words[GRID_VERTICES + k] = words[BORDER_SAMPLES[k]];
    this.normalBuffer.update(normals);
    const { holes, volume } = chunk;
    this.holes.morphing = holes;
    this.holes.open = volume?.openings?.map((isOpen, i) => isOpen | (holes?.[i] ?? 0)) ?? holes;
    this.skirtFloors = volume?.skirtFloors;
    this.heights = chunk.heights;
    this.parentHeights = chunk.parentHeights;
    this.morph(morph);

    mesh.name = `terrane ${chunk.level}/${chunk.x}/${chunk.z}`;
    // The bounds leave out the skirt: wherever it shows, the ground beside it is in view too.
    placeMesh(mesh, chunk.x * size, chunk.z * size, size, 0, chunk.minY - 1, chunk.maxY + 1);
  }

  /** From the parent's shape at 0 to the chunk's own at 1. */
  morph(t: number): void {
    const { positions, heights, parentHeights } = this;
    const rest = 1 - t * t * (3 - 2 * t);
    for (let i = 0; i < GRID_VERTICES; i++) positions[3 * i + 1] = heights[i] + (parentHeights[i] - heights[i]) * rest;
    const drop = SKIRT_DEPTH + SKIRT_SHARE * this.size;
    const floors = t === 1 ? this.skirtFloors : undefined;
    for (let k = 0; k < SKIRT_VERTICES; k++) {
      const skirtBottom = positions[3 * BORDER_SAMPLES[k] + 1] - drop;
      positions[3 * (GRID_VERTICES + k) + 1] = floors ? Math.max(skirtBottom, floors[k]) : skirtBottom;
    }
    this.holes.current = t === 1 ? this.holes.open : this.holes.morphing;
    this.updateIndices();
    this.positionBuffer.update(positions);
    // Picking and Babylon's collisions each keep their own copy of the vertices.
    this.mesh._resetPointsArrayCache();
    this.mesh.subMeshes[0]._lastColliderWorldVertices = null;
  }

  /** Follows its holes and the quality's limits. */
  updateIndices(): void {
    const { mesh } = this;
    const holes = this.holes.current;
    const shared = !holes && this.size >= TILE_CELLS * 2 ** this.context.limits.thinnedLevel ? THINNED : WHOLE;
    if (this.drawnWith === (holes ?? shared)) return;
    this.drawnWith = holes ?? shared;
    if (holes) mesh.setIndices(withHoles(holes), VERTICES);
    else this.grid.attachIndices(mesh, shared);
    mesh.skirtIndices = (shared === THINNED ? 3 : 6) * SKIRT_VERTICES;
  }
}

/** Meshes are reused, because making one costs far more than filling it. */
export class MeshPool {
  private readonly spare: ChunkMesh[] = [];
  private readonly grid: SharedGrid;
  private readonly context: SceneContext;

  constructor(context: SceneContext) {
    this.context = context;
    this.grid = new SharedGrid(context.scene.getEngine(), makeUvs());
  }

  get bytes(): number {
    return this.spare.length * CHUNK_MESH_BYTES;
  }

  /** Prefers a mesh that last held a chunk of about this size, since it keeps its shader and may keep its x and z. */
  acquire(size: number): ChunkMesh {
    const { spare } = this;
    const sizeMismatch = (k: number): number => Math.abs(Math.clz32(spare[k].size) - Math.clz32(size));
    let best = spare.length - 1;
    for (let k = best; k >= 0; k--) if (sizeMismatch(k) < sizeMismatch(best)) best = k;
    return best < 0 ? new ChunkMesh(this.context, this.grid) : spare.splice(best, 1)[0];
  }

  release(chunkMesh: ChunkMesh): void {
    chunkMesh.mesh.setEnabled(false);
    const hasRoom = this.spare.length < this.context.limits.spareChunks || !this.context.mayDisposeMeshes;
    if (hasRoom && !chunkMesh.mesh.isDisposed()) this.spare.push(chunkMesh);
    else chunkMesh.mesh.dispose();
  }

  dispose(): void {
    for (const { mesh } of this.spare.splice(0)) mesh.dispose();
    this.grid.dispose();
  }
}
