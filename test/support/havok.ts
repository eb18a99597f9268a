import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { FreeCamera } from "@babylonjs/core/Cameras/freeCamera.js";
import { NullEngine } from "@babylonjs/core/Engines/nullEngine.js";
import { Quaternion, Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { TransformNode } from "@babylonjs/core/Meshes/transformNode.js";
import { Logger } from "@babylonjs/core/Misc/logger.js";
import "@babylonjs/core/Physics/joinedPhysicsEngineComponent.js";
import { PhysicsMotionType } from "@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js";
import { HavokPlugin } from "@babylonjs/core/Physics/v2/Plugins/havokPlugin.js";
import { PhysicsBody } from "@babylonjs/core/Physics/v2/physicsBody.js";
import { PhysicsShapeBox, PhysicsShapeSphere } from "@babylonjs/core/Physics/v2/physicsShape.js";
import { Scene, type SceneOptions } from "@babylonjs/core/scene.js";
import HavokPhysics from "@babylonjs/havok";
import type { Terrain, TerrainChunk } from "terrane/babylon";

Logger.LogLevels = Logger.WarningLogLevel | Logger.ErrorLogLevel;

const wasm = readFileSync(createRequire(import.meta.url).resolve("@babylonjs/havok/lib/esm/HavokPhysics.wasm"));
export const havok = await HavokPhysics({ wasmBinary: new Uint8Array(wasm).buffer });

/** A scene that draws nothing, with a camera. */
export function headlessScene(options?: SceneOptions): { scene: Scene; camera: FreeCamera } {
  const scene = new Scene(
    new NullEngine({
      renderWidth: 1920,
      renderHeight: 1080,
      textureSize: 512,
      deterministicLockstep: false,
      lockstepMaxSteps: 1,
    }),
    options,
  );
  scene.useConstantAnimationDeltaTime = true;
  return { scene, camera: new FreeCamera("camera", new Vector3(0, 5000, 0), scene) };
}

/** Each frame steps 1/60 s, however long it takes. */
export function enablePhysics(scene: Scene): void {
  scene.enablePhysics(new Vector3(0, -9.81, 0), new HavokPlugin(false, havok, { disableWorldRegions: true }));
}

export const pause = (ms = 0): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** Renders frames, letting workers' replies in between. */
export async function frames(scene: Scene, count: number, each?: (frame: number) => void): Promise<void> {
  for (let frame = 0; frame < count; frame++) {
    scene.render();
    each?.(frame);
    await pause();
  }
}

export async function settle(scene: Scene, terrain: Terrain, each?: () => void): Promise<void> {
  do {
    await frames(scene, 1, each);
    // More frames than a screen shows would only take the workers' time.
    await pause(14);
  } while (terrain.stats.pendingJobs > 0);
}

/** A ball with a radius of 0.5 m, or a 1 m crate. */
export function dropBody(scene: Scene, kind: "ball" | "crate", x: number, y: number, z: number): PhysicsBody {
  const node = new TransformNode(kind, scene);
  node.position.set(x, y, z);
  const body = new PhysicsBody(node, PhysicsMotionType.DYNAMIC, false, scene);
  body.shape =
    kind === "ball"
      ? new PhysicsShapeSphere(Vector3.Zero(), 0.5, scene)
      : new PhysicsShapeBox(Vector3.Zero(), Quaternion.Identity(), Vector3.One(), scene);
  return body;
}

/** The height at which a Havok ray from above hits, or null. */
export function colliderHeight(scene: Scene, x: number, z: number, near: number): number | null {
  const hit = scene.getPhysicsEngine()?.raycast(new Vector3(x, near + 100, z), new Vector3(x, near - 100, z));
  return hit?.hasHit ? hit.hitPointWorld.y : null;
}

/** Ground alone, in few chunks, for tests that are not about the look. */
export const BARE = { quality: "low", ground: false, water: false, scatter: false, viewDistance: 4000 } as const;

/** The chunks that are loaded, kept up to date from the terrain's events. */
export function watchChunks(terrain: Terrain): Set<TerrainChunk> {
  const chunks = new Set<TerrainChunk>();
  terrain.onChunkLoadedObservable.add((chunk) => chunks.add(chunk));
  terrain.onChunkUnloadedObservable.add((chunk) => chunks.delete(chunk));
  return chunks;
}

export function drawnAt(chunks: Set<TerrainChunk>, x: number, z: number): TerrainChunk[] {
  return [...chunks].filter(
    (chunk) =>
      x >= chunk.x && x < chunk.x + chunk.size && z >= chunk.z && z < chunk.z + chunk.size && chunk.mesh.isEnabled(),
  );
}

/** From the drawn mesh's own vertex and index buffers. */
export function meshHeight(chunks: Set<TerrainChunk>, x: number, z: number): number | null {
  const [{ mesh, size }] = drawnAt(chunks, x, z);
  const positions = mesh.getVerticesData("position") ?? [];
  const indices = mesh.getIndices() ?? [];
  const localX = x - mesh.position.x;
  const localZ = z - mesh.position.z;
  const cell = Math.floor((64 * localZ) / size) * 64 + Math.floor((64 * localX) / size);
  for (const first of [6 * cell, 6 * cell + 3]) {
    const [a, b, c] = [0, 1, 2].map((k) => Vector3.FromArray(positions, 3 * indices[first + k]));
    const area = (p: Vector3, q: Vector3): number => (p.x - localX) * (q.z - localZ) - (q.x - localX) * (p.z - localZ);
    const weights = [area(b, c), area(c, a), area(a, b)];
    if (weights.every((weight) => weight >= 0))
      return (weights[0] * a.y + weights[1] * b.y + weights[2] * c.y) / (weights[0] + weights[1] + weights[2]);
  }
  return null;
}
