import { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";

const low = new Vector3();
const high = new Vector3();

/** Sets the corner of a mesh, and the box that its vertices stay in. */
export function placeMesh(
  mesh: Mesh,
  left: number,
  bottom: number,
  size: number,
  margin: number,
  minY: number,
  maxY: number,
): void {
  mesh.position.set(left, 0, bottom);
  mesh.freezeWorldMatrix();
  mesh
    .getBoundingInfo()
    .reConstruct(low.set(-margin, minY, -margin), high.set(size + margin, maxY, size + margin), mesh.getWorldMatrix());
}

/** Makes a mesh draw as many of its indices as its one submesh is told to, within the mesh's own bounds. */
export function createPartialSubMesh(mesh: Mesh): SubMesh {
  // First, or Babylon would find the new submesh without bounds, and read every vertex.
  const bounds = mesh.getBoundingInfo();
  mesh.releaseSubMeshes();
  return new SubMesh(0, 0, mesh.getTotalVertices(), 0, 0, mesh, mesh, false).setBoundingInfo(bounds);
}

export function upwardNormals(scene: Scene, count: number): VertexBuffer {
  const bytes = new Int8Array(new Int32Array(count).fill(127 << 8).buffer);
  const format = { size: 3, stride: 4, useBytes: true, type: VertexBuffer.BYTE, normalized: true };
  return new VertexBuffer(scene.getEngine(), bytes, VertexBuffer.NormalKind, format);
}
