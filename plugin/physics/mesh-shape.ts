import { PhysicsShape } from "@babylonjs/core/Physics/v2/physicsShape.js";
import type { Scene } from "@babylonjs/core/scene.js";

/**
 * The parts of the Havok module that are used here. Babylon's own mesh shape needs a `Mesh`, and allocates two vectors
 * for each vertex.
 */
interface Havok {
  HEAPU8: Uint8Array;
  _malloc(bytes: number): number;
  _free(address: number): void;
  HP_Shape_CreateMesh(
    vertices: number,
    vertexCount: number,
    triangles: number,
    triangleCount: number,
  ): [unknown, unknown];
}

/** (b − a) × (c − a) points out of the ground. */
export function meshShape(scene: Scene, positions: readonly number[], indices: readonly number[]): PhysicsShape {
  const plugin: unknown = scene.getPhysicsEngine()?.getPhysicsPlugin();
  const havok = (plugin as { _hknp: Havok })._hknp;
  const address = havok._malloc(4 * (positions.length + indices.length));
  const triangles = address + 4 * positions.length;
  new Float32Array(havok.HEAPU8.buffer, address, positions.length).set(positions);
  new Int32Array(havok.HEAPU8.buffer, triangles, indices.length).set(indices);
  const [, pluginData] = havok.HP_Shape_CreateMesh(address, positions.length / 3, triangles, indices.length / 3);
  havok._free(address);
  return new PhysicsShape({ pluginData }, scene);
}
