import type { Texture } from "@babylonjs/core/Materials/Textures/texture.js";
import type { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import type { ChunkData, ContentOptions } from "../../src/adapter.js";

/** The material, water and scatter of one loaded chunk. */
export interface AttachedContents {
  /** The chunk's own mesh, and those of its caves and carvings. */
  readonly meshes: readonly Mesh[];
  /** The finest texture that there is of one of its baked maps. */
  mapOf(name: "color" | "normal" | "layers"): Texture | undefined;
  isSeen(): boolean;
  /** Whether its ground is known to hide what lies behind it. */
  isOpaque(): boolean;
  setVisible(visible: boolean): void;
  /** From 0, shaped as its parent, to 1. */
  setMorph(t: number): void;
  readonly bytes: number;
  dispose(): void;
}

/** What the streamer needs from whatever draws its chunks. */
export interface ChunkRenderer {
  /** Sent to the worker with every request for a chunk. */
  readonly contentOptions: ContentOptions;
  /** Call when a chunk has arrived, ahead of `canDraw` and `attach`. */
  prepare(data: ChunkData): void;
  /** Whether every chunk that is expected or attached would be drawn if it were shown now. */
  canDraw(): boolean;
  attach(mesh: Mesh, data: ChunkData): AttachedContents;
}
