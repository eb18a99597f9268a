import type { AbstractMesh } from "@babylonjs/core/Meshes/abstractMesh.js";
import type { Scene } from "@babylonjs/core/scene.js";
import type { Vector } from "../../src/index.js";
import type { ChunkNode } from "./node.js";

/**
 * Makes chunks swap places in the scene's list, nearest first. Babylon draws those of one material in that order, and a
 * GPU then need not shade hidden ground. Sorting by `setRenderingOrder` would take that choice from the game.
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
