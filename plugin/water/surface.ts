import { Buffer, VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { WATER_FLOATS, type WaterMesh } from "../../src/adapter.js";
import { createPartialSubMesh, placeMesh, upwardNormals } from "../common/meshes.js";
import type { RenderChunk } from "../common/render-chunk.js";
import type { SceneContext } from "../common/scene-context.js";

/** In vertices: few sizes, so that a spare mesh mostly fits. The third holds a chunk that is all water. */
const CAPACITIES = [256, 1280, 4608, 16384, 65536];
/** A grid has just under six indices a vertex, and a river's ribbon four. */
const INDICES_PER_VERTEX = 6;

export function capacityFor({ vertices }: WaterMesh): number {
  return CAPACITIES.find((capacity) => capacity * WATER_FLOATS >= vertices.length) ?? vertices.length / WATER_FLOATS;
}

/** A mesh for the water of one chunk after another. Refilling its buffers costs far less than making them. */
export class WaterSurface {
  readonly mesh: Mesh;
  readonly capacity: number;
  private readonly vertices: Float32Array;
  private readonly indices: Uint16Array;
  private readonly buffer: Buffer;

  constructor(context: SceneContext, material: Material, capacity: number) {
    const { scene } = context;
    const mesh = context.createMesh("terrane water");
    this.mesh = mesh;
    this.capacity = capacity;
    this.vertices = new Float32Array(WATER_FLOATS * capacity);
    this.indices = new Uint16Array(INDICES_PER_VERTEX * capacity);
    this.buffer = new Buffer(scene.getEngine(), this.vertices, true, WATER_FLOATS);
    // Told of one vertex until it has its indices, Babylon does not read through them all for bounds that we set anyway.
    mesh.setVerticesBuffer(this.buffer.createVertexBuffer(VertexBuffer.PositionKind, 0, 3), true, 1);
    mesh.setVerticesBuffer(this.buffer.createVertexBuffer("tWater", 3, 4));
    mesh.setVerticesBuffer(upwardNormals(scene, capacity));
    mesh.setIndices(this.indices, capacity, true);
    createPartialSubMesh(mesh);
    mesh.material = material;
    // Before the game's own transparent things, which are mostly above the water.
    mesh.alphaIndex = -1;
    mesh.setEnabled(false);
  }

  /** Here and on the GPU. */
  get bytes(): number {
    return 2 * (this.vertices.byteLength + this.indices.byteLength + 4 * this.capacity);
  }

  fill(chunk: RenderChunk, { vertices, indices, minY, maxY }: WaterMesh): void {
    const { mesh } = this;
    this.vertices.set(vertices);
    this.indices.set(indices);
    this.buffer.update(this.vertices);
    mesh.updateIndices(this.indices, 0, true);
    mesh.subMeshes[0].indexCount = indices.length;
    // A river's last stretch runs on into the next chunk.
    placeMesh(mesh, chunk.left, chunk.bottom, chunk.size, 40 + chunk.size / 32, minY - 1, maxY + 1);
  }

  dispose(): void {
    this.buffer.dispose();
    this.mesh.dispose();
  }
}
