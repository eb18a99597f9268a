import type { WorldMap } from "../coarse/map.js";
import type { Lake } from "../coarse/world.js";
import type { Ecology } from "../ecology/tables.js";
import type { GeneratorVersion } from "../generators/settings.js";
import type { Ore, OreName } from "../geology/ores.js";
import type { Rock, RockName } from "../geology/rocks.js";
import type { Area, Box, Disc, Point } from "../ground/area.js";
import type { EditResult } from "../ground/edit-result.js";
import type { Edit } from "../ground/edits.js";
import type { Feature } from "../ground/feature.js";
import type { Capsule } from "../ground/volumes/capsule.js";
import type { Cuboid } from "../ground/volumes/cuboid.js";
import type { Bytes } from "../math/bytes.js";
import type { Vector } from "../math/vector.js";
import type { Input } from "../options/points.js";
import type { Store } from "../options/store.js";
import type { Cave } from "../queries/caves.js";
import type { RayHit, RayOptions } from "../queries/raycast.js";
import type { River } from "../queries/rivers.js";
import type { MeshArea, Triangles } from "../queries/sample-mesh.js";
import type { ScatterObject } from "../queries/scatter.js";
import type { Surface } from "../queries/surface.js";
import type { Core, Deposit, OreSample, VoxelBox, Voxels } from "../queries/underground.js";
import type { Route, RouteSearch } from "../routes/find-route.js";
import type { HeightGrid } from "./bulk-queries.js";
import type { EditChange } from "./edit-change.js";
import type { Island } from "./island.js";
import type { GroundLayerName } from "../ecology/layers.js";
import type { NewScatter } from "./given-objects.js";

/** The options of `dig`, `raise`, `flatten` and `smooth`. */
export interface MoveOptions {
  /**
   * The effect fades to nothing over this many of the area's outer metres, from 0 for a sheer edge to 64. By default it
   * fades over the outer half of a disc's radius, or the outer 2 m of a polygon or a path.
   */
  edge?: number;
  /**
   * Whether plants, grass, soil and paint move with the ground. A plant is still lost where the ground ends over 3 m from
   * where it first stood, or grows steeper than 45°. The default is false, which leaves bare earth.
   */
  keepScatter?: boolean;
}

/**
 * A generated world, from {@link createWorld} or {@link loadWorld}.
 *
 * Lengths are in metres. y is up, sea level is y = 0, +z is north, and the middle of the world is the origin. Every
 * answer but that of `estimateHeightAt` depends only on the options, the position and the game's own changes.
 *
 * A point may be given as an object or as an array: see {@link Input}. The x and z of a point or a shape must be within
 * 1,000,000 m of the origin, except where a method takes them as separate numbers, which need only be finite.
 *
 * A method throws, or rejects with, a {@link TerraneError}. Its code is `"invalid-argument"` if an argument is
 * misspelt, of the wrong type or out of range, `"worker-failed"` if its worker keeps dying, and `"disposed"` after
 * `dispose`.
 *
 * Exact queries generate any ground that is not cached on the calling thread, which can take longer than a frame. Near
 * the camera of a `Terrain` the ground is cached already. Elsewhere, await `prefetch` first.
 */
export interface World {
  /** The version of the generator that made this world. */
  readonly generator: GeneratorVersion;
  /** The seed, as text. */
  readonly seed: string;
  /** The length of a side, in metres. Beyond the world lies open sea. */
  readonly size: number;
  /** The coarse map of the whole world, with its layers. Read them, and do not change them. */
  readonly map: WorldMap;
  /** Every river, each from its source to its mouth. */
  readonly rivers: readonly River[];
  /** Every natural lake. A feature's pond is not among them. */
  readonly lakes: readonly Lake[];
  /** This world's table of rocks, by name, with the game's own entries. */
  readonly rocks: Readonly<Record<RockName, Rock>>;
  /** This world's table of ores, by name, with the game's own entries. */
  readonly ores: Readonly<Record<OreName, Ore>>;
  /**
   * This world's whole tables of species, biomes and ground layers, with the game's own entries. It is null under
   * generator 1.
   */
  readonly ecology: Ecology | null;
  /**
   * The features in the order in which they were added, each with its `id`. The list is frozen, plain data.
   * `createWorld` takes it, or a JSON copy of it, as its `features` option.
   */
  readonly features: readonly (Feature & { id: number })[];
  /** The report and the tile grid of an `"island"` world. It is null for other landforms. */
  readonly island: Island | null;

  /**
   * Gives a place to start, as `[x, y, z]`. It is at eye height, 1.8 m above gentle dry ground that has a view and is
   * clear of trunks. The place takes no account of features, though its height does.
   */
  spawnPoint(): [x: number, y: number, z: number];
  /** Gives a point to look at from the spawn point, as `[x, y, z]`. It lies 100 m away, towards the most scenery. */
  spawnTarget(): [x: number, y: number, z: number];
  /**
   * Gives the exact height of the first solid ground from above, which is that of the finest mesh and of the collider.
   * Ground that is not cached is generated on the spot, so call `prefetch` first in a running game.
   */
  heightAt(x: number, z: number): number;
  /**
   * Gives the height at the finest level of detail that is cached. It never generates ground, so it is always quick,
   * and its answer may change between calls.
   */
  estimateHeightAt(x: number, z: number): number;
  /**
   * Has the workers generate the finest ground in a disc, so that queries there are quick. The default `cacheBytes`
   * holds 3.6 km² of it, which is a disc with a radius of 1,000 m.
   *
   * @param area - The middle of the disc, and a radius from 0 to 4,096 m.
   */
  prefetch(area: Disc): Promise<void>;
  /**
   * Has the workers sample a square grid of heights, starting from its south-west corner. The heights include features
   * and edits, but not caves, carvings or fills. Apart from those, a spacing of 1 gives the heights of `heightAt`.
   *
   * @returns `count` × `count` heights in metres, row by row, with x fastest and row 0 at the least z.
   */
  sampleHeights(grid: HeightGrid): Promise<Float32Array>;
  /** Describes the ground, the climate and the water at a point on the map. */
  surfaceAt(x: number, z: number): Surface;
  /**
   * Finds the first ground along a ray. Water does not stop the ray. A ray that starts inside rock hits at once.
   *
   * @param origin - Where the ray starts, within 10,000,000 m of the world's origin on each axis.
   * @param direction - Which way it goes. It may have any length but zero.
   * @param maxDistance - How far it goes, in metres, from 0 up. By default there is no limit.
   * @param options - With `{ scatter: true }`, trunks and boulders stop the ray too.
   * @returns The hit, or null if there is none.
   */
  raycast(origin: Input<Vector>, direction: Input<Vector>, maxDistance?: number, options?: RayOptions): RayHit | null;
  /**
   * Has a worker build the triangles of a square of the finest ground, for a navmesh or a decal. The square is given by
   * its south-west corner. The triangles are the colliders' own, at every depth, for each 1 m cell that the square
   * touches.
   */
  sampleMesh(area: MeshArea): Promise<Triangles>;
  /**
   * Lists the trees, bushes and rocks that stand in a disc, nearest first.
   *
   * @param area - The middle of the disc, and a radius from 0 to 1,000 m.
   */
  findScatter(area: Disc): ScatterObject[];

  /** Names the rock at a point. It gives null in air, water and caves, and within soil it gives the bedrock. */
  rockAt(x: number, y: number, z: number): RockName | null;
  /** Gives the ore at a point, or null if there is none or it has been dug out. */
  oreAt(x: number, y: number, z: number): OreSample | null;
  /**
   * Takes a drill core from the ground down.
   *
   * @param depth - The length of the core in metres, above 0 and up to 10,000. The default is 200.
   */
  columnAt(x: number, z: number, depth?: number): Core;
  /**
   * Lists the ore deposits, at any depth, that may reach into a disc, nearest first.
   *
   * @param search - The middle of the disc, a radius from 0 to 20,000 m, and optionally the one `ore` to look for,
   * which must be a key of `ores`.
   */
  findDeposits(search: Disc & { ore?: OreName }): Deposit[];
  /**
   * Lists the natural caves that have a passage in a disc, nearest first. Generator 1 has none. Each cave takes about a
   * tenth of a second to plan, unless `prefetch` or a terrain has been there.
   *
   * @param area - The middle of the disc, and a radius from 0 to 20,000 m.
   */
  findCaves(area: Disc): Cave[];
  /** Gives the share of daylight that reaches a point: 1 in the open, and 0 in rock or deep in a cave or a tunnel. */
  skyAt(x: number, y: number, z: number): number;
  /** Samples the rock and ore in a box of up to 16,777,216 voxels. The box is given by its lowest south-west corner. */
  sampleVoxels(box: Input<VoxelBox>): Voxels;

  /**
   * Lowers the ground in an area. The effect fades to nothing at the area's edge, unless `edge` is 0.
   *
   * A disc or a polygon may be 512 m across. A path may be 1,024 m across, 4,096 m long and 64 m wide, and its number
   * of points times its width may be at most 640,000. A world holds 250,000 edited squares of 16 m. An edit past any of
   * these limits throws `"invalid-argument"` and changes nothing.
   *
   * @param pit - The keys of an {@link Area}, and a `depth` from 0 to 2,000 m.
   */
  dig(pit: Input<Area & { depth: number } & MoveOptions>): EditResult;
  /**
   * Raises the ground in an area, with the same fade and the same limits as `dig`.
   *
   * @param mound - The keys of an {@link Area}, and the `height` to add, from 0 to 2,000 m.
   */
  raise(mound: Input<Area & { height: number } & MoveOptions>): EditResult;
  /**
   * Levels the ground in an area, with the same fade and the same limits as `dig`.
   *
   * @param area - The keys of an {@link Area}, and optionally the y to level it at, as a `height` from -20,000 to
   * 30,000 m. The default is the ground's height at the middle of a disc, or of a polygon's bounding box. For a path it
   * is each point's y, or the ground's height where a point has none.
   */
  flatten(area: Input<Area & { height?: number } & MoveOptions>): EditResult;
  /**
   * Evens out the bumps and steps in an area and keeps its slope, with the same fade and the same limits as `dig`. One
   * call reaches about 2 m. Call it again to smooth more.
   *
   * @param patch - The keys of an {@link Area}, and a `strength` from 0 to 1. The default is 1.
   */
  smooth(patch: Input<Area & { strength?: number } & MoveOptions>): EditResult;
  /**
   * Paints the land's surface with a ground layer, over the features' paint and over dug ground. Blades of grass grow
   * on `"grass"`, and on no other layer. It moves no ground and removes no plant.
   *
   * The limits on an area's size are those of `dig`, but a path's number of points times its width may be at most
   * 160,000. A world holds 100,000 painted squares of 16 m.
   *
   * @param patch - The keys of an {@link Area}, and the name of a `layer`. `opacity` is from 0 to 1, and 1 by default.
   * The paint fades out over the area's outer `edge` metres, from 0 to 64, and 0.5 by default.
   */
  paint(patch: Input<Area & { layer: GroundLayerName; opacity?: number; edge?: number }>): void;
  /**
   * Takes a ball, a capsule or a box out of the ground, at any depth. A world holds 250,000 carved or filled cubes of 8 m.
   * An edit that could pass that limit throws `"invalid-argument"` and changes nothing.
   */
  carve(shape: Input<Capsule> | Input<Cuboid>): EditResult;
  /** Adds a ball, a capsule or a box of solid ground, even in the air, within the limits of `carve`. It holds no ore. */
  fill(shape: Input<Capsule> | Input<Cuboid>): EditResult;
  /**
   * Undoes the edits in an area, at all depths, so that its ground, ore, paint and plants are as they were. Features
   * stay. A disc or a polygon may cover the whole world, and a path may be 500 km long and 500 m wide.
   */
  restore(area: Input<Area>): void;
  /**
   * Adds a feature on top of the earlier ones. Queries see it at once. Meshes and colliders follow when the workers
   * have made them.
   *
   * It throws `"invalid-argument"` if the feature's `id` is taken, or if it would pass a limit. A world holds 20,000
   * features that take 200 MB in all, and at most 5,000 discs and segments may reach any one point.
   *
   * @returns The feature's id, which `removeFeature` takes.
   */
  addFeature(feature: Input<Feature>): number;
  /**
   * Removes a feature, and gives back the ground as it would be without it. An unknown id throws `"invalid-argument"`.
   */
  removeFeature(id: number): void;
  /**
   * Has a worker find the line of a road over the land and its features. It ignores edits, and builds nothing: to build
   * the road, add a feature whose `path` is the route's `points`.
   *
   * @returns The route, or null if there is none or the search gives up.
   */
  findRoute(search: Input<RouteSearch>): Promise<Route | null>;
  /**
   * Plants a tree, a bush or a rock on the topmost ground at a point. From then on it is drawn, collides, is found and
   * can be removed as a generated one is. It needs generator 2 or later.
   *
   * A world holds 1,000,000 planted objects, and 16 on any one square metre. Planting there forgets the planted objects
   * that were removed from that square metre.
   */
  addScatter(object: NewScatter): ScatterObject;
  /**
   * Takes away one tree, bush or rock, by the `id` of its {@link ScatterObject}. Up to 5,000,000 may be taken away.
   *
   * @returns The object, or null if it was gone already. Reward the player only if it is not null.
   */
  removeScatter(id: number): ScatterObject | null;
  /**
   * Brings back an object that `removeScatter` took away.
   *
   * @returns The object, or null if it was standing already, or if its ground has been dug or built on since.
   */
  restoreScatter(id: number): ScatterObject | null;
  /**
   * Repeats an edit that `onEdit` reported, as a multiplayer game does on its other machines. The edit is checked like
   * any argument. Listeners hear of it with `replayed` set to true.
   */
  applyEdit(edit: Input<Edit>): EditResult;
  /**
   * Checks an edit as `applyEdit` does, but does not make it, and does not count it against the world's limits. It
   * generates no ground. A server uses it to learn where a player's edit lies.
   *
   * @returns The `edit` as listeners would hear it, though a flatten may still lack its heights. Its `bounds` lie about
   * 4 m outside its shape. Those of a snapshot that holds features are infinite.
   */
  checkEdit(edit: unknown): { edit: Edit; bounds: Box };
  /**
   * Calls `edit`, and holds back the colliders and the listeners until it returns. So no body is lifted by ground that
   * one of its edits adds and the next takes away. Queries see each edit at once. If it throws, its edits so far stand.
   *
   * @returns What `edit` returned.
   */
  batch<Result>(edit: () => Result): Result;
  /**
   * Calls `listener` after each edit, in the order in which the edits were made. Adding and removing features count as
   * edits. `replayed` is true for an edit that came through `applyEdit`. If the listener throws, the error goes to the
   * console and the edit stands.
   *
   * @returns A function that stops the calls.
   */
  onEdit(listener: (edit: Edit, replayed: boolean) => void): () => void;
  /**
   * As `onEdit`, but the listener is also told where the edit lies and how to undo it.
   *
   * @returns A function that stops the calls.
   */
  onChange(listener: (change: EditChange) => void): () => void;

  /**
   * Takes the state of the edits in an area, at all depths: moved ground, carvings, paint, and planted and removed objects.
   * It also covers a border of 2.2 m, which is as far as an edit in the area reaches. The area may be as large as that of
   * `restore`, and the time goes by the edits in it. With `"features"`, it takes the list of features instead.
   *
   * @returns A `Uint8Array` for `applySnapshot`, in this world or in a copy of it.
   */
  snapshot(area: Input<Area> | "features"): Bytes;
  /**
   * Makes all that a snapshot covers exactly as it was, and changes nothing else. It is an edit, so listeners hear of it.
   * A snapshot that is damaged, is from another world or would pass a limit throws `"invalid-argument"`.
   */
  applySnapshot(bytes: Uint8Array | ArrayBuffer): void;
  /** Lists the squares of 64 m that hold edits, each by its south-west corner. Features do not count. */
  editedSquares(): Point[];

  /**
   * Saves the world with its features and edits, as it is at the moment of the call.
   *
   * @param options - With `{ edits: false }`, it saves the land alone, without features or edits.
   * @returns A `Uint8Array` for {@link loadWorld}.
   */
  save(options?: { edits?: boolean }): Promise<Bytes>;
  /**
   * Saves the world to a store, as it is at the moment of the call. It calls the store's `write` once, with only what
   * has changed since the store was last saved to or loaded. {@link loadWorld} takes the store.
   *
   * It rejects with `"store-conflict"` if the store holds a save that this world has neither loaded nor written, and with
   * `"store-failed"` if the store does. The next call then makes up for it.
   *
   * @param options - With `{ overwrite: true }`, it replaces whatever world the store holds.
   */
  saveTo(store: Store, options?: { overwrite?: boolean }): Promise<void>;
  /**
   * Stops the workers and frees the caches. Pending promises reject, and later queries throw, with the code
   * `"disposed"`.
   */
  dispose(): void;
}
