import { type ChunkData, type Ticket, TILE_CELLS } from "../../src/adapter.js";
import type { ChunkMesh } from "./chunk-mesh.js";
import type { AttachedContents } from "./chunk-renderer.js";

/** A chunk that is ready to be shown. */
export interface Loaded {
  chunkMesh: ChunkMesh;
  contents: AttachedContents;
  /** The arrays from a worker, which are freed when the chunk unloads. */
  arrays: [heights: Float32Array, parentHeights: Float32Array, objects: Float32Array];
  hasHoles: boolean;
  /** What it hides other meshes with, once that is needed. */
  pillars?: Float32Array;
}

/** One square of the quadtree. */
export class ChunkNode {
  readonly parent: ChunkNode | null;
  readonly level: number;
  readonly x: number;
  readonly z: number;
  /** The length of a side, in metres. */
  readonly size: number;
  /** The least x of its square. */
  readonly left: number;
  /** The least z of its square. */
  readonly bottom: number;
  /** `minY`, `maxY` and `error` are estimated from the parent until the node's own chunk arrives. */
  minY = -20000;
  maxY = 30000;
  error = 50;
  /** At level 0, whether caves or carvings lie in it. At coarser levels, whether any show on it. */
  hasVolumes = false;
  children: ChunkNode[] | null = null;
  /** Whether its children should be drawn in its place. */
  split = false;
  /** Whether its descendants can draw all of its square. */
  childrenCover = false;
  /** Whether they are drawing it now. */
  isDrawnByChildren = false;
  /** Whether it or a descendant has changed since that was decided. */
  changed = true;
  /** The last run of the LOD selection that needed it. */
  wantedFrame = -1;
  /** The priority of its request. Lower is sooner. */
  priority = 0;
  ticket: Ticket<ChunkData> | null = null;
  /** Back from a worker, and waiting for its turn in the frame budget. */
  arrived: ChunkData | null = null;
  loaded: Loaded | null = null;
  /** Whether it was edited since its chunk was requested. */
  stale = false;
  /** Whether an edit has changed its ground, and not only the daylight in it. */
  isEdited = false;
  shown = false;
  morph = 1;
  /** When its morph last advanced, in seconds on the clock of `ShownChunks`. */
  morphedAt = 0;

  constructor(parent: ChunkNode | null, level: number, x: number, z: number) {
    this.parent = parent;
    this.level = level;
    this.x = x;
    this.z = z;
    this.size = TILE_CELLS << level;
    this.left = x * this.size;
    this.bottom = z * this.size;
  }

  /** Call after any change that affects what is drawn. */
  markChanged(): void {
    this.changed = true;
    this.parent?.markChanged();
  }

  /** The horizontal distance from a point to the square, in metres. */
  distanceTo(x: number, z: number): number {
    const dx = Math.max(this.left - x, x - this.left - this.size, 0);
    const dz = Math.max(this.bottom - z, z - this.bottom - this.size, 0);
    return Math.sqrt(dx * dx + dz * dz);
  }

  contains(x: number, z: number): boolean {
    return Math.floor(x / this.size) === this.x && Math.floor(z / this.size) === this.z;
  }
}
