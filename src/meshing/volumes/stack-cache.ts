import { type Box, grown } from "../../ground/area.js";
import type { Ground } from "../../ground/ground.js";
import { blockOf, stackKey } from "../../math/blocks.js";
import { ByteCache } from "../../math/cache.js";
import type { WallMesh } from "./walls.js";

const CACHE_BYTES = 12e6;
/** Metres from a change within which normals, open cells and dripstone may differ. */
const REACH = 2;

/** The land, wall and dripstone meshes of one vertical stack of blocks. */
export interface StackMeshes {
  meshes: (WallMesh | null)[];
  /** Four numbers for each sample that lit a vertex: x, y, z and its daylight. */
  light: number[];
}

/** Caches a mine's meshes between carves, since each carve changes only a few of a chunk's stacks. */
export class StackCache {
  private static readonly all = new WeakMap<Ground, StackCache>();
  private readonly stacks = new ByteCache<StackMeshes>(CACHE_BYTES);
  private readonly ground: Ground;

  static of(ground: Ground): StackCache {
    const cache = StackCache.all.get(ground) ?? new StackCache(ground);
    StackCache.all.set(ground, cache);
    return cache;
  }

  private constructor(ground: Ground) {
    this.ground = ground;
    ground.volumes.watchers.add((box) => this.forget(grown(box, REACH)));
  }

  get(blockX: number, blockZ: number, make: () => StackMeshes): StackMeshes {
    const known = this.stacks.get(stackKey(blockX, blockZ));
    if (known && this.isLitAsBefore(known.light)) return known;
    const made = make();
    const bytes = made.meshes.reduce(
      (sum, mesh) => sum + (mesh ? mesh.vertices.byteLength + mesh.indices.byteLength : 0),
      100,
    );
    this.stacks.set(stackKey(blockX, blockZ), made, bytes + 8 * made.light.length);
    return made;
  }

  private isLitAsBefore(light: readonly number[]): boolean {
    for (let k = 0; k < light.length; k += 4)
      if (this.ground.daylight.atSample(light[k], light[k + 1], light[k + 2]) !== light[k + 3]) return false;
    return true;
  }

  private forget({ minX, minZ, maxX, maxZ }: Box): void {
    if ((maxX - minX) * (maxZ - minZ) > 1e5) return this.stacks.clear();
    for (let z = blockOf(minZ); z <= blockOf(maxZ); z++)
      for (let x = blockOf(minX); x <= blockOf(maxX); x++) this.stacks.delete(stackKey(x, z));
  }
}
