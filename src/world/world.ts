import type { WorldMap } from "../coarse/map.js";
import type { GeneratorVersion } from "../coarse/settings.js";
import type { Lake } from "../coarse/world.js";
import type { Ore, OreName } from "../geology/ores.js";
import type { Rock, RockName } from "../geology/rocks.js";
import type { Area, Disc } from "../ground/area.js";
import type { Edit } from "../ground/edits.js";
import type { EditResult } from "../ground/edit-result.js";
import type { Capsule } from "../ground/volumes/carve.js";
import type { Cave } from "../queries/caves.js";
import type { Feature } from "../ground/feature.js";
import type { Vector } from "../math/vector.js";
import type { Input } from "../options/points.js";
import type { RayHit, RayOptions } from "../queries/raycast.js";
import type { River } from "../queries/rivers.js";
import type { MeshArea, Triangles } from "../queries/sample-mesh.js";
import type { ScatterObject } from "../queries/scatter.js";
import type { Surface } from "../queries/surface.js";
import type { Core, Deposit, OreSample, VoxelBox, Voxels } from "../queries/underground.js";
import type { Route, RouteSearch } from "../routes/find-route.js";
import type { Bytes } from "../math/bytes.js";
import type { Ecology } from "../ecology/tables.js";
import type { HeightGrid } from "./bulk-queries.js";
import type { Island } from "./island.js";

/**
 * A generated world. Lengths are metres; y is up, sea level is y = 0, +z is north, and the middle is the origin.
 * Every answer depends on the options, the position and the game's own changes alone.
 */
export interface World {
  /** The version of the rules that made it. */
  readonly generator: GeneratorVersion;
  /** The seed, as text. */
  readonly seed: string;
  /** Metres a side. Beyond lies open sea. */
  readonly size: number;
  /** The coarse layers. Read them; do not change them. */
  readonly map: WorldMap;
  readonly rivers: readonly River[];
  readonly lakes: readonly Lake[];
  /** This world's rocks, the game's own included. */
  readonly rocks: Readonly<Record<RockName, Rock>>;
  /** This world's ores, the game's own included. */
  readonly ores: Readonly<Record<OreName, Ore>>;
  /** This world's species, biomes and ground layers, the game's own included; null under generator 1. */
  readonly ecology: Ecology | null;
  /** The designer's changes, in order. It is plain data: `createWorld` takes it, or its JSON, as `features`. */
  readonly features: readonly (Feature & { id: number })[];
  /** The guarantees and the tile grid of an `"island"` world; null for other landforms. */
  readonly island: Island | null;

  /** A place to start: eye height, 1.8 m, over gentle dry ground with a view. */
  spawnPoint(): [x: number, y: number, z: number];
  /** What to look at from the spawn point: a place 100 m off, towards the most scenery. */
  spawnTarget(): [x: number, y: number, z: number];
  /** The exact height of the first solid ground from above. What is not cached is computed on the spot, so `prefetch` first in a running game. */
  heightAt(x: number, z: number): number;
  /** The height at the finest level that is cached. It never computes, and so may change from call to call. */
  estimateHeightAt(x: number, z: number): number;
  /**
   * Has the workers make the finest ground in a disc, with a radius of up to 4,096 m, so that queries there are quick.
   * The default `cacheBytes` keeps 3.6 km² of it: a radius of 1,000 m.
   */
  prefetch(area: Disc): Promise<void>;
  /** `count`² heights, row-major with x fastest and row 0 at the least z. At a spacing of 1 they are those of `heightAt`. */
  sampleHeights(grid: HeightGrid): Promise<Float32Array>;
  /** The ground, climate and water at a point. */
  surfaceAt(x: number, z: number): Surface;
  /** The first ground along a ray, within `maxDistance` metres (default: any). Water does not stop it. From inside rock it hits at once. */
  raycast(origin: Input<Vector>, direction: Input<Vector>, maxDistance?: number, options?: RayOptions): RayHit | null;
  /** The triangles of a square of the finest ground, for a navmesh or a decal. A worker makes them. */
  sampleMesh(area: MeshArea): Promise<Triangles>;
  /** The trees, bushes and rocks that stand in a disc with a radius of up to 1,000 m. Nearest first. */
  findScatter(area: Disc): ScatterObject[];

  /** The rock at a point: null in air, water and caves, and the bedrock within soil. */
  rockAt(x: number, y: number, z: number): RockName | null;
  /** The ore at a point, if there is any and it has not been dug out. */
  oreAt(x: number, y: number, z: number): OreSample | null;
  /** A drill core from the ground down, `depth` metres long: 200 by default, and up to 10,000. */
  columnAt(x: number, z: number, depth?: number): Core;
  /** The deposits, at any depth, that may reach into a disc with a radius of up to 20,000 m. Nearest first. */
  findDeposits(search: Disc & { ore?: OreName }): Deposit[];
  /**
   * The natural caves with a passage in a disc with a radius of up to 20,000 m. Nearest first. Each takes about a
   * tenth of a second to plan, unless `prefetch` or a terrain has been there.
   */
  findCaves(area: Disc): Cave[];
  /** How much of the sky's light reaches a point: from 1 in the open to 0 in rock, or deep in a cave or a tunnel. */
  skyAt(x: number, y: number, z: number): number;
  /** Rock and ore for a box of up to 16,777,216 voxels. */
  sampleVoxels(box: Input<VoxelBox>): Voxels;

  /**
   * Lowers the ground by `depth` metres, fading to nothing at the area's edge: over half of a disc's radius, or 2 m of
   * a polygon or a path. A disc or a polygon may be 512 m across; a path 1,024 m across, 4,096 m long and 64 m wide.
   */
  dig(pit: Input<Area & { depth: number }>): EditResult;
  /** Raises the ground by `height` metres, in the shape that `dig` takes out. */
  raise(mound: Input<Area & { height: number }>): EditResult;
  /** Levels the ground at y = `height`, blending to the edge as `dig` does. Default: the height at the middle, or along a path. */
  flatten(area: Input<Area & { height?: number }>): EditResult;
  /** Takes a ball or a capsule out of the ground, at any depth. Its radius is from 1 to 16 m, and `to` lies within 128 m. */
  carve(shape: Input<Capsule>): EditResult;
  /** Adds solid ground in the shape that `carve` takes out, in the air too. It holds no ore. */
  fill(shape: Input<Capsule>): EditResult;
  /** Undoes the player's edits in an area of any size, at all depths: its ground, ore and plants are as they were. Features stay. */
  restore(area: Input<Area>): void;
  /** Adds a feature over those before it, and returns its id. Queries see it at once; meshes and colliders when the workers have made them. */
  addFeature(feature: Input<Feature>): number;
  /** Gives back the ground as it would be without the feature. */
  removeFeature(id: number): void;
  /** Finds the line of a road, in a worker, over the land and its features; null if there is none. It builds nothing. */
  findRoute(search: Input<RouteSearch>): Promise<Route | null>;
  /** Takes away one tree, bush or rock. */
  removeScatter(id: number): void;
  /** Repeats an edit from `onEdit`, as a multiplayer game would on another machine. */
  applyEdit(edit: Input<Edit>): EditResult;
  /**
   * Calls `listener` after each edit, in the order in which they were made; `replayed` is true for those from `applyEdit`.
   * An error that it throws goes to the console. Returns a function that stops it.
   */
  onEdit(listener: (edit: Edit, replayed: boolean) => void): () => void;

  /** The whole world with its features and edits, as it is at the call, for `loadWorld`. */
  save(): Promise<Bytes>;
  /** Stops the workers and frees the caches. Pending promises reject, and later queries throw, with the code `"disposed"`. */
  dispose(): void;
}
