import { Camera } from "@babylonjs/core/Cameras/camera.js";
import type { Scene } from "@babylonjs/core/scene.js";
import { TILE_CELLS, TILE_SIDE } from "../../src/adapter.js";
import type { World } from "../../src/index.js";
import type { Occlusion, TerrainMesh } from "../common/terrain-mesh.js";
import type { GroundBox } from "../common/views.js";
import { Horizon, type Occluder } from "./horizon.js";
import type { ChunkNode, Loaded } from "./node.js";
import type { Roots } from "./roots.js";
import type { ShownChunks } from "./shown-chunks.js";

/** A chunk hides what lies behind it as this many by this many pillars. Each is as high as its lowest sample. */
const PILLARS = 16;
const PILLAR_CELLS = TILE_CELLS / PILLARS;

/** They hold at every stage of a morph. */
function pillarsOf({ arrays: [heights, parentHeights] }: Loaded): Float32Array {
  const pillars = new Float32Array(PILLARS * PILLARS);
  for (let pillar = 0; pillar < pillars.length; pillar++) {
    const corner = PILLAR_CELLS * (Math.floor(pillar / PILLARS) * TILE_SIDE + (pillar % PILLARS));
    let lowest = Number.POSITIVE_INFINITY;
    for (let row = 0; row <= PILLAR_CELLS; row++)
      for (let i = corner + row * TILE_SIDE, last = i + PILLAR_CELLS; i <= last; i++)
        lowest = Math.min(lowest, heights[i], parentHeights[i]);
    pillars[pillar] = lowest;
  }
  return pillars;
}

/** Tells which meshes the shown chunks hide from the camera that is rendering. */
export class GroundOcclusion implements Occlusion, Occluder {
  private readonly horizons = new WeakMap<Camera, Horizon>();
  private readonly scene: Scene;
  private readonly world: World;
  private readonly roots: Roots;
  private readonly chunks: ShownChunks;
  private lastChunk: ChunkNode | undefined;
  private checkedRevision = -1;
  private hasHoles = false;

  constructor(scene: Scene, world: World, roots: Roots, chunks: ShownChunks) {
    this.scene = scene;
    this.world = world;
    this.roots = roots;
    this.chunks = chunks;
  }

  get revision(): number {
    return this.chunks.revision;
  }

  hides(mesh: TerrainMesh): boolean {
    const horizon = this.horizonOf(this.scene.activeCamera);
    if (!horizon) return false;
    if (mesh.occludedFor !== horizon.version)
      mesh.isOccludedByGround = horizon.hides(mesh.getBoundingInfo().boundingBox);
    mesh.occludedFor = horizon.version;
    return mesh.isOccludedByGround;
  }

  riseOf({ left, bottom, size, minY, maxY }: GroundBox, camera: Camera, enough: number): number {
    const min = { x: left, y: minY, z: bottom };
    return this.horizonOf(camera)?.riseOf(min, { x: left + size, y: maxY, z: bottom + size }, enough) ?? enough;
  }

  private horizonOf(camera: Camera | null): Horizon | null {
    if (camera?.mode !== Camera.PERSPECTIVE_CAMERA || !this.isOpaque()) return null;
    const horizon = this.horizons.get(camera) ?? new Horizon(this, (x, z) => this.world.estimateHeightAt(x, z));
    this.horizons.set(camera, horizon);
    horizon.moveTo(camera.globalPosition, camera.minZ);
    return horizon;
  }

  /** A game's own tunnel may join two holes, and nothing here knows where it runs. */
  private isOpaque(): boolean {
    const { scene, chunks } = this;
    if (this.checkedRevision !== chunks.revision) {
      this.checkedRevision = chunks.revision;
      this.hasHoles = false;
      for (const { loaded } of chunks.shown) this.hasHoles ||= loaded?.hasHoles === true;
    }
    const isCut =
      scene.clipPlane ??
      scene.clipPlane2 ??
      scene.clipPlane3 ??
      scene.clipPlane4 ??
      scene.clipPlane5 ??
      scene.clipPlane6;
    return !this.hasHoles && !isCut && !scene.forceWireframe;
  }

  solidBelow(x: number, z: number): number {
    const node = this.shownAt(x, z);
    const loaded = node?.loaded;
    if (!node || !loaded || (node.level === 0 && node.hasVolumes) || !loaded.contents.isOpaque())
      return Number.NEGATIVE_INFINITY;
    loaded.pillars ??= pillarsOf(loaded);
    const scale = PILLARS / node.size;
    return loaded.pillars[Math.floor((z - node.bottom) * scale) * PILLARS + Math.floor((x - node.left) * scale)];
  }

  private shownAt(x: number, z: number): ChunkNode | undefined {
    let node = this.lastChunk;
    if (node?.shown && node.contains(x, z)) return node;
    node = this.roots.at(x, z);
    while (node && !node.shown) {
      const half = node.size / 2;
      node = node.children?.[Number(x >= node.left + half) + 2 * Number(z >= node.bottom + half)];
    }
    this.lastChunk = node;
    return node;
  }
}
