import { type ChunkData, TILE_CELLS, type Ticket } from "../../src/streaming/index.js";
import type { ChunkLook } from "../look/index.js";
import type { ChunkMesh } from "./chunk-mesh.js";

/** A chunk that is ready to be shown. */
export interface Loaded {
  chunkMesh: ChunkMesh;
  look: ChunkLook;
  shape: Pick<ChunkData, "heights" | "parentHeights">;
}

/** One square of the quadtree. */
export class ChunkNode {
  readonly level: number;
  readonly x: number;
  readonly z: number;
  /** Metres a side. */
  readonly size: number;
  /** Until its own chunk arrives, these three are guesses from its parent's. */
  minY: number;
  maxY: number;
  error: number;
  children: ChunkNode[] | null = null;
  /** Whether its children should be drawn in its place. */
  split = false;
  /** Whether its descendants can draw all of its square. */
  childrenCover = false;
  /** The last frame in which the selection needed it, and how urgently: lower is sooner. */
  wantedFrame = -1;
  priority = 0;
  ticket: Ticket<ChunkData> | null = null;
  /** Back from a worker, and waiting for its turn in the frame budget. */
  arrived: ChunkData | null = null;
  loaded: Loaded | null = null;
  /** Edited since its chunk was asked for. */
  stale = false;
  shown = false;
  morph = 1;

  constructor(level: number, x: number, z: number, minY: number, maxY: number, error: number) {
    this.level = level;
    this.x = x;
    this.z = z;
    this.size = TILE_CELLS << level;
    this.minY = minY;
    this.maxY = maxY;
    this.error = error;
  }

  /** Metres from a point to the square, measured level. */
  distanceTo(x: number, z: number): number {
    const dx = Math.max(this.x * this.size - x, x - (this.x + 1) * this.size, 0);
    const dz = Math.max(this.z * this.size - z, z - (this.z + 1) * this.size, 0);
    return Math.sqrt(dx * dx + dz * dz);
  }

  holds(x: number, z: number): boolean {
    return Math.floor(x / this.size) === this.x && Math.floor(z / this.size) === this.z;
  }
}
