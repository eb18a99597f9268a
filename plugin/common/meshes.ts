import { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { TerrainMesh } from "./terrain-mesh.js";

const low = new Vector3();
const high = new Vector3();

/** Moves a mesh to a square's corner with the least x and z, and sets its bounding box. */
export function placeMesh(
  mesh: Mesh,
  left: number,
  bottom: number,
  size: number,
  margin: number,
  minY: number,
  maxY: number,
): void {
  if (mesh instanceof TerrainMesh) mesh.occludedFor = 0;
  mesh.position.set(left, 0, bottom);
  mesh.freezeWorldMatrix();
  mesh
    .getBoundingInfo()
    .reConstruct(low.set(-margin, minY, -margin), high.set(size + margin, maxY, size + margin), mesh.getWorldMatrix());
}

/** Gives a mesh one submesh with the mesh's own bounds. Set its `indexCount` to draw only the first indices. */
export function createPartialSubMesh(mesh: Mesh): SubMesh {
  // Read the bounds first. Otherwise Babylon would find the new submesh without bounds, and read every vertex.
  const bounds = mesh.getBoundingInfo();
  mesh.releaseSubMeshes();
  return new SubMesh(0, 0, mesh.getTotalVertices(), 0, 0, mesh, mesh, false).setBoundingInfo(bounds);
}

export function upwardNormals(scene: Scene, count: number): VertexBuffer {
  const bytes = new Int8Array(new Int32Array(count).fill(127 << 8).buffer);
  const format = { size: 3, stride: 4, useBytes: true, type: VertexBuffer.BYTE, normalized: true };
  return new VertexBuffer(scene.getEngine(), bytes, VertexBuffer.NormalKind, format);
}
