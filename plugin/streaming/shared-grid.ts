import { Buffer, VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { DataBuffer } from "@babylonjs/core/Buffers/dataBuffer.js";
import type { AbstractEngine } from "@babylonjs/core/Engines/abstractEngine.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { Disposables } from "../common/disposables.js";

/** The indices and uvs that all chunks without holes share, so that the GPU needs only one copy. */
export class SharedGrid {
  readonly indices: Uint16Array;
  readonly uvs: Float32Array;
  private readonly engine: AbstractEngine;
  private readonly uvBuffer: Buffer;
  private readonly listeners = new Disposables();
  private indexBuffer: DataBuffer | null = null;

  constructor(engine: AbstractEngine, indices: Uint16Array, uvs: Float32Array) {
    this.engine = engine;
    this.indices = indices;
    this.uvs = uvs;
    this.uvBuffer = new Buffer(engine, uvs, false, 2);
    // After a lost context, Babylon gives each mesh its own index buffer.
    this.listeners.observe(engine.onContextRestoredObservable, () => (this.indexBuffer = null));
  }

  attachUvs(mesh: Mesh): void {
    mesh.setVerticesBuffer(this.uvBuffer.createVertexBuffer(VertexBuffer.UVKind, 0, 2));
  }

  attachIndices({ geometry }: Mesh): void {
    if (!geometry) return;
    const { engine, indices } = this;
    const before = geometry.getIndexBuffer();
    this.indexBuffer ??= engine.createIndexBuffer(indices);
    this.indexBuffer.references++;
    if (before) engine._releaseBuffer(before);
    geometry.setIndexBuffer(this.indexBuffer, this.uvs.length / 2, indices.length);
    // For picking, and for a lost context.
    geometry._indices = indices;
  }

  dispose(): void {
    this.listeners.dispose();
    this.uvBuffer.dispose();
    if (this.indexBuffer) this.engine._releaseBuffer(this.indexBuffer);
  }
}
