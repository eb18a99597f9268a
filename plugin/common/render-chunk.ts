import type { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import type { Effect } from "@babylonjs/core/Materials/effect.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { type ChunkData, TILE_CELLS, treeRowAt, UV_WRAP } from "../../src/adapter.js";
import type { BakedTextures } from "./baked-textures.js";
import type { View } from "./views.js";

/** The level of the largest chunks. */
export const ROOT_LEVEL = 10;

export const chunkKey = (level: number, x: number, z: number): string => `${level}/${x}/${z}`;

/** A chunk as the renderer knows it. */
export class RenderChunk {
  readonly level: number;
  readonly x: number;
  readonly z: number;
  /** The length of a side, in metres. */
  readonly size: number;
  /** The least x of its square. */
  readonly left: number;
  /** The least z of its square. */
  readonly bottom: number;
  readonly minY: number;
  readonly maxY: number;
  readonly key: string;
  readonly parentKey: string;
  readonly rows: number;
  readonly trees: number;
  readonly treeReach: number;
  private readonly paintRow: number;
  readonly hasGrass: boolean;
  readonly objects: Float32Array;
  readonly texture: RawTexture;
  readonly baked: BakedTextures;
  /** Finer maps, if it has been given any, and how far they have faded in. */
  detail: BakedTextures | null = null;
  detailFade = 1;
  morph = 1;
  isDisposed = false;

  constructor({ level, x, z, minY, maxY, contents }: ChunkData, texture: RawTexture, baked: BakedTextures) {
    this.level = level;
    this.x = x;
    this.z = z;
    this.size = TILE_CELLS << level;
    this.left = x * this.size;
    this.bottom = z * this.size;
    this.minY = minY;
    this.maxY = maxY;
    this.key = chunkKey(level, x, z);
    this.parentKey = chunkKey(level + 1, x >> 1, z >> 1);
    this.rows = contents.bitmap.rows;
    this.paintRow = contents.paintRow;
    this.treeReach = contents.treeReach;
    this.trees = contents.trees;
    this.hasGrass = contents.hasGrass;
    this.objects = contents.objects;
    this.texture = texture;
    this.baked = baked;
  }

  /** The distance from a point to the chunk's bounding box, or to a square part of it. */
  distanceTo({ x, y, z }: Vector3, left = this.left, bottom = this.bottom, size = this.size): number {
    const dx = Math.max(left - x, x - left - size, 0);
    const dy = Math.max(this.minY - y, y - this.maxY, 0);
    const dz = Math.max(bottom - z, z - bottom - size, 0);
    return Math.sqrt(dx * dx + dy * dy + dz * dz);
  }

  distanceToNearest(points: readonly Vector3[], left = this.left, bottom = this.bottom, size = this.size): number {
    let min = Number.POSITIVE_INFINITY;
    for (const point of points) min = Math.min(min, this.distanceTo(point, left, bottom, size));
    return min;
  }

  /** A frustum test. It is quicker than the mesh's own, whose bounds are scattered in memory. */
  isSeenBy(views: readonly View[]): boolean {
    for (const view of views) if (view.intersectsFrustum(this)) return true;
    return false;
  }

  bind(effect: Effect, parentRows = 1): void {
    const wrapped = (metres: number): number => metres - UV_WRAP * Math.floor(metres / UV_WRAP);
    effect.setTexture("tMaps", this.texture);
    effect.setFloat4("tChunk", this.size, this.rows, parentRows, this.level);
    effect.setFloat4("tPaint", this.paintRow, treeRowAt(this.level), 0, 0);
    effect.setFloat4("tCorner", wrapped(this.left), wrapped(this.bottom), this.left, this.bottom);
  }
}
