import { ANY_FRACTION, type ChunkData, type Ticket, TILE_CELLS } from "../../src/adapter.js";
import type { ChunkMesh } from "./chunk-mesh.js";
import type { AttachedContents } from "./chunk-renderer.js";

/** A chunk that is ready to be shown. */
export interface Loaded {
  chunkMesh: ChunkMesh;
  contents: AttachedContents;
  /** What came from a worker, and is read only while the chunk is loaded. */
  arrays: Float32Array[];
}

/** One square of the quadtree. */
export class ChunkNode {
  readonly parent: ChunkNode | null;
  readonly level: number;
  readonly x: number;
  readonly z: number;
  /** Metres: a side, and its least x and z. */
  readonly size: number;
  readonly left: number;
  readonly bottom: number;
  /** Until its own chunk arrives, these three are guesses from its parent's. */
  minY = -20000 - ANY_FRACTION;
  maxY = 30000 + ANY_FRACTION;
  error = 50 + ANY_FRACTION;
  /** Whether caves or carvings lie in it, at level 0, or show on it, above that. */
  hasVolumes = false;
  children: ChunkNode[] | null = null;
  /** Whether its children should be drawn in its place. */
  split = false;
  /** Whether its descendants can draw all of its square. */
  childrenCover = false;
  /** Whether they do, and whether anything in or under it has changed since that was decided. */
  isDrawnByChildren = false;
  changed = true;
  /** The last frame in which the selection needed it, and how urgently: lower is sooner. */
  wantedFrame = -1;
  priority = ANY_FRACTION;
  ticket: Ticket<ChunkData> | null = null;
  /** Back from a worker, and waiting for its turn in the frame budget. */
  arrived: ChunkData | null = null;
  loaded: Loaded | null = null;
  /** Edited since its chunk was asked for. */
  stale = false;
  /** Whether an edit has changed its ground, and not only the daylight in it. */
  isEdited = false;
  shown = false;
  morph = 1;
  /** When its morph last moved, in seconds of the clock of `ShownChunks`. */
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

  /** Call after any change that bears on what is drawn. */
  markChanged(): void {
    this.changed = true;
    this.parent?.markChanged();
  }

  /** Metres from a point to the square, measured level. */
  distanceTo(x: number, z: number): number {
    const dx = Math.max(this.left - x, x - this.left - this.size, 0);
    const dz = Math.max(this.bottom - z, z - this.bottom - this.size, 0);
    return Math.sqrt(dx * dx + dz * dz);
  }

  contains(x: number, z: number): boolean {
    return Math.floor(x / this.size) === this.x && Math.floor(z / this.size) === this.z;
  }
}
