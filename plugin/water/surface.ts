import { Buffer, VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { Material } from "@babylonjs/core/Materials/material.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { WATER_FLOATS, type WaterMesh } from "../../src/adapter.js";
import { createPartialSubMesh, placeMesh, upwardNormals } from "../common/meshes.js";
import type { RenderChunk } from "../common/render-chunk.js";
import type { SceneContext } from "../common/scene-context.js";

/** Buffer sizes in vertices. There are few, so that a spare mesh usually fits. A chunk that is all water takes 4,225. */
const CAPACITIES = [96, 256, 512, 1024, 1792, 2816, 4608, 16384, 65536];
/** A grid has just under six indices a vertex, and a river's ribbon four. */
const INDICES_PER_VERTEX = 6;

export function capacityFor({ vertices }: WaterMesh): number {
  return CAPACITIES.find((capacity) => capacity * WATER_FLOATS >= vertices.length) ?? vertices.length / WATER_FLOATS;
}

/** A pooled mesh for a chunk's water. Refilling its buffers costs far less than creating them. */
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
    // Claim one vertex until the indices are set, so that Babylon does not read them all to compute bounds.
    mesh.setVerticesBuffer(this.buffer.createVertexBuffer(VertexBuffer.PositionKind, 0, 3), true, 1);
    mesh.setVerticesBuffer(this.buffer.createVertexBuffer("tWater", 3, 4));
    mesh.setVerticesBuffer(upwardNormals(scene, capacity));
    mesh.setIndices(this.indices, capacity, true);
    createPartialSubMesh(mesh);
    mesh.material = material;
    // Draw it before the game's own transparent meshes, which are mostly above the water.
    mesh.alphaIndex = -1;
    mesh.setEnabled(false);
  }

  /** Counted twice: in memory and on the GPU. */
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
