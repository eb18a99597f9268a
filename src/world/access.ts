import { SEA } from "../detail/water.js";
import type { GroundLayers } from "../ecology/layers.js";
import type { Scatter } from "../ecology/scatter.js";
import { depthInSolid } from "../ground/volumes/probes.js";
import { RIVER_SPILL, type Surface, surfaceNear } from "../queries/surface.js";
import { TerraneError } from "../errors.js";
import type { Box } from "../ground/area.js";
import type { Change } from "../ground/edits.js";
import { buffersIn } from "../jobs/endpoint.js";
import { MappedTicket, type Ticket } from "../jobs/ticket.js";
import { BLOCK, boxOfBlock } from "../math/blocks.js";
import type { Isosurface } from "../math/marching-cubes.js";
import type { Vector } from "../math/vector.js";
import type { ChunkRequest } from "../meshing/chunk-contents.js";
import type { ChunkData } from "../meshing/chunk.js";
import type { ChunkObject, ModelIndices } from "../meshing/object-look.js";
import { describe } from "../options/validate.js";
import type { ScatterObject } from "../queries/scatter.js";
import { solidsIn } from "../queries/solids.js";
import { lookOfGiven } from "./given-objects.js";
import type { JobInput, JobOutput } from "./jobs.js";
import { LiveWorld } from "./live-world.js";
import type { World } from "./world.js";

/** The jobs that a plugin may request directly. */
export type RenderJob = "groundTextures" | "scatterModels" | "beds" | "detailMaps" | "obstacles";

/** What a plugin may do with a world besides its public methods. Tile coordinates count tiles from the origin. */
export interface WorldAccess {
  readonly world: World;
  readonly isDisposed: boolean;
  readonly scatter: Pick<Scatter, "species">;
  readonly layers: Pick<GroundLayers, "rows" | "names"> & { overlays: readonly { name: string }[] };
  /** The bytes in the caches of all threads. */
  readonly cachedBytes: number;
  /** The total time that this thread has spent on the workers' messages, in milliseconds. */
  readonly handlingMs: number;

  request<Kind extends RenderJob>(kind: Kind, input: JobInput<Kind>, priority: number): Ticket<JobOutput<Kind>>;
  /** Has a worker build a chunk. Its ground also goes into the cache, where queries find it. */
  requestChunk(request: ChunkRequest, priority: number): Ticket<ChunkData>;
  /** Has a worker put one of the finest tiles into the cache. */
  requestTile(x: number, z: number, priority: number): Ticket<unknown>;
  /** Sends the queued requests now, instead of at the end of the current task. */
  sendRequests(): void;
  /** Frees the typed arrays in a worker's result at once. Nothing may read them afterwards. */
  discard(value: unknown): void;

  hasTile(level: number, x: number, z: number): boolean;
  /** The edited heights of a finest tile, generated on this thread if needed. Do not change them. */
  tileHeights(x: number, z: number): Float32Array;
  /** 1 for each sample of a finest tile whose cells a hole, cave or carving has removed, or null if there is none. */
  tileHoles(x: number, z: number): Uint8Array | null;
  /** Whether a cave or a carving may lie in a finest tile. */
  mayHaveVolumes(x: number, z: number): boolean;
  /** The y coordinates, in blocks, of the blocks in a stack that may have triangles. */
  levelsOf(blockX: number, blockZ: number): number[];
  /** The triangles of the ground's surface in a block, except those that the height field draws. */
  marchCubes(blockX: number, blockY: number, blockZ: number): Isosurface;
  /** Whether a cave or a carving may lie within a few metres of a point. */
  isNearVolumes(point: Vector): boolean;
  /** Whether a point is in the solid ground, and not down a feature's hole. */
  isBuried(point: Vector): boolean;
  /** The metres straight up from a point in solid ground to the first air, in a void or above the land. */
  depthInSolid(point: Vector): number;
  /** As `surfaceAt`, for a point on the ground that may be on the wall of a cave or a carving. */
  surfaceNear(point: Vector): Surface;
  /** A lower bound on the height of the built ground. It needs no tile. */
  floorAt(x: number, z: number): number;
  /** An upper bound on that height, with room for the highest edit. It needs no tile. */
  ceilingAt(x: number, z: number): number;
  /** The water level at a point, or minus infinity if it is dry, and whether the water is the sea. It needs no tile. */
  waterAt(x: number, z: number): { level: number; isSea: boolean };
  /** The trunks and boulders that stand in a box after all edits, given those that an `obstacles` job lists there. */
  solidsIn(box: Box, generated: readonly ScatterObject[]): ScatterObject[];
  /** How a chunk would draw an object, whether or not it stands. It throws if that is no object of this world. */
  lookOf(object: unknown, models: ModelIndices): ChunkObject;
  /** Calls `watcher` after each edit, before the game's own listeners. Returns a function that stops it. */
  watch(watcher: (change: Change) => void): () => void;
}

class LiveAccess implements WorldAccess {
  readonly world: LiveWorld;

  constructor(world: LiveWorld) {
    this.world = world;
  }

  get isDisposed(): boolean {
    return this.world.isDisposed;
  }

  get scatter(): Scatter {
    return this.world.ground.generator.scatter;
  }

  get layers(): GroundLayers {
    return this.world.ground.generator.layers;
  }

  get cachedBytes(): number {
    return this.world.ground.bytes + this.world.workers.bytes;
  }

  get handlingMs(): number {
    return this.world.workers.pool.handlingMs;
  }

  request<Kind extends RenderJob>(kind: Kind, input: JobInput<Kind>, priority: number): Ticket<JobOutput<Kind>> {
    return this.world.workers.request(kind, input, priority);
  }

  requestChunk(request: ChunkRequest, priority: number): Ticket<ChunkData> {
    const { workers, ground } = this.world;
    return new MappedTicket(workers.request("chunk", request, priority), ({ chunk, tile }) => {
      ground.adopt(tile);
      return chunk;
    });
  }

  requestTile(x: number, z: number, priority: number): Ticket<unknown> {
    const { workers, ground } = this.world;
    return new MappedTicket(workers.request("tile", { level: 0, x, z }, priority), (tile) => {
      ground.adopt(tile);
      return true;
    });
  }

  sendRequests(): void {
    this.world.workers.pool.dispatch();
  }

  discard(value: unknown): void {
    this.world.workers.pool.discard(buffersIn(value));
  }

  hasTile(level: number, x: number, z: number): boolean {
    return this.world.ground.tiles.cached(level, x, z) !== undefined;
  }

  tileHeights(x: number, z: number): Float32Array {
    return this.world.ground.tileHeights(x, z);
  }

  tileHoles(x: number, z: number): Uint8Array | null {
    return this.world.ground.tileHoles(x, z);
  }

  mayHaveVolumes(x: number, z: number): boolean {
    return this.world.ground.volumes.mayBeInTile(x, z);
  }

  levelsOf(blockX: number, blockZ: number): number[] {
    const { ground } = this.world;
    return ground.hasVolumesAt(blockX * BLOCK, blockZ * BLOCK) ? ground.volumes.levelsOf(blockX, blockZ) : [];
  }

  marchCubes(blockX: number, blockY: number, blockZ: number): Isosurface {
    return this.world.ground.volumes.facetsIn(boxOfBlock(blockX, blockY, blockZ));
  }

  isNearVolumes({ x, y, z }: Vector): boolean {
    return this.world.ground.volumes.mayBeNear(x, y, z);
  }

  isBuried(point: Vector): boolean {
    const { ground } = this.world;
    return !ground.isInFeatureHole(point) && ground.isUnderground(point.x, point.y, point.z);
  }

  depthInSolid(point: Vector): number {
    const { ground } = this.world;
    const toTop = Math.max(ground.heightAt(point.x, point.z) - point.y, 0);
    return Math.min(depthInSolid(ground.volumes, point, Math.ceil(toTop)), toTop);
  }

  surfaceNear(point: Vector): Surface {
    return surfaceNear(this.world.ground, point);
  }

  watch(watcher: (change: Change) => void): () => void {
    const { watchers } = this.world.editing.listeners;
    watchers.add(watcher);
    return () => void watchers.delete(watcher);
  }

  floorAt(x: number, z: number): number {
    return this.world.ground.built.bounds.floorAt(x, z);
  }

  ceilingAt(x: number, z: number): number {
    const { built, edits, volumes } = this.world.ground;
    return built.bounds.ceilingAt(x, z) + Math.max(edits.highest, volumes.highest);
  }

  waterAt(x: number, z: number): { level: number; isSea: boolean } {
    const { level, kind } = this.world.ground.water(x, z, 1, 1, RIVER_SPILL);
    return { level: level[0], isSea: kind[0] === SEA };
  }

  solidsIn(box: Box, generated: readonly ScatterObject[]): ScatterObject[] {
    return solidsIn(this.world.ground, box, generated);
  }

  lookOf(object: unknown, models: ModelIndices): ChunkObject {
    return lookOfGiven(this.world.ground, object, models);
  }
}

/** `option` is the name under which a game passed the world, for the error message. */
export function accessTo(world: World, option = "world"): WorldAccess {
  if (world instanceof LiveWorld) return new LiveAccess(world);
  throw new TerraneError(
    "invalid-option",
    `${option} is ${describe(world)}, but must come from createWorld or loadWorld.`,
  );
}
