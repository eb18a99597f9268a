import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Vector } from "../../src/index.js";
import type { ChunkNode } from "./node.js";

/**
 * Sorts the chunks within the scene's mesh list, nearest first. Babylon draws the meshes of one material in that order,
 * so the GPU can skip shading hidden ground. Using `setRenderingOrder` would take that setting away from the game.
 */
export function putNearestFirst({ meshes }: Scene, shown: Iterable<ChunkNode>, cameraPosition: Vector): void {
  const distances = new Map<AbstractMesh, number>();
  for (const node of shown)
    if (node.loaded) distances.set(node.loaded.chunkMesh.mesh, node.distanceTo(cameraPosition.x, cameraPosition.z));
  const sorted = meshes
    .filter((mesh) => distances.has(mesh))
    .sort((a, b) => (distances.get(b) ?? 0) - (distances.get(a) ?? 0));
  for (let k = 0; k < meshes.length; k++) if (distances.has(meshes[k])) meshes[k] = sorted.pop() ?? meshes[k];
}
