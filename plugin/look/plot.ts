import type { Effect } from "@babylonjs/core/Materials/effect.js";
import type { RawTexture } from "@babylonjs/core/Materials/Textures/rawTexture.js";
import type { Plane } from "@babylonjs/core/Maths/math.plane.js";
import { Vector3 } from "@babylonjs/core/Maths/math.vector.js";
import { Mesh } from "@babylonjs/core/Meshes/mesh.js";
import { SubMesh } from "@babylonjs/core/Meshes/subMesh.js";
import { type ChunkData, TILE_CELLS } from "../../src/streaming/index.js";
import { WRAP } from "./shaders/common.js";

const plotKey = (level: number, x: number, z: number): string => `${level}/${x}/${z}`;

/** A chunk as the look knows it. */
export class Plot {
  readonly level: number;
  readonly x: number;
  readonly z: number;
  /** Metres. */
  readonly size: number;
  readonly left: number;
  readonly bottom: number;
  readonly minY: number;
  readonly maxY: number;
  readonly key: string;
  readonly parentKey: string;
  readonly rows: number;
  readonly trees: number;
  readonly hasGrass: boolean;
  readonly objects: Float32Array;
  sheet: RawTexture;
  morph = 1;
  isDisposed = false;

  constructor({ level, x, z, minY, maxY, look }: ChunkData, sheet: RawTexture) {
    this.level = level;
    this.x = x;
    this.z = z;
    this.size = TILE_CELLS << level;
    this.left = x * this.size;
    this.bottom = z * this.size;
    this.minY = minY;
    this.maxY = maxY;
    this.key = plotKey(level, x, z);
    this.parentKey = plotKey(level + 1, x >> 1, z >> 1);
    this.rows = look.sheet.rows;
    this.trees = look.trees;
    this.hasGrass = look.hasGrass;
    this.objects = look.objects;
    this.sheet = sheet;
  }

  /** Metres from a point to the chunk's box, or to a square of it. */
  distanceTo({ x, y, z }: Vector3, left = this.left, bottom = this.bottom, size = this.size): number {
    const dx = Math.max(left - x, x - left - size, 0);
    const dy = Math.max(this.minY - y, y - this.maxY, 0);
    const dz = Math.max(bottom - z, z - bottom - size, 0);
    return Math.sqrt(dx * dx + dy * dy + dz * dz);
  }

  /** Quicker than asking the mesh, whose bounds lie scattered over memory. */
  isWithin(planes: readonly Plane[]): boolean {
    for (const { normal, d } of planes) {
      const x = normal.x > 0 ? this.left + this.size : this.left;
      const z = normal.z > 0 ? this.bottom + this.size : this.bottom;
      if (normal.x * x + normal.y * (normal.y > 0 ? this.maxY : this.minY) + normal.z * z + d < 0) return false;
    }
    return true;
  }

  bind(effect: Effect, parentRows = 1): void {
    const wrapped = (metres: number): number => metres - WRAP * Math.floor(metres / WRAP);
    effect.setTexture("tSheet", this.sheet);
    effect.setFloat4("tChunk", this.size, this.rows, parentRows, this.level);
    effect.setFloat4("tCorner", wrapped(this.left), wrapped(this.bottom), this.left, this.bottom);
  }
}

const [low, high] = [new Vector3(), new Vector3()];

/** Sets the corner of a mesh, and the box that its vertices stay in. */
export function placeMesh(
  mesh: Mesh,
  left: number,
  bottom: number,
  size: number,
  margin: number,
  minY: number,
  maxY: number,
): void {
  mesh.position.set(left, 0, bottom);
  mesh.freezeWorldMatrix();
  mesh
    .getBoundingInfo()
    .reConstruct(low.set(-margin, minY, -margin), high.set(size + margin, maxY, size + margin), mesh.getWorldMatrix());
}

/** Makes a mesh draw as many of its indices as its one submesh is told to, within the mesh's own bounds. */
export function drawPartly(mesh: Mesh): void {
  // First, or Babylon would find the new submesh without bounds, and read every vertex.
  const bounds = mesh.getBoundingInfo();
  mesh.releaseSubMeshes();
  new SubMesh(0, 0, mesh.getTotalVertices(), 0, 0, mesh, mesh, false).setBoundingInfo(bounds);
}

/** Marks a mesh as ours: not for picking or saving, and with bounds that we keep. */
export function asScenery(mesh: Mesh): Mesh {
  mesh.isPickable = false;
  mesh.doNotSerialize = true;
  mesh.doNotSyncBoundingInfo = true;
  mesh.receiveShadows = true;
  // By its box: the default, a sphere, keeps many flat meshes that are out of view.
  mesh.cullingStrategy = Mesh.CULLINGSTRATEGY_STANDARD;
  return mesh;
}
