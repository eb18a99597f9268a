import { VertexBuffer } from "@babylonjs/core/Buffers/buffer.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { View } from "./views.js";

/** Milliseconds after which a material is no longer waited for. It may never compile, and streaming must continue. */
const COMPILE_TIMEOUT_MS = 10_000;
/** The most that one frame counts towards that timeout, so that a stall or a suspended tab does not use it up. */
const MAX_FRAME_MS = 50;

/**
 * Tracks which shaders have compiled. Most GPUs compile in the background, and Babylon does not draw a mesh until its
 * shader is ready. So a visible mesh must stay until its replacement can be drawn.
 */
export class ShaderReadiness {
  /** A hidden triangle for each variant of a material that chunks use. It also keeps that shader compiled while no chunk has it. */
  private readonly placeholders = new Map<string, Mesh>();
  private readonly waits = new WeakMap<Mesh, { askedAt: number; totalMs: number }>();
  private readonly makeMesh: ((name: string) => Mesh) | null;

  /** `makeMesh` is null for an engine that draws nothing, where no material ever becomes ready. */
  constructor(makeMesh: ShaderReadiness["makeMesh"]) {
    this.makeMesh = makeMesh;
  }

  /** Makes `isReady` wait for a variant from now on. `applyMaterial` gives a mesh that variant, once for each name. */
  require(name: string, applyMaterial: (mesh: Mesh) => void): void {
    if (!this.makeMesh || this.placeholders.has(name)) return;
    const mesh = this.makeMesh(`terrane stand-in for ${name}`);
    mesh.setVerticesData(VertexBuffer.PositionKind, new Float32Array(9));
    mesh.setVerticesData(VertexBuffer.NormalKind, new Float32Array(9));
    mesh.setVerticesData(VertexBuffer.UVKind, new Float32Array(6));
    mesh.setIndices([0, 1, 2]);
    mesh.setEnabled(false);
    applyMaterial(mesh);
    this.placeholders.set(name, mesh);
  }

  /** Whether every variant can be drawn with the scene's current lights and settings. Asking starts the compilation. */
  isReady(): boolean {
    let isReady = true;
    for (const mesh of this.placeholders.values()) isReady = this.canDraw(mesh) && isReady;
    return isReady;
  }

  /**
   * Gives a mesh the current shaders before it is first drawn. When the lights change, Babylon keeps using a mesh's old
   * shader until the new one is ready. A chunk that came into view with no shader would be a hole for that long.
   */
  precompile(mesh: Mesh, views: readonly View[]): void {
    if (!this.makeMesh) return;
    const engine = mesh.getEngine();
    const pass = engine.currentRenderPassId;
    for (const { camera } of views) {
      engine.currentRenderPassId = camera.renderPassId;
      mesh.isReady(true);
    }
    engine.currentRenderPassId = pass;
  }

  /** Whether a mesh's shader is ready. Use it only for a mesh that is not being drawn. */
  canDraw(mesh: Mesh): boolean {
    if (!this.makeMesh) return true;
    // After the lights change, Babylon reports a mesh as ready with its old shader, which a new mesh would not have.
    if (mesh.subMeshes.some(({ materialDefines }) => materialDefines?.isDirty)) mesh.resetDrawCache();
    if (mesh.isReady(true)) {
      this.waits.delete(mesh);
      return true;
    }
    const now = performance.now();
    const wait = this.waits.get(mesh) ?? { askedAt: now, totalMs: 0 };
    this.waits.set(mesh, { askedAt: now, totalMs: wait.totalMs + Math.min(now - wait.askedAt, MAX_FRAME_MS) });
    return wait.totalMs > COMPILE_TIMEOUT_MS;
  }
}
