import { Buffer, VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { DataBuffer } from "@babylonjs/core/Buffers/dataBuffer.js";
import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { Disposables } from "../common/disposables.js";

/** The uvs and the lists of indices that all chunks without holes share, so that the GPU needs only one copy. */
export class SharedGrid {
  readonly uvs: Float32Array;
  private readonly engine: AbstractEngine;
  private readonly uvBuffer: Buffer;
  private readonly listeners = new Disposables();
  private readonly indexBuffers = new Map<Uint16Array, DataBuffer>();

  constructor(engine: AbstractEngine, uvs: Float32Array) {
    this.engine = engine;
    this.uvs = uvs;
    this.uvBuffer = new Buffer(engine, uvs, false, 2);
    // After a lost context, Babylon gives each mesh its own index buffer.
    this.listeners.observe(engine.onContextRestoredObservable, () => this.indexBuffers.clear());
  }

  attachUvs(mesh: Mesh): void {
    mesh.setVerticesBuffer(this.uvBuffer.createVertexBuffer(VertexBuffer.UVKind, 0, 2));
  }

  attachIndices({ geometry }: Mesh, indices: Uint16Array): void {
    if (!geometry) return;
    const { engine } = this;
    const before = geometry.getIndexBuffer();
    const buffer = this.indexBuffers.get(indices) ?? engine.createIndexBuffer(indices);
    this.indexBuffers.set(indices, buffer);
    buffer.references++;
    if (before) engine._releaseBuffer(before);
    geometry.setIndexBuffer(buffer, this.uvs.length / 2, indices.length);
    // For picking, and for a lost context.
    geometry._indices = indices;
  }

  dispose(): void {
    this.listeners.dispose();
    this.uvBuffer.dispose();
    for (const buffer of this.indexBuffers.values()) this.engine._releaseBuffer(buffer);
  }
}
